package simulate

import "evenkeel/internal/format/plan"

// Summary says how an execution went.
type Summary struct {
	Planned  Outcome `json:"planned"`  // by the first plan
	Realised Outcome `json:"realised"` // by the last, which is all facts once the work is done
	Finished int     `json:"finished"` // tasks, during the run
	Blocked  int     `json:"blocked"`  // tasks that could never start

	Overruns int `json:"overruns"`
	Early    int `json:"early_finishes"`
	Reworks  int `json:"reworks"`
	Outages  int `json:"outages"`

	Plans     int `json:"plans"`
	CalmPlans int `json:"calm_plans"` // those after the first that moved nothing
	Moves     int `json:"moves"`      // tasks moved, summed over the plans
	Shift     int `json:"shift"`      // periods by which they moved
}

// Outcome holds the objectives that still mean something when a project is over.
type Outcome struct {
	Makespan  float64 `json:"makespan"`
	Tardiness float64 `json:"tardiness"`
}

func (s *Summary) count(p *plan.Plan) {
	// A plan's numbers are well formed, or it would not have been decoded.
	s.Realised.Makespan, _ = p.Objectives.Makespan.Float64()
	s.Realised.Tardiness, _ = p.Objectives.Tardiness.Float64()
	s.Blocked = len(p.Blocked)
	if s.Plans++; s.Plans == 1 {
		s.Planned = s.Realised
		return
	}
	if len(p.Moved) == 0 {
		s.CalmPlans++
	}
	s.Moves += len(p.Moved)
	for _, move := range p.Moved {
		s.Shift += max(move.To-move.From, move.From-move.To)
	}
}
