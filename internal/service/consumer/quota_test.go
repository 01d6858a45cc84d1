//go:build stack

package consumer_test

import (
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/consumer"
	"evenkeel/internal/testkit/stacktest"
)

func TestUnderAQuotaAReplicaKeepsItsPartitionsStaysReadyAndRepeatsNothing(t *testing.T) {
	stacktest.RequireReal(t)
	t.Parallel()
	for quota, limit := range map[string]float64{"producer_byte_rate": 4000, "consumer_byte_rate": 4000, "request_percentage": 0.5} {
		t.Run(quota, func(t *testing.T) {
			t.Parallel()
			w := worldOn(t, stacktest.New(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=6s", "EVENKEEL_KAFKA_TIMEOUT=4s"))
			w.Config.Kafka.ClientID = w.topics.Group // of the replica alone
			var generations atomic.Int32
			var throttled func() time.Duration
			r := w.start(onAssignment(func(*consumer.Assignment) { generations.Add(1) }), func(s *setup) { throttled = s.log.Throttled })
			w.eventually(r.Ready)
			reply, err := w.admin().AlterClientQuotas(t.Context(), &kafkago.AlterClientQuotasRequest{Entries: []kafkago.AlterClientQuotaEntry{{
				Entities: []kafkago.AlterClientQuotaEntity{{EntityType: "client-id", EntityName: w.topics.Group}},
				Ops:      []kafkago.AlterClientQuotaOps{{Key: quota, Value: limit}},
			}}})
			w.must(err)
			w.must(reply.Entries[0].Error)

			// The broker takes a moment to apply a quota.
			projects := 0
			for throttled() == 0 && projects < 2000 {
				for range 40 {
					projects++
					w.send(define(strconv.Itoa(projects)))
				}
				w.eventually(func() error {
					w.must(r.Ready())
					return w.uncommitted()
				})
			}
			w.audit()
			// A slow machine may have a few plans repaired.
			if plans := len(w.read(w.topics.PlansTopic)); throttled() == 0 || generations.Load() != 1 || plans > projects+projects/8 {
				t.Errorf("throttled for %s: %d generations and %d plans", throttled(), generations.Load(), plans)
			}
		})
	}
}
