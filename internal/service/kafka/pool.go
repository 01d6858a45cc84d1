package kafka

import (
	"context"
	"io"
	"log/slog"
	"net"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol"
	"github.com/segmentio/kafka-go/protocol/listoffsets"
	"github.com/segmentio/kafka-go/protocol/offsetcommit"
	"github.com/segmentio/kafka-go/protocol/produce"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/service/retry"
)

// correlation is the same for every request, as a connection carries one at a time.
const correlation = 0

// pool is a set of connections that waits out its brokers' throttle times, which the library ignores.
type pool struct {
	*kafkago.Transport
	logger   *slog.Logger
	throttle throttle
}

// forGroup makes a pool with the same login, for calls to the group's coordinator.
func (p *pool) forGroup() *pool {
	return &pool{logger: p.logger, Transport: &kafkago.Transport{
		Dial: p.Dial, DialTimeout: p.DialTimeout, ClientID: p.ClientID, TLS: p.TLS, SASL: p.SASL, Context: p.Context,
		// The library asks for metadata whether or not anything is routed by it.
		MetadataTTL: 10 * time.Second, MetadataTopics: []string{},
	}}
}

// route says where a request goes: to the leader of a partition, or without a topic to addr itself.
type route struct {
	addr      net.Addr
	topic     string
	partition int
	timeout   time.Duration // counts from the end of any throttle time
}

func (c *Client) toLeader(topic string, partition int) route {
	return route{addr: c.api.Addr, topic: topic, partition: partition, timeout: c.settings.Timeout}
}

// call sends a request of the library's protocol layer, or an encoded one.
func call[Reply protocol.Message](ctx context.Context, via *pool, to route, request protocol.Message) (Reply, error) {
	message, err := via.RoundTrip(ctx, to.addr, &exchange{Message: request, ctx: ctx, pool: via, route: to})
	reply, _ := message.(Reply)
	return reply, err
}

// exchange is one request, which the library hands a connection.
type exchange struct {
	protocol.Message
	route
	ctx     context.Context
	pool    *pool
	version int16
}

// Broker implements protocol.BrokerMessage. Unlike the library's own routing, it tells why a topic cannot be seen.
func (e *exchange) Broker(cluster protocol.Cluster) (protocol.Broker, error) {
	if e.topic == "" || len(cluster.Brokers) == 0 {
		return protocol.Broker{ID: -1}, nil // if no broker has answered, connecting shows why
	}
	topic := cluster.Topics[e.topic]
	partition, known := topic.Partitions[int32(e.partition)]
	leader, led := cluster.Brokers[partition.Leader]
	switch {
	case topic.Error != 0:
		return leader, refusal(topic.Error)
	case !known:
		return leader, kafkago.UnknownTopicOrPartition
	case !led:
		return leader, kafkago.LeaderNotAvailable
	}
	return leader, nil
}

// Required implements protocol.RawExchanger.
func (e *exchange) Required(versions map[protocol.ApiKey]int16) bool {
	e.version = versions[e.ApiKey()]
	return true
}

// RawExchange implements protocol.RawExchanger. It notes a throttle time before
// the connection is free again, so no request is sent on one that the broker has muted.
func (e *exchange) RawExchange(stream io.ReadWriter) (reply protocol.Message, err error) {
	conn := stream.(net.Conn)
	broker := conn.RemoteAddr().String()
	if !retry.Pause(e.ctx, e.pool.throttle.left(broker)) {
		return nil, e.ctx.Err()
	}
	if err := conn.SetDeadline(time.Now().Add(e.timeout)); err != nil {
		return nil, err
	}
	if prepared, ok := e.Message.(protocol.PreparedMessage); ok {
		prepared.Prepare(e.version)
	}
	if request, ok := e.Message.(encoded); ok {
		reply, err = request.roundTrip(conn, e.version, e.pool.ClientID)
	} else {
		reply, err = protocol.RoundTrip(conn, e.version, correlation, e.pool.ClientID, e.Message)
	}
	if wait := throttleTime(reply); e.pool.throttle.note(broker, wait) {
		e.pool.logger.WarnContext(e.ctx, "the broker throttles this client, which is over a quota",
			"broker", broker, "request", e.ApiKey().String(), "wait", wait)
	}
	return reply, err
}

// throttleTime leaves out the calls of a member, whose place in the group depends on their being sent in time.
func throttleTime(reply protocol.Message) time.Duration {
	var milliseconds int32
	switch reply := reply.(type) {
	case *produce.Response:
		milliseconds = reply.ThrottleTimeMs
	case *listoffsets.Response:
		milliseconds = reply.ThrottleTimeMs
	case *offsetcommit.Response:
		milliseconds = reply.ThrottleTimeMs
	case decoded:
		if throttled, ok := reply.Response.(kmsg.ThrottleResponse); ok {
			milliseconds, _ = throttled.Throttle()
		}
	}
	return time.Duration(milliseconds) * time.Millisecond
}

// Throttled is the time so far in which some broker has kept this client from reading and writing.
func (c *Client) Throttled() time.Duration { return c.data.throttle.elapsed() }
