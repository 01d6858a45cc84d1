package main

import (
	"context"
	"fmt"
	"io"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/wiring/cli"
)

// progressLine shows on a terminal how far a run has come.
type progressLine struct{ w io.Writer }

func newProgressLine(w io.Writer) progressLine {
	if !cli.IsTerminal(w) {
		w = io.Discard
	}
	return progressLine{w}
}

func (l progressLine) watch(planner simulate.Planner) simulate.Planner {
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		answer, err := planner(ctx, e)
		if answer != nil {
			l.clear()
			fmt.Fprintf(l.w, "plan %d: %s, %d moved", answer.Version, cli.Finish(answer), len(answer.Moved))
		}
		return answer, err
	}
}

func (l progressLine) clear() { fmt.Fprint(l.w, "\r\x1b[K") }
