package kafka

import (
	"context"
	"net"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/sasl"

	"evenkeel/internal/service/config"
)

func newTransport(settings config.Kafka, login sasl.Mechanism) (*kafkago.Transport, error) {
	secure, err := settings.TLS.Client()
	if err != nil {
		return nil, err
	}
	dial := func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := (&net.Dialer{Timeout: settings.Timeout}).DialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return boundedConn{Conn: conn, timeout: settings.Timeout}, nil
	}
	return &kafkago.Transport{
		Dial: dial, DialTimeout: settings.Timeout, ClientID: settings.ClientID, TLS: secure, SASL: login,
		MetadataTTL: metadataTTL,
		// Without a list, each refresh would describe every topic of the cluster.
		MetadataTopics: []string{settings.EventsTopic, settings.PlansTopic, settings.RejectionsTopic, settings.StateTopic},
	}, nil
}

// boundedConn never waits without a deadline. The library lifts its own during
// the SASL exchange, where a silent broker would hold it for ever.
type boundedConn struct {
	net.Conn
	timeout time.Duration
}

func (c boundedConn) bounded(deadline time.Time) time.Time {
	if deadline.IsZero() {
		return time.Now().Add(c.timeout)
	}
	return deadline
}

func (c boundedConn) SetDeadline(t time.Time) error     { return c.Conn.SetDeadline(c.bounded(t)) }
func (c boundedConn) SetReadDeadline(t time.Time) error { return c.Conn.SetReadDeadline(c.bounded(t)) }
func (c boundedConn) SetWriteDeadline(t time.Time) error {
	return c.Conn.SetWriteDeadline(c.bounded(t))
}
