//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
)

const (
	sessionTimeout = 3 * time.Second
	// round is the time for one share of the events. A fault strikes early in it.
	round       = 5 * time.Second
	strikeAfter = time.Second
	// A topic stays deleted for longer than the service backs off, and a broker dead for longer than the controller waits for it.
	topicAway  = 10 * time.Second
	brokerAway = 15 * time.Second
)

var brokerNames = []string{"kafka", "kafka2", "kafka3"}

// step is one fault, with the events that are sent around it.
type step struct {
	name   string
	shares int // of the events
	play   func(ctx context.Context, place int, events []event.Event) error
	// logged is what some replica must say of the fault, which shows that it struck.
	logged string
}

func (c *crew) script() []step {
	crash, pause := c.amid("a replica is killed", 1, c.crash), c.amid("a replica is paused", 1, c.pause)
	flush := c.amid("Redis is flushed", 1, c.flushRedis)
	death := func(broker int) step {
		return c.amid("a broker is killed", 3, c.restart(brokerNames[broker], "kill", brokerAway))
	}
	throttle := c.amid("the brokers throttle", 4, c.throttle)
	throttle.logged = "the broker throttles this client"
	const replaced = "the topic was replaced"
	return []step{
		crash,
		// These two get more shares than the log has, so that it grows past the offsets that were handled.
		{"the events topic is replaced, and regrows", 2, c.replaceEvents, replaced},
		{"the same, while no replica runs", 3, c.replaceEventsUnseen, ""},
		pause, flush, death(0), crash, throttle, c.amid("a replica is replaced", 1, c.redeploy), pause,
		{"the plan topic is replaced", 2, c.replacePlans, replaced},
		death(1), crash, c.amid("Redis is killed", 1, c.restart("redis", "kill", strikeAfter)),
		{"the events topic is replaced by a shorter one", 1, c.replaceEvents, replaced},
		c.amid("all replicas are killed and Redis is flushed", 1, c.crashAll),
		c.amid("a broker is stopped", 1, c.restart(brokerNames[0], "stop", strikeAfter)),
		death(2), pause, flush, crash,
	}
}

// play sends the events through the script. After each fault, every replica must become ready again.
func (c *crew) play(ctx context.Context, events []event.Event) error {
	script, shares, began := c.script(), 0, time.Now()
	for _, s := range script {
		shares += s.shares
	}
	for i, s := range script {
		fmt.Fprintf(os.Stderr, "%4.0f s: %s\n", time.Since(began).Seconds(), s.name)
		count, before := len(events)*s.shares/shares, c.timesLogged(s.logged)
		err := s.play(ctx, i%len(c.running), events[:count])
		for _, replica := range c.running {
			if err == nil {
				err = replica.ready(ctx)
			}
		}
		if err == nil && s.logged != "" {
			if err = c.rig.drained(ctx); err == nil && c.timesLogged(s.logged) == before {
				c.unnoticed = errors.Join(c.unnoticed, fmt.Errorf("%s: no replica logged %q", s.name, s.logged))
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		events, shares = events[count:], shares-s.shares
	}
	return nil
}

func (c *crew) timesLogged(text string) (times int) {
	for _, replica := range c.rig.replicas {
		log, _ := os.ReadFile(replica.log)
		times += bytes.Count(log, []byte(text))
	}
	return times
}

// amid strikes while the events are being sent.
func (c *crew) amid(name string, shares int, hit strike) step {
	return step{name: name, shares: shares, play: func(ctx context.Context, place int, events []event.Event) error {
		both, ctx := errgroup.WithContext(ctx)
		both.Go(func() error { return c.rig.sendEvenly(ctx, events, time.Duration(shares)*round) })
		both.Go(func() error {
			if err := simulate.Sleep(ctx, strikeAfter); err != nil {
				return err
			}
			return hit(ctx, place)
		})
		return both.Wait()
	}}
}
