package event

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"

	"evenkeel/internal/format/charset"
)

// Lines reads JSON Lines as records of a topic, with the line number as the offset.
// It yields each line as soon as it is complete, skips blank ones, and ends after
// an error. Of an overlong line it keeps just enough for Decode to refuse it.
func Lines(source io.Reader, topic string) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		reader := bufio.NewReaderSize(charset.NewReader(source), 64<<10)
		for number := int64(1); ; number++ {
			line, err := readLine(reader)
			if err != nil && !errors.Is(err, io.EOF) {
				yield(Record{}, err)
				return
			}
			if len(line) > 0 && !yield(Record{Topic: topic, Offset: number, Value: line}, nil) {
				return
			}
			if err != nil {
				return
			}
		}
	}
}

func readLine(reader *bufio.Reader) (line []byte, err error) {
	overlong := false
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = reader.ReadSlice('\n')
		if !overlong {
			line = append(line, part...)
			overlong = len(line) > MaxRecordBytes+len("\r\n")
		}
	}
	if overlong {
		return line, err
	}
	// Files that were joined end to end have a mark where each began.
	return bytes.TrimSpace(bytes.TrimPrefix(line, []byte(charset.Mark))), err
}
