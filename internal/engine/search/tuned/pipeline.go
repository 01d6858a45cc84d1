package tuned

import (
	"fmt"
	"iter"
	"runtime/debug"
	"sync"

	"evenkeel/internal/engine/stop"
)

// pipelineDepth is how many jobs are assigned ahead. Under a bound on schedules it is
// fixed, since it decides which results each job sees.
const pipelineDepth = 8

// pipeline hands jobs to several threads, and gives them back strictly in the order in
// which they were assigned. So a search is the same however its threads are timed.
type pipeline struct {
	jobs []*job // a ring

	mu                      sync.Mutex
	changed                 sync.Cond
	assigned, taken, merged int
	stopped                 stop.Reason
	failure                 any
}

func newPipeline(config Config) *pipeline {
	depth := pipelineDepth
	if config.Limit.Schedules == 0 {
		depth = max(depth, 2*config.Threads)
	}
	p := &pipeline{jobs: make([]*job, depth)}
	p.changed.L = &p.mu
	for i := range p.jobs {
		p.jobs[i] = newJob(config.Seed, i)
	}
	return p
}

// fill has jobs assigned to so many free places.
func (p *pipeline) fill(assign func(*job) bool, places int) {
	for range places {
		if assign(p.jobs[p.assigned%len(p.jobs)]) {
			p.assigned++
		}
	}
}

// take waits for a job, and returns nil once the search has stopped.
func (p *pipeline) take() *job {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.stopped == stop.Running && p.taken == p.assigned {
		p.changed.Wait()
	}
	if p.stopped != stop.Running {
		return nil
	}
	p.taken++
	return p.jobs[(p.taken-1)%len(p.jobs)]
}

// finish marks a job as done, and yields those whose turn has come, to one thread at a time.
func (p *pipeline) finish(j *job) iter.Seq[*job] {
	return func(yield func(*job) bool) {
		p.mu.Lock()
		defer p.mu.Unlock()
		defer p.changed.Broadcast()
		for j.done = true; p.stopped == stop.Running && p.merged < p.taken && p.jobs[p.merged%len(p.jobs)].done; {
			if !yield(p.oldest()) {
				return
			}
		}
	}
}

// oldest takes the next job to merge out of the ring.
func (p *pipeline) oldest() *job {
	p.merged++
	return p.jobs[(p.merged-1)%len(p.jobs)]
}

// onThreads runs work side by side, and panics on the caller's goroutine if any of them does.
func (p *pipeline) onThreads(threads int, work func(thread int)) {
	var helpers sync.WaitGroup
	for thread := 1; thread < min(threads, len(p.jobs)); thread++ {
		helpers.Go(func() { p.contain(work, thread) })
	}
	p.contain(work, 0)
	if helpers.Wait(); p.failure != nil {
		panic(p.failure)
	}
}

func (p *pipeline) contain(work func(int), thread int) {
	defer func() {
		if failure := recover(); failure != nil {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.failure, p.stopped = fmt.Sprintf("%v\n\n%s", failure, debug.Stack()), stop.Cancelled
			p.changed.Broadcast()
		}
	}()
	work(thread)
}
