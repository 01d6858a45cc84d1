package store

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"time"

	"github.com/segmentio/kafka-go"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/retry"
)

const (
	layoutHeader = "evenkeel-layout"
	// staleCountsFor outlasts a Log's cached count of a former topic's partitions, which must not be proposed.
	staleCountsFor = 2 * time.Second
)

// layout pins how projects are spread over the state and plan topics. The log
// can only arbitrate while all records of a project share a partition, and so
// adding partitions must not move it.
//
// The first layout record in partition 0 of the state topic counts. Each has a
// key of its own, so compaction erases none.
type layout struct {
	// ID tells this state topic from an earlier one of the same name.
	ID              string `json:"id"`
	StatePartitions int    `json:"state_partitions"`
	PlanPartitions  int    `json:"plan_partitions"`
}

// PartitionOf spreads keys over count partitions as the Java client does.
func PartitionOf(key []byte, count int) int {
	partitions := make([]int, count)
	for i := range partitions {
		partitions[i] = i
	}
	return kafka.Murmur2Balancer{Consistent: true}.Balance(kafka.Message{Key: key}, partitions...)
}

// keepLayout agrees on the layout again whenever its partition has lost records. It fails if that
// spreads projects otherwise than before, as this replica would then miss the records of newer ones.
func (s *Store) keepLayout(ctx context.Context) error {
	for {
		select {
		case <-s.layoutLost:
		case <-ctx.Done():
			return nil
		}
		retry.Pause(ctx, staleCountsFor)
		agreed, ok := s.awaitLayout(ctx)
		if ok && (agreed.StatePartitions != s.layout.StatePartitions || agreed.PlanPartitions != s.layout.PlanPartitions) {
			return fmt.Errorf("topic %s was made anew and spreads projects over other partitions; start again to follow it", s.config.StateTopic)
		}
	}
}

// awaitLayout fails only when ctx ends. No error is final: without a layout there is nothing else to do.
func (s *Store) awaitLayout(ctx context.Context) (agreed layout, ok bool) {
	err := s.retrier.Until(ctx, "read the layout of "+s.config.StateTopic, func() (err error) {
		agreed, err = s.agreeOnLayout(ctx)
		return err
	}, func(err error) bool {
		if ctx.Err() == nil {
			s.reporter.KafkaFailed(ctx, err)
		}
		return true
	})
	return agreed, err == nil
}

// agreeOnLayout finds the layout, and proposes one if there is none.
func (s *Store) agreeOnLayout(ctx context.Context) (agreed layout, err error) {
	own := layout{ID: rand.Text()}
	if own.StatePartitions, err = s.log.Partitions(ctx, s.config.StateTopic); err != nil {
		return agreed, err
	}
	if own.PlanPartitions, err = s.log.Partitions(ctx, s.config.PlanTopic); err != nil {
		return agreed, err
	}
	if agreed, err = s.findLayout(ctx); err == nil && agreed.ID == "" {
		if err = s.propose(ctx, own); err == nil {
			agreed, err = s.findLayout(ctx)
		}
	}
	if err != nil {
		return agreed, err
	}
	if agreed.StatePartitions < 1 || agreed.StatePartitions > own.StatePartitions || agreed.PlanPartitions < 1 || own.PlanPartitions < 1 {
		return agreed, fmt.Errorf("the layout record, %+v, does not fit the topics", agreed)
	}
	// A plan topic that was made anew may be smaller. It is filled again from the state topic.
	agreed.PlanPartitions = min(agreed.PlanPartitions, own.PlanPartitions)
	return agreed, nil
}

func (s *Store) findLayout(ctx context.Context) (found layout, err error) {
	start, end, err := s.log.Bounds(ctx, s.config.StateTopic, 0)
	for next := (Position{Offset: start}); err == nil && next.Offset < end; {
		var fetched Fetched
		fetched, err = s.log.Fetch(ctx, s.config.StateTopic, 0, next, pollWait)
		for _, r := range fetched.Records {
			if header(r.Headers, layoutHeader) != "" {
				return found, json.Unmarshal(r.Value, &found)
			}
		}
		next = fetched.Next
	}
	return found, err
}

func (s *Store) propose(ctx context.Context, own layout) error {
	value, err := json.Marshal(own)
	if err != nil {
		return err
	}
	_, err = s.log.Append(ctx, event.Record{
		Topic: s.config.StateTopic, Key: []byte(layoutHeader + "/" + own.ID), Value: value,
		Headers: []event.Header{numberHeader(layoutHeader, 1)}, Time: time.Now(),
	})
	return err
}
