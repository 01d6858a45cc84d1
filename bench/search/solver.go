package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/project"
)

// solver is the search under test. Its methods work on copies.
type solver struct {
	project.Options
	threads int
	without space.Component
}

// solved is a search whose schedules the verifier has accepted.
type solved struct {
	search.Result
	vectors []pareto.Vector
	elapsed time.Duration
}

// String names all that decides a result, for captions and journals.
func (s solver) String() string {
	bound := s.Budget.String()
	if s.MaxSchedules > 0 {
		bound = fmt.Sprintf("%d schedules", s.MaxSchedules)
	}
	text := fmt.Sprintf("%s, %s, %d threads, seed %d", s.Algorithm, bound, s.threads, s.Seed)
	if s.without != 0 {
		text += fmt.Sprintf(", without %d", uint(s.without))
	}
	return text
}

// times returns the solver with its bound multiplied.
func (s solver) times(factor float64) solver {
	s.Budget = time.Duration(float64(s.Budget) * factor)
	if s.MaxSchedules > 0 {
		s.MaxSchedules = max(1, int64(float64(s.MaxSchedules)*factor))
	}
	return s
}

func (s solver) request(model *project.Model, began time.Time) search.Request {
	limit := stop.Limit{Schedules: s.MaxSchedules}
	if s.MaxSchedules == 0 {
		limit.Deadline = began.Add(s.Budget)
	}
	return search.Request{Problem: problem.Compile(model), Options: s.Options, Limit: limit, Threads: s.threads, Without: s.without}
}

// solve searches from the population warm, which may be nil. Compiling counts against the budget.
func (s solver) solve(ctx context.Context, model *project.Model, warm *search.Population) (solved, error) {
	began := time.Now()
	request := s.request(model, began)
	request.Warm = warm
	result := solved{Result: search.Run(ctx, request)}
	result.elapsed = time.Since(began)
	verifier := verify.New(model)
	for _, solution := range result.Front {
		for _, task := range request.Problem.Choosers {
			if err := verifier.SetMode(int(task), request.Problem.ModeID(solution.Modes, task)); err != nil {
				return result, err
			}
		}
		checked, err := verifier.Schedule(request.Problem.Times(solution).Starts(len(model.Tasks)))
		if err != nil {
			return result, fmt.Errorf("the search gave an infeasible schedule: %w", err)
		}
		if checked.Overspent > 0 {
			return result, errors.New("the search found no plan within the budgets")
		}
		if actual := (pareto.Vector{checked.Makespan, checked.Tardiness, checked.Imbalance}); actual != solution.Objectives {
			return result, fmt.Errorf("the search claims %v for a schedule that has %v", solution.Objectives, actual)
		}
		result.vectors = append(result.vectors, solution.Objectives)
	}
	return result, ctx.Err()
}
