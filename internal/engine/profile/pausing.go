package profile

import "evenkeel/internal/format/worktime"

// Work that pauses holds a resource only in its own working time.

// end is where segment i ends.
func (t Timeline) end(i int) int {
	if i+1 == len(t) {
		return worktime.Never
	}
	return int(t[i+1].from)
}

// lacks reports whether segment i is short of units in some working period of [from, to).
func (t Timeline) lacks(i int, working *worktime.Set, from, to int, units int64) bool {
	return t[i].free < units && t.end(i) > from && working.Count(max(from, int(t[i].from)), min(to, t.end(i))) > 0
}

// EarliestIn is Earliest for work that pauses. from is a working period.
func (t Timeline) EarliestIn(working *worktime.Set, from, work int32, units int64) int32 {
	start := int(from)
	finish := working.Finish(start, int(work))
	for i := t.at(from); i < len(t) && int(t[i].from) < finish && finish < worktime.Never; i++ {
		if t.lacks(i, working, start, finish, units) {
			start = working.First(t.end(i))
			finish = working.Finish(start, int(work))
		}
	}
	if max(start, finish) >= worktime.Never {
		return Never
	}
	return int32(start)
}

// LatestIn is Latest for work that pauses. until is a start from which the working time holds it.
func (t Timeline) LatestIn(working *worktime.Set, until, work int32, units int64) int32 {
	start := int(until)
	finish := working.Finish(start, int(work))
	for i := t.at(int32(finish - 1)); i >= 0 && t.end(i) > start && start >= int(t[0].from); i-- {
		if t.lacks(i, working, start, finish, units) {
			start = working.Start(int(t[i].from), int(work))
			finish = working.Finish(start, int(work))
		}
	}
	if start < int(t[0].from) {
		return Never
	}
	return int32(start)
}

// TakeIn is Take for work that pauses.
func (t Timeline) TakeIn(working *worktime.Set, from, to int32, units int64) Timeline {
	if working == nil {
		return t.Take(from, to, units)
	}
	for span := range working.Spans(int(from), int(to)) {
		t = t.Take(int32(span.From), int32(span.To), units)
	}
	return t
}

// RoomUntil returns the first working period of [from, to) in which the units are not free, or to.
func (t Timeline) RoomUntil(working *worktime.Set, from, to int32, units int64) int32 {
	for i := t.at(from); i < len(t) && t[i].from < to; i++ {
		if t.lacks(i, working, int(from), int(to), units) {
			return int32(working.First(int(max(from, t[i].from))))
		}
	}
	return to
}

// EdgeBefore is the last period before the given one at which the timeline changes, or else its first.
func (t Timeline) EdgeBefore(period int32) int32 { return t[t.at(period-1)].from }
