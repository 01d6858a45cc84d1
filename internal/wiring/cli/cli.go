// Package cli holds what the commands share: running a root command, the
// version, and text that is safe to print on a terminal.
package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// Main runs a root command and exits with status 1 if it fails. The first
// SIGINT or SIGTERM ends the command's context; a second one ends the process.
func Main(root *cobra.Command) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	if Run(ctx, root) != nil {
		os.Exit(1)
	}
}

// Run executes a root command, and prints its error if there is one.
func Run(ctx context.Context, root *cobra.Command) error {
	root.Version = Version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath())
	})
	err := root.ExecuteContext(ctx)
	if err != nil {
		fmt.Fprintf(root.ErrOrStderr(), "%s: %s\n", root.Name(), SafeLines(err.Error()))
	}
	return err
}
