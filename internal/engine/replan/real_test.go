package replan

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

func TestAfterAnyChangesToARealProjectEveryPlanKeepsTheRules(t *testing.T) {
	for seed := range 100 * *effort {
		source, h := projecttest.NewReal(seed, 3+int(seed%14)), begin(t, bounded(300))
		h.planner.Defaults.Algorithm = algorithms[max(0, int(seed/3%8)-3)]
		h.planner.Defaults.Weights[seed/2%3] = project.Amount(seed%4) * project.One / 2
		last := h.define(string(source.Definition()))
		for range 8 {
			before := h.last.State
			p := h.change(string(source.Change()))
			r := h.planner.newRound(before, h.last.State)
			if fault := cmp.Or(audit(r, last, p), auditExplanations(r.problem.Model, p)); fault != "" {
				t.Fatalf("seed %d: %s\n%s\n%s", seed, fault, encode(t, h.last.State.Document), encode(t, p))
			}
			last = p
			schedule := *p
			schedule.Front.Plans = nil
			if size, bound := len(encode(t, schedule)), frameBytes+r.scheduleBytes(h.last.State.Last.Starts, 6); size > bound {
				t.Fatalf("seed %d: the plan takes %d bytes, and its bound is %d", seed, size, bound)
			}
		}
	}
}

// auditExplanations tries each task a little earlier and later, with the others where they are.
func auditExplanations(model *project.Model, p *plan.Plan) string {
	verifier, starts := verify.New(model), make([]int32, len(model.Tasks))
	for i := range starts {
		task, placed := p.Tasks[model.Tasks[i].ID]
		if starts[i] = int32(*cmp.Or(task.Resume, &task.Start)); !placed {
			starts[i] = -1
		}
	}
	planned, _ := verifier.Schedule(starts)
	try := func(i, start int) (verify.Report, bool) {
		moved := slices.Clone(starts)
		moved[i] = int32(start)
		report, err := verifier.Schedule(moved)
		return report, err == nil && start >= 0
	}
	for i := range starts {
		source, task, start := &model.Tasks[i], p.Tasks[model.Tasks[i].ID], int(starts[i])
		if task.WaitsFor == nil {
			continue
		}
		sooner, later := start-1, start+1
		if source.AtWork {
			sooner, later = source.Working.Start(start, 1), source.Working.First(start+1)
		}
		byChoice := slices.Contains([]plan.WaitKind{plan.WaitsForLevelling, plan.WaitsForStability, plan.WaitsAsLateAsPossible}, task.WaitsFor.Kind)
		if _, feasible := try(i, sooner); feasible == !byChoice && (feasible || !model.Timed() && len(model.Summaries) == 0) {
			return fmt.Sprintf("%s waits for %v, but a sooner start is feasible: %v", source.ID, *task.WaitsFor, feasible)
		}
		report, feasible := try(i, later)
		harmless := feasible && report.Makespan == planned.Makespan && report.Missed == planned.Missed && report.Tardiness == planned.Tardiness && report.Imbalance <= planned.Imbalance
		if source.AsLateAsPossible && harmless && len(p.Violations) == 0 && len(p.Moved) > 0 && source.Duration > 0 {
			return source.ID + " could be later"
		}
	}
	return ""
}

func TestARealProjectThatGoesAsPlannedNeverMoves(t *testing.T) {
	reports := 0
	for seed := range 120 * *effort {
		h := begin(t, bounded(200))
		p := h.define(string(projecttest.NewReal(seed, 4+int(seed%9)).Definition()))
		if seed%3 == 2 {
			p = h.change(`{"options":{"freeze":3}}`)
		}
		model := h.last.State.Document.Model()
		spell := func(period int) any {
			if model.Timed() {
				return model.Stamp(period)
			}
			return period
		}
		makespan, _ := p.Objectives.Makespan.Int64()
		for now := p.Now; now < int(makespan) && len(p.Blocked) == 0; {
			now += 1 + (int(makespan)-p.Now)/3
			tasks := map[string]any{}
			for id, task := range p.Tasks {
				i, _ := model.TaskIndex(id)
				report := map[string]any{"actual_start": spell(task.Start), "actual_finish": spell(task.Finish)}
				switch started := model.Tasks[i].Started(); {
				case task.Status == plan.Done || task.Start >= now:
					continue
				case task.Status == plan.Paused && *task.Resume < now, task.Finish > now && started && task.Status != plan.Paused:
					tasks = nil // keeping its estimate true takes more than actuals
				case task.Finish > now && started:
					continue
				case task.Finish > now:
					report["actual_finish"], report["remaining"], report["resume"], report["paused"] = nil, nil, nil, nil
				}
				if tasks == nil {
					break
				}
				tasks[id] = report
			}
			if tasks == nil {
				break
			}
			if p, reports = h.change(string(encode(t, map[string]any{"now": spell(now), "tasks": tasks}))), reports+1; len(p.Moved) > 0 {
				t.Fatalf("seed %d: %v moved\n%s", seed, p.Moved, encode(t, h.last.State.Document))
			}
		}
	}
	if reports < 100 {
		t.Errorf("only %d reports were sent", reports)
	}
}
