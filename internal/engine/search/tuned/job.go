package tuned

import (
	"math/rand/v2"

	"evenkeel/internal/engine/search/anneal"
	"evenkeel/internal/engine/search/beam"
	"evenkeel/internal/engine/search/genetic"
	"evenkeel/internal/engine/search/relax"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/stop"
)

// job is about a millisecond of work. The same value is assigned again and again, and
// carries its random stream, its runs and its beam chain from one time to the next.
type job struct {
	space.Job
	annealing  anneal.Run
	chain      beam.Chain
	relaxation relax.Run
	// slot is its place in the pipeline, which decides whether it does beam searches or relaxation.
	slot int
	assignment
}

// assignment is what the controller decides anew each time.
type assignment struct {
	// step runs on a worker's thread until the job is spent.
	step func(*genetic.Breeder)
	// merged, if set, hears whether the job advanced the front.
	merged func(advanced bool)
	// island takes the children; without one, every island may.
	island *genetic.Island
	done   bool
}

func newJob(seed int64, slot int) *job {
	return &job{Job: space.Job{Rand: rand.New(rand.NewPCG(uint64(seed), uint64(slot)))}, slot: slot}
}

func (j *job) reset(meter stop.Meter, archive *space.Archive, end int32) {
	meter.Spent = 0
	j.Known.CopyKeys(archive.Rank, archive.Keys)
	j.Job, j.assignment = space.Job{Meter: meter, Rand: j.Rand, End: end, Known: j.Known}, assignment{}
}

func (j *job) run(b *genetic.Breeder) {
	for b.Begin(&j.Job); b.Affords(1); {
		j.step(b)
	}
}
