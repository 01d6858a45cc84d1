package explain

import (
	"slices"
	"sort"
)

// chunkSize balances the steps walked inside a chunk against the chunks skipped.
const chunkSize = 64

// spare is a resource's unused capacity from now on, as a step function. The
// steps lie in chunks, so that a long range is changed or searched a chunk at a time.
type spare struct{ chunks []chunk }

type chunk struct {
	steps []step
	lift  int64 // added to every step's amount
	floor int64 // no step's amount is lower
}

type step struct {
	from   int32
	amount int64
}

func newSpare(levels []level) spare {
	var s spare
	for part := range slices.Chunk(levels, chunkSize/2) {
		c := chunk{steps: make([]step, len(part), len(part)+len(part)/2)}
		for i, level := range part {
			c.steps[i] = step{level.from, level.capacity - level.use}
		}
		c.tighten()
		s.chunks = append(s.chunks, c)
	}
	return s
}

func (c *chunk) tighten() {
	c.floor = c.steps[0].amount
	for _, step := range c.steps[1:] {
		c.floor = min(c.floor, step.amount)
	}
}

// find returns the chunk and the step that hold a period.
func (s *spare) find(period int32) (c, i int) {
	c = sort.Search(len(s.chunks), func(c int) bool { return s.chunks[c].steps[0].from > period }) - 1
	steps := s.chunks[c].steps
	return c, sort.Search(len(steps), func(i int) bool { return steps[i].from > period }) - 1
}

// roomUntil returns the first period of [from, to) that cannot spare the amount, or to.
func (s *spare) roomUntil(from, to int32, amount int64) int32 {
	for c, i := s.find(from); c < len(s.chunks) && s.chunks[c].steps[0].from < to; c, i = c+1, 0 {
		chunk := &s.chunks[c]
		if chunk.floor+chunk.lift >= amount {
			continue
		}
		for _, step := range chunk.steps[i:] {
			if step.from >= to {
				return to
			}
			if step.amount+chunk.lift < amount {
				return max(step.from, from)
			}
		}
		chunk.tighten()
	}
	return to
}

// add changes the spare capacity in [from, to).
func (s *spare) add(from, to int32, amount int64) {
	s.cut(to)
	for c, i := s.cut(from); c < len(s.chunks) && s.chunks[c].steps[0].from < to; c, i = c+1, 0 {
		chunk := &s.chunks[c]
		if i == 0 && chunk.steps[len(chunk.steps)-1].from < to {
			chunk.lift += amount
			continue
		}
		for ; i < len(chunk.steps) && chunk.steps[i].from < to; i++ {
			chunk.steps[i].amount += amount
			chunk.floor = min(chunk.floor, chunk.steps[i].amount)
		}
	}
}

// cut makes a step begin at a period, and returns its place.
func (s *spare) cut(period int32) (c, i int) {
	c, i = s.find(period)
	chunk := &s.chunks[c]
	if chunk.steps[i].from == period {
		return c, i
	}
	chunk.steps = slices.Insert(chunk.steps, i+1, step{period, chunk.steps[i].amount})
	if len(chunk.steps) <= chunkSize {
		return c, i + 1
	}
	upper := *chunk
	upper.steps, chunk.steps = slices.Clone(chunk.steps[chunkSize/2:]), chunk.steps[:chunkSize/2]
	s.chunks = slices.Insert(s.chunks, c+1, upper)
	return s.find(period)
}
