//go:build linux

package main

import (
	"context"
	"errors"
	"syscall"
	"time"

	"evenkeel/internal/dev/simulate"
)

// crew is the replicas of a fault run.
type crew struct {
	rig     *rig
	running []*replica
	// unnoticed names the faults that left no line in a log.
	unnoticed error
}

// strike is a fault and the recovery from it. Those that hit a replica take the one at place.
type strike func(ctx context.Context, place int) error

// replace starts a replica in a place, and waits until it serves.
func (c *crew) replace(ctx context.Context, place int) (err error) {
	c.running[place], err = c.rig.start(ctx)
	return err
}

func (c *crew) crash(ctx context.Context, place int) error {
	c.running[place].kill()
	return c.replace(ctx, place)
}

func (c *crew) killAll() {
	for _, replica := range c.running {
		replica.kill()
	}
}

func (c *crew) replaceAll(ctx context.Context) (err error) {
	for place := 0; err == nil && place < len(c.running); place++ {
		err = c.replace(ctx, place)
	}
	return err
}

// crashAll leaves nothing but Kafka to recover from.
func (c *crew) crashAll(ctx context.Context, _ int) error {
	c.killAll()
	return errors.Join(c.flushRedis(ctx, 0), c.replaceAll(ctx))
}

func (c *crew) redeploy(ctx context.Context, place int) error {
	if err := c.running[place].stop(); err != nil {
		return err
	}
	return c.replace(ctx, place)
}

// pause wakes a replica after the group has given its partitions to the others.
func (c *crew) pause(ctx context.Context, place int) error {
	process := c.running[place].process.Process
	return errors.Join(process.Signal(syscall.SIGSTOP), simulate.Sleep(ctx, 2*sessionTimeout), process.Signal(syscall.SIGCONT))
}

func (c *crew) flushRedis(ctx context.Context, _ int) error {
	return until(ctx, func() error { return c.rig.redis.FlushAll(ctx).Err() })
}

// restart ends a server by scripts/stack's stop or kill, and starts it again after a while.
func (c *crew) restart(server, how string, away time.Duration) strike {
	return func(ctx context.Context, _ int) error {
		return errors.Join(c.rig.stack(how, server), simulate.Sleep(ctx, away), c.rig.stack("start", server), c.rig.replicated(ctx))
	}
}

// throttle allows the replicas a fraction of what they need.
func (c *crew) throttle(ctx context.Context, _ int) error {
	limits := map[string]float64{"producer_byte_rate": 20_000, "consumer_byte_rate": 60_000, "request_percentage": 10}
	return errors.Join(c.rig.setQuota(ctx, limits, false), simulate.Sleep(ctx, 4*round), c.rig.setQuota(ctx, limits, true))
}
