package replan

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"slices"
)

// Remembered is how many of a project's latest events are known as duplicates.
const Remembered = 1024

// fingerprint stands for an event's source and id: the first half of the SHA-256
// of the source's length (8 bytes, big-endian), the source and the id. It is stored, so it cannot change.
type fingerprint [16]byte

func fingerprintOf(source, id string) fingerprint {
	text := binary.BigEndian.AppendUint64(make([]byte, 0, 128), uint64(len(source)))
	sum := sha256.Sum256(append(append(text, source...), id...))
	return fingerprint(sum[:])
}

// Seen remembers the events applied last, oldest first. It is immutable.
type Seen struct{ events []fingerprint }

func (s Seen) has(event fingerprint) bool { return slices.Contains(s.events, event) }

func (s Seen) with(events []fingerprint) Seen {
	events = events[max(0, len(events)-Remembered):]
	return Seen{slices.Concat(s.events[max(0, len(s.events)+len(events)-Remembered):], events)}
}

// MarshalText gives the fingerprints end to end, in base64.
func (s Seen) MarshalText() ([]byte, error) {
	joined := make([]byte, 0, len(s.events)*len(fingerprint{}))
	for _, event := range s.events {
		joined = append(joined, event[:]...)
	}
	return base64.StdEncoding.AppendEncode(nil, joined), nil
}

// UnmarshalText reads what MarshalText wrote.
func (s *Seen) UnmarshalText(text []byte) error {
	joined, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return fmt.Errorf("seen: %w", err)
	}
	if len(joined)%len(fingerprint{}) != 0 {
		return fmt.Errorf("seen: %d bytes are not whole fingerprints", len(joined))
	}
	s.events = slices.Grow([]fingerprint(nil), len(joined)/len(fingerprint{}))
	for event := range slices.Chunk(joined, len(fingerprint{})) {
		s.events = append(s.events, fingerprint(event))
	}
	return nil
}
