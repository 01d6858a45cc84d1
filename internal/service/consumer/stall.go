package consumer

import (
	"fmt"
	"time"

	"evenkeel/internal/service/store"
)

const (
	// A call to Kafka that takes slowAfter has stalled, and its turn gives up its places.
	slowAfter = 250 * time.Millisecond
	// abandonAfter is how long the end of a generation waits for a stalled call.
	abandonAfter = 2 * time.Second
	// A partition is congested while its stalled turns weigh one in congestedShare of
	// the places. No more work begins for it, as each stalled turn keeps a project in memory.
	congestedShare = 4
)

// congestedError ends a turn that is to go on once a partition answers again.
type congestedError struct{ store.Partition }

func (e congestedError) Error() string {
	return fmt.Sprintf("other projects are waiting for %s/%d", e.Topic, e.ID)
}

// stall is what waits for one partition of the state, plan or rejection topic.
type stall struct {
	weight int      // of the turns whose calls have stalled
	queues []*queue // of the projects that have not begun
}

// await makes a turn's call to a partition. While that stalls, other projects have the turn's places.
func (p *dispatcher) await(t *turn, on store.Partition, call func() error) error {
	returned, resumed := make(chan struct{}), make(chan struct{})
	slow := time.AfterFunc(slowAfter, func() {
		defer close(resumed)
		p.shift(on, t.weight)
		defer p.shift(on, -t.weight)
		select {
		case <-returned:
			return
		case <-p.closing:
		}
		defer time.AfterFunc(abandonAfter, t.abandon).Stop()
		<-returned
	})
	defer func() {
		if close(returned); !slow.Stop() {
			<-resumed
		}
	}()
	return call()
}

// shift moves weight from the places to a stall. It goes back whether or not places are free, so that work that is nearly done ends.
func (p *dispatcher) shift(on store.Partition, weight int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.stalls[on]
	s.weight += weight
	p.stalls[on], p.busy = s, p.busy-weight
	if !p.congested(on) {
		p.line, p.stalls[on] = append(s.queues, p.line...), stall{weight: s.weight}
	}
	p.dispatch()
}

func (p *dispatcher) congested(on store.Partition) bool {
	return p.stalls[on].weight >= max(p.workers/congestedShare, 1)
}

// admit fails with a congestedError unless work may begin for all the partitions.
func (p *dispatcher) admit(partitions ...store.Partition) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, on := range partitions {
		if p.congested(on) {
			return congestedError{on}
		}
	}
	return nil
}

// postpone has a queue wait for a partition, out of the line.
func (p *dispatcher) postpone(own *queue, on store.Partition) {
	if !p.congested(on) {
		p.line = append(p.line, own)
		return
	}
	s := p.stalls[on]
	s.queues = append(s.queues, own)
	p.stalls[on] = s
}
