package consumer

import (
	"context"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"evenkeel/internal/engine/replan"
)

// maxRefinements bounds the projects that wait. One more takes the place of the one that has waited longest.
const maxRefinements = 4096

// refinements lines up the projects whose plans are due more searching. They get one
// slice at a time, first come first served, and then queue again behind the others.
type refinements struct {
	mu      sync.Mutex
	line    *simplelru.LRU[string, *replan.Refinement]
	offered chan struct{}
	running *refinement
}

// refinement is a project's turn at a slice.
type refinement struct {
	project    string
	due        replan.Refinement
	shared     bool // others wait
	interrupt  func()
	population chan []byte // has the slice's as soon as its search ends
}

func newRefinements() *refinements {
	line, _ := simplelru.NewLRU[string, *replan.Refinement](maxRefinements, nil) // fails only for a size below 1
	return &refinements{line: line, offered: make(chan struct{}, 1)}
}

// offer puts what a new plan is due in the place of what the last one was.
func (q *refinements) offer(project string, due replan.Refinement) {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch waiting, known := q.line.Peek(project); {
	case due.Left == 0:
		q.line.Remove(project)
	case known:
		*waiting = due
	default:
		q.line.Add(project, &due)
		select {
		case q.offered <- struct{}{}:
		default:
		}
	}
}

// serve gives the first project its turn, under a context that the project's next event ends.
// What the slice leaves queues again, unless a newer plan's refinement is in line by then.
func (q *refinements) serve(ctx context.Context, slice func(context.Context, *refinement) replan.Refinement) {
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	q.mu.Lock()
	defer q.mu.Unlock()
	project, due, found := q.line.RemoveOldest()
	if !found {
		return
	}
	r := &refinement{project: project, due: *due, shared: q.line.Len() > 0, interrupt: interrupt, population: make(chan []byte, 1)}
	q.running = r
	q.mu.Unlock()
	left := slice(ctx, r)
	close(r.population)
	q.mu.Lock()
	if q.running = nil; left.Left > 0 && !q.line.Contains(project) {
		q.line.Add(project, &left)
	}
}

// handover interrupts the running slice if it is the project's, and gives the way to its population, or else nil.
func (q *refinements) handover(project string) <-chan []byte {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.running == nil || q.running.project != project {
		return nil
	}
	q.running.interrupt()
	return q.running.population
}

func (q *refinements) len() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.line.Len()
}
