package stacktest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	goredis "github.com/redis/go-redis/v9"
	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/config"
)

// realServers are those of scripts/stack, which tests of several packages share.
type realServers struct {
	t            testing.TB
	exclusive    bool
	disturbed    bool
	secondBroker bool
}

// File returns the path of a file of the real stack: ca.crt, server.crt, server.key,
// client.crt, client.key, or password, which is that of the SASL user evenkeel.
func File(name string) string { return filepath.Join(Variable("STACK_DIR"), name) }

func joinReal(t testing.TB, exclusive bool) *realServers {
	t.Helper()
	lock, err := os.OpenFile(File("tests.lock"), os.O_CREATE|os.O_RDWR, 0o600)
	must(t, err)
	t.Cleanup(func() { _ = lock.Close() })
	mode := syscall.LOCK_SH
	if exclusive {
		mode = syscall.LOCK_EX
	}
	must(t, syscall.Flock(int(lock.Fd()), mode))
	return &realServers{t: t, exclusive: exclusive}
}

func (*realServers) addresses() (string, string) {
	return Variable("KAFKA_BROKERS"), Variable("REDIS_URL")
}

func (*realServers) partitionsDir() string { return File("kafka") }

func (r *realServers) script(args ...string) {
	r.t.Helper()
	if !r.exclusive {
		r.t.Fatal("a test that disturbs the servers must use stacktest.Exclusive")
	}
	r.disturbed = true
	command := exec.Command(Variable("STACK_SCRIPT"), args...)
	command.Env = append(os.Environ(), "STACK_DIR="+Variable("STACK_DIR"))
	if output, err := command.CombinedOutput(); err != nil {
		r.t.Fatalf("scripts/stack %v: %v\n%s", args, err, output)
	}
}

func (r *realServers) stopKafka()  { r.script("stop", "kafka") }
func (r *realServers) startKafka() { r.script("start", "kafka") }
func (r *realServers) stopRedis()  { r.script("kill", "redis") }
func (r *realServers) startRedis() { r.script("start", "redis") }

// admin runs one attempt on new connections, so that it sees fresh metadata.
func (*realServers) admin(attempt func(context.Context, *kafkago.Client) error) error {
	transport := &kafkago.Transport{}
	defer transport.CloseIdleConnections()
	return attempt(context.Background(), &kafkago.Client{Addr: kafkago.TCP(Variable("KAFKA_BROKERS")), Transport: transport, Timeout: Patience / 4})
}

func (r *realServers) moveLeaders(topics []string) {
	r.script("start", "kafka2")
	r.secondBroker = true
	targets := map[string][]kafkago.AlterPartitionReassignmentsRequestAssignment{}
	Eventually(r.t, func() error {
		return r.admin(func(ctx context.Context, client *kafkago.Client) error {
			layout, err := client.Metadata(ctx, &kafkago.MetadataRequest{Topics: topics})
			if err != nil {
				return err
			}
			for _, topic := range layout.Topics {
				if targets[topic.Name] == nil {
					targets[topic.Name] = otherBrokers(topic)
				}
				err = errors.Join(err, reassign(ctx, client, topic, targets[topic.Name]))
			}
			return err
		})
	})
}

func otherBrokers(topic kafkago.Topic) (targets []kafkago.AlterPartitionReassignmentsRequestAssignment) {
	for _, partition := range topic.Partitions {
		targets = append(targets, kafkago.AlterPartitionReassignmentsRequestAssignment{
			PartitionID: partition.ID, BrokerIDs: []int{partition.Leader.ID%2 + 1},
		})
	}
	return targets
}

// reassign asks for the targets, and succeeds once they all lead.
func reassign(ctx context.Context, client *kafkago.Client, topic kafkago.Topic, targets []kafkago.AlterPartitionReassignmentsRequestAssignment) error {
	for i, partition := range topic.Partitions {
		if partition.Leader.ID != targets[i].BrokerIDs[0] {
			_, err := client.AlterPartitionReassignments(ctx, &kafkago.AlterPartitionReassignmentsRequest{
				Topic: topic.Name, Assignments: targets, Timeout: client.Timeout,
			})
			return errors.Join(err, fmt.Errorf("%s/%d has not moved", topic.Name, partition.ID))
		}
	}
	return nil
}

// remove leaves the stack as the test found it.
func (r *realServers) remove(used config.Config) {
	if r.disturbed {
		r.startKafka()
		r.startRedis()
	}
	Eventually(r.t, func() error {
		return r.admin(func(ctx context.Context, client *kafkago.Client) error {
			_, err := client.DeleteTopics(ctx, &kafkago.DeleteTopicsRequest{Topics: topicsOf(used.Kafka)})
			return err
		})
	})
	if r.secondBroker {
		r.script("stop", "kafka2")
	}
	options, err := goredis.ParseURL(Variable("REDIS_URL"))
	must(r.t, err)
	cache, ctx := goredis.NewClient(options), context.Background()
	defer cache.Close()
	if keys := cache.Keys(ctx, used.Redis.KeyPrefix+":*").Val(); len(keys) > 0 {
		must(r.t, cache.Del(ctx, keys...).Err())
	}
}
