package stability

import (
	"evenkeel/internal/engine/search/anneal"
	"evenkeel/internal/engine/stop"
)

// These were tuned on replans from simulated executions. The optimum is flat.
const (
	// Temperatures are in typical task durations.
	firstTemperature = 0.5
	lastTemperature  = 0.1

	firstRoundPerTask = 10  // schedules
	roundGrowth       = 1.5 // from each round to the next
	roundShare        = 0.5 // the most that a round takes of the budget that is left
	repairEvery       = 3   // rounds; those between begin at the best schedule
	patience          = 6   // rounds without gain that end the search

	firstPenalty = 2  // of a whole span of excess, in moves of every task by a typical duration
	penaltyRate  = 12 // a round spent on one side changes the penalty by e to this power
	// regretPenalty is below one period for a span, so that it only decides between equal shifts.
	regretPenalty = 0.5
)

// anneal runs ever longer rounds until several in a row find nothing calmer. Some
// work their way in from the repaired plan, the others out from the best schedule.
func (s *searcher) anneal(repaired *candidate) {
	length := float64(firstRoundPerTask * (len(s.Problem.Free) + 10))
	for round, idle := 0, 0; idle < patience && !s.done(); round++ {
		before := s.best.shift
		if round%repairEvery == 0 {
			s.restart(repaired)
		} else {
			s.restart(s.bestWithGenes())
		}
		s.cool(s.meter.Phase(int64(length), roundShare))
		if idle++; s.best.shift < before {
			idle = 0
		}
		length *= roundGrowth
	}
}

// cool anneals on the shift plus a penalty on the excess. The penalty rises while
// the run is outside the neighbourhood and falls while it is inside, which
// keeps it near the edge, where the calmest schedules are.
func (s *searcher) cool(round stop.Phase) {
	penalty := firstPenalty * float64(s.meanDuration) * float64(len(s.Problem.Free))
	energy := func(c *candidate) float64 { return float64(c.shift) + penalty*c.excess + regretPenalty*c.regret }
	for last, progress := 0.0, 0.0; progress < 1 && !s.done(); last, progress = progress, round.Progress() {
		if change := 1 + penaltyRate*(progress-last); s.current.excess > 0 {
			penalty *= change
		} else {
			penalty /= change
		}
		// A round too short to undo what heat does to a large project stays cold.
		warmth := min(1, float64(round.Spent())/max(progress, 1e-9)/float64(firstRoundPerTask*len(s.Problem.Free)))
		temperature := warmth * float64(s.meanDuration) * anneal.Cool(firstTemperature, lastTemperature, progress)
		s.try(s.pickMove())
		if anneal.Accepts(s.rng, energy(s.trial)-energy(s.current), temperature) {
			s.accept()
		}
	}
}
