package replan

import (
	"encoding/json"
	"slices"

	"evenkeel/internal/engine/explain"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// assemble writes a choice out as a plan, all but its version, events and search.
func (r *round) assemble(chosen choice) *plan.Plan {
	model, explained := r.problem.Model, explain.New(r.problem, chosen.tasks.Starts)
	p := &plan.Plan{
		Name: model.Name, Now: model.Now, Objectives: pareto.Decimals(chosen.tasks.Objectives), LowerBound: int(r.problem.LowerBound()),
		Tasks: make(map[string]plan.Task, len(model.Tasks)), Resources: make(map[string]plan.Resource, len(model.Resources)),
		Moved: map[string]plan.Move{}, Blocked: map[string]string{}, Violations: explained.Violations(),
		Warnings: append(r.warnings, explained.WindowWarnings()...),
		Front:    r.describeFront(chosen.front), Options: describeOptions(r.options),
	}
	r.describeTasks(p, chosen, explained)
	for i := range model.Resources {
		p.Resources[model.Resources[i].ID] = explained.Use(i)
	}
	if r.earlier != nil {
		difference := chosen.tasks.Objectives
		for i, was := range r.earlier.Objectives {
			difference[i] -= was
		}
		p.Change = new(pareto.Decimals(difference))
	}
	return p
}

func (r *round) describeTasks(p *plan.Plan, chosen choice, explained *explain.Schedule) {
	model, starts, slack := r.problem.Model, chosen.tasks.Starts, explained.Slack()
	for i, start := range starts {
		source, index := &model.Tasks[i], int32(i)
		if start == problem.Blocked {
			p.Blocked[source.ID] = r.problem.WhyBlocked(starts, index)
			continue
		}
		task := plan.Task{
			Start: int(start), Finish: int(r.problem.Finish(index, start)), Name: source.Name, Meta: source.Meta,
			Status: explained.Status(index), Slack: int(slack[i]),
		}
		task.Critical = task.Slack == 0 && task.Status != plan.Done
		if model.Calendar != nil {
			task.StartDate, task.FinishDate = model.Dates(i, task.Start, task.Finish)
		}
		if task.Status == plan.Planned {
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

// whyHeld gives the reason why a task waits when no rule makes it.
func (r *round) whyHeld(chosen choice, task int) plan.WaitKind {
	// For a task at or before its old start, starting sooner would be moving more.
	if chosen.stable && chosen.tasks.Starts[task] <= r.earlier.starts[task] {
		return plan.WaitsForStability
	}
	return plan.WaitsForLevelling
}

func (r *round) describeFront(plans []problem.Solution) plan.Front {
	choice := r.preference.Choose(problem.ObjectivesOf(plans))
	described := plan.Front{Tasks: []string{}, Compromise: choice.Compromise, Plans: make([]plan.FrontPlan, len(plans))}
	for task, start := range plans[0].Starts {
		if start != problem.Blocked {
			described.Tasks = append(described.Tasks, r.problem.Model.Tasks[task].ID)
		}
	}
	for i, member := range plans {
		starts := append(make([]int32, 0, len(member.Starts)), member.Starts...)
		described.Plans[i] = plan.FrontPlan{
			Objectives: pareto.Decimals(member.Objectives), Eligible: choice.Eligible[i], Lorenz: choice.Lorenz[i],
			Starts: slices.DeleteFunc(starts, func(start int32) bool { return start == problem.Blocked }),
		}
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
