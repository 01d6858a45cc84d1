// Scheduler keeps project schedules optimal while projects change.
package main

import (
	"github.com/spf13/cobra"

	"evenkeel/internal/wiring/cli"
)

func main() { cli.Main(rootCommand()) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "scheduler",
		Short: "Keep project schedules optimal while projects change",
		Long: `Evenkeel plans projects under limited resources. It trades makespan, tardiness
and imbalance, publishes a fair compromise with the whole front, and moves as
little as it can when the project changes.`,
	}
	root.AddCommand(serveCommand(), devCommand(), solveCommand(), importCommand(), replayCommand(), probeCommand())
	return root
}
