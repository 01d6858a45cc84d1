//go:build stack

package kafka_test

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/twmb/franz-go/pkg/kgo"

	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

var codecs = []string{"none", "gzip", "snappy", "lz4", "zstd"}

func run(t *testing.T, input, program string, args ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin = strings.NewReader(input)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

// expectPerCodec waits until each codec, as a key, has the words, each 10,000 times over.
func (r rig) expectPerCodec(words ...string) {
	want := map[string][]string{}
	for _, codec := range codecs {
		for _, word := range words {
			want[codec] = append(want[codec], strings.Repeat(word, 10_000))
		}
	}
	stacktest.Eventually(r.t, func() error {
		records, err := r.client.ReadAll(r.t.Context(), r.events)
		got := map[string][]string{}
		for _, record := range records {
			got[string(record.Key)] = append(got[string(record.Key)], string(record.Value))
		}
		if err == nil && !cmp.Equal(want, got) {
			return fmt.Errorf("the topic holds %.12q", got)
		}
		return err
	})

	// A producer that doubts the broker sends uncompressed without a word.
	consumer := r.producer(kgo.ConsumeTopics(r.events))
	for unseen := maps.Clone(want); len(unseen) > 0; {
		for _, record := range consumer.PollFetches(r.t.Context()).Records() {
			if used := codecs[record.Attrs.CompressionType()]; used != string(record.Key) {
				r.t.Errorf("asked for %s, the producer used %s", record.Key, used)
			}
			delete(unseen, string(record.Key))
		}
	}
}

func TestJavaProducersWorkWithEveryCodecAndTheirAbortedRecordsAreSkipped(t *testing.T) {
	t.Parallel()
	stacktest.RequireReal(t)
	r := newRig(t, stacktest.New(t, "EVENKEEL_KAFKA_PARTITIONS=3"))
	run(t, "", "java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", filepath.Join(stacktest.Variable("KAFKA_JARS"), "*"),
		"testdata/Producer.java", r.Config.Kafka.Brokers[0], r.events)
	r.expectPerCodec("plain", "committed")

	// Each key has four records and three markers, in the partition where this client too would put it.
	want := map[int]int64{}
	for _, codec := range codecs {
		want[store.PartitionOf([]byte(codec), 3)] += 7
	}
	for partition, end := range want {
		stacktest.Eventually(t, func() error {
			fetched, err := r.client.Fetch(t.Context(), r.events, partition, store.Position{Offset: end - 2}, 0)
			if err == nil && (len(fetched.Records) > 0 || fetched.Next.Offset != end || fetched.End != end) {
				return fmt.Errorf("the aborted end of partition %d gives %.12v, want nothing up to %d", partition, fetched, end)
			}
			return err
		})
	}
}

func TestLibrdkafkaProducersWorkWithEveryCodec(t *testing.T) {
	t.Parallel()
	stacktest.RequireReal(t)
	r := newRig(t, stacktest.New(t))
	lines := strings.Repeat("first", 10_000) + "\n" + strings.Repeat("second", 10_000) + "\n"
	for _, codec := range codecs {
		run(t, lines, "kcat", "-P", "-b", r.Config.Kafka.Brokers[0], "-t", r.events, "-k", codec, "-X", "compression.codec="+codec)
	}
	r.expectPerCodec("first", "second")
}
