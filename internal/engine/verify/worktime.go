package verify

import "evenkeel/internal/format/worktime"

// These walk a working time span by span, where the search looks its answers up.

const never = worktime.Never

// finishOf is when work that begins at start is done, or never.
func finishOf(working *worktime.Set, start, work int) int {
	if working == nil || work == 0 {
		return start + work
	}
	for span := range working.Spans(start, never) {
		if span.To-span.From >= work {
			return span.From + work
		}
		work -= span.To - span.From
	}
	return never
}

// firstOf is the first working period at or after a time.
func firstOf(working *worktime.Set, time int) int { return finishOf(working, time, 1) - 1 }

// worked counts the working periods in [from, to), but no further than most.
func worked(working *worktime.Set, from, to, most int) (count int) {
	for span := range working.Spans(from, to) {
		if count += span.To - span.From; count >= most {
			return most
		}
	}
	return count
}

// startOf is the latest start, not before 0, of work that is done by finish.
func startOf(working *worktime.Set, finish, work int) int {
	for reach := work; work > 0; reach *= 2 {
		from := max(0, finish-reach)
		if count := worked(working, from, finish, never); count >= work {
			return finishOf(working, from, count-work+1) - 1
		} else if from == 0 {
			return 0
		}
	}
	return finish
}
