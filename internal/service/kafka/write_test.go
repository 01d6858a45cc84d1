package kafka_test

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.Read(data)
	return data
}

func TestAWriteWaitsForAllReplicas(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	acks := make(chan int16, 10)
	r.Fake().ControlKey(kmsg.Produce.Int16(), func(request kmsg.Request) (kmsg.Response, error, bool) {
		acks <- request.(*kmsg.ProduceRequest).Acks
		return nil, nil, false
	})
	r.append("a")
	if got := receive(t, acks); got != -1 {
		t.Errorf("acks is %d", got)
	}
}

func TestARefusalForSizeIsToldFromAnOutage(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t), func(topic *kafka.Topic) { topic.Configs["max.message.bytes"] = "10000" })
	record := event.Record{Topic: r.events, Value: noise(20_000)}
	if err := r.client.Send(t.Context(), r.events, record); !errors.Is(err, store.ErrTooLarge) {
		t.Errorf("a large record gave %v", err)
	}
	r.StopBroker()
	if _, err := r.client.Append(t.Context(), record); err == nil || errors.Is(err, store.ErrTooLarge) {
		t.Errorf("an outage gave %v", err)
	}
	if err := r.client.Ping(t.Context()); err == nil {
		t.Error("a stopped broker answers")
	}
}

func TestTheCreatedTopicsCarryAMessageOfTheFullSizeAndNoMore(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	record := event.Record{Topic: r.Config.Kafka.PlansTopic, Key: []byte("large"), Value: noise(int(r.Config.Kafka.MaxMessageBytes))}
	must(t, r.client.Send(t.Context(), record.Topic, record))
	got, err := r.client.ReadAll(t.Context(), record.Topic)
	if err != nil || len(got) == 0 || !slices.Equal(got[0].Value, record.Value) {
		t.Errorf("read %d records: %v", len(got), err)
	}
	record.Value = append(record.Value, noise(1<<20)...)
	if _, err := r.client.Append(t.Context(), record); !errors.Is(err, store.ErrTooLarge) {
		t.Errorf("a larger one gave %v", err)
	}
}

func TestAnotherClientReadsEveryCodecThatIsWritten(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	consumer := r.producer(kgo.ConsumeTopics(r.events), kgo.FetchMaxWait(100*time.Millisecond))
	for code, codec := range []config.Choice{"none", "gzip", "snappy", "lz4", "zstd"} {
		r.Config.Kafka.Compression = codec
		value := strings.Repeat(string(codec), 20_000)
		must(t, r.Kafka().Send(t.Context(), r.events, event.Record{Value: []byte(value)}))
		got := consumer.PollRecords(t.Context(), 1).Records()[0]
		if string(got.Value) != value || int(got.Attrs.CompressionType()) != code {
			t.Errorf("%s came as %.10q with codec %d", codec, got.Value, got.Attrs.CompressionType())
		}
	}
}

func TestSendPlacesKeysAsJavaDoesAndKeepsTheirOrder(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t, "EVENKEEL_KAFKA_PARTITIONS=5"))
	var sent []event.Record
	for i := range 2000 {
		sent = append(sent, event.Record{Key: fmt.Appendf(nil, "project-%d", i%20), Value: fmt.Appendf(nil, "%02000d", i)})
	}
	must(t, r.client.Send(t.Context(), r.events, sent...))
	got, err := r.client.ReadAll(t.Context(), r.events)
	if err != nil || len(got) != len(sent) {
		t.Fatalf("read %d records: %v", len(got), err)
	}
	java, last := kgo.StickyKeyPartitioner(nil).ForTopic(r.events), map[string]string{}
	for _, record := range got {
		key, value := string(record.Key), string(record.Value)
		if record.Partition != java.Partition(&kgo.Record{Key: record.Key}, 5) || value <= last[key] {
			t.Fatalf("%s is out of place at %d/%d", key, record.Partition, record.Offset)
		}
		last[key] = value
	}
}

func TestASilentBrokerHoldsNoCallForEver(t *testing.T) {
	t.Parallel()
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer silent.Close()
	settings, err := config.LoadKafka([]string{"EVENKEEL_KAFKA_BROKERS=" + silent.Addr().String(), "EVENKEEL_KAFKA_TIMEOUT=100ms"})
	must(t, err)
	client, err := kafka.New(settings, nil)
	must(t, err)
	defer client.Close()
	ctx, cancel := context.WithTimeout(t.Context(), stacktest.Patience)
	defer cancel()
	_, writeErr := client.Append(ctx, event.Record{Topic: settings.EventsTopic})
	_, readErr := client.Fetch(ctx, settings.EventsTopic, 0, store.Position{}, 0)
	if writeErr == nil || readErr == nil || client.Ping(ctx) == nil || ctx.Err() != nil {
		t.Errorf("got %v and %v; the context: %v", writeErr, readErr, ctx.Err())
	}
}

func TestAPasswordThatSCRAMRefusesIsNotQuoted(t *testing.T) {
	_, err := kafka.New(config.Kafka{
		Compression: "none", SASL: config.SASL{Mechanism: config.ScramSHA256, Username: "u", Password: config.NewSecret("hunter2\x07")},
	}, nil)
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}
