package kafka

import (
	"context"
	"errors"
	"net"
	"strconv"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol"
	"github.com/segmentio/kafka-go/protocol/findcoordinator"
)

// toCoordinator is a way to the group's coordinator, which the library would look up before every call.
type toCoordinator struct {
	client  *Client
	via     *pool
	timeout time.Duration
}

func (c *Client) groupCalls(via *pool, timeout time.Duration) *kafkago.Client {
	return &kafkago.Client{Addr: c.api.Addr, Transport: toCoordinator{c, via, timeout}}
}

// RoundTrip implements kafkago.RoundTripper.
func (t toCoordinator) RoundTrip(ctx context.Context, _ net.Addr, request protocol.Message) (protocol.Message, error) {
	addr, err := t.client.findCoordinator(ctx)
	if err != nil {
		return nil, err
	}
	return call[protocol.Message](ctx, t.via, route{addr: addr, timeout: t.timeout}, request)
}

func callGroup[Reply protocol.Message](ctx context.Context, via kafkago.RoundTripper, request protocol.Message) (Reply, error) {
	message, err := via.RoundTrip(ctx, nil, request)
	reply, _ := message.(Reply)
	return reply, err
}

func (c *Client) findCoordinator(ctx context.Context) (net.Addr, error) {
	if known := c.coordinator.Load(); known != nil {
		return *known, nil
	}
	anyBroker := route{addr: c.api.Addr, timeout: c.settings.Timeout}
	reply, err := call[*findcoordinator.Response](ctx, c.membership, anyBroker, &findcoordinator.Request{Key: c.settings.Group})
	if err == nil {
		err = refusal(reply.ErrorCode)
	}
	if err != nil {
		return nil, err
	}
	addr := kafkago.TCP(net.JoinHostPort(reply.Host, strconv.Itoa(int(reply.Port))))
	c.coordinator.Store(&addr)
	return addr, nil
}

// groupFailed is failed for a call to the coordinator. It forgets one that did not answer as such.
func (c *Client) groupFailed(err error, doing string) error {
	code, answered := errors.AsType[kafkago.Error](err)
	moved := code == kafkago.NotCoordinatorForGroup || code == kafkago.GroupCoordinatorNotAvailable
	if err != nil && (moved || !answered) && !errors.Is(err, context.Canceled) && c.coordinator.Swap(nil) != nil {
		c.commits.CloseIdleConnections()
		c.membership.CloseIdleConnections()
	}
	return c.failed(err, "%s group %s", doing, c.settings.Group)
}
