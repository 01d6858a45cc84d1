package stability

import "math"

var (
	Hot, Cold   = 1.0, 0.1
	RoundLen    = 30.0
	Growth      = 1.5
	Patience    = 4.0
	Price0      = 1.0
	PriceRate   = 20.0
	Share       = 0.5
	RegretW     = 0.5
	Compound    = 0.2
	InsideShare = 0.3
	Restart     = 2.0
	Early       = 0.3
)

// anneal runs ever longer rounds, in turn from the repaired plan and from the
// best schedule, until several in a row find nothing calmer.
func (s *searcher) anneal(repaired *candidate) {
	length := RoundLen * float64(len(s.Problem.Free)+10)
	for round, idle := 0, 0; idle < int(Patience) && !s.done(); round++ {
		before := s.best.shift
		if round%int(Restart) == 0 {
			s.restart(repaired)
		} else {
			s.restart(s.bestWithGenes())
		}
		s.cool(s.clock.stage(int64(length), Share))
		if idle++; s.best.shift < before {
			idle = 0
		}
		length *= Growth
	}
}

// cool anneals on the shift plus a price for the excess. The price rises while
// the walk is outside the neighbourhood and falls while it is inside, which
// keeps it near the edge, where the calmest schedules are.
func (s *searcher) cool(round stage) {
	price := Price0 * float64(s.stride) * float64(len(s.Problem.Free))
	energy := func(c *candidate) float64 { return float64(c.shift) + price*c.excess + RegretW*c.regret }
	for last, progress := 0.0, 0.0; progress < 1 && !s.done(); last, progress = progress, round.progress() {
		if s.current.excess > 0 {
			price *= 1 + PriceRate*InsideShare*(progress-last)
		} else {
			price /= 1 + PriceRate*(1-InsideShare)*(progress-last)
		}
		temperature := float64(s.stride) * Hot * math.Pow(Cold/Hot, progress)
		s.try(s.pickMove())
		if energy(s.trial) <= energy(s.current)+temperature*s.rng.ExpFloat64() {
			s.accept()
		}
	}
}
