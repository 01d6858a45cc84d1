package search

import (
	"context"
	"time"

	"evenkeel/internal/engine/search/nsga"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// runPaper runs one of the paper's methods, which use one core.
func runPaper(ctx context.Context, r Request, seeds []sgs.Genes) Result {
	config := nsga.PaperConfig(r.Options.Algorithm, len(r.Problem.Free))
	config.Seed, config.Weights = r.Options.Seed, r.Problem.Preference(r.Options).Weights

	meter, began := r.Limit.Meter(ctx, len(r.Problem.Free)), time.Now()
	defer meter.TakeTurns(r.Cores)()
	found := nsga.Run(r.Problem, config, seeds, func(schedules int64) bool {
		if meter.Spent = schedules; r.Progress != nil && schedules%16 == 0 {
			r.Progress(Progress{Schedules: schedules, Elapsed: time.Since(began)})
		}
		return !meter.Affords(1)
	})

	result := Result{Front: found.Front, Population: newPopulation(r.Problem), Schedules: found.Schedules, Stopped: found.Stopped}
	if result.Stopped == stop.Running {
		result.Stopped = meter.Reason()
	}
	for _, individual := range found.Population[:min(len(found.Population), result.Population.room())] {
		result.Population.add(r.Problem, individual.Starts, individual.Genes)
	}
	return result
}
