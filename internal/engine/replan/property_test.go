package replan

import (
	"flag"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

var algorithms = []project.Algorithm{project.Auto, project.NSGA2, project.LNSGA2, project.NSGA3, project.LNSGA3}

var effort = flag.Uint64("effort", 1, "multiplies the number of random projects")

func TestAfterAnyChangesEveryPlanKeepsTheRules(t *testing.T) {
	for _, algorithm := range algorithms {
		t.Run(string(algorithm), func(t *testing.T) {
			for seed := range 16 * *effort {
				source := projecttest.New(seed, projecttest.Shape{Tasks: 3 + int(seed%16), Resources: 1 + int(seed%3)})
				h := begin(t, bounded(240))
				h.planner.Defaults.Algorithm = algorithm
				h.planner.Defaults.Weights[seed%3] = project.Amount(seed%4) * project.One / 2
				last := h.define(string(source.Definition()))
				for range 10 {
					before := h.last.State
					p := h.change(string(source.Change()))
					if problem := audit(h.planner.newRound(before, h.last.State), last, p); problem != "" {
						t.Fatalf("seed %d: %s\n%s\n%s", seed, problem, encode(t, h.last.State.Document), encode(t, p))
					}
					last = p
				}
			}
		})
	}
}

// audit returns what is wrong with a plan that follows another, or nothing.
func audit(r *round, last, p *plan.Plan) string {
	if err := verify.New(r.problem.Model).Plan(p); err != nil {
		return err.Error()
	}
	members, published := frontOf(p), pareto.VectorOf(p.Objectives)
	_, stays := r.earlier.stillRight(r.problem, r.decoder)
	switch {
	case len(r.preference.Pareto(members)) != len(members):
		return "the front has dominated or equal plans"
	case stays && len(p.Moved) > 0:
		return "tasks moved though all went as planned"
	case !stays && !r.preference.Neighbourhood(members, r.options.Stability).Contains(published):
		return "the tasks are far from the compromise"
	case int64(p.LowerBound) > ideal(p)[pareto.Makespan]:
		return "a plan beats the lower bound"
	case p.Search.Schedules > r.options.MaxSchedules:
		return "the searches passed max_schedules"
	}
	for i, was := range pareto.VectorOf(last.Objectives) {
		if was+pareto.VectorOf(*p.Change)[i] != published[i] {
			return "the change is wrong"
		}
	}
	for id, task := range p.Tasks {
		was, known := last.Tasks[id]
		if was.Resume != nil && task.Resume != nil {
			was.Start, task.Start = *was.Resume, *task.Resume
		}
		if _, listed := p.Moved[id]; listed != (known && (was.Start != task.Start || was.StartDate != task.StartDate)) {
			return "moved is wrong about " + id
		}
		if known && task.Status == plan.Planned && !p.Search.Warm && was.Status == plan.Planned {
			return "the search was cold"
		}
	}
	return ""
}

func frontOf(p *plan.Plan) (vectors []pareto.Vector) {
	for _, member := range p.Front.Plans {
		vectors = append(vectors, pareto.VectorOf(member.Objectives))
	}
	return slices.SortedFunc(slices.Values(vectors), pareto.Compare)
}

func ideal(p *plan.Plan) pareto.Vector {
	best, _ := pareto.Bounds(frontOf(p))
	return best
}
