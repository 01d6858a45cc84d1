package advise

import (
	"math"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// A search is no shorter than a budget's part in so many, nor than these.
const (
	shortestPart   = 200
	leastTime      = 2 * time.Millisecond
	leastSchedules = 25
)

// allowance shares out the effort of all searches, in nanoseconds. Under max_schedules it
// counts schedules instead, which keeps the clock out of every decision.
//
// Time in which the cores give way to events is not effort: were the baseline starved
// and a trial not, the change would get the credit. The ceiling still bounds the whole.
type allowance struct {
	total, least int64
	counts       bool
	schedules    int64
	// baselineEnds and stageEnds are shares of the whole.
	baselineEnds, stageEnds float64

	began    time.Time
	ceiling  time.Duration // 0 is none
	cores    *stop.Cores
	heldBack time.Duration // before it began
}

// newAllowance begins with the stage of the baseline.
func newAllowance(planner replan.Planner, model *project.Model) *allowance {
	options, baseline := planner.Options(model), max(leastBaseline, mostBaseline*min(1, float64(len(model.Tasks))/ampleTasks))
	budget, least := int64(options.Budget), int64(leastTime)
	if options.MaxSchedules > 0 {
		budget, least = options.MaxSchedules, leastSchedules
	}
	return &allowance{
		total: Budgets * budget, least: max(least, budget/shortestPart), counts: options.MaxSchedules > 0,
		baselineEnds: baseline, stageEnds: baseline,
		began: time.Now(), ceiling: Budgets * planner.Ceiling, cores: planner.Cores, heldBack: planner.Cores.HeldBack(),
	}
}

func (a *allowance) beginStage(ends float64) { a.stageEnds = a.baselineEnds + ends*(1-a.baselineEnds) }

func (a *allowance) spent() int64 {
	if a.counts {
		return a.schedules
	}
	return int64(time.Since(a.began) - (a.cores.HeldBack() - a.heldBack))
}

// left is the effort until the stage ends.
func (a *allowance) left() int64 { return int64(float64(a.total)*a.stageEnds) - a.spent() }

// share is the effort for one of so many searches that the stage has left to do.
func (a *allowance) share(searches int) int64 { return max(a.least, a.left()/int64(searches)) }

// underCeiling is how much longer the stage may take on the clock.
func (a *allowance) underCeiling() time.Duration {
	if a.ceiling == 0 {
		return math.MaxInt64
	}
	return time.Duration(float64(a.ceiling)*a.stageEnds) - time.Since(a.began)
}

// bound makes a planner's search end after an effort.
func (a *allowance) bound(planner *replan.Planner, effort int64) {
	options := &planner.Overrides
	if options.Budget, options.MaxSchedules = nil, nil; a.counts {
		options.MaxSchedules = new(max(effort, 1))
	} else {
		options.Budget = new(max(time.Duration(effort), time.Millisecond))
	}
	if a.ceiling > 0 {
		planner.Ceiling = max(a.underCeiling(), time.Millisecond)
	}
}
