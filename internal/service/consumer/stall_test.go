package consumer_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func embeddedWorld(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	return worldOn(t, stacktest.Embedded(t))
}

// projectsOn names projects whose records go to a partition of the state, plan and rejection topics.
func projectsOn(partition, count int) (ids []string) {
	for i := 0; len(ids) < count; i++ {
		if id := "p" + strconv.Itoa(i); store.PartitionOf([]byte(id), 2) == partition {
			ids = append(ids, id)
		}
	}
	return ids
}

// silentPartition leaves writes to partition 1 of a topic unanswered until restore.
func silentPartition(topic string) (change func(*setup), restore func()) {
	back := make(chan struct{})
	return aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
		if r.Topic == topic && r.Partition == 1 {
			select {
			case <-back:
			case <-ctx.Done():
				return 0, ctx.Err()
			}
		}
		return real(ctx, r)
	}), func() { close(back) }
}

func TestProjectsThatWaitForOnePartitionLeaveThePlacesToOthers(t *testing.T) {
	t.Parallel()
	const workers, waiting = 4, 30
	for _, name := range []string{"state", "plans", "rejections"} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			silent, restore := silentPartition(w.topics.Group + "-" + name)
			var underWay atomic.Int32
			for _, id := range projectsOn(1, waiting) {
				w.sendOn(0, addTask(id, "early"), define(id))
			}
			w.start(silent, func(s *setup) { s.config.Workers = workers }, aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
				underWay.Add(1)
				defer underWay.Add(-1)
				return real(ctx, r)
			}))
			other := projectsOn(0, 1)[0]
			w.sendOn(0, define(other))
			w.awaitPlanOf(other, "define")
			// Each holds a project in memory. One more may be a repair.
			if held := underWay.Load(); held > 2*workers+1 {
				t.Errorf("%d writes wait", held)
			}
			restore()
			if o := w.audit(); len(o.rejections) != waiting {
				t.Errorf("%d events were rejected", len(o.rejections))
			}
		})
	}
}

func TestAReplicaStartsThoughAStatePartitionHasNoLeader(t *testing.T) {
	w := embeddedWorld(t)
	fault := w.Fake().Fault(kfake.Fault{Topic: w.topics.StateTopic, Partitions: []int32{1}, Err: kerr.NotLeaderForPartition, Count: -1})
	other := projectsOn(0, 1)[0]
	w.sendOn(0, define(projectsOn(1, 1)[0]), define(other))
	w.start()
	w.awaitPlanOf(other, "define")
	fault.Remove()
	w.audit()
}

func TestAPartitionThatIsAwayHoldsUpNoRebalance(t *testing.T) {
	w := newWorld(t)
	silent, _ := silentPartition(w.topics.StateTopic)
	endless, searching := endlessSearch("define")
	first := w.start(silent, endless, func(s *setup) { s.config.Drain = time.Hour })
	w.send(define(projectsOn(1, 1)[0]))
	w.await("the search", searching)
	stopped := make(chan struct{})
	go func() { first.stop(); close(stopped) }()
	w.await("the replica to leave", stopped)
	w.start()
	w.audit()
}

func TestALastingRefusalIsNamedAndWorkResumesOnceItIsLifted(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		key   kmsg.Key
		topic string
		err   *kerr.Error
		want  string
	}{
		"reading events":     {kmsg.Fetch, "-events", kerr.TopicAuthorizationFailed, "Topic Authorization Failed"},
		"seeing the state":   {kmsg.Metadata, "-state", kerr.TopicAuthorizationFailed, "Topic Authorization Failed"},
		"writing the layout": {kmsg.Produce, "-state", kerr.TopicAuthorizationFailed, "Topic Authorization Failed"},
		"writing plans":      {kmsg.Produce, "-plans", kerr.TopicAuthorizationFailed, "Topic Authorization Failed"},
		"joining":            {kmsg.JoinGroup, "", kerr.GroupAuthorizationFailed, "Group Authorization Failed"},
		"committing":         {kmsg.OffsetCommit, "", kerr.GroupAuthorizationFailed, "Group Authorization Failed"},
	} {
		t.Run(name, func(t *testing.T) {
			w, logged := embeddedWorld(t), &logLines{}
			w.send(define("bridge"))
			refusal, resource := kfake.Fault{Keys: []kmsg.Key{c.key}, Err: c.err, Count: -1}, w.topics.Group+c.topic
			if c.topic != "" {
				refusal.Topic = resource
			}
			fault := w.Fake().Fault(refusal)
			r := w.start(logged.wrap, func(s *setup) {
				member, err := kafka.New(w.topics, s.store.Logger)
				w.must(err)
				t.Cleanup(member.Close)
				s.group = member
			})
			w.eventually(func() error {
				if reason := r.Ready(); !errors.Is(reason, retry.ErrRefused) || !strings.Contains(reason.Error(), resource) {
					return fmt.Errorf("readiness says %w", reason)
				}
				return logged.find("level=ERROR", "an ACL must allow", c.want, resource)
			})
			fault.Remove()
			w.audit()
			w.eventually(r.Ready)
		})
	}
}

// hangingSearch has the searches for which hangs is true last as long as the test.
func (w *world) hangingSearch(hangs func(search) bool) func(*setup) {
	return func(s *setup) {
		s.config.SearchCeiling, s.config.HangAfter = time.Millisecond, time.Second
		aroundSearch(func(s search) (replan.Result, error) {
			if hangs(s) {
				<-w.t.Context().Done()
			}
			return s.run()
		})(s)
	}
}

func TestAHungSearchIsAbandonedAndCostsOthersNoCore(t *testing.T) {
	w := newWorld(t)
	cores := stop.NewCores(1)
	var hung atomic.Bool
	w.start(func(s *setup) {
		s.plan = consumer.Replan(replan.Planner{Defaults: w.Config.Default.Options(), Threads: 1, Cores: cores})
	}, w.hangingSearch(func(search) bool { return !hung.Swap(true) && cores.Acquire(t.Context()) }))
	w.send(define("bridge"))
	w.awaitCommitted()
	w.send(define("road"))
	o := w.audit()
	w.wantRejections(o, nil)
	if search := o.last("road").Plan.Search; search.Schedules < 5 {
		t.Errorf("the next search was %+v", search)
	}
}

func TestASearchThatAlwaysHangsCostsItsOwnEventARejection(t *testing.T) {
	w := newWorld(t)
	w.start(w.hangingSearch(func(s search) bool { return s.has("poison") }))
	w.send(define("bridge"))
	w.awaitCommitted()
	w.send(addTask("bridge", "poison"), addTask("bridge", "a"))
	w.wantRejections(w.audit(), map[string]project.Code{"poison": project.Invalid})
}
