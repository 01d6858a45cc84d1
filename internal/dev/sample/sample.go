// Package sample holds a small building project that uses most of what a
// document can say, and runs it for demonstrations.
package sample

import (
	"context"
	_ "embed"
	"errors"
	"log/slog"
	"sync"
	"time"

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

// Run builds the sample over Kafka, a working day each pace, and then again with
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
	planner, stop, err := broker.Planner(ctx, ID)
	if err != nil {
		return err
	}
	defer stop()
	return repeat(ctx, planner, log, pace)
}

func repeat(ctx context.Context, planner simulate.Planner, log *slog.Logger, pace time.Duration) error {
	scenario := simulate.Scenario{Project: ID, Document: Document(), Risks: simulate.DefaultRisks(), Pace: pace}
	for {
		scenario.Seed++
		_, err := simulate.Run(ctx, planner, scenario)
		if rest := simulate.Sleep(ctx, restPeriods*pace); rest != nil {
			return rest
		}
		if err == nil {
			err = planner.Close(ctx, ID)
		}
		// Users are invited to change the sample, and may remove the very task that it reports on.
		if fault := (*project.Fault)(nil); errors.As(err, &fault) {
			log.WarnContext(ctx, "the sample no longer fits its project and starts again", "cause", fault.Message)
		} else if err != nil {
			return err
		}
	}
}
