//go:build linux

package main

import (
	"context"
	"errors"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
)

func (c *crew) replaceEvents(ctx context.Context, _ int, events []event.Event) error {
	if err := c.rig.deleteTopic(ctx, c.rig.topics.EventsTopic); err != nil {
		return err
	}
	if err := c.createTopicsLate(ctx); err != nil {
		return err
	}
	return c.rig.sendEvenly(ctx, events, 0)
}

// replaceEventsUnseen leaves only the state topic to tell that the log is another one.
func (c *crew) replaceEventsUnseen(ctx context.Context, _ int, events []event.Event) error {
	if err := c.rig.drained(ctx); err != nil {
		return err
	}
	c.killAll()
	if err := c.replaceEvents(ctx, 0, events); err != nil {
		return err
	}
	return c.replaceAll(ctx)
}

// replacePlans sends its events while their plans have nowhere to go.
func (c *crew) replacePlans(ctx context.Context, _ int, events []event.Event) error {
	if err := c.rig.deleteTopic(ctx, c.rig.topics.PlansTopic); err != nil {
		return err
	}
	return errors.Join(c.rig.sendEvenly(ctx, events, round), c.createTopicsLate(ctx))
}

func (c *crew) createTopicsLate(ctx context.Context) error {
	if err := simulate.Sleep(ctx, topicAway); err != nil {
		return err
	}
	return c.rig.kafka.EnsureTopics(ctx)
}
