package replan

import (
	"context"
	"fmt"
	"slices"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stage"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// round is the making of one plan.
type round struct {
	Planner
	options    project.Options
	preference pareto.Preference
	problem    *problem.Problem
	decoder    *sgs.Decoder
	earlier    *earlier          // nil for a project's first plan
	warnings   []project.Warning // of the document
	allowance  allowance
}

// run plans the document of next, and completes that state.
func (p Planner) run(ctx context.Context, before, next State, events []plan.EventRef, notes []project.Warning, population []byte) (result Result, err error) {
	began := time.Now()
	_, warming := stage.Start(ctx, stage.WarmStart)
	r := p.newRound(before, next.Document)
	r.warnings = slices.Concat(notes, r.warnings)
	request := r.request(population)
	r.allowance = r.allow(ctx, began, request.Warm.Len())
	warming.End(nil)

	ctx, searching := stage.StartSearch(ctx)
	defer func() { searching.End(result.Plan, err) }()
	found, chosen := r.choose(ctx, request, events)

	published := r.assemble(chosen)
	published.Version, published.Events = next.Version, events
	if err := verify.New(r.problem.Model).Plan(published); err != nil {
		return Result{}, fmt.Errorf("the plan failed verification: %w", err)
	}
	addEfforts(r.problem.Model, published)
	next.Last = r.remember(chosen.tasks)
	if population, err = found.Population.MarshalBinary(); err != nil {
		population = nil // the next search starts cold
	}
	published.Search = plan.Search{
		Warm: found.Warm, Schedules: found.Schedules + chosen.schedules,
		ElapsedMS: time.Since(began).Milliseconds(), Stopped: string(found.Stopped),
	}
	return Result{State: next, Plan: published, Population: population}, nil
}

func (p Planner) newRound(before State, document *project.Document) *round {
	model := document.Model()
	r := &round{Planner: p, options: p.Options(model), earlier: recall(before, document)}
	r.problem = r.earlier.compile(model)
	r.warnings = document.Warnings(before.Document)
	r.decoder = sgs.NewDecoder(r.problem)
	r.preference = r.problem.Preference(r.options)
	return r
}

func (r *round) request(population []byte) search.Request {
	request := search.Request{Problem: r.problem, Options: r.options, Cores: r.Cores, Threads: r.Threads, Progress: r.Progress}
	// A population without an earlier plan was left behind by a closed project.
	if r.earlier != nil {
		request.Hints = [][]int32{r.earlier.starts}
		if warm, err := search.ReadPopulation(population); err == nil {
			request.Warm = warm
		}
	}
	return request
}

func (r *round) remember(tasks problem.Solution) *Published {
	n := len(r.problem.Model.Tasks)
	last := &Published{Starts: make([]int32, n), Lengths: make([]int32, n), Objectives: tasks.Objectives}
	for task, span := range r.problem.Times(tasks)[:n] {
		last.Starts[task], last.Lengths[task] = int32(span.From), int32(span.To-span.From)
	}
	return last
}
