package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
)

// changes is how many plans follow the adoption.
const changes = 20

func (s *settings) adoptedVariants() (variants []variant) {
	for _, stability := range s.stabilities {
		for _, evenness := range []float64{0.5, 1} {
			variants = append(variants, variant{stability: stability, evenness: evenness}, variant{stability: stability, evenness: evenness, adopts: true})
		}
	}
	return variants
}

// standing places a plan's schedule on its own front, with each objective scaled to the front's range.
type standing struct {
	// ToEven and ToCompromise are its distances from the front's even plan and from its compromise.
	ToEven, ToCompromise float64
	Imbalance, Makespan  float64 // the makespan counts from now
	Changes              int
}

var errFollowed = errors.New("enough changes have been followed")

// follow adopts from the first front, and ends the execution after enough changes.
func (s *standing) follow(planner simulate.Planner, v variant) simulate.Planner {
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		p, err := planner(ctx, e)
		switch {
		case err != nil:
			return nil, err
		case e.Type == event.ProjectChanged:
			if *s = standingOf(p, v.evenness, s.Changes+1); s.Changes == changes {
				return nil, errFollowed
			}
		case v.adopts:
			e.ID, e.Type, e.Data = "adoption", event.PlanAdopted, fmt.Appendf(nil, `{"version":%d,"plan":%d}`, p.Version, evenPlan(p, v.evenness))
			if p, err = planner(ctx, e); err == nil {
				p.Change = nil // to the site, this is the first plan
			}
		}
		return p, err
	}
}

func frontOf(p *plan.Plan) (front []pareto.Vector) {
	for _, member := range p.Front.Plans {
		front = append(front, pareto.VectorOf(member.Objectives))
	}
	return front
}

// evenPlan is the shortest plan that goes a share of the way from the compromise's imbalance to the front's least.
func evenPlan(p *plan.Plan, share float64) int {
	front := frontOf(p)
	ideal, _ := pareto.Bounds(front)
	least, usual := ideal[pareto.Imbalance], front[p.Front.Compromise][pareto.Imbalance]
	return slices.IndexFunc(front, func(v pareto.Vector) bool {
		return float64(v[pareto.Imbalance]-least) <= (1-share)*float64(usual-least)
	})
}

func standingOf(p *plan.Plan, evenness float64, changes int) standing {
	front, own := frontOf(p), pareto.VectorOf(p.Objectives)
	ideal, nadir := pareto.Bounds(front)
	distance := func(other pareto.Vector) (sum float64) {
		for k := range own {
			sum = math.Hypot(sum, float64(own[k]-other[k])/float64(max(nadir[k]-ideal[k], pareto.Unit[k])))
		}
		return sum
	}
	imbalance, _ := p.Objectives.Imbalance.Float64()
	return standing{distance(front[evenPlan(p, evenness)]), distance(front[p.Front.Compromise]), imbalance, float64(p.Objectives.End() - p.Now), changes}
}

func (s *settings) printAdopted(w io.Writer, all []trial, variants []variant) {
	report.Header(w, "tasks", "stability", "evenness", "adopted", "nearer to the even plan", "distance from it", "from the compromise", "imbalance", "time left")
	for size, trials := range s.bySize(all) {
		trials = slices.DeleteFunc(trials, func(t trial) bool {
			return slices.ContainsFunc(t.results, func(o outcome) bool { return o.Standing.Changes < changes })
		})
		for i, v := range variants {
			nearer := 0
			for _, t := range trials {
				if at := t.results[i].Standing; at.ToEven < at.ToCompromise {
					nearer++
				}
			}
			report.Row(w, "%d | %v | %v | %s | %d of %d | %.2f | %.2f | %.1f | %.0f", size, v.stability, v.evenness, map[bool]string{false: "no", true: "yes"}[v.adopts], nearer, len(trials),
				mean(trials, i, func(o outcome) float64 { return o.Standing.ToEven }), mean(trials, i, func(o outcome) float64 { return o.Standing.ToCompromise }),
				mean(trials, i, func(o outcome) float64 { return o.Standing.Imbalance }), mean(trials, i, func(o outcome) float64 { return o.Standing.Makespan }))
		}
	}
}
