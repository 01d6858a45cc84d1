package kafka

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/sasl"
	"golang.org/x/sync/singleflight"

	"evenkeel/internal/service/config"
)

const (
	// issuerRest is the least time between two requests for a token.
	issuerRest = time.Second
	// rejectedRest is how old a token that a broker rejects must be to be replaced. A
	// new one cures a rotated key, but not a wrong audience, and issuers meter them.
	rejectedRest = 30 * time.Second
)

type token struct {
	value   config.Secret
	expires time.Time
}

// issuer gets a new token. Its error holds no secret.
type issuer func(context.Context) (token, error)

// bearer is the OAUTHBEARER mechanism of RFC 7628, with one token for all connections.
//
// A broker hangs up on a connection whose token has expired, and the library cannot
// log in again on an open one. So the token is renewed early, and the connections with it.
type bearer struct {
	life       context.Context
	issue      issuer
	extensions []string
	timeout    time.Duration
	logger     *slog.Logger
	replaced   func() // retires the connections of earlier tokens

	requests singleflight.Group

	mu       sync.Mutex
	current  token
	issued   time.Time
	failure  error // of the last request
	answered time.Time
	renewal  *time.Timer
}

// Name implements sasl.Mechanism.
func (*bearer) Name() string { return "OAUTHBEARER" }

// Start implements sasl.Mechanism.
func (b *bearer) Start(ctx context.Context) (sasl.StateMachine, []byte, error) {
	value, err := b.token(ctx)
	if err != nil {
		return nil, nil, err
	}
	pairs := append([]string{"auth=Bearer " + value.Reveal()}, b.extensions...)
	return b, []byte("n,,\x01" + strings.Join(pairs, "\x01") + "\x01\x01"), nil
}

// Next implements sasl.StateMachine. A broker that accepts the token says nothing.
func (b *bearer) Next(_ context.Context, challenge []byte) (done bool, response []byte, err error) {
	if len(challenge) == 0 {
		return true, nil, nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if time.Since(b.issued) >= rejectedRest {
		b.current = token{}
	}
	return false, nil, fmt.Errorf("%w: the broker rejects the token: %.200s", kafkago.SASLAuthenticationFailed, challenge)
}

func (b *bearer) token(ctx context.Context) (config.Secret, error) {
	b.mu.Lock()
	current, failure, resting := b.current, b.failure, time.Since(b.answered) < issuerRest
	b.mu.Unlock()
	switch {
	case time.Now().Before(current.expires):
		return current.value, nil
	case resting && failure != nil:
		return config.Secret{}, failure
	}
	select {
	case answer := <-b.request():
		return answer.Val.(token).value, answer.Err
	case <-ctx.Done():
		return config.Secret{}, fmt.Errorf("waiting for a token: %w", ctx.Err())
	}
}

// request asks the issuer, unless that is already being done.
func (b *bearer) request() <-chan singleflight.Result {
	return b.requests.DoChan("", func() (any, error) {
		ctx, cancel := context.WithTimeout(b.life, b.timeout)
		defer cancel()
		fresh, err := b.issue(ctx)
		if err == nil && !time.Now().Before(fresh.expires) {
			err = errors.New("the new token has already expired")
		}
		if b.keep(fresh, err) {
			b.replaced()
		}
		return fresh, err
	})
}

// keep notes the issuer's answer, sets the time of the next request, and reports whether a token was replaced.
func (b *bearer) keep(fresh token, err error) (replaced bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.failure, b.answered = err, time.Now()
	if b.renewal != nil {
		b.renewal.Stop()
	}
	left := time.Until(b.current.expires)
	switch {
	case b.life.Err() != nil:
	case err == nil:
		replaced = !b.issued.IsZero()
		b.current, b.issued = fresh, time.Now()
		b.renewIn(time.Until(fresh.expires) * 3 / 4)
	case left > 0: // after that, each login asks and reports for itself
		b.logger.Warn("cannot renew the token for Kafka; the present one stays in use", "left", left.Round(time.Second), "error", err)
		b.renewIn(left / 4)
	}
	return replaced
}

func (b *bearer) renewIn(wait time.Duration) {
	b.renewal = time.AfterFunc(max(wait, issuerRest), func() {
		if b.life.Err() == nil {
			b.request()
		}
	})
}
