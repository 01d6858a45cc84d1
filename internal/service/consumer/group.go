package consumer

import (
	"context"

	"evenkeel/internal/service/store"
)

// Group is the consumer group on the events topic.
type Group interface {
	// Consume joins the group and calls serve once for each generation, one at a
	// time, also when no partition is assigned. The context of serve ends with the
	// generation or with ctx, and the member rejoins or leaves only after serve has
	// returned. Consume rides out outages, and returns when ctx has ended and the
	// member has left.
	Consume(ctx context.Context, serve func(context.Context, Assignment))
	// Waiting says why the member has been failing to join, or nil.
	Waiting() error
}

// Assignment is one generation's share of the events topic.
type Assignment struct {
	// Offsets holds each partition's committed position; its offset is negative if there is none.
	Offsets map[int]store.Position
	// Partitions counts the topic's partitions, assigned or not.
	Partitions int
	// Commit stores the position to read from for each partition, in one attempt.
	// It may be called until serve returns, even after the generation has ended.
	Commit func(ctx context.Context, offsets map[int]store.Position) error
}

// hasPlans shares out the plan topic as the events topic is. The owner of partition 0 has any that it has more.
func (a Assignment) hasPlans(partition int) bool {
	_, own := a.Offsets[partition]
	_, first := a.Offsets[0]
	return own || first && partition >= a.Partitions
}
