package tuned

import (
	"math"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// terrain is what every part of a search knows of the problem. It is read-only.
type terrain struct {
	*schedule.Problem
	config Config
	// active marks the objectives that have weight and can differ between schedules.
	active [front.Objectives]bool
	ideal  schedule.Score
	// stride is the mean duration, the natural size of a shift in time.
	stride int32
	// grains are, by resource, the smallest changes of use worth trying.
	grains []int64
	// work is, by resource, the units that all free tasks need times their durations.
	work []float64
	// levelled lists the resources whose ceiling can lower the imbalance.
	levelled []int
	// steps are, by objective, the size of a small change.
	steps [front.Objectives]float64
	open  []int64
	zeros []int32
	// timed says that windows, fixed tasks or targets make one period differ from another.
	timed bool

	kFlat, kSlip, kHalf, kLow, kHigh, kLag, kPush, kSwap                                 float64
	kMins, kBceil, kHceil, kBjust, kBack, kAgain, kDebels, kMinLen, kMaxLen, kAbs, kTour float64
	area                                                                                 []float32
	kNear, kCuts, kMut, kMreach, kChunk, kReach                                          int
}

func newTerrain(p *schedule.Problem, config Config) *terrain {
	t := &terrain{
		Problem: p, config: config, ideal: p.Ideal(), grains: make([]int64, len(p.Resources)),
		open: p.OpenCeilings(), zeros: make([]int32, len(p.Tasks)),
	}
	t.kSlip, t.kHalf, t.kLow, t.kHigh = knob("slip", 0.5), knob("half", 1), knob("low", 1)/-math.Log2(knob("q", 0.4)), knob("high", 0.3)/-math.Log2(knob("q", 0.4))
	schedule.SetCloseness(knob("q", 0.4))
	t.kMut, t.kMreach = int(knob("mut", 5)), int(knob("mreach", 20))
	t.kLag, t.kPush, t.kSwap = knob("lag", 0.2), knob("push", 0.25), knob("swap", 0.25)
	t.kChunk, t.kReach = int(knob("chunk", 12)), int(knob("reach", 40))
	t.kFlat = knob("flat", 0.1)
	t.timed = len(p.Targets) > 0
	var work, weight, weighted int64
	t.work = make([]float64, len(p.Resources))
	for _, task := range p.Free {
		work += int64(p.Tasks[task].Duration)
		weight += p.Tasks[task].Weight
		weighted += min(1, p.Tasks[task].Weight)
		for _, d := range p.Tasks[task].Demands {
			t.work[d.Resource] += float64(d.Units) * float64(p.Tasks[task].Duration)
		}
	}
	t.stride = int32(max(1, work/int64(max(1, len(p.Free)))))
	t.steps[front.Makespan] = 1
	t.steps[front.Tardiness] = float64(weight) / float64(max(1, weighted))
	for r := range p.Resources {
		resource := &p.Resources[r]
		t.timed = t.timed || len(resource.Steps) > 1
		t.grains[r] = 1 << resource.Coarse
		t.steps[front.Imbalance] += float64(resource.Cost*t.grains[r]) / float64(len(p.Resources))
		if resource.Cost > 0 && resource.MinCeiling < resource.MaxCeiling && config.Preference.Weights[front.Imbalance] > 0 && t.uses(Ceilings) {
			t.levelled = append(t.levelled, r)
		}
	}
	t.kBack, t.kDebels, t.kMinLen, t.kMaxLen = knob("back", 0.5), knob("debels", 0.5), knob("minlen", 0.1), knob("maxlen", 0.6)
	t.kCuts = int(knob("cuts", 8))
	t.kMins, t.kBceil, t.kHceil, t.kBjust = knob("mins", 0), knob("bceil", 0.3), knob("hceil", 0.1), knob("bjust", 0.7)
	for k, weight := range config.Preference.Weights {
		t.active[k] = weight > 0 && t.steps[k] > 0
	}
	return t
}

func (t *terrain) uses(c Component) bool { return t.config.Without&c == 0 }

// key is a score's place in the archive: its objectives without those of no weight.
func (t *terrain) key(s schedule.Score) front.Vector { return t.config.Preference.Active(s.Objectives) }

// delays reports whether waiting can improve a schedule. Else the serial scheme's
// earliest starts include a best one.
func (t *terrain) delays() bool { return (t.active[front.Imbalance] || t.Leads) && t.uses(Lags) }
