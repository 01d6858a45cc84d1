package consumer

import (
	"container/list"
	"context"
	"sync"
	"time"

	"evenkeel/internal/service/store"
)

// partition keeps the books of one assigned partition: what is not durable yet, and how much of it waits.
type partition struct {
	id, queueLimit int
	room           chan struct{} // signalled when the queue has shrunk

	mu      sync.Mutex
	pending list.List // of the positions before records, in order; a durable one is removed at once
	next    store.Position
	end     int64
	queued  int
	moved   time.Time // when the first pending offset last changed
}

func newPartition(id int, committed store.Position, queueLimit int) *partition {
	return &partition{id: id, queueLimit: max(queueLimit, 1), next: committed, end: committed.Offset, room: make(chan struct{}, 1)}
}

// fetched enters deliveries in the books, and moves the position on.
func (p *partition) fetched(deliveries []*delivery, fetched store.Fetched) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pending.Len() == 0 {
		p.moved = time.Now()
	}
	if p.next.Offset < 0 && len(deliveries) > 0 {
		p.next = store.Position{Offset: deliveries[0].record.Offset, Origin: store.Origin{TopicID: fetched.Next.TopicID}}
	}
	for i, d := range deliveries {
		d.from, d.pending, d.origin = p, p.pending.PushBack(p.next), fetched.After[i].Origin
		p.next = fetched.After[i]
	}
	p.next, p.end = fetched.Next, fetched.End
}

func (p *partition) setEnd(end int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.end = end
}

func (p *partition) done(d *delivery) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pending.Front() == d.pending {
		p.moved = time.Now()
	}
	p.pending.Remove(d.pending)
}

// durable is the position before which everything is durable. Its offset is negative until the start is known.
func (p *partition) durable() store.Position {
	p.mu.Lock()
	defer p.mu.Unlock()
	if first := p.pending.Front(); first != nil {
		return first.Value.(store.Position)
	}
	return p.next
}

func (p *partition) position() store.Position {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.next
}

func (p *partition) consumerLag() int64 {
	durable := p.durable().Offset
	p.mu.Lock()
	defer p.mu.Unlock()
	return max(p.end-max(durable, 0), 0)
}

// stillFor is how long the first pending record has been the first.
func (p *partition) stillFor() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pending.Len() == 0 {
		return 0
	}
	return time.Since(p.moved)
}

// queue counts bytes that begin to wait for a worker, or with a negative number stop waiting.
func (p *partition) queue(bytes int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.queued += bytes; bytes < 0 && p.queued < p.queueLimit {
		select {
		case p.room <- struct{}{}:
		default:
		}
	}
}

func (p *partition) queuedBytes() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.queued
}

// awaitRoom reports whether the queue got below its limit in time.
func (p *partition) awaitRoom(ctx context.Context, within time.Duration) bool {
	timeout := time.After(within)
	for p.queuedBytes() >= p.queueLimit {
		select {
		case <-p.room:
		case <-timeout:
			return false
		case <-ctx.Done():
			return false
		}
	}
	return true
}
