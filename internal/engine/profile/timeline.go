// Package profile tracks what is free of a resource, and when.
package profile

import (
	"iter"
	"math"

	"evenkeel/internal/format/worktime"
)

// Never is the start of work for which there is no room.
const Never int32 = -1

// Timeline is what is free of one resource, as a step function. Its cost follows
// the number of tasks, however long they are.
type Timeline []segment

// segment lasts until the next one's from; the last never ends.
type segment struct {
	from      int32
	free, top int64 // the use is top - free
}

// Reset makes t the timeline of the steps under a ceiling.
func (t Timeline) Reset(steps []Step, ceiling int64) Timeline {
	t = t[:0]
	for _, step := range steps {
		top := step.Top(ceiling)
		t = append(t, segment{step.From, top - step.Used, top})
	}
	return t
}

// at returns the index of the segment that holds a period.
func (t Timeline) at(period int32) int {
	low, high := 0, len(t)
	for high-low > 1 {
		if middle := int(uint(low+high) >> 1); t[middle].from <= period {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// Earliest returns the first start from start on with units free for the duration, or Never.
func (t Timeline) Earliest(start, duration int32, units int64) int32 {
	for i := t.at(start); i < len(t) && t[i].from < start+duration; i++ {
		if t[i].free < units {
			if i+1 == len(t) {
				return Never
			}
			start = t[i+1].from
		}
	}
	return start
}

// Latest returns the last start up to start with units free for the duration, or Never.
func (t Timeline) Latest(start, duration int32, units int64) int32 {
	for i := t.at(start + duration - 1); start >= t[0].from; i-- {
		if t[i].free < units {
			start = t[i].from - duration
		} else if t[i].from <= start {
			return start
		}
	}
	return Never
}

// Take uses up units in [from, to); negative units give them back.
func (t Timeline) Take(from, to int32, units int64) Timeline {
	t, first := t.split(t.at(from), from)
	last := first
	for last+1 < len(t) && t[last+1].from <= to {
		last++
	}
	t, last = t.split(last, to)
	for i := first; i < last; i++ {
		t[i].free -= units
	}
	return t.join(last).join(first)
}

// split makes a segment begin at a period of segment i, and returns its index.
func (t Timeline) split(i int, period int32) (Timeline, int) {
	if t[i].from == period {
		return t, i
	}
	t = append(t, segment{})
	copy(t[i+1:], t[i:])
	t[i+1].from = period
	return t, i + 1
}

// join drops segment i if it only continues the one before.
func (t Timeline) join(i int) Timeline {
	if i > 0 && t[i].free == t[i-1].free && t[i].top == t[i-1].top {
		return append(t[:i], t[i+1:]...)
	}
	return t
}

// until returns the segments that begin before end.
func (t Timeline) until(end int32) Timeline {
	if end <= t[0].from {
		return nil
	}
	return t[:t.at(end-1)+1]
}

// Extremes returns the lowest use in the resource's working time before end, and the highest at any time before it.
func (t Timeline) Extremes(working *worktime.Set, end int32) (low, high int64) {
	low = math.MaxInt64
	for span, use := range t.Uses(end) {
		if high = max(high, use); use < low && span.worked(working) > 0 {
			low = use
		}
	}
	if low == math.MaxInt64 {
		low = 0
	}
	return low, high
}

// Level measures the use before end.
func (t Timeline) Level(working *worktime.Set, coarse uint8, end int32) (level Level) {
	level.Low, level.High = t.Extremes(working, end)
	for span, use := range t.Uses(end) {
		if near := Near(use-level.Low, coarse); near > 0 {
			level.NearLow += near * int64(span.worked(working))
		}
	}
	return level
}

func (s Span) worked(working *worktime.Set) int { return working.Count(int(s.From), int(s.To)) }

// Span is the periods from From up to To.
type Span struct{ From, To int32 }

// Uses yields the spans before end, each with its use.
func (t Timeline) Uses(end int32) iter.Seq2[Span, int64] {
	return func(yield func(Span, int64) bool) {
		for i, s := range t.until(end) {
			span := Span{s.from, end}
			if i+1 < len(t) {
				span.To = min(end, t[i+1].from)
			}
			if !yield(span, s.top-s.free) {
				return
			}
		}
	}
}
