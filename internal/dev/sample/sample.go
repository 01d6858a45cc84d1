// Package sample holds a small building project that uses most of what a
// document can say, and a small portfolio, and runs them for demonstrations.
package sample

import (
	"context"
	_ "embed"
	"errors"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/telemetry"
)

// ID is the project id under which Run sends the sample.
const ID = "health-centre"

// restPeriods is how long the finished project stays on show.
const restPeriods = 5

//go:embed health-centre.json
var definition []byte

// Document returns the sample project.
var Document = sync.OnceValue(func() *project.Document {
	document, err := project.Parse(definition)
	if err != nil {
		panic(err)
	}
	return document
})

// Run builds the project and the portfolio over Kafka, a working day each pace, and then again with
// other luck. It returns nil when ctx ends.
func Run(ctx context.Context, settings config.Kafka, t *telemetry.Telemetry, log *slog.Logger, pace time.Duration) (err error) {
	defer func() {
		if ctx.Err() != nil {
			err = nil
		}
	}()
	broker, err := simulate.Connect(ctx, settings, t, log)
	if err != nil {
		return err
	}
	defer broker.Close()
	samples, running := errgroup.WithContext(ctx)
	for id, build := range map[string]builder{ID: buildProject, portfolioID: buildPortfolio} {
		samples.Go(func() error {
			planner, stop, err := broker.Planner(running, id)
			if err != nil {
				return err
			}
			defer stop()
			return repeat(running, planner, log, pace, id, build)
		})
	}
	return samples.Wait()
}

// builder defines a sample, and works on it until it is finished.
type builder func(ctx context.Context, planner simulate.Planner, seed int64, pace time.Duration) error

func buildProject(ctx context.Context, planner simulate.Planner, seed int64, pace time.Duration) error {
	_, err := simulate.Run(ctx, planner, simulate.Scenario{Project: ID, Document: Document(), Risks: simulate.DefaultRisks(), Seed: seed, Pace: pace})
	return err
}

func repeat(ctx context.Context, planner simulate.Planner, log *slog.Logger, pace time.Duration, id string, build builder) error {
	for seed := int64(1); ; seed++ {
		err := build(ctx, planner, seed, pace)
		if rest := simulate.Sleep(ctx, restPeriods*pace); rest != nil {
			return rest
		}
		if err == nil {
			err = planner.Close(ctx, id)
		}
		// Users are invited to change the sample, and may remove the very task that it reports on.
		if fault := (*project.Fault)(nil); errors.As(err, &fault) {
			log.WarnContext(ctx, "the sample no longer fits its project and starts again", "project", id, "cause", fault.Message)
		} else if err != nil {
			return err
		}
	}
}
