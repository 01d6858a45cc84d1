package tuned

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"

	"evenkeel/internal/engine/stop"
)

// pipelineDepth is how many jobs are planned ahead. Under a bound on schedules it is
// fixed, since it decides which results each job sees.
const pipelineDepth = 8

// pipeline runs the director's jobs on several threads. Results are merged strictly
// in the order the jobs were planned, and each merge plans one new job, so the
// search is the same however many threads there are and however they are timed.
type pipeline struct {
	director *director
	jobs     []*job

	mu                     sync.Mutex
	changed                sync.Cond
	planned, taken, merged int
	stopped                stop.Reason
	failure                any
}

func newPipeline(d *director) *pipeline {
	depth := pipelineDepth
	if d.config.Limit.Schedules == 0 {
		depth = max(depth, 2*d.config.Threads)
	}
	p := &pipeline{director: d, jobs: make([]*job, depth)}
	p.changed.L = &p.mu
	for i := range p.jobs {
		p.jobs[i] = newJob(d.terrain, i)
	}
	return p
}

func (p *pipeline) run(ctx context.Context) stop.Reason {
	d := p.director
	first := newWorker(d.terrain)
	d.begin(first, p.jobs[0])
	if p.stopped = d.stop(ctx); p.stopped != stop.Running {
		return p.stopped
	}
	for range p.jobs {
		p.plan()
	}
	var helpers sync.WaitGroup
	for range min(d.config.Threads, len(p.jobs)) - 1 {
		helpers.Go(func() { p.work(ctx, nil) })
	}
	p.work(ctx, first)
	helpers.Wait()
	if p.failure != nil {
		panic(p.failure)
	}
	// Time ran out, and order no longer matters: keep what the last jobs found.
	for ; p.stopped != stop.Converged && p.merged < p.taken; p.merged++ {
		d.merge(p.jobs[p.merged%len(p.jobs)])
	}
	return p.stopped
}

func (p *pipeline) plan() {
	if p.director.plan(p.jobs[p.planned%len(p.jobs)]) {
		p.planned++
	}
}

func (p *pipeline) work(ctx context.Context, w *worker) {
	defer p.relayPanic()
	config := &p.director.config
	running, cancel := config.Limit.Context(ctx)
	defer cancel()
	for j := p.take(); j != nil; j = p.take() {
		if config.Cores.Acquire(running) {
			func() {
				defer config.Cores.Release()
				if w == nil {
					w = newWorker(p.director.terrain)
				}
				w.run(ctx, j)
			}()
		}
		p.finish(ctx, j)
	}
}

// relayPanic stops the search, so that run can panic on the caller's goroutine.
func (p *pipeline) relayPanic() {
	if failure := recover(); failure != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.failure, p.stopped = fmt.Sprintf("%v\n\n%s", failure, debug.Stack()), stop.Cancelled
		p.changed.Broadcast()
	}
}

// take waits for a job, and returns nil once the search has stopped.
func (p *pipeline) take() *job {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.stopped == stop.Running && p.taken == p.planned {
		p.changed.Wait()
	}
	if p.stopped != stop.Running {
		return nil
	}
	p.taken++
	return p.jobs[(p.taken-1)%len(p.jobs)]
}

func (p *pipeline) finish(ctx context.Context, j *job) {
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.changed.Broadcast()
	j.done = true
	for p.stopped == stop.Running && p.merged < p.taken && p.jobs[p.merged%len(p.jobs)].done {
		p.director.merge(p.jobs[p.merged%len(p.jobs)])
		p.merged++
		if p.stopped = p.director.stop(ctx); p.stopped == stop.Running {
			p.plan()
		}
	}
}
