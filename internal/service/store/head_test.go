package store

import (
	"math/rand/v2"
	"slices"
	"testing"

	"evenkeel/internal/format/event"
)

func stamped(s stamp, extra ...event.Header) event.Record {
	return event.Record{Value: []byte("value"), Headers: append(s.headers(1), extra...)}
}

func copyOf(h head) event.Record { return stamped(h.stamp, numberHeader(copyHeader, 1)) }

func foldAll(log []event.Record) (h head) {
	for offset, r := range log {
		r.Offset = int64(offset)
		h = foldState(h, r)
	}
	return h
}

func TestTheFirstRecordOfARevisionWins(t *testing.T) {
	winner, rival, next := stamp{1, 0xa, 1}, stamp{1, 0xb, 1}, stamp{2, 0xc, 2}
	tombstone, junk := event.Record{}, event.Record{Value: []byte("junk")}
	for name, c := range map[string]struct {
		log      []event.Record
		want     stamp
		offset   int64
		shadowed bool
	}{
		"a rival loses":                    {[]event.Record{stamped(winner), stamped(rival)}, winner, 0, true},
		"a successor needs no repair":      {[]event.Record{stamped(winner), stamped(rival), stamped(next)}, next, 2, false},
		"a retry is the same record":       {[]event.Record{stamped(winner), stamped(winner)}, winner, 1, false},
		"a late retry buries a successor":  {[]event.Record{stamped(winner), stamped(next), stamped(winner)}, next, 1, true},
		"a copy beats a rival":             {[]event.Record{stamped(rival), copyOf(head{place: place{stamp: winner}})}, winner, 1, false},
		"junk buries":                      {[]event.Record{stamped(winner), junk}, winner, 0, true},
		"junk alone is nothing":            {[]event.Record{junk}, stamp{}, 0, false},
		"a tombstone lets a project start": {[]event.Record{stamped(next), tombstone, stamped(winner)}, winner, 2, false},
	} {
		if h := foldAll(c.log); h.stamp != c.want || h.Offset != c.offset || h.Shadowed != c.shadowed {
			t.Errorf("%s: the head is %+v", name, h)
		}
	}
}

func TestARecordOfANewerFormatIsNoticedEvenIfItLosesOrItsStampIsUnreadable(t *testing.T) {
	newer := numberHeader(formatHeader, Format+1)
	rival := stamped(stamp{1, 0xb, 1})
	rival.Headers[0] = newer
	for _, log := range [][]event.Record{
		{stamped(stamp{1, 0xa, 1}), rival},
		{{Value: []byte("?"), Headers: []event.Header{newer}}},
	} {
		if h := foldAll(log); h.Format != Format+1 {
			t.Errorf("the head is %+v", h)
		}
	}
}

// Writers here act on any past view of the log, and their writes arrive any
// number of times. Compaction keeps the last record of some prefix.
func TestOnceRepairedALogHasTheSameWinnerHoweverItIsCompacted(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		log := []event.Record{stamped(stamp{1, random.Uint64(), 1})}
		for range random.IntN(8) {
			view := foldAll(log[:random.IntN(len(log)+1)])
			switch random.IntN(3) {
			case 0:
				log = append(log, stamped(stamp{view.Revision + 1, random.Uint64(), view.Version + 1}))
			case 1:
				log = append(log, log[random.IntN(len(log))])
			case 2:
				if view.Shadowed {
					log = append(log, copyOf(view))
				}
			}
		}
		want := foldAll(log)
		if want.Shadowed {
			log = append(log, copyOf(want))
		}
		for kept := range log {
			if got := foldAll(slices.Clone(log[kept:])); got.stamp != want.stamp {
				t.Fatalf("seed %d: from record %d on the winner is %+v, not %+v", seed, kept, got.stamp, want.stamp)
			}
		}
	}
}
