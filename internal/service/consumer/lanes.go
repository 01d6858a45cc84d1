package consumer

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/format/event"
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

// lanes queues deliveries by project, and gives the projects turns in the order
// in which they asked. A project has one turn at a time, and after it queues again
// behind the others. A project with nothing to do has no lane.
type lanes struct {
	workers     int
	storedBytes func(project string) int
	// work handles a turn, and says how many of its deliveries are durable. After an error the project is held.
	work func(*turn) (int, error)

	mu      sync.Mutex
	byKey   map[laneKey]*lane
	line    []*lane // lanes that wait for a worker
	holding map[*lane]error
	busy    int
	closed  bool
	turns   sync.WaitGroup
}

// laneKey is a project, or for records that are no events, their partition.
type laneKey struct {
	project   string
	partition *partition
}

type lane struct {
	key     laneKey
	waiting []*delivery
	// stride bounds the next batch. It shrinks when a turn could not take all it was given.
	stride int
}

// turn is a project's deliveries that a worker handles together.
type turn struct {
	lane       *lane
	deliveries []*delivery
	weight     int
}

func newLanes(workers int, storedBytes func(string) int) *lanes {
	return &lanes{workers: workers, storedBytes: storedBytes, byKey: map[laneKey]*lane{}, holding: map[*lane]error{}}
}

// add queues all deliveries before it starts any, so that those of one fetch share a search.
func (l *lanes) add(deliveries []*delivery) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, d := range deliveries {
		key := laneKey{project: d.event.Project}
		if d.unreadable != nil {
			key = laneKey{partition: d.from}
		}
		own := l.byKey[key]
		if own == nil {
			own = &lane{key: key, stride: maxBatchEvents}
			l.byKey[key], l.line = own, append(l.line, own)
		}
		own.waiting = append(own.waiting, d)
		d.from.queue(d.bytes())
	}
	l.dispatch()
}

func (l *lanes) dispatch() {
	for !l.closed && len(l.line) > 0 && l.busy < l.workers {
		t := l.nextTurn(l.line[0])
		if l.busy+t.weight > l.workers {
			return
		}
		l.line[0], l.line, l.busy = nil, l.line[1:], l.busy+t.weight
		t.deliveries = slices.Clone(t.deliveries)
		t.lane.waiting = slices.Delete(t.lane.waiting, 0, len(t.deliveries))
		for _, d := range t.deliveries {
			d.from.queue(-d.bytes())
		}
		l.turns.Go(func() {
			durable, err := l.work(t)
			l.finish(t, durable, err)
		})
	}
}

// nextTurn says what a lane's turn would be. A close ends it, for that has a message of its own.
func (l *lanes) nextTurn(own *lane) *turn {
	count, bytes := 0, 0
	for _, d := range own.waiting[:min(len(own.waiting), own.stride)] {
		if count > 0 && bytes+d.bytes() > maxBatchBytes {
			break
		}
		count, bytes = count+1, bytes+d.bytes()
		if d.unreadable == nil && d.event.Type == event.ProjectClosed {
			break
		}
	}
	weight := 1 + l.storedBytes(own.key.project)/storedBytesPerWorker + bytes/eventBytesPerWorker
	// However large a project is, it leaves places for others.
	return &turn{lane: own, deliveries: own.waiting[:count], weight: min(weight, max(l.workers/2, 1))}
}

func (l *lanes) finish(t *turn, durable int, err error) {
	for _, d := range t.deliveries[:durable] {
		d.from.done(d)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	own, left := t.lane, t.deliveries[durable:]
	for _, d := range left {
		d.from.queue(d.bytes())
	}
	own.waiting = slices.Insert(own.waiting, 0, left...)
	own.stride = min(2*own.stride, maxBatchEvents)
	if len(left) > 0 {
		own.stride = max(2*durable, 1)
	}
	l.busy -= t.weight
	delete(l.holding, own)
	switch {
	case err != nil:
		l.hold(own, err)
	case len(own.waiting) > 0:
		l.line = append(l.line, own)
	default:
		delete(l.byKey, own.key)
	}
	l.dispatch()
}

func (l *lanes) hold(own *lane, err error) {
	l.holding[own] = err
	time.AfterFunc(holdFor, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.line = append(l.line, own)
		l.dispatch()
	})
}

// held says why some project's events cannot be handled, or nil.
func (l *lanes) held() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	for own, err := range l.holding {
		return fmt.Errorf("the events of project %q wait: %w", own.key.project, err)
	}
	return nil
}

// pressureOn says what waits for a turn to end.
func (l *lanes) pressureOn(t *turn) pressure {
	l.mu.Lock()
	defer l.mu.Unlock()
	return pressure{events: len(t.lane.waiting), projects: len(l.line), workers: l.workers}
}

// close starts no more turns, and waits for those under way.
func (l *lanes) close() {
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	l.turns.Wait()
}
