package tuned

import (
	"math"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// terrain is what every part of a search knows of the problem. It is read-only.
type terrain struct {
	*schedule.Problem
	config Config
	// active marks the objectives that have weight and can differ between schedules.
	active [pareto.Objectives]bool
	// steps are, by objective, the size of a small change.
	steps  point
	ideal  schedule.Score
	stride int32
	// work is, by resource, the units that the free tasks need times their durations.
	work []float64
	// levelled lists the resources whose ceiling can lower the imbalance.
	levelled []int
	// timed says that windows, fixed tasks or targets make one period differ from another.
	timed bool
	open  []int64
	zeros []int32
}

func newTerrain(p *schedule.Problem, config Config) *terrain {
	t := &terrain{
		Problem: p, config: config, ideal: p.Ideal(), stride: p.Stride(), work: make([]float64, len(p.Resources)),
		timed: len(p.Targets) > 0, open: p.OpenCeilings(), zeros: make([]int32, len(p.Tasks)),
	}
	var weight, weighted int64
	for _, task := range p.Free {
		weight += p.Tasks[task].Weight
		weighted += min(1, p.Tasks[task].Weight)
		for _, d := range p.Tasks[task].Demands {
			t.work[d.Resource] += float64(d.Units) * float64(p.Tasks[task].Duration)
		}
	}
	t.steps[pareto.Makespan] = 1
	t.steps[pareto.Tardiness] = float64(weight) / float64(max(1, weighted))
	levelling := config.Preference.Weights[pareto.Imbalance] > 0 && t.uses(Ceilings)
	for i := range p.Resources {
		r := &p.Resources[i]
		t.timed = t.timed || len(r.Steps) > 1
		if r.MaxCeiling > 0 {
			t.steps[pareto.Imbalance] += float64(r.Cost<<r.Coarse) / float64(len(p.Resources))
		}
		if levelling && r.Cost > 0 && r.MinCeiling < r.MaxCeiling {
			t.levelled = append(t.levelled, i)
		}
	}
	for k, weight := range config.Preference.Weights {
		t.active[k] = weight > 0 && t.steps[k] > 0
	}
	return t
}

func (t *terrain) uses(c Component) bool { return t.config.Without&c == 0 }

// key is a score's place in the archive: its objectives without those of no weight.
func (t *terrain) key(s schedule.Score) pareto.Vector {
	return t.config.Preference.Active(s.Objectives)
}

// delays reports whether waiting can improve a schedule. Otherwise some order's
// earliest starts are as good as any.
func (t *terrain) delays() bool { return (t.active[pareto.Imbalance] || t.Leads) && t.uses(Lags) }

// onlyActive zeroes the objectives that do not count.
func (t *terrain) onlyActive(p point) point {
	for k, active := range t.active {
		if !active {
			p[k] = 0
		}
	}
	return p
}

// judge sets how walks and herds see a plan. Whole units of imbalance hide progress, so
// both also count how long each resource stays near its lowest use. Herds count troughs
// half: bred plans start every task early, and annealing fills their troughs afterwards.
func (t *terrain) judge(plan *Plan) {
	plan.smoothed = pointOf(plan.Objectives)
	var troughs float64
	for i, level := range plan.Levels {
		r := &t.Resources[i]
		if troughs += float64(r.Cost * level.Low); t.uses(Smoothing) {
			plan.smoothed[pareto.Imbalance] += float64(r.Cost<<r.Coarse) * 0.3 * log2(level.NearLow+1)
		}
	}
	plan.bred = plan.smoothed
	plan.bred[pareto.Imbalance] += troughs / 2
}

// log2 is exact at powers of two and linear between them.
func log2(x int64) float64 { return float64(math.Float64bits(float64(x)))/(1<<52) - 1023 }
