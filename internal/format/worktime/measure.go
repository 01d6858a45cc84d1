package worktime

func (s *Set) tail() *piece { return &s.all()[len(s.all())-1] }

// Endless reports whether the set has room for any amount of work.
func (s *Set) Endless() bool { return s.tail().cycle != off }

// Steady is the period from which the set only repeats itself.
func (s *Set) Steady() int { return int(s.tail().from) }

// Pieces measures what the set costs to keep.
func (s *Set) Pieces() int { return len(s.all()) }

// Longest is the most time that work can take once the set is steady, the wait for
// its first period included. Without such work it is 0.
func (s *Set) Longest(work int) (longest int) {
	c := s.tail().cycle
	for _, span := range c.spans {
		longest = max(longest, c.reach(c.before(span.To)+max(work, 1))-span.To)
	}
	if c == on {
		return work
	}
	return longest
}

// Stretches estimates into how many stretches the set cuts so much work.
func (s *Set) Stretches(work int) int {
	if c := s.tail(); c.length > 1 {
		return 1 + work*len(c.spans)/c.total
	}
	return min(work, s.Pieces())
}

// Grain is a common divisor of all the periods at which work begins or ends; 0 if there are none.
func (s *Set) Grain() (grain int) {
	var seen *cycle
	for _, p := range s.all() {
		if grain = GCD(GCD(grain, int(p.from)), int(p.phase)); p.length > 1 && p.cycle != seen {
			seen, grain = p.cycle, GCD(grain, p.length)
			for _, span := range p.spans {
				grain = GCD(GCD(grain, span.From), span.To)
			}
		}
	}
	return grain
}

// GCD is the greatest common divisor, whatever the signs. That of a and 0 is a's size.
func GCD[T ~int | ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Pattern is a stretch of a set, for those who draw it: from From until the next pattern,
// a period t is worked if (t - From + Phase) modulo Length lies in one of the Spans.
type Pattern struct {
	From, Phase, Length int
	Spans               []Span
}

// Patterns describes the set before a period.
func (s *Set) Patterns(until int) (patterns []Pattern) {
	for _, p := range s.all()[:at(s.all(), until)+1] {
		patterns = append(patterns, Pattern{int(p.from), int(p.phase), p.length, p.spans})
	}
	return patterns
}
