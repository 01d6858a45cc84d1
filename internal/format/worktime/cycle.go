package worktime

import "slices"

// cycle is a pattern of work that repeats.
type cycle struct {
	length, total int
	spans         []Span // in order, apart from each other, within [0, length)
	sums          []int  // the work before each span
}

// Every cycle that is all work, or none, is one of these.
var (
	on  = &cycle{length: 1, total: 1, spans: []Span{{0, 1}}, sums: []int{0}}
	off = &cycle{length: 1}
)

func newCycle(length int, spans []Span) *cycle {
	c := &cycle{length: length, spans: Merge(spans)}
	for _, span := range c.spans {
		c.sums = append(c.sums, c.total)
		c.total += span.To - span.From
	}
	switch c.total {
	case 0:
		return off
	case length:
		return on
	}
	return c
}

func (c *cycle) equal(other *cycle) bool {
	return c == other || c.length == other.length && slices.Equal(c.spans, other.spans)
}

// before counts the work before a position, which may lie many rounds on.
func (c *cycle) before(position int) int {
	if c.length == 1 {
		return position * c.total
	}
	rounds, rest := divide(position, c.length)
	i := 0
	for high := len(c.spans); high-i > 1; {
		if middle := (i + high) / 2; c.spans[middle].From <= rest {
			i = middle
		} else {
			high = middle
		}
	}
	return rounds*c.total + c.sums[i] + max(0, min(rest, c.spans[i].To)-c.spans[i].From)
}

// reach is the first position with so much work before it, which is at least 1.
func (c *cycle) reach(work int) int {
	if c.length == 1 {
		return work
	}
	rounds, rest := divide(work-1, c.total)
	i, _ := slices.BinarySearch(c.sums, rest+1)
	return rounds*c.length + c.spans[i-1].From + rest + 1 - c.sums[i-1]
}

// divide works in 32 bits, which hold every time and take a fraction as long.
func divide(a, b int) (quotient, rest int) {
	quotient = int(uint32(a) / uint32(b))
	return quotient, a - quotient*b
}

// mapped returns the cycle of another length whose spans are the images of these.
func (c *cycle) mapped(length int, image func(Span) Span) *cycle {
	if c.length == 1 {
		return c
	}
	spans := make([]Span, len(c.spans))
	for i, span := range c.spans {
		spans[i] = image(span)
	}
	return newCycle(length, spans)
}

// Merge sorts spans in place, and joins those that touch. Empty ones go.
func Merge(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return a.From - b.From })
	merged := spans[:0]
	for _, span := range spans {
		if last := len(merged) - 1; last >= 0 && span.From <= merged[last].To {
			merged[last].To = max(merged[last].To, span.To)
		} else if span.From < span.To {
			merged = append(merged, span)
		}
	}
	return merged
}
