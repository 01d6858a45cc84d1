package sgs

import (
	"fmt"
	"math/rand/v2"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// shape says what kind of random model to build.
type shape struct {
	tasks, resources, longest int
	capacity                  int64
	plain, scarce             bool
}

func randomModel(rng *rand.Rand, s shape) *project.Model {
	m := &project.Model{}
	soon := func() int { return rng.IntN(4*s.longest + 1) }
	if !s.plain {
		m.Now = soon()
	}
	for r := range s.resources {
		resource := project.Resource{ID: fmt.Sprint("r", r), Capacity: project.Amount(s.capacity), Weight: project.One}
		for !s.plain && rng.IntN(2) == 0 {
			from := soon()
			window := project.Window{From: from, To: from + 1 + soon(), Capacity: project.Amount(rng.Int64N(s.capacity + 1))}
			resource.Windows = append(resource.Windows, window)
		}
		if s.scarce && r == 0 {
			resource.Capacity /= 3
		}
		m.Resources = append(m.Resources, resource)
	}
	for i := range s.tasks {
		t := project.NewTask(fmt.Sprintf("t%05d", i), rng.IntN(s.longest+1))
		t.Due = soon()
		for r := range s.resources {
			if t.Duration > 0 && rng.IntN(s.resources) < 3 {
				t.Demands = append(t.Demands, project.Demand{Resource: r, Amount: project.Amount(1 + rng.Int64N(s.capacity/2))})
			}
		}
		for i > 0 && rng.IntN(3) > 0 {
			link := project.Link{Task: rng.IntN(i)}
			if !s.plain {
				link.Type, link.Lag = project.LinkType(rng.IntN(4)), rng.IntN(7)-3
			}
			t.After = append(t.After, link)
		}
		if !s.plain {
			addProgress(rng, &t, m.Now, soon())
		}
		m.Tasks = append(m.Tasks, t)
	}
	return m
}

func addProgress(rng *rand.Rand, t *project.Task, now, soon int) {
	switch rng.IntN(16) {
	case 0:
		t.ActualStart = rng.IntN(now + 1)
	case 1:
		t.ActualFinish = rng.IntN(now + 2)
	case 2:
		t.Pinned = soon
	case 3:
		t.Release = soon
	case 4:
		t.Deadline = soon
	}
}

func randomGenes(rng *rand.Rand, p *problem.Problem) Genes {
	n := len(p.Tasks)
	keys := make([]int32, n)
	g := Genes{Delays: make([]int32, n), NotBefore: make([]int32, n), Ceilings: p.OpenCeilings()}
	for task := range n {
		keys[task] = rng.Int32N(1000)
		switch rng.IntN(12) {
		case 0:
			g.Delays[task] = rng.Int32N(4)
		case 1:
			g.NotBefore[task] = p.Now + rng.Int32N(8)
		}
	}
	for i, r := range p.Resources {
		if r.MaxCeiling > r.MinCeiling && rng.IntN(2) == 0 {
			g.Ceilings[i] = r.MinCeiling + rng.Int64N(r.MaxCeiling-r.MinCeiling)
		}
	}
	g.Order = p.OrderBy(keys)
	return g
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }
