package kafka_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kmsg"
	"golang.org/x/sync/errgroup"

	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

func ensureTopics(ctx context.Context, stack *stacktest.Stack) (warnings string, err error) {
	var log bytes.Buffer
	client, err := kafka.New(stack.Config.Kafka, slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelWarn})))
	if err != nil {
		return "", err
	}
	defer client.Close()
	err = client.EnsureTopics(ctx)
	return log.String(), err
}

func TestReplicasThatStartTogetherCreateFitTopics(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t, "EVENKEEL_KAFKA_REPLICATION=0", "EVENKEEL_KAFKA_PARTITIONS=3")
	var replicas errgroup.Group
	for range 3 {
		replicas.Go(func() error {
			_, err := ensureTopics(t.Context(), stack)
			return err
		})
	}
	must(t, replicas.Wait())
	if warnings, err := ensureTopics(t.Context(), stack); err != nil || strings.Contains(warnings, "configuration") {
		t.Errorf("got %v and %s", err, warnings)
	}
	if count, err := stack.Kafka().Partitions(t.Context(), stack.Config.Kafka.StateTopic); count != 3 {
		t.Errorf("got %d partitions, %v", count, err)
	}
}

func TestWithCreationOffMissingTopicsAreAwaited(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := ensureTopics(ctx, stacktest.Embedded(t, "EVENKEEL_KAFKA_CREATE_TOPICS=false")); err == nil || ctx.Err() == nil {
		t.Errorf("did not wait: %v", err)
	}
}

func TestAStateTopicThatExpiresIsRefused(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t).CreateTopics(func(topic *kafka.Topic) { topic.Configs = nil })
	if _, err := ensureTopics(t.Context(), stack); err == nil || !strings.Contains(err.Error(), "cleanup.policy=delete") {
		t.Errorf("got %v", err)
	}
}

func TestUnsafeTopicConfigsAreNamed(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t).CreateTopics(func(topic *kafka.Topic) {
		topic.Configs = map[string]string{"cleanup.policy": "compact", "min.compaction.lag.ms": "0", "segment.bytes": "1073741824", "unclean.leader.election.enable": "true"}
	})
	warnings, err := ensureTopics(t.Context(), stack)
	must(t, err)
	for _, want := range []string{
		"-state config=min.compaction.lag.ms", "-plans config=max.message.bytes", "-events config=cleanup.policy",
		"-state config=segment.bytes", "-events config=unclean.leader.election.enable",
	} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no %q in:\n%s", want, warnings)
		}
	}
}

func TestTopicsThatCannotBeDescribedAreUsedAndReported(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t)
	stack.Fake().ControlKey(int16(kmsg.DescribeConfigs), func(kmsg.Request) (kmsg.Response, error, bool) {
		stack.Fake().KeepControl()
		return nil, errors.New("hanging up"), true
	})
	client, state := stack.Kafka(), stack.Config.Kafka.StateTopic
	must(t, client.EnsureTopics(t.Context()))
	if err := client.Shortfalls(); !strings.Contains(fmt.Sprint(err), state+" has configuration=unknown") || client.MessageLimit(state) != 16<<20 {
		t.Errorf("got a limit of %d and %v", client.MessageLimit(state), err)
	}
}
