package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"evenkeel/internal/dev/embedded"
	"evenkeel/internal/dev/sample"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/wiring/app"
)

type devFlags struct {
	kafkaPort, webPort uint16
	noSample           bool
	pace               time.Duration
}

func devCommand() *cobra.Command {
	var flags devFlags
	cmd := &cobra.Command{
		Use:   "dev",
		Short: "Try the service on an embedded broker and cache, with a sample project",
		Long: `Dev runs the service on an embedded Kafka broker and Redis server, on loopback,
streams a sample project through it, prints a line for each plan and serves the
live page. Any Kafka client can connect. It is not for production: nothing
outlives the process.

The settings of serve apply, but for those that say where Kafka, Redis and the page are.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if flags.pace <= 0 {
				return errors.New("--pace must be positive")
			}
			for name, port := range map[string]*uint16{"kafka-port": &flags.kafkaPort, "web-port": &flags.webPort} {
				if err := tryPort(*port); err != nil && cmd.Flags().Changed(name) {
					return fmt.Errorf("--%s: %w", name, err)
				} else if err != nil {
					*port = 0
				}
			}
			return runDev(cmd.Context(), flags, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	cmd.Flags().Uint16Var(&flags.kafkaPort, "kafka-port", 9092, "the broker's `port`; 0, or the default when it is taken, means any free one")
	cmd.Flags().Uint16Var(&flags.webPort, "web-port", 8080, "the page's `port`, likewise")
	cmd.Flags().BoolVar(&flags.noSample, "no-sample", false, "start with no project")
	cmd.Flags().DurationVar(&flags.pace, "pace", 2*time.Second, "how long a working day of the sample lasts")
	return cmd
}

func tryPort(port uint16) error {
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return err
	}
	return listener.Close()
}

func runDev(ctx context.Context, flags devFlags, out, logs io.Writer) error {
	broker, cache, stopServers, err := embedded.Start(int(flags.kafkaPort))
	if err != nil {
		return err
	}
	defer stopServers()
	settings, err := config.Load(devEnvironment(broker.Brokers[0], cache.URL, flags.webPort))
	if err != nil {
		return err
	}
	// At once, as a client may connect as soon as the port is open.
	for _, topic := range kafka.Topics(settings.Kafka) {
		if err := broker.CreateTopic(topic.Name, int32(topic.Partitions), topic.Configs); err != nil {
			return fmt.Errorf("creating topic %s: %w", topic.Name, err)
		}
	}
	replica, err := app.Open(ctx, settings, logs)
	if err != nil {
		return err
	}
	defer replica.Close()
	fmt.Fprint(out, welcome(settings.Kafka, cache.URL, replica, !flags.noSample))

	parts, ctx := errgroup.WithContext(ctx)
	parts.Go(func() error { return replica.Run(ctx) })
	parts.Go(func() error {
		printMessages(ctx, replica.Kafka, out, settings.Kafka.PlansTopic, settings.Kafka.RejectionsTopic)
		return nil
	})
	if !flags.noSample {
		parts.Go(func() error { return sample.Run(ctx, settings.Kafka, replica.Telemetry, replica.Log, flags.pace) })
	}
	return parts.Wait()
}

// devEnvironment keeps the user's settings, but none that could lead to a real deployment.
func devEnvironment(broker, cacheURL string, webPort uint16) []string {
	own := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc([]string{"KAFKA_TLS_", "KAFKA_SASL_", "REDIS_", "WEB_"}, func(group string) bool {
			return strings.HasPrefix(entry, "EVENKEEL_"+group)
		})
	})
	return slices.Concat(
		[]string{"EVENKEEL_LOG_LEVEL=warn", "EVENKEEL_LOG_FORMAT=text", "EVENKEEL_KAFKA_PARTITIONS=3", "EVENKEEL_OPS_ADDR=127.0.0.1:0", "EVENKEEL_WEB_ACTIONS=true"},
		own,
		[]string{"EVENKEEL_KAFKA_BROKERS=" + broker, "EVENKEEL_REDIS_URL=" + cacheURL, fmt.Sprintf("EVENKEEL_WEB_ADDR=127.0.0.1:%d", webPort)},
	)
}

func printMessages(ctx context.Context, client *kafka.Client, out io.Writer, topics ...string) {
	var tails sync.WaitGroup
	var turn sync.Mutex
	show := func(record event.Record) {
		if message, err := event.ReadMessage(record.Value); err == nil {
			turn.Lock()
			defer turn.Unlock()
			fmt.Fprintln(out, messageLine(message))
		}
	}
	for _, topic := range topics {
		tails.Go(func() {
			if tail, err := client.Tail(ctx, topic, kafka.FromStart); err == nil {
				tail.Run(ctx, show, nil)
			}
		})
	}
	tails.Wait()
}
