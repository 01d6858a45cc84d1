package consumer

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

const (
	// commitEvery spaces commits. A crash costs this much redelivery, and nothing else.
	commitEvery = 100 * time.Millisecond
	// commitShare is the part of Config.Drain that is kept for the last commit.
	commitShare = 5
)

// session is the work of one generation of the consumer group.
type session struct {
	*Service
	assignment  Assignment
	partitions  []*partition
	dispatcher  *dispatcher
	refinements *refinements
	committed   map[int]store.Position
}

func newSession(s *Service, assignment Assignment) *session {
	n := &session{Service: s, assignment: assignment, refinements: newRefinements(), committed: maps.Clone(assignment.Offsets)}
	for _, id := range slices.Sorted(maps.Keys(assignment.Offsets)) {
		n.partitions = append(n.partitions, newPartition(id, assignment.Offsets[id], s.config.QueueBytes/len(assignment.Offsets)))
	}
	n.dispatcher = newDispatcher(s.config.Workers, s.store.StoredBytes)
	return n
}

// run serves until generation ends. Batches under way are then finished, which is
// safe even if their partitions have moved on; events not yet begun are left to the next owner.
func (n *session) run(generation context.Context) {
	n.reporter.Logger.InfoContext(generation, "partitions assigned",
		"topic", n.config.EventsTopic, "partitions", slices.Sorted(maps.Keys(n.assignment.Offsets)))
	work, abandon := context.WithCancel(context.WithoutCancel(generation))
	defer abandon()
	n.dispatcher.work = func(t *turn) (int, error) { return n.take(work, generation, t) }

	var loops sync.WaitGroup
	for _, p := range n.partitions {
		loops.Go(func() { n.read(generation, p) })
	}
	loops.Go(func() {
		for retry.Pause(generation, commitEvery) {
			_ = n.retrier.Do(generation, "commit offsets", func() error { return n.commit(generation) }) // fails only when the generation ends
		}
	})
	loops.Go(func() { n.refine(work, generation) })
	<-generation.Done()

	lastCommit := n.config.Drain / commitShare
	defer time.AfterFunc(n.config.Drain-lastCommit, abandon).Stop()
	n.dispatcher.close()
	loops.Wait()
	n.commitLast(context.WithoutCancel(generation), lastCommit)
}

// commitLast tries twice, for a connection may have gone stale. A group that has
// moved on refuses it however often it is tried.
func (n *session) commitLast(ctx context.Context, within time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, within)
	defer cancel()
	if n.commit(ctx) == nil {
		return
	}
	if err := n.commit(ctx); err != nil {
		n.reporter.Logger.InfoContext(ctx, "the last offsets were not committed; the next owner will recognise their events", "error", err)
	}
}

// commit stores how far each partition is durable without a gap.
func (n *session) commit(ctx context.Context) error {
	moved := map[int]store.Position{}
	for _, p := range n.partitions {
		if position := p.durable(); position.Offset >= 0 && position != n.committed[p.id] {
			moved[p.id] = position
		}
	}
	if len(moved) == 0 {
		return nil
	}
	began := time.Now()
	err := n.assignment.Commit(ctx, moved)
	n.reporter.Telemetry.Committed(ctx, n.config.EventsTopic, time.Since(began), err)
	if err == nil {
		maps.Copy(n.committed, moved)
	}
	return err
}

func (n *session) ready() error {
	if err := n.dispatcher.held(); err != nil {
		return err
	}
	for _, p := range n.partitions {
		if still := p.stillFor(); still > n.config.StallAfter {
			return fmt.Errorf("partition %d has stood at offset %d for %s", p.id, p.durable().Offset, still.Round(time.Second))
		}
	}
	return nil
}
