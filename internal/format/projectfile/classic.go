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
	jobs       []job
	release    int

	links, demands int // read so far
}

type job struct {
	duration   int
	demand     map[string]int
	successors []int
}

func resourceID(index int) string { return "R" + strconv.Itoa(index+1) }

func (c *classic) readCapacities(in *numbers) {
	for i := range c.capacities {
		c.capacities[i] = in.next("the capacity of "+resourceID(i), 0, maxAmount)
	}
}

// readWork reads a job's duration and its demand for each resource.
func (c *classic) readWork(in *numbers, number int) {
	job := &c.jobs[number-1]
	job.duration = in.next("the duration of job "+strconv.Itoa(number), 0, project.MaxPeriod)
	job.demand = map[string]int{}
	what := "a demand of job " + strconv.Itoa(number)
	for i := range c.capacities {
		if amount := in.next(what, 0, maxAmount); amount > 0 {
			job.demand[resourceID(i)] = amount
		}
	}
	if c.demands += len(job.demand); c.demands > project.MaxDemands {
		in.refuse(project.TooLarge, "more than %d demands", project.MaxDemands)
	}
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
	return this.duration == 0 &&
		((number == 1 && !slices.ContainsFunc(c.jobs, precedes)) || (number == len(c.jobs) && len(this.successors) == 0))
}

// document goes through JSON, so that an instance meets the same checks as any project.
func (c *classic) document() (*project.Document, error) {
	type task struct {
		Duration int            `json:"duration"`
		Demand   map[string]int `json:"demand,omitempty"`
		After    []string       `json:"after,omitempty"`
		Release  int            `json:"release,omitempty"`
	}
	tasks := map[string]*task{}
	for i, job := range c.jobs {
		if !c.isDummy(i + 1) {
			tasks[strconv.Itoa(i+1)] = &task{Duration: job.duration, Demand: job.demand, Release: c.release}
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
	text, err := json.Marshal(map[string]any{"resources": resources, "tasks": tasks})
	if err != nil {
		return nil, project.AsFault(err)
	}
	return project.Parse(text)
}
