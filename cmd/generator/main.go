// Command generator makes input for Evenkeel: project instances, and the events
// that an ERP would send.
package main

import (
	"github.com/spf13/cobra"

	"evenkeel/internal/wiring/cli"
)

func main() { cli.Main(rootCommand()) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{Use: "generator", Short: "Make projects and events for Evenkeel"}
	root.AddCommand(streamCommand(), simulateCommand(), instanceCommand(), suiteCommand())
	return root
}
