package problem

import (
	"math/bits"
	"slices"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// compileResources picks each resource's unit, restates demands in it and builds the steps.
func (c timeCompiler) compileResources() {
	p := c.Problem
	p.Resources = make([]Resource, len(p.Model.Resources))
	p.eachDemand(func(_ *Task, d project.Demand) {
		r := &p.Resources[d.Resource]
		r.Unit = worktime.GCD(r.Unit, d.Amount)
	})
	held := make([][]holding, len(p.Resources))
	total, users := make([]int64, len(p.Resources)), make([]int64, len(p.Resources))
	p.eachDemand(func(t *Task, d project.Demand) {
		units := int64(d.Amount / p.Resources[d.Resource].Unit)
		t.Demands = append(t.Demands, Demand{int32(d.Resource), units})
		total[d.Resource] += units
		users[d.Resource]++
		if t.State.Fixed() {
			for span := range t.Working.Spans(int(max(t.Start, p.Now)), int(t.finish(t.Start))) {
				held[d.Resource] = append(held[d.Resource], holding{int32(span.From), int32(span.To), units})
			}
		}
	})
	for i := range p.Resources {
		r, source := &p.Resources[i], &p.Model.Resources[i]
		r.Unit = max(r.Unit, 1)
		r.Cost = int64(source.Weight) * int64(r.Unit)
		r.Coarse = uint8(bits.Len64(uint64(total[i] / max(1, users[i]) / 8)))
		// Capacity beyond all demands together is never used, and would only widen the packed fields.
		units := func(capacity project.Amount) int64 { return min(int64(capacity/r.Unit), total[i]) }
		levels := source.Levels()
		for k := range levels {
			levels[k].From = int(p.Tick(levels[k].From))
		}
		if r.Steps = buildSteps(p.Now, levels, held[i], units); users[i] > 0 && r.Cost > 0 {
			r.Working = c.inTicks(source.Working)
		}
	}
}

// eachDemand visits the demands that can bear on a period from now on.
func (p *Problem) eachDemand(visit func(*Task, project.Demand)) {
	for t, n := range p.allVariants {
		if t.State.Fixed() && t.finish(t.Start) <= max(t.Start, p.Now) {
			continue
		}
		for _, d := range n.source.Demands {
			visit(t, d)
		}
	}
}

// holding is a fixed task's hold on a resource.
type holding struct {
	from, to int32
	units    int64
}

func buildSteps(now int32, levels []project.Level, held []holding, units func(project.Amount) int64) []profile.Step {
	var edges []int32
	for _, level := range levels {
		edges = append(edges, max(now, int32(level.From)))
	}
	for _, h := range held {
		edges = append(edges, h.from, h.to)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	index := func(period int32) int {
		i, _ := slices.BinarySearch(edges, period)
		return i
	}

	steps := make([]profile.Step, len(edges))
	for i, edge := range edges {
		for len(levels) > 1 && levels[1].From <= int(edge) {
			levels = levels[1:]
		}
		steps[i] = profile.Step{From: edge, Capacity: units(levels[0].Capacity)}
	}
	for _, h := range held {
		steps[index(h.from)].Used += h.units
		steps[index(h.to)].Used -= h.units
	}
	for i := 1; i < len(steps); i++ {
		steps[i].Used += steps[i-1].Used
	}
	return slices.CompactFunc(steps, func(a, b profile.Step) bool { return a.Capacity == b.Capacity && a.Used == b.Used })
}

func (p *Problem) boundCeilings() {
	for i := range p.Resources {
		r := &p.Resources[i]
		for _, step := range r.Steps {
			r.MinCeiling = max(r.MinCeiling, step.Used)
			r.MaxCeiling = max(r.MaxCeiling, step.Used, step.Capacity)
		}
	}
	for _, task := range p.Free {
		modes := float64(max(1, len(p.PossibleModes(task))))
		for t := range p.variantsOf(task) {
			for _, d := range t.Demands {
				r := &p.Resources[d.Resource]
				r.MaxDemand, r.Load = max(r.MaxDemand, d.Units), r.Load+float64(d.Units)*float64(t.work)/modes
			}
		}
		for _, d := range p.Tasks[task].Demands {
			least := d.Units
			for t := range p.variantsOf(task) {
				least = min(least, t.Units(d.Resource))
			}
			p.Resources[d.Resource].MinCeiling = max(p.Resources[d.Resource].MinCeiling, least)
		}
	}
}

// LiftCeilings raises the ceilings that are below a demand of the present modes, or of any to which a task may have to fall back.
func (p *Problem) LiftCeilings(ceilings []int64) {
	for r := 0; r < len(ceilings) && p.HasModes(); r++ {
		if p.Scarce {
			ceilings[r] = max(ceilings[r], p.Resources[r].MaxDemand)
		}
		if ceilings[r] >= p.Resources[r].MaxDemand {
			continue
		}
		for _, task := range p.Choosers {
			for _, d := range p.Tasks[task].Demands {
				ceilings[d.Resource] = max(ceilings[d.Resource], d.Units)
			}
		}
		return
	}
}

// Under reports whether a task's demands are within the ceilings.
func (t *Task) Under(ceilings []int64) bool {
	for _, d := range t.Demands {
		if d.Units > ceilings[d.Resource] {
			return false
		}
	}
	return true
}

// OpenCeilings returns a ceiling for each resource that holds nothing back.
func (p *Problem) OpenCeilings() []int64 {
	ceilings := make([]int64, len(p.Resources))
	for i := range ceilings {
		ceilings[i] = p.Resources[i].MaxCeiling
	}
	return ceilings
}
