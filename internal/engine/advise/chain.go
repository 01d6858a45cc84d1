package advise

import (
	"cmp"
	"maps"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// What a target weighs against a due date of weight 1, and a possible cause of a wait against the one that the plan names.
const (
	deadlineWeight = 1000
	makespanWeight = 0.01
	possible       = 0.1
)

// lever is something that can be changed. The meaning of its indexes depends on its kind.
type lever struct {
	kind        leverKind
	index, part int
}

type leverKind int

const (
	capacityLever leverKind = iota // of a resource
	workLever                      // of a task
	linkLever                      // of a node, and which of its links
	releaseLever                   // of a node
	leaveLever                     // of a resource, and which of its spans
	budgetLever                    // of a budget
)

// chain follows the waits of a schedule back from its late dates and its end.
type chain struct {
	schedule
	children [][]int
	users    [][]int // of each resource, by finish
	// behind is, for each task, the weight of the targets that wait for it.
	behind []float64
	levers map[lever]float64
}

// candidates returns the changes to what late work waits for, those with most behind them first.
// They are made on demand, since a large project has far more than can be tried.
func candidates(document *project.Document, p *plan.Plan) (changes []func() change) {
	c := newChain(newSchedule(document, p))
	c.markTargets()
	c.follow()
	for _, l := range slices.SortedFunc(maps.Keys(c.levers), func(a, b lever) int {
		return cmp.Or(cmp.Compare(c.levers[b], c.levers[a]), cmp.Compare(a.kind, b.kind), a.index-b.index, a.part-b.part)
	}) {
		if makeChange := c.pull(l); makeChange != nil {
			changes = append(changes, makeChange)
		}
	}
	return changes
}

func newChain(s schedule) *chain {
	c := &chain{
		schedule: s, children: s.model.Children(), users: make([][]int, len(s.model.Resources)),
		behind: make([]float64, len(s.model.Tasks)), levers: map[lever]float64{},
	}
	for _, task := range c.byFinish() {
		for _, d := range s.model.Tasks[task].Demands {
			c.users[d.Resource] = append(c.users[d.Resource], task)
		}
	}
	return c
}

// byFinish lists the tasks that still have work to do.
func (c *chain) byFinish() (tasks []int) {
	for task := range c.model.Tasks {
		if c.open(task) {
			tasks = append(tasks, task)
		}
	}
	slices.SortStableFunc(tasks, func(a, b int) int { return cmp.Or(c.spans[a].To-c.spans[b].To, c.spans[a].From-c.spans[b].From) })
	return tasks
}

func (c *chain) markTargets() {
	for node, late := range c.plan.Late(c.model) {
		if late > 0 {
			c.mark(node, true, c.model.Node(node).Weight.Float())
		}
		if node < len(c.model.Tasks) && c.spans[node].To == c.plan.Objectives.End() {
			c.mark(node, true, makespanWeight)
		}
	}
	for _, v := range c.plan.Violations {
		node, _ := c.model.NodeIndex(v.Task)
		if v.Kind == plan.DeadlineViolation {
			c.mark(node, true, deadlineWeight)
		} else if misses(c.plan, v) {
			c.followLinks(node, v.After, deadlineWeight)
		}
	}
}

// mark adds to the weight behind a task, or behind those that give a summary its finish or start.
func (c *chain) mark(node int, finish bool, weight float64) {
	if node < len(c.model.Tasks) {
		c.behind[node] += weight
		return
	}
	for _, child := range c.children[node] {
		if finish && c.spans[child].To == c.spans[node].To || !finish && c.spans[child].From == c.spans[node].From {
			c.mark(child, finish, weight)
		}
	}
}

// follow visits each marked task once, the latest first. Only a lead marks a task that has been passed.
func (c *chain) follow() {
	tasks, visited := c.byFinish(), make([]bool, len(c.model.Tasks))
	for again := true; again; {
		again = false
		for _, task := range slices.Backward(tasks) {
			if c.behind[task] > 0 && !visited[task] {
				visited[task], again = true, true
				c.visit(task, c.behind[task])
			}
		}
	}
}

func (c *chain) visit(task int, weight float64) {
	source := &c.model.Tasks[task]
	c.levers[lever{workLever, task, 0}] += weight
	c.noteModes(task, weight)
	wait := c.plan.Tasks[source.ID].WaitsFor
	if wait == nil { // it is running or pinned
		c.noteLeave(task, max(source.Pinned, source.ActualStart), weight)
		return
	}
	linked := ""
	if wait.Kind == plan.WaitsForLink {
		linked = wait.Task
	}
	ready := max(c.model.Now, c.followLinks(task, linked, weight))
	for node := range c.model.Lineage(task) {
		if release := c.model.Node(node).Release; release > ready {
			c.levers[lever{releaseLever, node, 0}] += weight * likelihood(wait.Kind == plan.WaitsForRelease)
		}
	}
	c.noteLeave(task, min(ready, c.spans[task].From), weight)
	if wait.Kind != plan.WaitsForLink && wait.Kind != plan.WaitsForRelease && wait.Kind != plan.WaitsForNow {
		c.followResources(task, *wait, weight)
	}
}

func likelihood(named bool) float64 {
	if named {
		return 1
	}
	return possible
}

// followLinks marks the predecessor that is named, or with "" the one that ends last, and returns when that one ends.
func (c *chain) followLinks(task int, named string, weight float64) (ready int) {
	var last *lever
	for node := range c.model.Lineage(task) {
		for i, link := range c.model.Node(node).After {
			end := c.spans[link.Task].From
			if link.Type.FromFinish() {
				end = c.spans[link.Task].To
			}
			if (named == "" || c.model.Node(link.Task).ID == named) && (last == nil || end > ready) {
				last, ready = &lever{linkLever, node, i}, end
			}
		}
	}
	if last != nil {
		link := c.model.Node(last.index).After[last.part]
		weight *= likelihood(named != "")
		c.levers[*last] += weight
		c.mark(link.Task, link.Type.FromFinish(), weight)
	}
	return ready
}

// rivals is how many of the tasks that ended last before a start may be what held its resource.
const rivals = 4

func (c *chain) followResources(task int, wait plan.Wait, weight float64) {
	for _, d := range c.model.Tasks[task].Demands {
		users, weight := c.users[d.Resource], weight*likelihood(c.model.Resources[d.Resource].ID == wait.Resource)
		c.levers[lever{capacityLever, d.Resource, 0}] += weight
		ended, _ := slices.BinarySearchFunc(users, c.spans[task].From+1, func(user, time int) int { return c.spans[user].To - time })
		for _, user := range users[max(0, ended-rivals):min(len(users), ended+rivals)] {
			if c.spans[user].From < c.spans[task].From {
				c.mark(user, true, weight*likelihood(c.model.Tasks[user].ID == wait.Task))
			}
		}
	}
}

// noteLeave notes the leave to come that falls between a time and a task's finish.
func (c *chain) noteLeave(task, from int, weight float64) {
	for _, d := range c.model.Tasks[task].Demands {
		for i, leave := range c.model.Resources[d.Resource].Leave {
			if leave.From >= c.model.Now && leave.From < c.spans[task].To && from < leave.To && leave.To < worktime.Never {
				c.levers[lever{leaveLever, d.Resource, i}] += weight
			}
		}
	}
}

// noteModes notes what a task lacks for its other modes.
func (c *chain) noteModes(task int, weight float64) {
	for _, mode := range c.document.Model().Tasks[task].Modes {
		if mode.Mode == c.model.Tasks[task].Mode || mode.Started() {
			continue
		}
		for _, d := range mode.Demands {
			c.levers[lever{capacityLever, d.Resource, 0}] += weight * possible
		}
		for _, spending := range mode.Spends {
			if spending.Amount > c.model.Tasks[task].Spends.Of(spending.Budget) {
				c.levers[lever{budgetLever, spending.Budget, 0}] += weight
			}
		}
	}
}
