package problem

import (
	"iter"
	"math"
	"slices"
)

// Mode is an index into the Modes of a model's task.
type Mode uint16

// NoMode stands for a mode that is not known, or no longer there.
const NoMode Mode = math.MaxUint16

// choice is the part of a problem that modes add. A problem is in one mode for each task, and all its
// arithmetic is in those. Whoever wants others takes a Fork, so problems without modes pay nothing.
type choice struct {
	// Choosers lists the free tasks that have modes.
	Choosers []int32
	// Modes gives each task's present mode. It is nil if there are no choosers.
	Modes []Mode
	// Variants numbers each task in its present mode, from 0 to below VariantCount.
	Variants []int32

	// variants holds the choosers in all their modes, and first is where each one's begin.
	variants []variant
	first    []int32
	// possible lists, by task, the modes in which it has room somewhere.
	possible [][]Mode
	// left is by budget what the present modes leave of it. overspent sums what is below 0.
	left      []int64
	overspent int64
}

// variant is a chooser in one of its modes.
type variant struct {
	Task
	node *node
	// links replace those of the task's arcs, if they differ between its modes.
	links   []link
	targets []latestStart
}

type latestStart struct{ target, start int32 }

// HasModes reports whether a search has modes to choose.
func (p *Problem) HasModes() bool { return p.Modes != nil }

// VariantCount is how many numbers Variants may hold.
func (p *Problem) VariantCount() int { return len(p.Tasks) + len(p.variants) }

// Variant is the number of a chooser in a mode.
func (p *Problem) Variant(task int32, mode Mode) int32 {
	return int32(len(p.Tasks)) + p.first[task] + int32(mode)
}

// PossibleModes lists the modes in which a task can be planned. It is nil unless the task is a chooser.
func (p *Problem) PossibleModes(task int32) []Mode {
	if int(task) >= len(p.possible) {
		return nil
	}
	return p.possible[task]
}

// ModesNamed finds each chooser's mode by its id, or gives NoMode if that is not possible. It returns nil without choosers.
func (p *Problem) ModesNamed(id func(task int32) string) []Mode {
	modes := slices.Clone(p.Modes)
	for _, task := range p.Choosers {
		mode, found := p.Model.Tasks[task].ModeIndex(id(task))
		if modes[task] = Mode(mode); !found || !slices.Contains(p.possible[task], Mode(mode)) {
			modes[task] = NoMode
		}
	}
	return modes
}

// ModeID is the id of a task's mode in a solution, or "" if it has none.
func (p *Problem) ModeID(modes []Mode, task int32) string {
	if p.PossibleModes(task) == nil {
		return p.Source(task).Mode
	}
	return p.variant(task, modes[task]).node.source.Mode
}

// Completed returns modes with those of another solution in place of NoMode.
func Completed(modes, other []Mode) []Mode {
	modes = slices.Clone(modes)
	for task, mode := range modes {
		if mode == NoMode {
			modes[task] = other[task]
		}
	}
	return modes
}

// TaskIn returns a chooser as it would be in a mode.
func (p *Problem) TaskIn(task int32, mode Mode) *Task { return &p.variant(task, mode).Task }

// WorkIn is Work in a mode.
func (p *Problem) WorkIn(task int32, mode Mode) int32 { return p.variant(task, mode).work }

func (p *Problem) variant(task int32, mode Mode) *variant {
	return &p.variants[p.first[task]+int32(mode)]
}

// Fork returns a problem whose modes may be changed by one goroutine. Without modes it is p itself.
func (p *Problem) Fork() *Problem {
	if !p.HasModes() {
		return p
	}
	fork := *p
	fork.Tasks, fork.nodes, fork.Targets = slices.Clone(p.Tasks), slices.Clone(p.nodes), slices.Clone(p.Targets)
	fork.Modes, fork.Variants, fork.left = slices.Clone(p.Modes), slices.Clone(p.Variants), slices.Clone(p.left)
	if p.linksVary {
		fork.links = slices.Clone(p.links)
	}
	return &fork
}

// In returns the problem in some modes, and leaves p as it is.
func (p *Problem) In(modes []Mode) *Problem {
	if modes == nil || slices.Equal(modes, p.Modes) {
		return p
	}
	fork := p.Fork()
	fork.Choose(modes)
	return fork
}

// Choose puts a fork in some modes, which are by task. With nil it stays as it is.
func (p *Problem) Choose(modes []Mode) {
	for task, mode := range modes {
		if mode != p.Modes[task] {
			p.Switch(int32(task), mode)
		}
	}
}

// Switch puts one chooser of a fork in a mode.
func (p *Problem) Switch(task int32, mode Mode) {
	t, v := &p.Tasks[task], p.variant(task, mode)
	if p.left != nil {
		p.overspent += spend(p.left, t.Spends, -1) + spend(p.left, v.Spends, 1)
	}
	if *t, p.Modes[task], p.Variants[task] = v.Task, mode, p.Variant(task, mode); v.node != nil {
		p.nodes[task] = v.node
	}
	if v.links != nil {
		copy(p.links[p.Preds[task][0].gap:], v.links)
	}
	for _, latest := range v.targets {
		p.Targets[latest.target].Latest = latest.start
	}
}

// EachMode puts a task of a fork in each of its possible modes, and at the end in its present one again.
// It yields the variant's number, which for a task without modes is its own.
func (p *Problem) EachMode(task int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		modes := p.PossibleModes(task)
		if modes == nil {
			yield(task)
			return
		}
		defer p.Switch(task, p.Modes[task])
		for _, mode := range modes {
			if p.Switch(task, mode); !yield(p.Variants[task]) {
				return
			}
		}
	}
}

// variantsOf yields a task in each possible mode, without changing the present one. While
// a problem is compiled, changes to a chooser show in Tasks only after the next Switch.
func (p *Problem) variantsOf(task int32) iter.Seq2[*Task, *node] {
	return func(yield func(*Task, *node) bool) {
		modes := p.PossibleModes(task)
		if modes == nil && p.nodes == nil {
			yield(&p.Tasks[task], nil)
		} else if modes == nil {
			yield(&p.Tasks[task], p.nodes[task])
		}
		for _, mode := range modes {
			if v := p.variant(task, mode); !yield(&v.Task, v.node) {
				return
			}
		}
	}
}

// allVariants yields every task and junction in each possible mode.
func (p *Problem) allVariants(yield func(*Task, *node) bool) {
	for task := range int32(len(p.Tasks)) {
		for t, n := range p.variantsOf(task) {
			if !yield(t, n) {
				return
			}
		}
	}
}

// addVariants gives each free task that has a choice a node for each of its modes.
func (p *Problem) addVariants() {
	for task := range p.FirstJunction {
		source := &p.Model.Tasks[task]
		if source.Modes == nil || source.Started() || p.Tasks[task].State != Free {
			continue
		}
		if p.first == nil {
			p.first, p.possible = make([]int32, p.FirstJunction), make([][]Mode, p.FirstJunction)
		}
		p.first[task] = int32(len(p.variants))
		for mode := range source.Modes {
			n, _ := newNode(p.Model, &source.Modes[mode])
			p.variants, p.possible[task] = append(p.variants, variant{node: &n}), append(p.possible[task], Mode(mode))
		}
		p.nodes[task] = p.variant(task, 0).node
	}
}

// numberVariants comes once the junctions have been added.
func (p *Problem) numberVariants() {
	p.Variants = make([]int32, len(p.Tasks))
	for task := range p.Variants {
		p.Variants[task] = int32(task)
	}
	if p.first != nil {
		p.Modes = make([]Mode, len(p.Tasks))
	}
}

// refreshChoosers makes Tasks show what has been compiled into the variants.
func (p *Problem) refreshChoosers() {
	for task, modes := range p.possible {
		if modes != nil {
			p.Switch(int32(task), modes[0])
		}
	}
}

// FitsWithin reports whether, from any start that a task has in mode b, mode a keeps its links and works in no other time.
func (p *Problem) FitsWithin(task int32, a, b Mode) bool {
	x, y := p.variant(task, a), p.variant(task, b)
	return x.Working == y.Working && x.Release <= y.Release && slices.Equal(x.links, y.links) &&
		(x.work == y.work && x.node.source.AtWork == y.node.source.AtWork || 0 < x.work && x.work < y.work && !x.node.hasLinkToFinish())
}
