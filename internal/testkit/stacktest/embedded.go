package stacktest

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/twmb/franz-go/pkg/kfake"

	"evenkeel/internal/dev/embedded"
	"evenkeel/internal/service/config"
)

type embeddedServers struct {
	t     testing.TB
	dir   string
	kafka *embedded.Kafka
	redis *embedded.Redis
}

func startEmbedded(t testing.TB) *embeddedServers {
	t.Helper()
	dir := t.TempDir()
	kafka, err := embedded.StartKafka(dir, 0, 0)
	must(t, err)
	t.Cleanup(func() { kafka.Close() })
	redis, err := embedded.StartRedis()
	must(t, err)
	t.Cleanup(redis.Close)
	return &embeddedServers{t: t, dir: dir, kafka: kafka, redis: redis}
}

// Fake returns the cluster of an Embedded stack, to inject faults or force compaction.
func (s *Stack) Fake() *kfake.Cluster { return s.servers.(*embeddedServers).kafka.Cluster }

func (e *embeddedServers) addresses() (string, string) {
	return strings.Join(e.kafka.Brokers, ","), e.redis.URL
}

func (e *embeddedServers) partitionsDir() string { return filepath.Join(e.dir, "partitions") }

func (e *embeddedServers) stopKafka() { e.kafka.Close() }

// Another socket may hold a port for a moment while its server is down.
func (e *embeddedServers) startKafka() { Eventually(e.t, e.kafka.Resume) }
func (e *embeddedServers) startRedis() { Eventually(e.t, e.redis.Restart) }

func (e *embeddedServers) stopRedis() {
	e.redis.Close()
	e.redis.FlushAll()
}

func (e *embeddedServers) moveLeaders(topics []string) {
	for _, topic := range topics {
		for partition := range int32(len(e.kafka.PartitionInfos(topic))) {
			must(e.t, e.kafka.MoveTopicPartition(topic, partition, 1-e.kafka.LeaderFor(topic, partition)))
		}
	}
}

func (*embeddedServers) remove(config.Config) {}
