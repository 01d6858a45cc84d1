// Package problem compiles a project into the indexed form that searches work on,
// and owns all arithmetic on time. Tasks and resources keep the model's indexes.
//
// Searches count in ticks. A tick is as many periods, or minutes of work, as the
// project's times allow. Scores and Times are on the clock: in periods, or in minutes.
package problem

import (
	"math"
	"slices"
	"sort"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Blocked stands in for the start of a task that is not planned.
const Blocked = profile.Never

// noDue is later than any finish, so that a task without a due date is never late.
const noDue = math.MaxInt32

// State says whether the search may move a task.
type State uint8

// The states of a task. An Unplannable one is blocked in every schedule; a Free
// one is blocked only in schedules that give a scarce window to other tasks.
const (
	Free State = iota
	Pinned
	Running
	Done
	Unplannable
)

// Fixed reports whether a fact or a pin has decided the task's start.
func (s State) Fixed() bool { return s == Pinned || s == Running || s == Done }

// Problem is a project in the form that searches work on. It is read-only, but for the modes of a Fork.
type Problem struct {
	Model *project.Model
	Now   int32
	// Tasks are the model's, and from FirstJunction on the junctions of its outline. A junction
	// takes no time, never waits beyond its links, and is no part of a plan.
	Tasks         []Task
	FirstJunction int32
	Resources     []Resource
	// Free lists the tasks that a search places, predecessors first.
	Free []int32
	// Preds and Succs hold the links between free tasks, one arc a pair if their gaps are constant.
	Preds, Succs [][]Arc
	// Targets are the deadlines of free tasks and their links into pinned tasks.
	Targets []Target
	// Scarce is set when some free task fits only inside capacity windows, or has working time that runs out.
	Scarce bool
	// Leads is set when some task may start before one of its predecessors.
	Leads bool

	axis
	choice
	nodes []*node // by task, on the clock; nil in a mirror
	// links serve the arcs unless those are constant gaps, as in a rigid problem without modes.
	links               []link
	rigid, constantGaps bool
	// linksVary says that some task's links differ between its modes.
	linksVary bool
	// plain says that all ticks are equally long on the clock, and that no task pauses.
	plain bool

	fixed     Score   // what the fixed and unplannable tasks contribute
	incurred  int64   // the tardiness of those that are done
	template  []int32 // their starts
	Footprint Footprint
}

// Task is a task with its times in ticks and its demands in resource units.
type Task struct {
	State State
	// earliestOf marks the junction that is the first of some starts, and no later than Start.
	earliestOf bool
	// Start is that of a fixed task.
	Start int32
	// work is the duration, or for a started task how long it really lasts.
	work int32
	// Release is the earliest start that now, the release and fixed predecessors allow.
	Release int32
	// Head is the earliest start if no other free task needed a resource, and each had its best mode for that.
	Head int32
	// tail is the least time from the task's start to the end of the project.
	tail    int32
	Due     int32
	grace   int32 // in a plain problem, the periods from Due to the due date
	Weight  int64 // thousandths; 0 without a due date
	Demands []Demand
	Spends  project.Spends
	// Working is when it works; nil is always.
	Working *worktime.Set
}

// Units is what the task takes of a resource.
func (t *Task) Units(resource int32) int64 {
	if i, found := slices.BinarySearchFunc(t.Demands, resource, func(d Demand, r int32) int { return int(d.Resource - r) }); found {
		return t.Demands[i].Units
	}
	return 0
}

// Demand is what a task takes of a resource, in that resource's units.
type Demand struct {
	Resource int32
	Units    int64
}

// Target is the latest start at which a task misses nothing.
type Target struct {
	Task, Latest int32
	// grace is, in a plain problem, the periods after Latest that would still miss nothing.
	grace int32
	// pinned is the task that link leads into. Without a link the target is a deadline.
	pinned int32
	link   *project.Link
}

// Resource counts in units: the greatest amount that divides every demand on it.
type Resource struct {
	Unit project.Amount
	// Cost is the imbalance, in millionths, of one unit between highest and lowest use.
	Cost int64
	// Coarse is the binary logarithm of the least change of use that is worth a
	// search's notice: about a fifth of the mean demand, in units.
	Coarse uint8
	// Load is the units that the free tasks need, times their work, in the mean of their modes.
	Load float64
	// Working is the time over which its lowest use is taken; nil is all.
	Working *worktime.Set
	// Steps run from now on; the last never ends.
	Steps []profile.Step
	// Ceilings outside this range either cannot be met or change nothing.
	MinCeiling, MaxCeiling int64
	// MaxDemand is the largest of any mode. A ceiling below it rules some modes out.
	MaxDemand int64
}

// StepAt returns the step that holds a period, which is not before now.
func (r *Resource) StepAt(period int32) profile.Step {
	return r.Steps[sort.Search(len(r.Steps), func(i int) bool { return r.Steps[i].From > period })-1]
}

// NewStarts returns a start for each task: the fixed ones set, the others Blocked.
func (p *Problem) NewStarts() []int32 { return append([]int32(nil), p.template...) }

// ResetStarts makes starts what NewStarts returns.
func (p *Problem) ResetStarts(starts []int32) { copy(starts, p.template) }

// Precedes reports whether a link leads directly from one free task to another.
func (p *Problem) Precedes(from, to int32) bool {
	arcs := p.Preds[to]
	if len(arcs) > 8 && len(p.Succs[from]) < len(arcs) { // as at a junction
		arcs, from = p.Succs[from], to
	}
	for _, arc := range arcs {
		if arc.Task == from {
			return true
		}
	}
	return false
}
