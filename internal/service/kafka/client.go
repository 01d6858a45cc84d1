// Package kafka is the service's way to Apache Kafka, on segmentio/kafka-go.
//
// It does without that library's Reader, which delivers aborted records and
// commits unfenced, its Writer, which lingers and hides offsets, and its
// ConsumerGroup (see member).
package kafka

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync/atomic"
	"syscall"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/retry"
)

// metadataTTL is how long requests may go to a partition's former leader.
const metadataTTL = time.Second

// Client reads and writes the four topics of its settings. It is safe for
// concurrent use, and each call in flight has a connection of its own.
type Client struct {
	settings    config.Kafka
	logger      *slog.Logger
	compression kafkago.Compression
	api         *kafkago.Client
	close       context.CancelFunc
	lastReset   atomic.Int64 // Unix seconds
	answered    atomic.Bool  // some call has succeeded
	waiting     retry.Waiting

	inspected    atomic.Pointer[inspection] // nil before EnsureTopics
	uncompressed atomic.Bool                // the broker has refused the codec

	// The member's own calls share no connection with others, so that none is ever muted for a quota on those.
	data, commits, membership *pool
	coordinator               atomic.Pointer[net.Addr] // nil while unknown
}

// New prepares a client, which connects on first use. A nil logger is silent.
func New(settings config.Kafka, logger *slog.Logger) (*Client, error) {
	if logger == nil {
		logger = slog.New(slog.DiscardHandler)
	}
	c := &Client{settings: settings, logger: logger}
	if err := c.compression.UnmarshalText([]byte(settings.Compression)); err != nil {
		return nil, fmt.Errorf("kafka: %w", err)
	}
	var life context.Context
	life, c.close = context.WithCancel(context.Background())
	login, err := c.mechanism(life)
	if err != nil {
		return nil, fmt.Errorf("kafka: %w", err)
	}
	transport, err := newTransport(settings, login)
	if err != nil {
		return nil, fmt.Errorf("kafka: %w", err)
	}
	transport.Context = life
	c.api = &kafkago.Client{Addr: kafkago.TCP(settings.Brokers...), Transport: transport, Timeout: settings.Timeout}
	c.data = &pool{Transport: transport, logger: logger}
	c.commits, c.membership = c.data.forGroup(), c.data.forGroup()
	return c, nil
}

// Close releases the connections.
func (c *Client) Close() {
	c.close()
	c.dropConnections()
}

// dropConnections closes every connection, one in use when its call is over.
func (c *Client) dropConnections() {
	for _, p := range []*pool{c.data, c.commits, c.membership} {
		p.CloseIdleConnections()
	}
}

// Ping asks a broker for an answer. Metadata alone would come from the library's cache.
func (c *Client) Ping(ctx context.Context) error {
	reply, err := c.api.ApiVersions(ctx, &kafkago.ApiVersionsRequest{})
	if err == nil {
		err = reply.Error
	}
	if err == nil {
		// A broker tells its versions to anyone, but its topics only after a login.
		_, err = c.api.Metadata(ctx, &kafkago.MetadataRequest{})
	}
	return c.failed(err, "reaching a broker")
}

// failed says what was being done when err, if any, came about.
func (c *Client) failed(err error, format string, args ...any) error {
	if err == nil {
		c.answered.Store(true)
		return nil
	}
	// When a broker restarts, all pooled connections to it are dead, and each
	// would fail one more call. Drop the pool, at most once a second.
	if now := time.Now().Unix(); connectionBroke(err) && c.lastReset.Swap(now) != now {
		c.data.CloseIdleConnections()
	}
	if connectionBroke(err) && !c.answered.Load() {
		err = fmt.Errorf("%w (the broker hangs up; check EVENKEEL_KAFKA_TLS_* and EVENKEEL_KAFKA_SASL_*)", err)
	}
	return fmt.Errorf("kafka: %s: %w", fmt.Sprintf(format, args...), markRefusal(err))
}

func connectionBroke(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE)
}

// Partitions counts a topic's partitions, as of a second ago at most.
func (c *Client) Partitions(ctx context.Context, topic string) (int, error) {
	reply, err := c.api.Metadata(ctx, &kafkago.MetadataRequest{Topics: []string{topic}})
	if err == nil {
		err = reply.Topics[0].Error
	}
	if err == nil && len(reply.Topics[0].Partitions) == 0 {
		err = kafkago.LeaderNotAvailable
	}
	if err != nil {
		return 0, c.failed(err, "looking up topic %s", topic)
	}
	return len(reply.Topics[0].Partitions), nil
}

func refusal(code int16) error {
	if code == 0 {
		return nil
	}
	return kafkago.Error(code)
}
