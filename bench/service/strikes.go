//go:build linux

package main

import (
	"context"
	"errors"
	"syscall"

	"evenkeel/internal/dev/simulate"
)

// crew is the replicas of a fault run.
type crew struct {
	rig     *rig
	running []*replica
}

// strike is a fault and the recovery from it. Those that hit a replica take the one at place.
type strike func(ctx context.Context, place int) error

func (c *crew) script() []strike {
	return []strike{
		c.crash, c.pause, c.flushRedis, c.crash, c.redeploy, c.restart("kafka", "stop"), c.pause,
		c.crash, c.restart("redis", "kill"), c.crashAll, c.restart("kafka", "kill"), c.pause, c.flushRedis, c.crash,
	}
}

// replace starts a replica in a place, and waits until it serves.
func (c *crew) replace(ctx context.Context, place int) (err error) {
	c.running[place], err = c.rig.start(ctx)
	return err
}

func (c *crew) crash(ctx context.Context, place int) error {
	c.running[place].kill()
	return c.replace(ctx, place)
}

// crashAll leaves nothing but Kafka to recover from.
func (c *crew) crashAll(ctx context.Context, _ int) error {
	for _, replica := range c.running {
		replica.kill()
	}
	err := c.flushRedis(ctx, 0)
	for place := 0; err == nil && place < len(c.running); place++ {
		err = c.replace(ctx, place)
	}
	return err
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

// restart ends a server by scripts/stack's stop or kill, and waits until every replica is ready again.
func (c *crew) restart(server, how string) strike {
	return func(ctx context.Context, _ int) error {
		err := errors.Join(c.rig.stack(how, server), simulate.Sleep(ctx, strikeAfter), c.rig.stack("start", server))
		for _, replica := range c.running {
			err = errors.Join(err, replica.ready(ctx))
		}
		return err
	}
}
