package projectfile

import (
	"encoding/json"
	"slices"
	"strconv"

	"evenkeel/internal/format/project"
)

// maxJobs allows for the two dummies.
const maxJobs = project.MaxTasks + 2

// classic is a PSPLIB or Patterson instance. Job number i is jobs[i-1].
type classic struct {
	capacities []int
	totals     []int // of the non-renewable resources
	jobs       []job
	release    int

	links, demands int // read so far
}

type job struct {
	modes      []work
	successors []int
}

// work is a job in one mode, as a document spells it.
type work struct {
	Duration *int           `json:"duration,omitempty"`
	Demand   map[string]int `json:"demand,omitempty"`
	Spends   map[string]int `json:"spends,omitempty"`
}

func budgetID(index int) string { return "N" + strconv.Itoa(index+1) }

func resourceID(index int) string { return "R" + strconv.Itoa(index+1) }

func (c *classic) readCapacities(in *numbers) {
	for i := range c.capacities {
		c.capacities[i] = in.next("the capacity of "+resourceID(i), 0, maxAmount)
	}
	for i := range c.totals {
		c.totals[i] = in.next("the capacity of "+budgetID(i), 0, maxAmount)
	}
}

// readWork reads a job's next mode: its duration and its demand for each resource.
func (c *classic) readWork(in *numbers, number int) {
	what := "a demand of job " + strconv.Itoa(number)
	amounts := func(count int, id func(int) string) map[string]int {
		read := map[string]int{}
		for i := range count {
			if amount := in.next(what, 0, maxAmount); amount > 0 {
				read[id(i)] = amount
			}
		}
		if c.demands += len(read); c.demands > project.MaxDemands {
			in.refuse(project.TooLarge, "more than %d demands", project.MaxDemands)
		}
		return read
	}
	duration := in.next("the duration of job "+strconv.Itoa(number), 0, project.MaxPeriod)
	job := &c.jobs[number-1]
	job.modes = append(job.modes, work{&duration, amounts(len(c.capacities), resourceID), amounts(len(c.totals), budgetID)})
}

// readSuccessors reads a count and that many job numbers.
func (c *classic) readSuccessors(in *numbers, number int) {
	job := &c.jobs[number-1]
	count := in.next("the number of successors of job "+strconv.Itoa(number), 0, maxJobs)
	if c.links += count; c.links > project.MaxLinks+2*maxJobs {
		in.refuse(project.TooLarge, "more than %d links", project.MaxLinks)
	}
	what := "a successor of job " + strconv.Itoa(number)
	for ; count > 0 && in.fault == nil; count-- {
		successor := in.next(what, 1, maxJobs)
		if successor > len(c.jobs) {
			in.refuse(project.UnknownReference, "%s is %d, but there are only %d jobs", what, successor, len(c.jobs))
		}
		job.successors = append(job.successors, successor)
	}
}

// isDummy reports whether a job is a source or sink that changes no schedule.
func (c *classic) isDummy(number int) bool {
	this := c.jobs[number-1]
	precedes := func(other job) bool { return slices.Contains(other.successors, number) }
	return len(this.modes) == 1 && *this.modes[0].Duration == 0 && len(this.modes[0].Spends) == 0 &&
		((number == 1 && !slices.ContainsFunc(c.jobs, precedes)) || (number == len(c.jobs) && len(this.successors) == 0))
}

// document goes through JSON, so that an instance meets the same checks as any project.
func (c *classic) document() (*project.Document, error) {
	type task struct {
		work
		Modes   map[string]work `json:"modes,omitempty"`
		After   []string        `json:"after,omitempty"`
		Release int             `json:"release,omitempty"`
	}
	tasks := map[string]*task{}
	for i, job := range c.jobs {
		if c.isDummy(i + 1) {
			continue
		}
		t := &task{work: job.modes[0], Release: c.release}
		if tasks[strconv.Itoa(i+1)] = t; len(job.modes) > 1 {
			t.work, t.Modes = work{}, map[string]work{}
			for k, mode := range job.modes {
				t.Modes[strconv.Itoa(k+1)] = mode
			}
		}
	}
	for i, job := range c.jobs {
		id := strconv.Itoa(i + 1)
		for _, number := range job.successors {
			if successor := tasks[strconv.Itoa(number)]; successor != nil && tasks[id] != nil {
				successor.After = append(successor.After, id)
			}
		}
	}
	resources := map[string]map[string]int{}
	for i, capacity := range c.capacities {
		resources[resourceID(i)] = map[string]int{"capacity": capacity}
	}
	budgets := map[string]map[string]int{}
	for i, total := range c.totals {
		budgets[budgetID(i)] = map[string]int{"total": total}
	}
	text, err := json.Marshal(map[string]any{"resources": resources, "budgets": budgets, "tasks": tasks})
	if err != nil {
		return nil, project.AsFault(err)
	}
	return project.Parse(text)
}
