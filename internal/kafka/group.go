package kafka

import (
	"context"
	"errors"
	"fmt"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service"
)

const (
	// rebalanceTimeout is how long the group waits for a member to rejoin. A
	// member sends no heartbeats while it drains, so the session ends sooner.
	rebalanceTimeout = time.Minute
	joinBackoff      = 250 * time.Millisecond
	// leavePatience bounds a departure: the library finishes a join before it leaves.
	leavePatience = 2 * time.Second
)

// Consume joins the group on the events topic and calls serve once for each
// generation. It rides out outages, and returns when ctx has ended, serve has
// returned and the member has left.
func (c *Client) Consume(ctx context.Context, serve func(context.Context, service.Assignment)) error {
	// A member that joins before the topic exists is assigned nothing, for good.
	partitions, err := c.awaitTopic(ctx, c.settings.EventsTopic)
	if err != nil {
		return nil //nolint:nilerr // only the end of ctx ends the wait
	}
	group, err := kafkago.NewConsumerGroup(kafkago.ConsumerGroupConfig{
		ID: c.settings.Group, Brokers: c.settings.Brokers, Dialer: c.dialer, Topics: []string{c.settings.EventsTopic},
		StartOffset: kafkago.FirstOffset, Timeout: c.settings.Timeout, JoinGroupBackoff: joinBackoff,
		SessionTimeout: c.settings.SessionTimeout, RebalanceTimeout: max(rebalanceTimeout, c.settings.SessionTimeout),
		// A member learns of a rebalance only from a heartbeat.
		HeartbeatInterval: min(c.settings.SessionTimeout/10, 500*time.Millisecond),
	})
	if err != nil {
		return fmt.Errorf("kafka: joining group %s: %w", c.settings.Group, err)
	}
	defer c.leave(group)
	for member := ""; ; {
		generation := c.join(ctx, group, member)
		if generation == nil {
			return nil
		}
		member = generation.MemberID
		partitions = c.serveGeneration(ctx, generation, partitions, serve)
	}
}

// join waits for the next generation, and is nil when ctx ends.
func (c *Client) join(ctx context.Context, group *kafkago.ConsumerGroup, formerMember string) (generation *kafkago.Generation) {
	_ = c.waitFor(ctx, "the consumer group", func() (err error) {
		generation, err = group.Next(ctx)
		if err != nil && !errors.Is(err, kafkago.RebalanceInProgress) && formerMember != "" && c.dismiss(ctx, formerMember) {
			formerMember = ""
		}
		return err
	})
	return generation
}

// dismiss removes a member id that the library gave up after an error. Left in
// the group, it would hold up the next rebalance for a whole session.
func (c *Client) dismiss(ctx context.Context, member string) bool {
	reply, err := c.api.LeaveGroup(ctx, &kafkago.LeaveGroupRequest{
		GroupID: c.settings.Group, Members: []kafkago.LeaveGroupRequestMember{{ID: member}},
	})
	return c.failed(err, "leaving") == nil && (reply.Error == nil || errors.Is(reply.Error, kafkago.UnknownMemberId))
}

// serveGeneration takes and returns the count of partitions as seen before a join,
// which the assignment is sure to cover.
func (c *Client) serveGeneration(ctx context.Context, generation *kafkago.Generation, partitions int, serve func(context.Context, service.Assignment)) int {
	assignment := service.Assignment{
		Offsets: map[int]int64{},
		Commit:  func(ctx context.Context, offsets map[int]int64) error { return c.commit(ctx, generation, offsets) },
	}
	for _, assigned := range generation.Assignments[c.settings.EventsTopic] {
		assignment.Offsets[assigned.ID] = assigned.Offset
	}
	serving, stop := context.WithCancel(ctx)
	defer stop()
	served := make(chan struct{})
	defer close(served)
	// The library rejoins only when this function has returned.
	generation.Start(func(lasting context.Context) {
		select {
		case <-lasting.Done():
			stop()
			<-served
		case <-served:
			if ctx.Err() != nil {
				<-lasting.Done() // leave, rather than rejoin first
			}
		}
	})
	counted := make(chan int, 1)
	go func() {
		counted <- c.watchPartitions(serving, partitions)
		stop()
	}()
	serve(serving, assignment)
	stop()
	return <-counted
}

// watchPartitions returns the count of the events topic's partitions when it changes or ctx ends.
// The library's own watcher spins while the topic is missing.
func (c *Client) watchPartitions(ctx context.Context, known int) int {
	for sleep(ctx, metadataTTL) {
		if now, err := c.Partitions(ctx, c.settings.EventsTopic); err == nil && now != known {
			return now
		}
	}
	return known
}

// commit names the generation, so the broker refuses it once a later one has begun.
func (c *Client) commit(ctx context.Context, generation *kafkago.Generation, offsets map[int]int64) error {
	if len(offsets) == 0 {
		return nil
	}
	var commits []kafkago.OffsetCommit
	for partition, offset := range offsets {
		commits = append(commits, kafkago.OffsetCommit{Partition: partition, Offset: offset})
	}
	reply, err := c.api.OffsetCommit(ctx, &kafkago.OffsetCommitRequest{
		GroupID: generation.GroupID, GenerationID: int(generation.ID), MemberID: generation.MemberID,
		Topics: map[string][]kafkago.OffsetCommit{c.settings.EventsTopic: commits},
	})
	if err == nil {
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			if partition.Error != nil {
				err = partition.Error
			}
		}
	}
	return c.failed(err, "committing for group %s", generation.GroupID)
}

func (c *Client) leave(group *kafkago.ConsumerGroup) {
	left := make(chan struct{})
	go func() {
		_ = group.Close() // always nil
		close(left)
	}()
	select {
	case <-left:
	case <-time.After(leavePatience):
		c.logger.Warn("could not leave the consumer group in time; the broker will expire this member")
	}
}

// Committed returns the group's offset in each partition of the events topic that has one.
func (c *Client) Committed(ctx context.Context) (map[int]int64, error) {
	offsets, err := c.api.ConsumerOffsets(ctx, kafkago.TopicAndGroup{Topic: c.settings.EventsTopic, GroupId: c.settings.Group})
	for partition, offset := range offsets {
		if offset < 0 {
			delete(offsets, partition)
		}
	}
	return offsets, c.failed(err, "reading the offsets of group %s", c.settings.Group)
}
