package kafka

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"time"

	"github.com/segmentio/kafka-go/protocol"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

// batchHeader starts a record batch in format 2, the only one that Kafka 4 writes.
type batchHeader struct {
	BaseOffset      int64
	Length          int32
	LeaderEpoch     int32
	Format          int8
	Checksum        uint32
	Attributes      protocol.Attributes
	LastOffsetDelta int32
	FirstTimestamp  int64
	MaxTimestamp    int64
	ProducerID      int64
	ProducerEpoch   int16
	BaseSequence    int32
	Records         int32
}

const (
	lengthEnd   = 12 // Length counts the bytes from here
	formatAt    = 16
	checksumEnd = 21 // Checksum covers the bytes from here
	headerEnd   = 61

	logAppendTime protocol.Attributes = 1 << 3

	// inflatedBytes ends a fetch early, however well its records were compressed.
	inflatedBytes  = 8 << 20
	recordOverhead = 128
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

type abortedTransaction = kmsg.FetchResponseTopicPartitionAbortedTransaction

// batchReader turns the batches of one reply into committed records.
type batchReader struct {
	topic       string
	partition   int
	recordLimit int64
	aborted     []abortedTransaction // those that have not begun yet
	aborting    map[int64]bool       // producers within an aborted transaction
	buffer      bufio.Reader
	size        int64
	fetched     store.Fetched
}

func (r *batchReader) read(data []byte) error {
	slices.SortFunc(r.aborted, func(a, b abortedTransaction) int { return cmp.Compare(a.FirstOffset, b.FirstOffset) })
	r.aborting = map[int64]bool{}
	for len(data) > formatAt && r.size < inflatedBytes {
		end := lengthEnd + int64(binary.BigEndian.Uint32(data[lengthEnd-4:]))
		if end > int64(len(data)) {
			break // a reply may stop in the middle of a batch
		}
		if format := data[formatAt]; format != 2 {
			return fmt.Errorf("the records are in format %d, from before Kafka 0.11", format)
		}
		if err := r.readBatch(data[:end]); err != nil {
			return err
		}
		data = data[end:]
	}
	return nil
}

func (r *batchReader) readBatch(batch []byte) error {
	var header batchHeader
	if _, err := binary.Decode(batch, binary.BigEndian, &header); err != nil {
		return err
	}
	if crc32.Checksum(batch[checksumEnd:], castagnoli) != header.Checksum {
		return errors.New("a batch fails its checksum")
	}
	last := header.BaseOffset + int64(header.LastOffsetDelta)
	if r.committed(header, last) && header.Records > 0 {
		if whole, err := r.readRecords(header, batch[headerEnd:]); !whole {
			return err
		}
	}
	if last >= r.fetched.Next.Offset {
		r.pass(header, last, 0)
	}
	return nil
}

// pass moves the position behind an offset of a batch.
func (r *batchReader) pass(header batchHeader, offset int64, checksum uint32) {
	next := &r.fetched.Next
	next.Offset, next.Epoch, next.Checksum = offset+1, max(header.LeaderEpoch+1, 0), checksum
}

// checksum is stored with positions, so it must never change.
func checksum(record event.Record) uint32 {
	sum := crc32.Checksum(binary.BigEndian.AppendUint64(nil, uint64(record.Time.UnixMilli())), castagnoli)
	return crc32.Update(crc32.Update(sum, castagnoli, record.Key), castagnoli, record.Value)
}

// committed reports whether a batch holds records to deliver. A transaction is
// aborted from the first offset that the broker names to its producer's next marker.
func (r *batchReader) committed(header batchHeader, last int64) bool {
	for len(r.aborted) > 0 && r.aborted[0].FirstOffset <= last {
		r.aborting[r.aborted[0].ProducerID] = true
		r.aborted = r.aborted[1:]
	}
	if header.Attributes.Control() {
		delete(r.aborting, header.ProducerID)
		return false
	}
	return !header.Attributes.Transactional() || !r.aborting[header.ProducerID]
}

// readRecords reports whether it came to the end of the batch.
func (r *batchReader) readRecords(header batchHeader, body []byte) (bool, error) {
	var source io.Reader = bytes.NewReader(body)
	if compression := header.Attributes.Compression(); compression != 0 {
		if compression.Codec() == nil {
			return false, fmt.Errorf("unknown compression %d", compression)
		}
		inflater := compression.Codec().NewReader(source)
		defer inflater.Close()
		source = inflater
	}
	r.buffer.Reset(source)
	for range header.Records {
		if r.size >= inflatedBytes {
			return false, nil
		}
		fields := fieldReader{source: &r.buffer, room: r.recordLimit}
		record := r.readRecord(header, &fields)
		if fields.err != nil {
			return false, fields.err
		}
		if record.Offset >= r.fetched.Next.Offset {
			r.pass(header, record.Offset, checksum(record))
			r.fetched.Records, r.fetched.After = append(r.fetched.Records, record), append(r.fetched.After, r.fetched.Next)
			r.size += r.recordLimit - fields.room + recordOverhead
		}
	}
	return true, nil
}

func (r *batchReader) readRecord(header batchHeader, fields *fieldReader) event.Record {
	fields.number() // length
	fields.skip(1)  // attributes
	timestamp := header.FirstTimestamp + fields.number()
	if header.Attributes&logAppendTime != 0 {
		timestamp = header.MaxTimestamp
	}
	record := event.Record{Topic: r.topic, Partition: r.partition, Offset: header.BaseOffset + fields.number()}
	if timestamp > 0 {
		record.Time = time.UnixMilli(timestamp)
	}
	record.Key = fields.bytes()
	record.Value = fields.bytes()
	for left := fields.number(); left > 0 && fields.err == nil; left-- {
		hasRoom := fields.take(recordOverhead) > 0
		if key, value := fields.bytes(), fields.bytes(); hasRoom {
			record.Headers = append(record.Headers, event.Header{Key: string(key), Value: value})
		}
	}
	return record
}
