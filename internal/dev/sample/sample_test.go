package sample

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"testing"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

var quick = replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: new(int64(100))}}

func TestTheSampleHasNamedTasksAndEveryTypeOfLink(t *testing.T) {
	types := map[project.LinkType]bool{}
	for _, task := range Document().Model().Tasks {
		if task.Name == "" {
			t.Errorf("%s has no name", task.ID)
		}
		for _, link := range task.After {
			types[link.Type] = true
		}
	}
	if len(types) != 4 {
		t.Errorf("it has only %v", types)
	}
}

func TestTheSampleBeginsWithASoundPlan(t *testing.T) {
	result, err := quick.Solve(t.Context(), Document())
	if err != nil {
		t.Fatal(err)
	}
	if p := result.Plan; len(p.Blocked)+len(p.Violations) > 0 {
		t.Errorf("blocked: %v, violations: %v", p.Blocked, p.Violations)
	}
}

func TestTheSampleStartsAgainAfterARejectionAndAfterItsEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	planner, refused := simulate.InProcess(quick), false
	var sent []event.Type
	err := repeat(ctx, func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		if sent = slices.Compact(append(sent, e.Type)); len(sent) == 8 {
			cancel()
		}
		if e.Type == event.ProjectChanged && !refused {
			refused = true
			return nil, project.Faultf(project.Invalid, "refused")
		}
		return planner(ctx, e)
	}, slog.New(slog.DiscardHandler), 0, ID, buildProject)

	const defined, changed, closed = event.ProjectDefined, event.ProjectChanged, event.ProjectClosed
	want := []event.Type{defined, changed, defined, closed, defined, changed, closed, defined}
	if !errors.Is(err, context.Canceled) || !slices.Equal(sent, want) {
		t.Errorf("sent %v, and ended with %v", sent, err)
	}
}

func TestThePortfolioIsBuiltThroughEverySubprojectEventWithoutAConflict(t *testing.T) {
	for seed := range int64(4) {
		planner, sent, modes := simulate.InProcess(quick), map[event.Type]int{}, map[string]bool{}
		err := buildPortfolio(t.Context(), func(ctx context.Context, e event.Event) (*plan.Plan, error) {
			p, err := planner(ctx, e)
			if sent[e.Type]++; err != nil {
				return nil, err
			}
			if len(p.Blocked)+len(p.Violations)+len(p.Warnings) > 0 {
				t.Errorf("seed %d, version %d: %v, %v, %v", seed, p.Version, p.Blocked, p.Violations, p.Warnings)
			}
			for _, task := range p.Tasks {
				modes[task.Mode] = modes[task.Mode] || task.Status == plan.Done
			}
			return p, nil
		}, seed, 0)
		if err != nil || sent[event.SubprojectDefined] != 1 || sent[event.SubprojectChanged] == 0 || sent[event.SubprojectClosed] == 0 || !modes["overtime"] || !modes["coded"] {
			t.Errorf("seed %d: sent %v, worked in %v, and ended with %v", seed, sent, modes, err)
		}
	}
}
