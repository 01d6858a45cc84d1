package consumer

import "context"

// Group is the consumer group on the events topic.
type Group interface {
	// Consume joins the group and calls serve once for each generation, one at a
	// time, also when no partition is assigned. The context of serve ends with the
	// generation or with ctx, and the member rejoins or leaves only after serve has
	// returned. Consume rides out outages, and returns when ctx has ended and the
	// member has left.
	Consume(ctx context.Context, serve func(context.Context, Assignment))
}

// Assignment is one generation's share of the events topic.
type Assignment struct {
	// Offsets holds each partition's committed offset; it is negative if there is none.
	Offsets map[int]int64
	// Commit stores the next offset to read for each partition, in one attempt.
	// It may be called until serve returns, even after the generation has ended.
	Commit func(ctx context.Context, offsets map[int]int64) error
}
