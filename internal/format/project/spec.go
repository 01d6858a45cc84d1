package project

import "encoding/json"

// The specs hold the parts of a document as the sender stated them. Nothing
// changes a spec once its document is made, so a patch shares all it leaves alone.

type taskSpec struct {
	name   string
	meta   json.RawMessage
	demand table[Amount]
	after  []linkSpec
	terms
	actualStart, actualFinish moment
	bytes                     int // in the canonical form
}

// terms are the single values of a task that are not progress.
type terms struct {
	duration                       int    // or Unset
	weight                         Amount // or Unset
	release, due, deadline, pinned moment
}

type namedMoment struct {
	name   string
	stated moment
}

func (t *taskSpec) times() [6]namedMoment {
	return [...]namedMoment{
		{"release", t.release}, {"due", t.due}, {"deadline", t.deadline}, {"pinned", t.pinned},
		{"actual_start", t.actualStart}, {"actual_finish", t.actualFinish},
	}
}

type linkSpec struct {
	task string
	lag  int32
	kind LinkType
}

type resourceSpec struct {
	name             string
	meta             json.RawMessage
	capacity, weight Amount // or Unset
	windows          []windowSpec
	bytes            int // in the canonical form
}

type windowSpec struct {
	from, to moment
	capacity Amount
}

type calendarSpec struct {
	start    moment
	workdays weekdays // 0 when not given
	holidays []day    // sorted, each once
}
