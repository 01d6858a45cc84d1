package replan

import (
	"encoding/json"
	"math"
	"slices"

	"evenkeel/internal/engine/explain"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// assemble writes a choice out as a plan, all but its version, events and search.
func (r *round) assemble(chosen choice) *plan.Plan {
	model, whole := r.whole.Model, r.whole.InPeriods()
	tasks := r.inWhole(whole, chosen.tasks)
	explained := explain.New(whole, tasks)
	p := &plan.Plan{
		Name: model.Name, Now: model.Now, Objectives: pareto.Decimals(chosen.tasks.Objectives), LowerBound: int(r.whole.LowerBound()),
		Tasks: make(map[string]plan.Task, len(model.Tasks)), Resources: make(map[string]plan.Resource, len(model.Resources)),
		Budgets: explained.Budgets(), Moved: map[string]plan.Move{}, Blocked: map[string]string{}, Violations: explained.Violations(),
		Warnings: slices.Concat(r.warnings, r.freeze.broken, explained.WindowWarnings()),
		Front:    r.describeFront(chosen.front), Options: describeOptions(r.options),
	}
	if p.Options.Freeze, p.Options.Ordered = model.Freeze(), model.Options.Ordered; p.Options.Freeze > 0 {
		p.FrozenUntil = model.FrozenUntil()
	}
	p.Options.RefineMS = r.refineFor().Milliseconds()
	if r.adopted != nil {
		p.Adopted, p.Front.Adopted = new(r.adopted.Adopted), new(r.preference.Favourite(problem.ObjectivesOf(chosen.front)))
	}
	if model.Timed() {
		p.Unit = plan.Minute
	}
	r.describeTasks(p, chosen, tasks, explained)
	p.Summaries = describeSummaries(model, p.Tasks)
	for i := range model.Resources {
		p.Resources[model.Resources[i].ID] = explained.Use(i)
	}
	if r.earlier != nil && r.earlier.model.Timed() == model.Timed() {
		difference := chosen.tasks.Objectives
		for i, was := range r.earlier.Objectives {
			difference[i] -= was
		}
		p.Change = new(pareto.Decimals(difference))
	}
	return p
}

// inWhole restates a solution for a problem in which nothing is held still.
func (r *round) inWhole(whole *problem.Problem, s problem.Solution) problem.Solution {
	if r.problem == whole {
		return s
	}
	modes := problem.Completed(whole.ModesNamed(func(task int32) string { return r.problem.ModeID(s.Modes, task) }), whole.Modes)
	clock := r.times(s).Starts(len(whole.Model.Tasks))
	return problem.Solution{Starts: whole.In(modes).StartsAt(clock), Modes: modes, Instants: clock}
}

func (r *round) describeTasks(p *plan.Plan, chosen choice, tasks problem.Solution, explained *explain.Schedule) {
	model, slack, floats := r.whole.Model, explained.Slack(), explained.Floats()
	for i := range model.Tasks {
		source, index := &model.Tasks[i], int32(i)
		if chosen.tasks.Starts[i] == problem.Blocked {
			p.Blocked[source.ID] = r.whole.WhyBlocked(tasks.Starts, index)
			continue
		}
		task := dated(model, i, explained.Times[i])
		task.Name, task.Meta, task.Status, task.Slack = source.Name, source.Meta, explained.Status(index), int(slack[i])
		task.Mode, task.Float = r.whole.ModeID(tasks.Modes, index), floats[i]
		task.Critical = task.Slack == 0 && task.Status != plan.Done
		if r.whole.Tasks[i].State == problem.Free {
			wait, bound := explained.Wait(index)
			if !bound {
				wait.Kind = r.whyHeld(chosen, i)
			}
			task.WaitsFor = &wait
		}
		p.Tasks[source.ID] = task
		if r.earlier != nil {
			if move, moved := r.earlier.move(i, task); moved {
				p.Moved[source.ID] = move
			}
		}
	}
}

// dated returns the times of a task at a span, which for a paused one begins where it resumes.
func dated(model *project.Model, index int, span worktime.Span) plan.Task {
	task, source := plan.Task{Start: span.From, Finish: span.To}, &model.Tasks[index]
	if source.Paused {
		task.Start, task.Resume, task.ResumeAt = source.ActualStart, &span.From, model.Stamp(span.From)
		task.ResumeDate, _ = model.Dates(index, span.From, span.To)
	}
	task.StartDate, task.FinishDate = model.Dates(index, task.Start, task.Finish)
	task.StartAt, task.FinishAt = model.Stamp(task.Start), model.Stamp(task.Finish)
	return task
}

// describeSummaries leaves out those with no task in the plan.
func describeSummaries(model *project.Model, tasks map[string]plan.Task) map[string]plan.Summary {
	if len(model.Summaries) == 0 {
		return nil
	}
	summaries := make(map[string]plan.Summary, len(model.Summaries))
	for i := range model.Tasks {
		task, placed := tasks[model.Tasks[i].ID]
		for above := model.Tasks[i].Parent; placed && above != project.Unset; above = model.Node(above).Parent {
			source := model.Node(above)
			s, known := summaries[source.ID]
			if !known {
				s = plan.Summary{Start: math.MaxInt, Finish: -1, StartDate: task.StartDate, Name: source.Name, Meta: source.Meta}
			}
			if task.Start < s.Start {
				s.Start, s.StartAt = task.Start, task.StartAt
			}
			if task.Finish > s.Finish {
				s.Finish, s.FinishAt = task.Finish, task.FinishAt
			}
			if plan.Later(s.StartDate, task.StartDate) == s.StartDate {
				s.StartDate = task.StartDate
			}
			s.FinishDate = plan.Later(s.FinishDate, task.FinishDate)
			summaries[source.ID] = s
		}
	}
	return summaries
}

// addEfforts comes after the verifier, since no rule binds a level-of-effort task.
func addEfforts(model *project.Model, p *plan.Plan) {
	for node, span := range problem.Efforts(model, p) {
		source := model.Node(node)
		task := plan.Task{
			Start: span.From, Finish: span.To, StartDate: model.Calendar.Date(span.From), FinishDate: model.Calendar.Date(max(span.From, span.To-1)),
			StartAt: model.Stamp(span.From), FinishAt: model.Stamp(span.To), Name: source.Name, Meta: source.Meta, Status: plan.Planned, LevelOfEffort: true,
		}
		if source.ActualFinish != project.Unset {
			task.Status = plan.Done
		} else if source.Started() {
			task.Status = plan.Running
		}
		p.Tasks[source.ID] = task
	}
}

// whyHeld gives the reason why a task waits when no rule makes it.
func (r *round) whyHeld(chosen choice, task int) plan.WaitKind {
	switch _, frozen := r.freeze.holds[task]; {
	case frozen:
		return plan.WaitsForFreeze
	case r.problem.Model.Tasks[task].AsLateAsPossible:
		return plan.WaitsAsLateAsPossible
	case r.adopting != nil:
		return plan.WaitsForAdoption
	case chosen.stable && chosen.tasks.Starts[task] <= r.last.Starts[task]:
		// For a task at or before its old start, starting sooner would be moving more.
		return plan.WaitsForStability
	}
	return plan.WaitsForLevelling
}

func (r *round) describeFront(plans []problem.Solution) plan.Front {
	model, choice := r.problem.Model, r.preference.Choose(problem.ObjectivesOf(plans))
	described := plan.Front{Tasks: []string{}, Compromise: choice.Compromise, Plans: make([]plan.FrontPlan, len(plans))}
	for task := range model.Tasks {
		if plans[0].Starts[task] != problem.Blocked {
			described.Tasks = append(described.Tasks, model.Tasks[task].ID)
		}
	}
	hasModes := model.HasModes()
	for i, solution := range plans {
		member := plan.FrontPlan{
			Objectives: pareto.Decimals(solution.Objectives), Eligible: choice.Eligible[i], Lorenz: choice.Lorenz[i],
			Starts: make([]int32, 0, len(described.Tasks)),
		}
		for task, span := range r.times(solution) {
			if solution.Starts[task] == problem.Blocked {
				continue
			}
			if member.Starts = append(member.Starts, int32(span.From)); model.Extended {
				member.Finishes = append(member.Finishes, int32(span.To))
			}
			if !hasModes {
				continue
			}
			if member.Modes = append(member.Modes, nil); model.Tasks[task].Mode != "" {
				member.Modes[len(member.Modes)-1] = new(r.problem.ModeID(solution.Modes, int32(task)))
			}
		}
		described.Plans[i] = member
	}
	return described
}

func describeOptions(options project.Options) plan.Options {
	weight := func(objective int) json.Number { return json.Number(options.Weights[objective].String()) }
	return plan.Options{
		Algorithm: string(options.Algorithm), BudgetMS: options.Budget.Milliseconds(), MaxSchedules: options.MaxSchedules,
		Seed: options.Seed, Stretch: options.Stretch, Lateness: options.Lateness, Stability: options.Stability,
		Weights: plan.Objectives{Makespan: weight(pareto.Makespan), Tardiness: weight(pareto.Tardiness), Imbalance: weight(pareto.Imbalance)},
	}
}
