package store

import (
	"errors"

	"evenkeel/internal/format/event"
)

// place says where in its partition a record is.
type place struct {
	stamp
	Offset int64 `json:"offset"`
}

// head is the index entry of a project in the state topic: the record that counts.
type head struct {
	place
	Bytes int32 `json:"bytes"`
	// Shadowed says that the key's last record is another, which compaction would keep instead.
	Shadowed bool `json:"buried,omitempty"`
	// Format is that of the key's last record.
	Format int32 `json:"format"`
	// published says that this replica knows the record's message to have reached the plan topic.
	published bool
}

// foldState is the arbiter: the first record of a revision wins. Every replica
// reads the same log, so all agree.
//
// A copy of a winner also beats a rival of its revision. Compaction may erase the
// winner in favour of a rival while the copy behind both is still too young to count.
// For the same reason a winner that was merely sent twice does not stop being shadowed.
func foldState(h head, r event.Record) head {
	if r.Value == nil {
		return head{}
	}
	s, err := readStamp(r.Headers)
	isCopy := header(r.Headers, copyHeader) != ""
	switch {
	case s.Revision > h.Revision, s.Revision > 0 && s.Revision == h.Revision && (isCopy || s.Token == h.Token && !h.Shadowed):
		h = head{place: place{s, r.Offset}, Bytes: int32(len(r.Value))}
	case h.Revision > 0:
		h.Shadowed = true
	}
	h.Format = 0
	if format, _ := number(r.Headers, formatHeader); h.Revision > 0 || errors.Is(err, ErrNewerFormat) {
		h.Format = int32(min(format, 1<<30))
	}
	return h
}

// foldPlan keeps the version of a key's last record in the plan topic.
func foldPlan(_ int64, r event.Record) int64 {
	version, _ := number(r.Headers, VersionHeader)
	return version
}
