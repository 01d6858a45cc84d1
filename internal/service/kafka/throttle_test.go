package kafka_test

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kmsg"
	"golang.org/x/sync/errgroup"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/stacktest"
)

// throttleOnce answers the next write or fetch as a broker does over a quota. It gives the time of that answer.
func (r rig) throttleOnce(key kmsg.Key, wait time.Duration) *atomic.Pointer[time.Time] {
	var answered atomic.Pointer[time.Time]
	r.Fake().ControlKey(key.Int16(), func(request kmsg.Request) (kmsg.Response, error, bool) {
		reply := request.ResponseKind()
		reply.(kmsg.SetThrottleResponse).SetThrottle(int32(wait.Milliseconds()))
		if written, ok := reply.(*kmsg.ProduceResponse); ok {
			written.Topics = []kmsg.ProduceResponseTopic{{Topic: r.events, Partitions: []kmsg.ProduceResponseTopicPartition{{}}}}
		}
		answered.Store(new(time.Now()))
		return reply, nil, true
	})
	return &answered
}

func TestNoConnectionIsUsedWhileItsBrokerThrottlesAndNoCallFailsForTheWait(t *testing.T) {
	t.Parallel()
	const wait = 3 * time.Second
	r := newRig(t, stacktest.Embedded(t, "EVENKEEL_KAFKA_TIMEOUT=2s"))
	throttled := r.throttleOnce(kmsg.Produce, wait)
	r.append("over the quota")
	var writers errgroup.Group
	for range 4 {
		writers.Go(func() error {
			_, err := r.client.Append(t.Context(), event.Record{Topic: r.events, Value: []byte("next")})
			if early := wait - time.Since(*throttled.Load()); early > 0 {
				t.Errorf("a write went out %s early", early)
			}
			return err
		})
	}
	must(t, writers.Wait())
}

func TestAThrottledFetchIsNoFailure(t *testing.T) {
	t.Parallel()
	const wait = 300 * time.Millisecond
	r := newRig(t, stacktest.Embedded(t))
	r.append("a")
	throttled := r.throttleOnce(kmsg.Fetch, wait)
	fetched, err := r.client.Read(t.Context(), r.events, 0, 0)
	if waited := time.Since(*throttled.Load()); err != nil || len(fetched.Records) != 1 || waited < wait {
		t.Errorf("after %s the fetch gave %v, %v", waited, fetched, err)
	}
}
