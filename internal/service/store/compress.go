package store

import (
	"fmt"

	"github.com/klauspost/compress/zstd"
)

// maxValueBytes bounds a stored value before compression, and so what a corrupt one can make us allocate.
const maxValueBytes = 256 << 20

// The options are constants that the library accepts, so neither call can fail.
var (
	compressor, _   = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20))
	decompressor, _ = zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxValueBytes), zstd.WithDecoderConcurrency(0))
)

// compress makes one zstd frame, which ends in a checksum.
func compress(value []byte) ([]byte, error) {
	if len(value) > maxValueBytes {
		return nil, fmt.Errorf("%w: %d bytes before compression", ErrTooLarge, len(value))
	}
	return compressor.EncodeAll(value, make([]byte, 0, len(value)/4)), nil
}

func decompress(frame []byte) ([]byte, error) { return decompressor.DecodeAll(frame, nil) }
