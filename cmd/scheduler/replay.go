package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Run a file of events, and print what the service would publish",
		Long: `Replay reads CloudEvents from FILE, one JSON object a line, or from standard
input if FILE is -. It needs no broker. Each event gets its own search, and its
plan, close or rejection is printed at once as one line of JSON. A duplicate
prints nothing. Rejections do not change the exit status.

Flags that are given override the options in the documents.
EVENKEEL_EVENT_TYPE_PREFIX and EVENKEEL_OUTPUT_TYPE_PREFIX apply as in serve.`,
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
		return replay(cmd.Context(), planner.InMemory(), input, cmd.OutOrStdout())
	}
	return cmd
}

// replayTopic is where the rejections say that a line came from.
const replayTopic = "project-events"

func replay(ctx context.Context, memory *replan.Memory, input io.Reader, output io.Writer) error {
	for record, err := range event.Lines(input, replayTopic) {
		if err != nil {
			return err
		}
		message, err := answer(ctx, memory, record)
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

// answer returns the message that a record leads to, or nil for a duplicate.
func answer(ctx context.Context, memory *replan.Memory, record event.Record) ([]byte, error) {
	var result replan.Result
	e, err := event.Prefix(os.Getenv("EVENKEEL_EVENT_TYPE_PREFIX")).Decode(record)
	if err == nil {
		result, err = memory.Take(ctx, e)
	}
	out := event.Prefix(os.Getenv("EVENKEEL_OUTPUT_TYPE_PREFIX"))
	switch fault, rejected := errors.AsType[*project.Fault](err); {
	case rejected:
		return out.Rejected(record, e, fault, time.Now(), replan.DefaultMaxBytes), nil
	case result.Closed != nil:
		return out.Closed(e.Project, result.Closed, time.Now()), nil
	case result.Plan != nil:
		return out.Updated(e.Project, result.Plan, time.Now()), nil
	}
	return nil, err
}
