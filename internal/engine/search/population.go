package search

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/project"
)

// A population is loaded and stored with every plan, so it is kept small.
const (
	maxMembers = 256
	maxGenes   = 160_000
)

// Population is what one search hands to the next. It names tasks and resources
// by id, so it outlives any change to the project.
type Population struct {
	tasks, resources []string
	// modes gives the ids of each task's modes. It is nil if no task has any.
	modes   [][]string
	members []member
}

// member stores starts where a chromosome has an order: sorting by them gives an
// order that decodes to the same schedule, and shows where new tasks belong.
// They are on the clock, and delays in periods of work, since ticks change with the project.
type member struct {
	starts, delays []int32
	ceilings       []project.Amount // 0 for none
	modes          []problem.Mode   // indexes into the population's, or problem.NoMode
}

// Len is the number of members.
func (pop *Population) Len() int {
	if pop == nil {
		return 0
	}
	return len(pop.members)
}

func newPopulation(p *problem.Problem) *Population {
	pop := &Population{}
	for i := range p.Model.Tasks {
		pop.tasks = append(pop.tasks, p.Model.Tasks[i].ID)
	}
	for i := range p.Model.Resources {
		pop.resources = append(pop.resources, p.Model.Resources[i].ID)
	}
	// A task that is held in one mode today may have its choice back tomorrow.
	for task, hasModes := 0, p.Model.HasModes(); task < len(pop.tasks) && hasModes; task++ {
		var ids []string
		for mode := range p.Model.Tasks[task].EachMode() {
			if mode.Mode != "" {
				ids = append(ids, mode.Mode)
			}
		}
		pop.modes = append(pop.modes, ids)
	}
	return pop
}

// room is how many members a population of this project may have.
func (pop *Population) room() int {
	return max(4, min(maxMembers, maxGenes/(1+len(pop.tasks)+len(pop.resources))))
}

func (pop *Population) add(p *problem.Problem, starts []int32, g sgs.Genes) {
	m := member{slices.Clone(starts[:len(pop.tasks)]), make([]int32, len(pop.tasks)), make([]project.Amount, len(pop.resources)), nil}
	if pop.modes != nil {
		m.modes = make([]problem.Mode, len(pop.tasks))
		copy(m.modes, g.Modes)
	}
	for task, start := range m.starts {
		if start != problem.Blocked {
			m.starts[task] = int32(min(p.Begin(start), project.MaxHorizon))
		}
		if g.Delays != nil {
			m.delays[task] = int32(min(int64(g.Delays[task])*int64(p.Grain()), project.MaxHorizon))
		}
	}
	for i, ceiling := range g.Ceilings {
		if r := &p.Resources[i]; ceiling < r.MaxCeiling {
			m.ceilings[i] = project.Amount(ceiling) * r.Unit
		}
	}
	pop.members = append(pop.members, m)
}
