package kafka_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/kmsg"
	"github.com/twmb/franz-go/pkg/kversion"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func TestARecordComesBackAsItWasWritten(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	at := time.UnixMilli(time.Now().UnixMilli())
	want := []event.Record{
		{Key: []byte("{brücke}\x00"), Value: []byte("plan"), Headers: []event.Header{{Key: "a", Value: []byte("1")}, {Key: "a"}}},
		{Key: []byte("tombstone")},
		{Value: []byte{}},
	}
	for i := range want {
		want[i].Topic, want[i].Partition, want[i].Time = r.events, 1, at
		offset, err := r.client.Append(t.Context(), want[i])
		must(t, err)
		want[i].Offset = offset
	}
	got, err := r.client.Fetch(t.Context(), r.events, 1, store.Position{Offset: 0}, 0)
	must(t, err)
	if diff := cmp.Diff(want, got.Records); diff != "" || got.Next.Offset != 3 || got.End != 3 || got.Next != got.After[2] {
		t.Error(got.After, got.Next, got.End, diff)
	}
	if one, err := r.client.Read(t.Context(), r.events, 1, 1); err != nil || !cmp.Equal(one.Records, want[1:2]) {
		t.Errorf("reading offset 1 alone gave %v, %v", one, err)
	}
}

func TestEveryCodecIsReadFromTheMiddleOfABatch(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	codecs := []kgo.CompressionCodec{kgo.NoCompression(), kgo.GzipCompression(), kgo.SnappyCompression(), kgo.Lz4Compression(), kgo.ZstdCompression()}
	for i, codec := range codecs {
		want := []string{strings.Repeat("a", 50_000), strings.Repeat("b", 50_000), "c"}
		r.produce(r.producer(kgo.ProducerBatchCompression(codec), kgo.ProducerLinger(time.Second)), want...)
		got, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: int64(3*i + 1)}, 0)
		if err != nil || !slices.Equal(values(got.Records), want[1:]) {
			t.Errorf("codec %d gave %.10q, %v", i, values(got.Records), err)
		}
	}
}

func TestOnlyCommittedTransactionsAreRead(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	a, b := r.producer(kgo.TransactionalID(r.events+"-a")), r.producer(kgo.TransactionalID(r.events+"-b"))
	begin := func(producer *kgo.Client, value string) {
		must(t, producer.BeginTransaction())
		r.produce(producer, value)
	}
	begin(a, "aborted 1")
	begin(b, "committed 1")
	r.append("plain")
	r.produce(a, "aborted 2")
	must(t, b.EndTransaction(t.Context(), kgo.TryCommit))
	if open, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: 0}, 0); err != nil || len(open.Records) > 0 || open.Next.Offset != 0 {
		t.Fatalf("read past an open transaction: %v, %v", open, err)
	}
	must(t, a.EndTransaction(t.Context(), kgo.TryAbort))
	begin(a, "committed 2")
	must(t, a.EndTransaction(t.Context(), kgo.TryCommit))
	begin(b, "aborted 3")
	must(t, b.EndTransaction(t.Context(), kgo.TryAbort))
	r.append("last")
	want := []string{"committed 1", "plain", "committed 2", "last"}
	r.expect(want...)

	// Batch by batch, every read but the first starts within or between transactions.
	var got []event.Record
	for offset := int64(0); offset < 11; {
		fetched, err := r.client.Read(t.Context(), r.events, 0, offset)
		if err != nil || fetched.Next.Offset <= offset {
			t.Fatalf("stuck at %d: %v", offset, err)
		}
		got, offset = append(got, fetched.Records...), fetched.Next.Offset
	}
	if !slices.Equal(values(got), want) {
		t.Errorf("got %q", values(got))
	}
}

func TestAnOffsetOutsideTheLogIsSaidAloud(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	r.append("a", "b", "c")
	must(t, r.Fake().DeleteRecords(r.events, 0, 2))
	for _, offset := range []int64{1, 4} {
		if _, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: offset}, 0); !errors.Is(err, store.ErrOutOfRange) {
			t.Errorf("offset %d gave %v", offset, err)
		}
	}
	if start, end, err := r.client.Bounds(t.Context(), r.events, 0); start != 2 || end != 3 || err != nil {
		t.Errorf("the bounds are %d, %d, %v", start, end, err)
	}
}

func TestAReaderGetsPastCompactedRecords(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t), func(topic *kafka.Topic) { topic.Configs = map[string]string{"cleanup.policy": "compact"} })
	r.append("a", "b", "b", "a", "c")
	r.Fake().Compact()
	r.expect("b", "a", "c")
}

func TestAWellCompressedFloodIsReadInBoundedPieces(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	producer := r.producer(kgo.ProducerBatchCompression(kgo.ZstdCompression()), kgo.ProducerBatchMaxBytes(64<<20), kgo.ProducerLinger(time.Second))
	want := slices.Repeat([]string{strings.Repeat("x", 1<<20)}, 12)
	r.produce(producer, want...)
	if first, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: 0}, 0); err != nil || len(first.Records) != 8 {
		t.Errorf("one fetch inflated %d MiB: %v", len(first.Records), err)
	}
	r.expect(want...)

	r.produce(producer, strings.Repeat("x", 40<<20), "after")
	huge, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: 12}, 0)
	must(t, err)
	if size := len(huge.Records[0].Value); size <= event.MaxRecordBytes || size >= 40<<20 {
		t.Errorf("kept %d bytes of an event beyond every limit", size)
	}
	if next, err := r.client.Fetch(t.Context(), r.events, 0, huge.Next, 0); err != nil || !slices.Equal(values(next.Records), []string{"after"}) {
		t.Errorf("then came %.10q, %v", values(next.Records), err)
	}
}

// Not parallel, as it counts the allocations of the whole process.
func TestManySmallBatchesTakeLittleMemory(t *testing.T) {
	r := newRig(t, stacktest.New(t))
	r.append(slices.Repeat([]string{"small"}, 200)...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	fetched, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Offset: 0}, 0)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || len(fetched.Records) < 200 || used > 4<<20 {
		t.Errorf("%d records took %d bytes: %v", len(fetched.Records), used, err)
	}
}

func TestAFetchByTopicIDNamesItsEpochAndSaysWhereTheLogsPart(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	r.MoveLeaders()
	r.append("a", "b", "c")
	id, err := r.client.TopicID(t.Context(), r.events, 0)
	must(t, err)
	read, err := r.client.Fetch(t.Context(), r.events, 0, store.Position{Origin: store.Origin{TopicID: id}}, 0)
	must(t, err)
	for epochEnd, want := range map[int64]int64{1: 1, 5: store.Start.Offset} {
		r.Fake().ControlKey(kmsg.Fetch.Int16(), func(request kmsg.Request) (kmsg.Response, error, bool) {
			if epoch := request.(*kmsg.FetchRequest).Topics[0].Partitions[0].LastFetchedEpoch; epoch != 1 {
				t.Errorf("the fetch names epoch %d", epoch)
			}
			reply, partition := request.ResponseKind().(*kmsg.FetchResponse), kmsg.NewFetchResponseTopicPartition()
			partition.DivergingEpoch.Epoch, partition.DivergingEpoch.EndOffset = 0, epochEnd
			reply.Topics = []kmsg.FetchResponseTopic{{Partitions: []kmsg.FetchResponseTopicPartition{partition}}}
			return reply, nil, true
		})
		_, err = r.client.Fetch(t.Context(), r.events, 0, read.Next, 0)
		if diverged, ok := errors.AsType[*store.DivergedError](err); !ok || diverged.Common.Offset != want {
			t.Errorf("an epoch that ends at %d gave %v, %v", epochEnd, diverged, err)
		}
	}
}

func TestABrokerFromBeforeTopicIDsIsReadByName(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	r.append("a")
	r.Fake().ControlKey(kmsg.ApiVersions.Int16(), func(request kmsg.Request) (kmsg.Response, error, bool) {
		r.Fake().KeepControl()
		reply := request.ResponseKind().(*kmsg.ApiVersionsResponse)
		kversion.V2_4_0().EachMaxKeyVersion(func(key, newest int16) {
			reply.ApiKeys = append(reply.ApiKeys, kmsg.ApiVersionsResponseApiKey{ApiKey: key, MaxVersion: newest})
		})
		return reply, nil, true
	})
	reader := store.Reader{Log: r.Kafka(), Partition: store.Partition{Topic: r.events}}
	if fetched, _, err := reader.Next(t.Context(), store.Start, 0); err != nil || len(fetched.Records) != 1 || fetched.Next.TopicID != "" {
		t.Errorf("got %+v, %v", fetched, err)
	}
}
