package consumer

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/service/store"
)

const (
	maxBatchEvents = 1000
	maxBatchBytes  = 4 << 20
	// A project takes one more worker's place for each so many bytes of stored state, and of events.
	storedBytesPerWorker = 64 << 10
	eventBytesPerWorker  = 512 << 10
	// holdFor is how long a project that cannot be handled waits for its next try.
	holdFor = 2 * time.Second
)

// dispatcher queues deliveries by project, and gives the projects turns in the order
// in which they asked. A project has one turn at a time, and after it queues again
// behind the others. A project with nothing to do has no queue.
type dispatcher struct {
	workers     int
	storedBytes func(project string) int
	// work handles a turn, and says how many of its deliveries are durable. After an error the project waits.
	work func(*turn) (int, error)

	mu      sync.Mutex
	byKey   map[queueKey]*queue
	line    []*queue // queues that wait for a worker
	holding map[*queue]error
	stalls  map[store.Partition]stall
	busy    int
	closing chan struct{}
	turns   sync.WaitGroup
}

// queueKey is a project, or for records that are no events, their partition.
type queueKey struct {
	project   string
	partition *partition
}

type queue struct {
	key     queueKey
	waiting []*delivery
	// batchSize bounds the next batch. It shrinks when a turn could not take all it was given.
	batchSize int
}

// turn is a project's deliveries that a worker handles together.
type turn struct {
	queue      *queue
	deliveries []*delivery
	weight     int
	abandon    func() // ends its work
}

func newDispatcher(workers int, storedBytes func(string) int) *dispatcher {
	return &dispatcher{
		workers: workers, storedBytes: storedBytes, closing: make(chan struct{}),
		byKey: map[queueKey]*queue{}, holding: map[*queue]error{}, stalls: map[store.Partition]stall{},
	}
}

// add queues all deliveries before it starts any, so that those of one fetch share a search.
func (p *dispatcher) add(deliveries []*delivery) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, d := range deliveries {
		key := queueKey{project: d.event.Project}
		if d.unreadable != nil {
			key = queueKey{partition: d.from}
		}
		own := p.byKey[key]
		if own == nil {
			own = &queue{key: key, batchSize: maxBatchEvents}
			p.byKey[key], p.line = own, append(p.line, own)
		}
		own.waiting = append(own.waiting, d)
		d.from.queue(d.bytes())
	}
	p.dispatch()
}

func (p *dispatcher) closed() bool {
	select {
	case <-p.closing:
		return true
	default:
		return false
	}
}

func (p *dispatcher) dispatch() {
	for len(p.line) > 0 && p.busy < p.workers && !p.closed() {
		t := p.nextTurn(p.line[0])
		if p.busy+t.weight > p.workers {
			return
		}
		p.line[0], p.line, p.busy = nil, p.line[1:], p.busy+t.weight
		t.deliveries = slices.Clone(t.deliveries)
		t.queue.waiting = slices.Delete(t.queue.waiting, 0, len(t.deliveries))
		for _, d := range t.deliveries {
			d.from.queue(-d.bytes())
		}
		p.turns.Go(func() {
			durable, err := p.work(t)
			p.finish(t, durable, err)
		})
	}
}

// interject gives work a turn without deliveries, for which the project's next events wait.
// It does nothing if some are there already or no more turns may start.
func (p *dispatcher) interject(project string, work func(*turn)) {
	t := &turn{queue: &queue{key: queueKey{project: project}, batchSize: maxBatchEvents}, weight: 1}
	p.mu.Lock()
	free := p.byKey[t.queue.key] == nil && !p.closed()
	if free {
		p.byKey[t.queue.key], p.busy = t.queue, p.busy+t.weight
	}
	p.mu.Unlock()
	if free {
		defer p.finish(t, 0, nil)
		work(t)
	}
}

// working reports whether any turn is under way, other than one that has stalled.
func (p *dispatcher) working() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.busy > 0
}

// nextTurn says what a queue's turn would be. A close or an adoption ends it, for that has a message of its own.
func (p *dispatcher) nextTurn(own *queue) *turn {
	count, bytes := 0, 0
	for _, d := range own.waiting[:min(len(own.waiting), own.batchSize)] {
		if count > 0 && bytes+d.bytes() > maxBatchBytes {
			break
		}
		count, bytes = count+1, bytes+d.bytes()
		if d.unreadable == nil && d.event.Type.EndsBatch() {
			break
		}
	}
	weight := 1 + p.storedBytes(own.key.project)/storedBytesPerWorker + bytes/eventBytesPerWorker
	// However large a project is, it leaves places for others.
	return &turn{queue: own, deliveries: own.waiting[:count], weight: min(weight, max(p.workers/2, 1))}
}

func (p *dispatcher) finish(t *turn, durable int, err error) {
	for _, d := range t.deliveries[:durable] {
		d.from.done(d)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	own, left := t.queue, t.deliveries[durable:]
	for _, d := range left {
		d.from.queue(d.bytes())
	}
	own.waiting = slices.Insert(own.waiting, 0, left...)
	p.busy -= t.weight
	defer p.dispatch()
	if congested, ok := errors.AsType[congestedError](err); ok {
		p.postpone(own, congested.Partition)
		return
	}
	own.batchSize = min(2*own.batchSize, maxBatchEvents)
	if len(left) > 0 {
		own.batchSize = max(2*durable, 1)
	}
	delete(p.holding, own)
	switch {
	case err != nil:
		p.hold(own, err)
	case len(own.waiting) > 0:
		p.line = append(p.line, own)
	default:
		delete(p.byKey, own.key)
	}
}

func (p *dispatcher) hold(own *queue, err error) {
	p.holding[own] = err
	time.AfterFunc(holdFor, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.line = append(p.line, own)
		p.dispatch()
	})
}

// held says why some project's events cannot be handled, or nil.
func (p *dispatcher) held() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for own, err := range p.holding {
		return fmt.Errorf("the events of project %q wait: %w", own.key.project, err)
	}
	return nil
}

// pressureOn says what waits for a turn to end.
func (p *dispatcher) pressureOn(t *turn) pressure {
	p.mu.Lock()
	defer p.mu.Unlock()
	return pressure{events: len(t.queue.waiting), projects: len(p.line), workers: p.workers}
}

// close starts no more turns, and waits for those under way.
func (p *dispatcher) close() {
	p.mu.Lock()
	close(p.closing)
	p.mu.Unlock()
	p.turns.Wait()
}
