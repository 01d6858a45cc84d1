package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/sample"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/wiring/cli"
)

const (
	brokersVariable = "EVENKEEL_KAFKA_BROKERS"
	defaultProject  = "demo"
)

const senderHelp = `FILE is a project document, a PSPLIB .sm or .mm or a Patterson .rcp file, or - for
standard input. Without one, the sample building project is used.

Events go to Kafka if --brokers or ` + brokersVariable + ` is set, and then replace
any project of the same id. The service's other EVENKEEL_KAFKA_* variables apply.
`

// senderFlags are what stream and simulate share: the project, and where its events go.
type senderFlags struct {
	project, brokers string
	seed             int64
	local            bool
}

// add names the flag that keeps the events away from Kafka.
func (f *senderFlags) add(cmd *cobra.Command, local, usage string) {
	flags := cmd.Flags()
	flags.Int64Var(&f.seed, "seed", 1, "seed of what happens to the project")
	flags.StringVar(&f.project, "project", "", "project `ID` (default the file's name, or "+defaultProject+")")
	flags.StringVar(&f.brokers, "brokers", "", "Kafka brokers, as `HOST:PORT`, separated by commas")
	flags.BoolVar(&f.local, local, false, usage)
	cmd.MarkFlagsMutuallyExclusive("brokers", local)
}

func (f *senderFlags) overKafka() bool {
	return !f.local && (f.brokers != "" || os.Getenv(brokersVariable) != "")
}

// document reads the project, and decides its id.
func (f *senderFlags) document(cmd *cobra.Command, args []string) (*project.Document, error) {
	if f.project == "" && len(args) > 0 && args[0] != "-" {
		f.project = strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
	}
	if f.project == "" {
		f.project = defaultProject
	}
	if len(f.project) > project.MaxIDBytes || !utf8.ValidString(f.project) {
		return nil, fmt.Errorf("--project: must be text of at most %d bytes", project.MaxIDBytes)
	}
	if len(args) == 0 {
		return sample.Document(), nil
	}
	return cli.ReadProject(cmd, args[0])
}

// withBroker connects, with tracing as the OTEL_* variables set it.
func (f *senderFlags) withBroker(cmd *cobra.Command, use func(*simulate.Broker) error) error {
	environ := os.Environ()
	if f.brokers != "" {
		environ = append(environ, brokersVariable+"="+f.brokers)
	}
	settings, err := config.LoadKafka(environ)
	if err != nil {
		return err
	}
	ctx, log := cmd.Context(), telemetry.NewLogger(cmd.ErrOrStderr(), slog.LevelInfo, telemetry.Text)
	tracing, err := telemetry.Start(ctx, telemetry.Options{Service: simulate.Source, Version: cli.Release(), Log: log})
	if err != nil {
		return err
	}
	defer func() {
		if err := tracing.Shutdown(context.WithoutCancel(ctx)); err != nil {
			log.Warn("some telemetry was not exported", "error", err)
		}
	}()
	broker, err := simulate.Connect(ctx, settings, tracing, log)
	if err != nil {
		return err
	}
	defer broker.Close()
	return use(broker)
}

// unlessStopped drops the error of a run that the user ended.
func unlessStopped(cmd *cobra.Command, err error) error {
	select {
	case <-cmd.Context().Done():
		return nil
	default:
		return err
	}
}

type sink func(context.Context, ...event.Event) error

func printTo(w io.Writer) sink {
	out := bufio.NewWriter(w)
	return func(_ context.Context, events ...event.Event) error {
		for _, e := range events {
			_, _ = out.Write(append(event.Encode(e), '\n')) // Flush reports the error
		}
		return out.Flush()
	}
}
