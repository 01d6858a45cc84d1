package kafka

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"testing"

	"github.com/segmentio/kafka-go/protocol"
)

// encode makes a batch of one record at offset 10, with its header as change leaves it.
func encode(t testing.TB, change func(*batchHeader)) []byte {
	var out bytes.Buffer
	set := protocol.RecordSet{Version: 2, Records: protocol.NewRecordReader(protocol.Record{Value: protocol.NewBytes([]byte("value"))})}
	if _, err := set.WriteTo(&out); err != nil {
		t.Fatal(err)
	}
	batch := out.Bytes()[4:]
	var header batchHeader
	_, _ = binary.Decode(batch, binary.BigEndian, &header)
	header.BaseOffset = 10
	change(&header)
	_, _ = binary.Encode(batch, binary.BigEndian, header)
	return seal(batch)
}

func seal(batch []byte) []byte {
	binary.BigEndian.PutUint32(batch[checksumEnd-4:], crc32.Checksum(batch[checksumEnd:], castagnoli))
	return batch
}

func TestNextPassesOffsetsThatCompactionLeftWithoutARecord(t *testing.T) {
	for records := range int32(2) {
		reader := batchReader{recordLimit: 100}
		err := reader.read(encode(t, func(h *batchHeader) { h.Records, h.LastOffsetDelta = records, 4 }))
		if err != nil || len(reader.fetched.Records) != int(records) || reader.fetched.Next.Offset != 15 {
			t.Errorf("got %+v, %v", reader.fetched, err)
		}
	}
}

func TestTheBrokersClockWinsWhereTheTopicAsksForIt(t *testing.T) {
	reader := batchReader{recordLimit: 100}
	err := reader.read(encode(t, func(h *batchHeader) { h.Attributes, h.MaxTimestamp = logAppendTime, 77 }))
	if err != nil || reader.fetched.Records[0].Time.UnixMilli() != 77 {
		t.Errorf("got %+v, %v", reader.fetched, err)
	}
}

func TestACutBatchIsLeftForTheNextFetchAndACorruptOneIsNeverSkipped(t *testing.T) {
	batch := encode(t, func(*batchHeader) {})
	for size := range batch {
		reader := batchReader{recordLimit: 100}
		if err := reader.read(batch[:size]); err != nil || reader.fetched.Next.Offset != 0 {
			t.Fatalf("%d bytes gave %+v, %v", size, reader.fetched, err)
		}
	}
	batch[len(batch)-3] ^= 1
	reader := batchReader{recordLimit: 100}
	if err := reader.read(batch); err == nil || reader.fetched.Next.Offset != 0 {
		t.Errorf("got %+v, %v", reader.fetched, err)
	}
}

func FuzzBatchesKeepWithinTheRecordLimit(f *testing.F) {
	f.Add(encode(f, func(*batchHeader) {}))
	f.Add(encode(f, func(h *batchHeader) { h.Records = 1 << 30 }))
	f.Fuzz(func(t *testing.T, batch []byte) {
		if len(batch) >= headerEnd {
			batch = seal(bytes.Clone(batch))
			if protocol.Attributes(batch[checksumEnd+1]).Compression() != 0 {
				return // the codecs are the library's, and the broker has run them on the batch
			}
		}
		reader := batchReader{recordLimit: 1000}
		_ = reader.read(batch)
		for _, record := range reader.fetched.Records {
			if len(record.Key)+len(record.Value) > 1000 || record.Offset > reader.fetched.Next.Offset {
				t.Errorf("got %+v", reader.fetched)
			}
		}
	})
}
