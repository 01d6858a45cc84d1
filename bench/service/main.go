//go:build linux

// Service measures `scheduler serve` on Apache Kafka and Redis. docs/sizing.md has the method.
package main

import (
	"context"
	"io"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/event"
	"evenkeel/internal/wiring/cli"
)

func main() {
	root := &cobra.Command{
		Use:   "service",
		Short: "Measure the service on a Kafka and a Redis of its own, on loopback. Run it from the repository's root",
	}
	root.PersistentFlags().Int("port", 24092, "the first of the ten ports of the stack")
	root.PersistentFlags().Duration("timeout", 15*time.Minute, "when to give up")
	root.AddCommand(faultsCommand(), latencyCommand(), backlogCommand(), idleCommand(), sizesCommand(), replicasCommand(), budgetCommand())
	cli.Main(root)
}

// benchmark is a command that runs measure on a new rig, whose replicas get the settings.
func benchmark(name, short string, brokers int, measure func(context.Context, *rig, io.Writer) error, settings ...string) *cobra.Command {
	return &cobra.Command{
		Use: name, Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			port, _ := cmd.Flags().GetInt("port")
			timeout, _ := cmd.Flags().GetDuration("timeout")
			ctx, cancel := context.WithTimeout(cmd.Context(), timeout)
			defer cancel()
			r := &rig{port: port, brokers: brokers, deleted: map[string][]event.Record{}}
			defer r.close()
			if err := r.open(ctx, settings); err != nil {
				return err
			}
			return measure(ctx, r, cmd.OutOrStdout())
		},
	}
}
