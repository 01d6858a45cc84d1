package tuned

import (
	"math/rand/v2"

	"evenkeel/internal/engine/schedule"
)

// job is about a millisecond of work. The same value is planned again and again,
// and carries its random stream, its walk and its chain from one time to the next.
type job struct {
	rng     *rand.Rand
	walk    walk
	chain   chain
	harvest harvest
	// chained says that the job is one of those that do beam searches.
	chained bool
	orders
}

// orders are what the director sets anew each time, and what comes back.
type orders struct {
	// do is the work, repeated until quota schedules are spent or it is over.
	do                  func(*worker)
	quota, spent        int64
	over, done          bool
	walking, rebuilding bool

	seeds   []schedule.Genes
	parents []*Plan
	proof   *proof
	// end is the makespan from which backward passes start.
	end int32
	// noise is how far fresh orders stray from their priority rule, from 0 to 1.
	noise float64
	// herd takes the children; without one, every herd may. Workers do not read it, but
	// standard and cutoff, the plan that a child must equal to be worth handing back.
	herd     *herd
	standard standard
	cutoff   *Plan
	children []*Plan
}

func newJob(t *terrain, slot int) *job {
	return &job{rng: rand.New(rand.NewPCG(uint64(t.config.Seed), uint64(slot))), chained: slot%pipelineDepth == 0}
}
