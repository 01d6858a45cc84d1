package kafka

import (
	"context"
	"errors"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol/heartbeat"

	"evenkeel/internal/service/retry"
)

// keepAlive sends heartbeats until ctx ends. It calls end when the coordinator says that
// the generation is over, or has not been heard for so long that it may have ended it.
func (c *Client) keepAlive(ctx context.Context, joined generation, end func()) {
	session := c.settings.SessionTimeout
	// A member learns of a rebalance only from a heartbeat.
	for heard := time.Now(); retry.Pause(ctx, min(session/10, 500*time.Millisecond)); {
		sent := time.Now()
		switch err := c.heartbeat(ctx, joined); {
		case err == nil:
			heard = sent
		case generationOver(err), time.Since(heard) > session:
			end()
		}
	}
}

func generationOver(err error) bool {
	return errors.Is(err, kafkago.RebalanceInProgress) || errors.Is(err, kafkago.IllegalGeneration) || errors.Is(err, kafkago.UnknownMemberId)
}

// heartbeat gives up early enough for a lost reply to leave time for another.
func (c *Client) heartbeat(ctx context.Context, joined generation) error {
	timeout := min(c.settings.Timeout, c.settings.SessionTimeout/3)
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	reply, err := callGroup[*heartbeat.Response](ctx, toCoordinator{c, c.membership, timeout}, &heartbeat.Request{
		GroupID: c.settings.Group, GenerationID: int32(joined.id), MemberID: joined.member,
	})
	if err == nil {
		err = misplacedRefusal(reply.ThrottleTimeMs)
	}
	return c.groupFailed(err, "sending a heartbeat to")
}

// misplacedRefusal finds the error in a reply to a heartbeat or a departure. The library
// reads their two fields in the wrong order, which leaves it at the end of the throttle time.
func misplacedRefusal(throttleTime int32) error {
	return refusal(int16(throttleTime))
}
