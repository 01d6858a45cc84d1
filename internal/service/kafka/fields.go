package kafka

import (
	"bufio"
	"encoding/binary"
	"io"
)

// fieldReader reads the fields of one record, keeps no more bytes than it has
// room for, and remembers its first error.
type fieldReader struct {
	source *bufio.Reader
	room   int64
	err    error
}

func (f *fieldReader) number() (n int64) {
	if f.err == nil {
		n, f.err = binary.ReadVarint(f.source)
	}
	return n
}

func (f *fieldReader) skip(n int64) {
	if f.err == nil {
		_, f.err = f.source.Discard(int(n))
	}
}

func (f *fieldReader) take(wanted int64) int64 {
	granted := min(wanted, f.room)
	f.room -= granted
	return granted
}

func (f *fieldReader) bytes() []byte {
	length := f.number()
	if length < 0 || f.err != nil {
		return nil
	}
	kept := make([]byte, f.take(length))
	_, f.err = io.ReadFull(f.source, kept)
	f.skip(length - int64(len(kept)))
	return kept
}
