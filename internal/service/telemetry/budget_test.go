package telemetry_test

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
)

func TestTheBudgetCountersTellAStarvedSearchFromASatisfiedOne(t *testing.T) {
	const ms = time.Millisecond
	for name, search := range map[string]struct {
		stopped                        stop.Reason
		overtaken                      bool
		elapsed, held, wanted, granted time.Duration
	}{
		"alone on two cores":         {stop.OutOfTime, false, 1000 * ms, 1900 * ms, 1000 * ms, 1000 * ms},
		"sharing a core":             {stop.OutOfTime, false, 1000 * ms, 100 * ms, 1000 * ms, 100 * ms},
		"cut short for others":       {stop.Cancelled, false, 300 * ms, 20 * ms, 1000 * ms, 20 * ms},
		"cut short by its own event": {stop.Cancelled, true, 250 * ms, 480 * ms, 250 * ms, 250 * ms},
		"that, and sharing a core":   {stop.Cancelled, true, 250 * ms, 50 * ms, 250 * ms, 50 * ms},
		"done early":                 {stop.Converged, false, 400 * ms, 30 * ms, 30 * ms, 30 * ms},
		"bounded by schedules":       {stop.Schedules, true, 400 * ms, 30 * ms, 30 * ms, 30 * ms},
	} {
		t.Run(name, func(t *testing.T) {
			with := start(t)
			ctx, batch := with.Process(context.Background(), traced(1))
			synctest.Test(t, func(*testing.T) { stop.NewCores(1).Use(ctx, func() { time.Sleep(search.held) }) })
			if search.overtaken {
				batch.Overtaken()
			}
			batch.Published(&plan.Plan{
				Options: plan.Options{BudgetMS: 1000},
				Search:  plan.Search{Stopped: string(search.stopped), ElapsedMS: search.elapsed.Milliseconds()},
			})
			expectScraped(t, with,
				fmt.Sprint("evenkeel_search_budget_wanted_seconds_total ", search.wanted.Seconds()),
				fmt.Sprint("evenkeel_search_budget_granted_seconds_total ", search.granted.Seconds()))
		})
	}
}
