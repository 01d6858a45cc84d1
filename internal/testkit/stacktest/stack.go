// Package stacktest gives a test a Kafka and a Redis: an embedded pair of its own,
// or, when the variables of scripts/stack are set, that stack under unique names.
package stacktest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/redis"
)

// Patience bounds each wait. It is long because test machines are often overloaded.
const Patience = 2 * time.Minute

// Stack is one test's Kafka and Redis. No topic exists until the test creates it.
type Stack struct {
	// Environ holds the EVENKEEL_* variables that point a process at this stack.
	Environ []string
	// Config is what they load as. A test may change it before it makes clients.
	Config config.Config

	t       testing.TB
	servers servers
}

// servers are what the embedded and the real stack have in common.
type servers interface {
	addresses() (brokers, redisURL string)
	stopKafka()
	startKafka()
	moveLeaders(topics []string)
	partitionsDir() string
	stopRedis()
	startRedis()
	remove(config.Config)
}

// Real reports whether tests run on the servers of scripts/stack.
func Real() bool { return Variable("KAFKA_BROKERS") != "" }

// Variable returns the variable EVENKEEL_TEST_name of scripts/stack.
func Variable(name string) string { return os.Getenv("EVENKEEL_TEST_" + name) }

// RequireReal fails a test, built with the tag stack, that finds no real servers.
func RequireReal(t testing.TB) {
	t.Helper()
	if !Real() {
		t.Fatal(`needs real servers: eval "$(scripts/stack up)"`)
	}
}

// New returns a stack that lasts as long as the test. Settings such as
// "EVENKEEL_KAFKA_PARTITIONS=1" override its own. Call it after t.Parallel.
func New(t testing.TB, settings ...string) *Stack {
	t.Helper()
	return open(t, false, settings)
}

// Exclusive is New for a test that stops servers or moves leaders. On the real
// stack it waits until no other test, in any process, uses it.
func Exclusive(t testing.TB, settings ...string) *Stack {
	t.Helper()
	return open(t, true, settings)
}

// Embedded is New, but never on the real stack.
func Embedded(t testing.TB, settings ...string) *Stack {
	t.Helper()
	return configure(t, startEmbedded(t), settings)
}

func open(t testing.TB, exclusive bool, settings []string) *Stack {
	t.Helper()
	if Real() {
		return configure(t, joinReal(t, exclusive), settings)
	}
	return Embedded(t, settings...)
}

func configure(t testing.TB, servers servers, settings []string) *Stack {
	t.Helper()
	name := "test-" + strings.ToLower(rand.Text()[:10])
	brokers, redisURL := servers.addresses()
	s := &Stack{t: t, servers: servers, Environ: slices.Concat([]string{
		"EVENKEEL_KAFKA_BROKERS=" + brokers,
		"EVENKEEL_KAFKA_GROUP=" + name,
		"EVENKEEL_KAFKA_EVENTS_TOPIC=" + name + "-events",
		"EVENKEEL_KAFKA_PLANS_TOPIC=" + name + "-plans",
		"EVENKEEL_KAFKA_REJECTIONS_TOPIC=" + name + "-rejections",
		"EVENKEEL_KAFKA_STATE_TOPIC=" + name + "-state",
		"EVENKEEL_KAFKA_PARTITIONS=2",
		"EVENKEEL_KAFKA_REPLICATION=1",
		"EVENKEEL_KAFKA_SESSION_TIMEOUT=3s",
		"EVENKEEL_REDIS_URL=" + redisURL,
		"EVENKEEL_REDIS_KEY_PREFIX=" + name,
		"EVENKEEL_REDIS_TIMEOUT=10s",
		"EVENKEEL_DEFAULT_MAX_SCHEDULES=200",
	}, settings)}
	loaded, err := config.Load(s.Environ)
	must(t, err)
	s.Config = loaded
	t.Cleanup(func() { servers.remove(loaded) })
	return s
}

// Kafka returns a new client, which is a store.Log and a consumer.Group.
func (s *Stack) Kafka() *kafka.Client {
	s.t.Helper()
	client, err := kafka.New(s.Config.Kafka, nil)
	must(s.t, err)
	s.t.Cleanup(client.Close)
	return client
}

// Redis returns a new store.Cache.
func (s *Stack) Redis() *redis.Cache {
	s.t.Helper()
	cache, err := redis.New(s.Config.Redis)
	must(s.t, err)
	s.t.Cleanup(cache.Close)
	return cache
}

// CreateTopics creates the four topics as the service would, after each change
// has had its way with each, and waits until every partition has a leader.
func (s *Stack) CreateTopics(changes ...func(*kafka.Topic)) *Stack {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), Patience)
	defer cancel()
	client := s.Kafka()
	defer client.Close()
	topics := kafka.Topics(s.Config.Kafka)
	for i := range topics {
		for _, change := range changes {
			change(&topics[i])
		}
	}
	Eventually(s.t, func() error { return client.CreateTopics(ctx, topics...) })
	for _, topic := range topics {
		_, err := client.Tail(ctx, topic.Name, 0)
		must(s.t, err)
	}
	return s
}

// StopBroker takes Kafka away. It keeps its data.
func (s *Stack) StopBroker() { s.servers.stopKafka() }

// StartBroker brings Kafka back.
func (s *Stack) StartBroker() { s.servers.startKafka() }

// RestartBroker stops and starts Kafka.
func (s *Stack) RestartBroker() {
	s.StopBroker()
	s.StartBroker()
}

// BackUp copies an idle partition's files. restore restarts Kafka with the copy in
// their place, so that the log has lost its end as after an unclean leader election.
func (s *Stack) BackUp(topic string, partition int) (restore func()) {
	s.t.Helper()
	live, saved := filepath.Join(s.servers.partitionsDir(), fmt.Sprintf("%s-%d", topic, partition)), s.t.TempDir()
	must(s.t, os.CopyFS(saved, os.DirFS(live)))
	indexes, _ := filepath.Glob(filepath.Join(saved, "*index")) // Kafka's are padded while open, and made again if missing
	for _, index := range indexes {
		must(s.t, os.Remove(index))
	}
	return func() {
		s.StopBroker()
		must(s.t, os.RemoveAll(live))
		must(s.t, os.CopyFS(live, os.DirFS(saved)))
		s.StartBroker()
	}
}

// MoveLeaders gives every partition of the four topics to another broker.
func (s *Stack) MoveLeaders() { s.servers.moveLeaders(topicsOf(s.Config.Kafka)) }

// StopRedis takes Redis away. It loses its data.
func (s *Stack) StopRedis() { s.servers.stopRedis() }

// StartRedis brings Redis back, empty.
func (s *Stack) StartRedis() { s.servers.startRedis() }

func topicsOf(k config.Kafka) []string {
	return []string{k.EventsTopic, k.PlansTopic, k.RejectionsTopic, k.StateTopic}
}

// Eventually tries until attempt succeeds, and fails the test after Patience.
func Eventually(t testing.TB, attempt func() error) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for err := attempt(); err != nil; err = attempt() {
		if time.Now().After(deadline) {
			t.Fatalf("still, after %v: %v", Patience, err)
		}
		time.Sleep(25 * time.Millisecond)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// FreePort returns a loopback port that was free a moment ago.
func FreePort(t testing.TB) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}
