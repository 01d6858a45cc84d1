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
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// round is the making of one plan.
type round struct {
	Planner
	options    project.Options
	preference pareto.Preference
	// whole is the project. problem is what is searched: the same, but for the subprojects and frozen tasks that are held still.
	whole, problem *problem.Problem
	pins           *problem.Pins
	last           problem.Solution // the guide, in the problem's ticks
	decoder        *sgs.Decoder
	earlier        *earlier // nil for a project's first plan
	guide          *earlier // the schedule to stay near: the last plan, or the one that is being adopted
	adopting       *adoption
	adopted        *Adopted
	free           map[string]bool // the subprojects that are not held; nil is all
	slice          int64           // of a refinement, from 1; 0 for the plan of a batch
	freeze         freeze
	notes          []project.Warning // of the import
	warnings       []project.Warning // those, and the document's
	allowance      allowance
}

// run plans the batch's document.
func (b *Batch) run(ctx context.Context, population []byte) (result Result, err error) {
	began, next, events := time.Now().Add(-b.waited), b.following(), append([]plan.EventRef{}, b.events...)
	_, warming := stage.Start(ctx, stage.WarmStart)
	r := &round{Planner: b.planner, adopting: b.adoption, notes: b.notes}
	r.prepare(b.before, next)
	warm := r.warm(population)
	r.allowance = r.allow(ctx, began, warm.Len())
	warming.End(nil)

	ctx, searching := stage.StartSearch(ctx)
	defer func() { searching.End(result.Plan, err) }()
	var tried int64
	if r.adopting == nil {
		tried = r.choosePinnedModes(ctx, warm)
	}
	found, chosen := r.choose(ctx, warm, events)

	found.Schedules += tried
	if result, err = r.conclude(next, events, found, chosen); err != nil {
		return Result{}, err
	}
	result.Population = cached(found.Population)
	result.Plan.Search.ElapsedMS = time.Since(began).Milliseconds()
	if found.Stopped != stop.Converged {
		result.Refinement = r.refinement(next.Version)
	}
	return result, nil
}

// conclude makes a choice the verified plan of the next state.
func (r *round) conclude(next State, events []plan.EventRef, found search.Result, chosen choice) (Result, error) {
	published := r.assemble(chosen)
	published.Version, published.Events = next.Version, events
	if err := verify.New(r.whole.Model).Plan(published); err != nil {
		return Result{}, fmt.Errorf("the plan failed verification: %w", err)
	}
	addEfforts(r.whole.Model, published)
	next.Last, next.Adopted = r.remember(chosen.tasks), r.adopted
	published.Search = plan.Search{Warm: found.Warm, Schedules: found.Schedules + chosen.schedules, Stopped: string(found.Stopped)}
	return Result{State: next, Plan: published}, nil
}

func cached(population *search.Population) []byte {
	data, err := population.MarshalBinary()
	if err != nil {
		return nil // the next search starts cold
	}
	return data
}

func (r *round) prepare(before, next State) {
	model := next.Document.Model()
	r.options, r.earlier, r.adopted = r.Options(model), recall(before, next.Document), next.Adopted
	r.warnings, r.guide = slices.Concat(r.notes, next.Arrivals.warnings(), next.Document.Warnings(before.Document)), r.earlier
	if r.earlier != nil && before.Adopted != next.Adopted {
		r.earlier.compared = false // as after a change of options, the last plan has no claim to stay
	}
	if r.adopting != nil {
		r.guide = r.adopting.inPlaceOf(r.earlier, model)
	}
	pins := problem.NewPins(model.InModes(func(task int) string {
		if model.Tasks[task].Started() {
			return r.earlier.modeOf(task)
		}
		return ""
	}), r.guide.modeOf)
	if r.freezes(model) && pins.Tasks != nil {
		pins = r.earlier.freezeModes(pins)
	}
	r.compile(pins)
}

func (r *round) compile(pins *problem.Pins) {
	r.pins, r.whole = pins, r.guide.compile(pins.Model())
	if r.problem = r.whole; r.calm() {
		if r.slice == 0 {
			r.free = r.earlier.affected(r.whole)
		}
		if held := r.earlier.holdAllBut(r.whole, r.free); held != nil {
			r.problem = r.earlier.compile(held)
		}
	}
	if r.freezes(r.whole.Model) {
		if r.freeze = r.earlier.freeze(r.problem); len(r.freeze.holds) > 0 {
			r.problem = r.earlier.compile(r.freeze.model)
		}
	}
	if r.guide != nil {
		r.last = r.guide.in(r.problem)
	}
	r.decoder = sgs.NewDecoder(r.problem)
	if r.preference = r.problem.Preference(r.options); r.adopted != nil {
		r.preference.Adopted = &r.adopted.Place
	}
}

// calm reports whether the new plan is to stay near the guide.
func (r *round) calm() bool { return r.guide != nil && (r.options.Stability > 0 || r.adopting != nil) }

func (r *round) freezes(model *project.Model) bool {
	return r.earlier != nil && r.adopting == nil && model.Freeze() > 0
}

// warm returns nil for a cold start. A population without an earlier plan was left behind by a closed project.
func (r *round) warm(population []byte) *search.Population {
	warm, err := search.ReadPopulation(population)
	if err != nil || r.earlier == nil {
		return nil
	}
	return warm
}

func (r *round) search(ctx context.Context, warm *search.Population, limit stop.Limit) search.Result {
	request := search.Request{Problem: r.problem, Options: r.options, Limit: limit, Cores: r.Cores, Threads: r.Threads, Warm: warm, Progress: r.Progress}
	request.Options.Seed += r.slice
	if r.guide != nil {
		request.Hints = []problem.Solution{r.last}
	}
	return search.Run(ctx, request)
}

func (r *round) remember(tasks problem.Solution) *Published {
	n, hasModes := len(r.problem.Model.Tasks), r.problem.Model.HasModes()
	last := &Published{Starts: make([]int32, n), Lengths: make([]int32, n), Objectives: tasks.Objectives}
	for task, span := range r.times(tasks) {
		last.Starts[task], last.Lengths[task] = int32(span.From), int32(span.To-span.From)
	}
	for task := int32(0); task < int32(n) && hasModes; task++ {
		last.Modes = append(last.Modes, r.problem.ModeID(tasks.Modes, task))
	}
	return last
}

func (r *round) times(s problem.Solution) problem.Times { return onClock(r.whole.Model, r.problem, s) }
