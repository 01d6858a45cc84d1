package view

import "evenkeel/internal/format/worktime"

// Times are the working times that tasks and resources name by index. The first is all time.
type Times struct {
	Cycles []Cycle   `json:"cycles"`
	Sets   [][]Piece `json:"sets"`

	until  int
	sets   map[*worktime.Set]int
	cycles map[*worktime.Span]int
}

// Cycle is a pattern of work that repeats.
type Cycle struct {
	Length int      `json:"length"`
	Spans  [][2]int `json:"spans"`
}

// Piece is the period from which a cycle holds, the position in it at that period, and its index.
type Piece [3]int

func newTimes(until int) *Times {
	t := &Times{until: until, sets: map[*worktime.Set]int{}, cycles: map[*worktime.Span]int{}}
	t.index(nil)
	return t
}

func (t *Times) index(set *worktime.Set) int {
	if i, known := t.sets[set]; known {
		return i
	}
	var pieces []Piece
	for _, pattern := range set.Patterns(t.until) {
		pieces = append(pieces, Piece{pattern.From, pattern.Phase, t.cycle(pattern)})
	}
	t.sets[set], t.Sets = len(t.Sets), append(t.Sets, pieces)
	return t.sets[set]
}

func (t *Times) cycle(pattern worktime.Pattern) int {
	var shared *worktime.Span // patterns of one cycle share its spans
	if len(pattern.Spans) > 0 {
		shared = &pattern.Spans[0]
	}
	if _, known := t.cycles[shared]; !known {
		t.cycles[shared], t.Cycles = len(t.Cycles), append(t.Cycles, Cycle{pattern.Length, pairs(pattern.Spans)})
	}
	return t.cycles[shared]
}

func pairs(spans []worktime.Span) [][2]int {
	list := make([][2]int, len(spans))
	for i, span := range spans {
		list[i] = [2]int{span.From, span.To}
	}
	return list
}
