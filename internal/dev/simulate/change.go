package simulate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// kind is a sort of change. Its make leaves the patch empty if it finds nothing to change.
type kind struct {
	name   string
	weight int
	make   func(*change)
}

var kinds = []kind{
	{"progress", 6, (*change).progress},
	{"duration", 4, (*change).duration},
	{"demand", 2, (*change).demand},
	{"due", 2, (*change).due},
	{"deadline", 1, (*change).deadline},
	{"release", 1, (*change).release},
	{"pin", 1, (*change).pin},
	{"add-task", 1, (*change).addTask},
	{"remove-task", 1, (*change).removeTask},
	{"add-link", 1, (*change).addLink},
	{"remove-link", 1, (*change).removeLink},
	{"capacity", 1, (*change).capacity},
	{"outage", 1, (*change).addOutage},
	{"name", 1, (*change).rename},
}

// extendedKinds would turn a plain project into one whose work pauses, so it gets them only on request.
var extendedKinds = []kind{
	{"leave", 1, (*change).addLeave},
	{"remaining", 2, (*change).remaining},
	{"pause", 1, (*change).pause},
	{"regroup", 1, (*change).regroup},
}

// Kinds names the kinds of change that a Stream makes.
func Kinds() []string {
	var names []string
	for _, k := range slices.Concat(kinds, extendedKinds) {
		names = append(names, k.name)
	}
	return names
}

// change builds one patch for a project.
type change struct {
	speller
	rng    *rand.Rand
	serial int
	patch  object
}

// open returns a task that has not started and passes a test, or nil.
func (c *change) open(fits func(*project.Task) bool) *project.Task {
	return c.pick(func(t *project.Task) bool { return !t.Started() && fits(t) })
}

func (c *change) pick(fits func(*project.Task) bool) *project.Task {
	var tasks []*project.Task
	for i := range c.Tasks {
		if task := &c.Tasks[i]; fits(task) {
			tasks = append(tasks, task)
		}
	}
	if len(tasks) == 0 {
		return nil
	}
	return tasks[c.rng.IntN(len(tasks))]
}

func isWork(t *project.Task) bool { return t.Duration > 0 }

// nudge returns a number up to a quarter above or below n, and at least 1.
func (c *change) nudge(n int64) int64 {
	step := 1 + c.rng.Int64N(max(1, n/4))
	if c.rng.IntN(2) == 0 && n > step {
		return n - step
	}
	return n + step
}

// nudgeWork keeps whole hours whole.
func (c *change) nudgeWork(work int) int {
	unit := worktime.GCD(work, c.hour())
	return unit * int(c.nudge(int64(work/unit)))
}

// nudgeAmount keeps whole amounts whole.
func (c *change) nudgeAmount(amount project.Amount) project.Amount {
	if amount%project.One == 0 {
		return project.Amount(c.nudge(int64(amount/project.One))) * project.One
	}
	return project.Amount(c.nudge(int64(amount)))
}

func (c *change) duration() {
	if task := c.open(isWork); task != nil {
		c.patch.task(task.ID)["duration"] = c.length(c.nudgeWork(task.Duration))
	}
}

func (c *change) demand() {
	if task := c.open(func(t *project.Task) bool { return len(t.Demands) > 0 }); task != nil {
		demand := task.Demands[c.rng.IntN(len(task.Demands))]
		if amount, resource := c.nudgeAmount(demand.Amount), &c.Resources[demand.Resource]; amount <= resource.Capacity {
			c.patch.task(task.ID).at("demand")[resource.ID] = number(amount)
		}
	}
}

func (c *change) due() {
	if task := c.open(func(*project.Task) bool { return true }); task != nil {
		ahead := c.lead(task) + task.Duration
		if task.Due > c.Now {
			ahead = c.nudgeWork(max(1, c.working().Count(c.Now, task.Due)))
		}
		c.patch.task(task.ID)["due"], c.patch.task(task.ID)["weight"] = c.end(c.after(c.Now, ahead)), 1+c.rng.IntN(3)
	}
}

func (c *change) deadline() {
	c.toggle("deadline", func(t *project.Task) int { return t.Deadline }, func(t *project.Task) any {
		return c.end(c.after(c.Now, 2*(c.lead(t)+t.Duration)))
	})
}

func (c *change) release() {
	c.toggle("release", func(t *project.Task) int { return t.Release }, c.likelyStart)
}

func (c *change) pin() {
	c.toggle("pinned", func(t *project.Task) int { return t.Pinned }, c.likelyStart)
}

// toggle sets a time on a task or as often lifts one, so that they do not pile up.
func (c *change) toggle(field string, has func(*project.Task) int, draw func(*project.Task) any) {
	set := c.open(func(t *project.Task) bool { return has(t) != project.Unset })
	if set != nil && c.rng.IntN(2) == 0 {
		c.patch.task(set.ID)[field] = nil
	} else if task := c.open(isWork); task != nil {
		c.patch.task(task.ID)[field] = draw(task)
	}
}

func (c *change) likelyStart(task *project.Task) any { return c.start(c.after(c.Now, c.lead(task))) }

// lead is a little more than the longest chain of unfinished work before a task.
func (c *change) lead(task *project.Task) int {
	chains, children := map[*project.Task]int{}, c.Children()
	var before func(*project.Task) int
	var through func(node int) int
	before = func(t *project.Task) int {
		longest, known := chains[t]
		if known {
			return longest
		}
		if t.Parent != project.Unset {
			longest = before(c.Node(t.Parent))
		}
		for _, link := range t.After {
			if !c.Node(link.Task).Finished() {
				longest = max(longest, through(link.Task)+link.Lag)
			}
		}
		chains[t] = longest
		return longest
	}
	through = func(node int) (longest int) {
		if task := c.Node(node); node < len(c.Tasks) && !task.Finished() {
			return before(task) + task.Duration
		} else if node >= len(c.Tasks) {
			for _, child := range children[node] {
				longest = max(longest, through(child))
			}
		}
		return longest
	}
	ahead := before(task)
	return ahead + 1 + c.rng.IntN(1+ahead/2+task.Duration)
}

// addTask adds work like some that is still to do, and after it.
func (c *change) addTask() {
	id := fmt.Sprintf("extra-%d", c.serial)
	_, taken := c.TaskIndex(id)
	if like := c.open(isWork); like != nil && !taken {
		c.patch.at("tasks")[id] = c.sequel(like, fmt.Sprintf("Change order %d", c.serial), c.nudgeWork(like.Duration))
	}
}

func (c *change) removeTask() {
	if task := c.open(isWork); task != nil {
		c.patch.at("tasks")[task.ID] = nil
	}
}

func (c *change) addLink() {
	task := c.open(isWork)
	if before := c.open(func(t *project.Task) bool { return t != task }); task != nil && before != nil {
		link := spellLink(before.ID, project.LinkType(max(0, c.rng.IntN(6)-2)), c.rng.IntN(4)-1)
		c.patch.task(task.ID)["after"] = append(c.links(task), link)
	}
}

func (c *change) removeLink() {
	if task := c.open(func(t *project.Task) bool { return isWork(t) && len(t.After) > 0 }); task != nil {
		gone := c.rng.IntN(len(task.After))
		c.patch.task(task.ID)["after"] = slices.Delete(c.links(task), gone, gone+1)
	}
}

// capacity never falls below a demand, which would block work for good.
func (c *change) capacity() {
	if len(c.Resources) == 0 {
		return
	}
	r := c.rng.IntN(len(c.Resources))
	capacity := c.nudgeAmount(c.Resources[r].Capacity)
	tooMuch := func(d project.Demand) bool { return d.Resource == r && d.Amount > capacity }
	if capacity > c.Resources[r].Capacity || c.open(func(t *project.Task) bool { return slices.ContainsFunc(t.Demands, tooMuch) }) == nil {
		c.patch.at("resources", c.Resources[r].ID)["capacity"] = number(capacity)
	}
}

func (c *change) addOutage() {
	if len(c.Resources) > 0 {
		resource, from := &c.Resources[c.rng.IntN(len(c.Resources))], c.rng.IntN(outageNotice+1)
		c.patch.at("resources", resource.ID)["windows"] = c.outage(resource, c.Now, from, from+1+c.rng.IntN(outageLength))
	}
}

func (c *change) rename() {
	task := &c.Tasks[c.rng.IntN(len(c.Tasks))]
	name, _, _ := strings.Cut(title(task), revisionMark)
	c.patch.task(task.ID)["name"] = fmt.Sprintf("%s%s%d", name, revisionMark, c.serial)
}

const revisionMark = ", rev. "
