package profile

// Step gives a resource's capacity, and what fixed tasks take of it, from a period on.
type Step struct {
	From           int32
	Capacity, Used int64
}

// Top is the use up to which free tasks may fill the step under a ceiling.
func (s Step) Top(ceiling int64) int64 { return max(min(s.Capacity, ceiling), s.Used) }

// Room is what the step has for free tasks under a ceiling.
func (s Step) Room(ceiling int64) int64 { return s.Top(ceiling) - s.Used }
