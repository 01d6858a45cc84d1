package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"evenkeel/internal/service/health"
	"evenkeel/internal/wiring/cli"
)

func probeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "probe",
		Short: "Ask a running service whether it is ready",
		Long: `Probe prints the readiness checks of the service on EVENKEEL_OPS_ADDR, and
fails unless all pass. It is the health check of the image, which has no shell.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			addr := os.Getenv("EVENKEEL_OPS_ADDR")
			if addr == "" {
				return errors.New("EVENKEEL_OPS_ADDR: required, such as :9090")
			}
			report, err := health.Probe(cmd.Context(), addr)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), cli.SafeLines(report))
			return err
		},
	}
}
