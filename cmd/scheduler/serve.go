package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"evenkeel/internal/service/config"
	"evenkeel/internal/wiring/app"
)

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Run the service on Kafka and Redis",
		Long: `Serve reads project events from Kafka and publishes plans to it. Run several for
more cores or for fail-over. It waits while Kafka is away, and on SIGTERM publishes
what it has, commits and leaves the group.

EVENKEEL_KAFKA_BROKERS and EVENKEEL_REDIS_URL are required. docs/settings.md
explains the rest, which are listed here with their defaults:

` + settingList(),
		Example: `  EVENKEEL_KAFKA_BROKERS=localhost:9092 EVENKEEL_REDIS_URL=redis://localhost:6379 \
  EVENKEEL_OPS_ADDR=:9090 scheduler serve`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := config.Load(os.Environ())
			if err != nil {
				return err
			}
			replica, err := app.Open(cmd.Context(), settings, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			defer replica.Close()
			return replica.Run(cmd.Context())
		},
	}
}

func settingList() (list string) {
	for _, setting := range config.Settings() {
		list += fmt.Sprintf("  %s=%s\n", setting.Name, setting.Default)
	}
	return list
}
