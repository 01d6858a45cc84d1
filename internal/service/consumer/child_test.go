package consumer_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/redis"
	"evenkeel/internal/service/store"
)

// childVariable makes the test binary a replica that follows a script. The
// faults are wrappers in this file, so the shipped binary has none.
const childVariable = "EVENKEEL_TEST_CHILD"

// step is a moment between the fetch of an event and the commit of its offset, or in a refinement.
type step string

const (
	afterFetch      step = "after the fetch"
	beforeSearch    step = "before the search"
	afterSearch     step = "after the search"
	beforeRecord    step = "before the record"
	afterRecord     step = "after the record"
	beforePlan      step = "before the plan"
	afterPlan       step = "after the plan"
	beforeRejection step = "before the rejection"
	afterRejection  step = "after the rejection"
	beforeCommit    step = "before the commit"
	afterCommit     step = "after the commit"
	beforeSlice     step = "before a slice of refinement"
)

// script names the steps at whose first passing the child sends itself SIGSTOP and SIGKILL.
type script struct {
	StopAt, KillAt step
	// Refining lets steps count only from the first slice of a refinement on.
	Refining bool
}

func runChild(text string) {
	var s script
	settings, err := config.Load(os.Environ())
	check(err)
	check(json.Unmarshal([]byte(text), &s))
	client, err := kafka.New(settings.Kafka, nil)
	check(err)
	cache, err := redis.New(settings.Redis)
	check(err)
	replica := newSetup(settings, client, cache, slog.Default())
	withoutRepairs(replica)
	announceSteps(replica, settings.Kafka, s.follower())
	go func() {
		_, _ = os.Stdin.Read(make([]byte, 1)) // returns when the test process is gone
		os.Exit(1)
	}()
	log.Fatal(replica.service().Run(context.Background()))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (s script) follower() func(step) {
	var stopOnce sync.Once
	var refining atomic.Bool
	return func(at step) {
		if at == beforeSlice {
			refining.Store(true)
		}
		if s.Refining && !refining.Load() {
			return
		}
		fmt.Println(at)
		switch at {
		case s.StopAt:
			stopOnce.Do(stopUntilContinued)
		case s.KillAt:
			check(syscall.Kill(os.Getpid(), syscall.SIGKILL))
			select {}
		}
	}
}

// stopUntilContinued waits for SIGCONT, because SIGSTOP may take a moment to reach this thread.
func stopUntilContinued() {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, syscall.SIGCONT)
	check(syscall.Kill(os.Getpid(), syscall.SIGSTOP))
	<-continued
}

func announceSteps(s *setup, topics config.Kafka, pass func(step)) {
	begin := s.plan
	s.plan = func(from replan.State, maxBytes int) consumer.Batch {
		pass(afterFetch)
		return begin(from, maxBytes)
	}
	aroundSearch(func(s search) (replan.Result, error) {
		pass(beforeSearch)
		defer pass(afterSearch)
		return s.run()
	})(s)
	aroundSlice(func(ctx context.Context, slice consumer.Slice, real consumer.Refiner) (replan.Result, error) {
		pass(beforeSlice)
		return real(ctx, slice)
	})(s)
	writes := map[string][2]step{
		topics.StateTopic:      {beforeRecord, afterRecord},
		topics.PlansTopic:      {beforePlan, afterPlan},
		topics.RejectionsTopic: {beforeRejection, afterRejection},
	}
	aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
		if r.Header("evenkeel-layout") != "" {
			return real(ctx, r)
		}
		pass(writes[r.Topic][0])
		offset, err := real(ctx, r)
		if err == nil {
			pass(writes[r.Topic][1])
		}
		return offset, err
	})(s)
	onAssignment(func(a *consumer.Assignment) {
		commit := a.Commit
		a.Commit = func(ctx context.Context, offsets map[int]store.Position) error {
			if max(offsets[0].Offset, offsets[1].Offset) > max(a.Offsets[0].Offset, a.Offsets[1].Offset, 0) {
				pass(beforeCommit)
				defer pass(afterCommit)
			}
			return commit(ctx, offsets)
		}
	})(s)
}

// child is a replica in a process of its own.
type child struct {
	w       *world
	process *os.Process
	passed  sync.Map // of steps
	exited  chan struct{}
	status  syscall.WaitStatus
}

func (w *world) startChild(s script) *child {
	w.t.Helper()
	text, err := json.Marshal(s)
	w.must(err)
	self, err := os.Executable()
	w.must(err)
	command := exec.Command(self)
	command.Env, command.Stderr = append([]string{childVariable + "=" + string(text)}, w.Environ...), w.t.Output()
	_, err = command.StdinPipe()
	w.must(err)
	steps, err := command.StdoutPipe()
	w.must(err)
	w.must(command.Start())
	c := &child{w: w, process: command.Process, exited: make(chan struct{})}
	go func() {
		defer close(c.exited)
		for lines := bufio.NewScanner(steps); lines.Scan(); {
			c.passed.Store(step(lines.Text()), true)
		}
		_ = command.Wait() // the status says how it ended
		c.status = command.ProcessState.Sys().(syscall.WaitStatus)
	}()
	w.t.Cleanup(func() {
		_ = c.process.Kill() // it may be dead already
		<-c.exited
	})
	return c
}

func (c *child) awaitStep(at step) {
	c.w.t.Helper()
	c.w.eventually(func() error {
		if _, passed := c.passed.Load(at); !passed {
			return fmt.Errorf("the child is not yet %s", at)
		}
		return nil
	})
}

func (c *child) awaitKill() {
	c.w.t.Helper()
	c.w.await("the child to die", c.exited)
	if c.status.Signal() != syscall.SIGKILL {
		c.w.t.Fatalf("the child ended with status %v, not by SIGKILL", c.status)
	}
}
