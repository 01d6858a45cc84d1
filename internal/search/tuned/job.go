package tuned

import (
	"math/rand/v2"

	"evenkeel/internal/schedule"
)

// job is a fraction of a millisecond of work. The same value is planned again and
// again, and carries its random stream and its walk from one time to the next.
type job struct {
	rng *rand.Rand
	// do is the work, repeated until quota schedules are spent.
	do           func(*worker)
	quota, spent int64
	done         bool

	seeds    []schedule.Genes
	parents  []*Plan
	herd     *herd
	standard standard
	// cutoff is the score that a child must reach to be worth handing back.
	cutoff   *Plan
	mirror   *schedule.Problem
	children []*Plan
	walk     walk
	harvest  harvest
}

func newJob(t *terrain, slot int) *job {
	return &job{rng: rand.New(rand.NewPCG(uint64(t.config.Seed), uint64(slot)))}
}
