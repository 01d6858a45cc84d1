package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

const (
	defaultRate = 1.0
	slowestRate = 1e-6
	maxProjects = 1_000_000
	// largestBurst bounds the events that go out in one write, in number and in bytes.
	largestBurst      = 500
	largestBurstBytes = 4 << 20
)

type streamFlags struct {
	senderFlags
	rate            float64
	count, projects int
	kinds           []string
}

func streamCommand() *cobra.Command {
	var f streamFlags
	cmd := &cobra.Command{
		Use:   "stream [FILE]",
		Short: "Define a project and send valid changes to it",
		Long: `Stand in for an ERP: define a project, then send valid changes of every kind.
A project whose work is all done is closed and defined again.

` + senderHelp + `Otherwise they go to standard output as JSON Lines, the same for the same seed.`,
		Example: `  generator stream --count 10 | scheduler replay -
  generator stream --brokers 127.0.0.1:9092 --projects 20 --rate 50 project.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&f.count, "count", 0, "send `N` changes in all, after the definitions (default until stopped)")
	flags.Float64Var(&f.rate, "rate", defaultRate, "events a second; 0 is no limit, and the default for a --count on standard output")
	flags.IntVar(&f.projects, "projects", 1, "change `N` copies of the project in turn, named ID-1 to ID-N")
	flags.StringSliceVar(&f.kinds, "kinds", nil, "keep to some of: "+strings.Join(simulate.Kinds(), ", "))
	f.add(cmd, "stdout", "print the events although EVENKEEL_KAFKA_BROKERS is set")
	return cmd
}

func (f *streamFlags) check() error {
	switch {
	case f.count < 0:
		return errors.New("--count: must not be negative")
	case f.rate != 0 && !(f.rate >= slowestRate):
		return fmt.Errorf("--rate: must be 0 or at least %f", slowestRate)
	case f.projects < 1 || f.projects > maxProjects:
		return fmt.Errorf("--projects: must be from 1 to %d", maxProjects)
	}
	return nil
}

func (f *streamFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(); err != nil {
		return err
	}
	document, err := f.document(cmd, args)
	if err != nil {
		return err
	}
	run := fmt.Sprint("seed", f.seed)
	if f.overKafka() {
		run = rand.Text()[:10] // the service would drop the ids of an earlier run
	} else if f.count > 0 && !cmd.Flags().Changed("rate") {
		f.rate = 0
	}
	streams, err := f.streams(document, run)
	if err != nil {
		return err
	}
	if !f.overKafka() {
		return unlessStopped(cmd, f.pump(cmd.Context(), streams, printTo(cmd.OutOrStdout())))
	}
	return unlessStopped(cmd, f.withBroker(cmd, func(broker *simulate.Broker) error {
		return f.pump(cmd.Context(), streams, broker.Send)
	}))
}

func (f *streamFlags) streams(document *project.Document, run string) (streams []*simulate.Stream, err error) {
	streams = make([]*simulate.Stream, f.projects)
	for i := range streams {
		id := f.project
		if f.projects > 1 {
			id = fmt.Sprintf("%s-%d", id, i+1)
		}
		if streams[i], err = simulate.NewStream(id, document, f.seed, run, f.kinds); err != nil {
			return nil, fmt.Errorf("--kinds: %w", err)
		}
	}
	return streams, nil
}

// pump keeps to a timetable, so a slow write does not lower the rate: the events
// that are due by then go out together.
func (f *streamFlags) pump(ctx context.Context, streams []*simulate.Stream, send sink) error {
	began, sent := time.Now(), 0
	more := func() bool { return f.count == 0 || sent-len(streams) < f.count }
	untilDue := func() time.Duration {
		if f.rate == 0 {
			return 0
		}
		return time.Duration(float64(sent)/f.rate*float64(time.Second)) - time.Since(began)
	}
	for more() {
		if err := simulate.Sleep(ctx, untilDue()); err != nil {
			return err
		}
		var burst []event.Event
		for size := 0; more() && untilDue() <= 0 && len(burst) < largestBurst && size < largestBurstBytes && ctx.Err() == nil; sent++ {
			e, err := streams[sent%len(streams)].Next()
			if err != nil {
				return errors.Join(err, send(ctx, burst...))
			}
			burst, size = append(burst, e), size+len(e.Data)
		}
		if err := send(ctx, burst...); err != nil {
			return err
		}
	}
	return nil
}
