package search

import (
	"context"

	"evenkeel/internal/schedule"
)

func runPaper(ctx context.Context, r Request, seeds []schedule.Genes) Result {
	return runTuned(ctx, r, seeds)
}
