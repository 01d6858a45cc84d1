package tuned

import (
	"context"
	"sync"

	"evenkeel/internal/engine/search/genetic"
	"evenkeel/internal/engine/stop"
)

// run is the search loop. Each thread takes a job and works on it. Finished jobs are
// merged in order, and each merge either ends the search or assigns one more job.
func (c *controller) run(ctx context.Context) stop.Reason {
	jobs, first := newPipeline(c.config), c.newBreeder()
	c.begin(first, jobs.jobs[0])
	if reason := c.stop(); reason != stop.Running {
		return reason
	}
	jobs.fill(c.assign, len(jobs.jobs))

	waiting, cancel := c.config.Limit.Context(ctx)
	defer cancel()
	jobs.onThreads(c.config.Threads, func(thread int) {
		breeder := sync.OnceValue(func() *genetic.Breeder { return c.newBreeder() }) // built on a core
		if thread == 0 {
			breeder = func() *genetic.Breeder { return first }
		}
		for j := jobs.take(); j != nil; j = jobs.take() {
			c.config.Cores.Use(waiting, func() { j.run(breeder()) })
			for finished := range jobs.finish(j) {
				c.merge(finished)
				if jobs.stopped = c.stop(); jobs.stopped == stop.Running {
					jobs.fill(c.assign, 1)
				}
			}
		}
	})

	// Time ran out, and order no longer matters: keep what the last jobs found.
	for jobs.stopped != stop.Converged && jobs.merged < jobs.taken {
		c.merge(jobs.oldest())
	}
	return jobs.stopped
}
