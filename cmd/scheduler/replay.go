package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/cli"
	"evenkeel/internal/event"
	"evenkeel/internal/project"
	"evenkeel/internal/replan"
)

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Run a file of events, and print what the service would publish",
		Long: `Replay reads CloudEvents from FILE, one JSON object a line, or from standard
input if FILE is -. It needs no broker. Each event gets its own search, and its
plan, close or rejection is printed at once as one line of JSON. A duplicate
prints nothing. Rejections do not change the exit status.

Flags that are given override the options in the documents.`,
		Example: `  scheduler replay events.jsonl
  generator stream --count 20 | scheduler replay --max-schedules 5000 -`,
		Args: oneFile,
	}
	flags := addSearchFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		planner, err := flags.planner(cmd)
		if err != nil {
			return err
		}
		input, err := cli.Open(cmd, args[0])
		if err != nil {
			return err
		}
		defer input.Close()
		replayer := replayer{planner: planner, projects: map[string]replan.Result{}}
		return replayer.run(cmd.Context(), input, cmd.OutOrStdout())
	}
	return cmd
}

// replayTopic is where the rejections say that a line came from.
const replayTopic = "project-events"

// replayer stands in for the service, with each project's state and population in memory.
type replayer struct {
	planner  replan.Planner
	projects map[string]replan.Result
}

func (r replayer) run(ctx context.Context, input io.Reader, output io.Writer) error {
	for record, err := range event.Lines(input, replayTopic) {
		if err != nil {
			return err
		}
		message, err := r.handle(ctx, record)
		if err != nil {
			return fmt.Errorf("line %d: %w", record.Offset, err)
		}
		if message != nil {
			if _, err := output.Write(append(message, '\n')); err != nil {
				return err
			}
		}
		if ctx.Err() != nil {
			return fmt.Errorf("%w after line %d", cli.ErrInterrupted, record.Offset)
		}
	}
	return nil
}

// handle returns the message that a record leads to, or nil for a duplicate.
func (r replayer) handle(ctx context.Context, record event.Record) ([]byte, error) {
	e, err := event.Decode(record)
	last := r.projects[e.Project]
	batch := r.planner.Begin(last.State)
	if err == nil {
		_, err = batch.Apply(e)
	}
	if fault, rejected := errors.AsType[*project.Fault](err); rejected {
		return event.Rejected(record, e, fault, time.Now(), replan.DefaultMaxBytes), nil
	}
	if err != nil || batch.Len() == 0 {
		return nil, err
	}
	result, err := batch.Plan(ctx, last.Population)
	if err != nil {
		return nil, err
	}
	r.projects[e.Project] = replan.Result{State: result.State, Population: result.Population}
	if result.Closed != nil {
		return event.Closed(e.Project, result.Closed, time.Now()), nil
	}
	return event.Updated(e.Project, result.Plan, time.Now()), nil
}
