// Package redis is the service's cache, on one server, Sentinel or Cluster.
package redis

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	goredis "github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/store"
)

// Cache keeps values under the key prefix of its settings. Each call is one
// command on one key, so it suits a cluster and may safely be sent twice.
type Cache struct {
	client   goredis.UniversalClient
	prefix   string
	timeout  time.Duration
	refusing atomic.Bool // the last write was refused
}

// New prepares a cache, which connects on first use.
func New(settings config.Redis) (*Cache, error) {
	target, err := settings.Target()
	if err != nil {
		return nil, fmt.Errorf("redis: %w", err)
	}
	secure, err := target.TLS.Client()
	if err != nil {
		return nil, fmt.Errorf("redis: %w", err)
	}
	options := &goredis.UniversalOptions{
		Addrs: target.Addrs, DB: target.Database, TLSConfig: secure,
		Username: target.Username, Password: target.Password.Reveal(),
		MasterName:       settings.Sentinel.Master,
		SentinelUsername: settings.Sentinel.Username, SentinelPassword: settings.Sentinel.Password.Reveal(),

		ContextTimeoutEnabled: true, // or else socket I/O ignores deadlines
		DialTimeout:           settings.Timeout, ReadTimeout: settings.Timeout, WriteTimeout: settings.Timeout,
		// One more try gets past a pooled connection that has died. Beyond that, a cold start is quicker.
		MaxRetries: 1, DialerRetries: 1,
		// Neither is needed, and both would take commands that a narrow ACL denies.
		DisableIdentity:          true,
		MaintNotificationsConfig: &maintnotifications.Config{Mode: maintnotifications.ModeDisabled},
	}
	return &Cache{client: connect(settings.Mode, options), prefix: settings.KeyPrefix + ":", timeout: settings.Timeout}, nil
}

// connect goes by the stated mode. The library would guess it from the number of addresses.
func connect(mode config.Choice, options *goredis.UniversalOptions) goredis.UniversalClient {
	switch mode {
	case config.RedisSentinel:
		return goredis.NewFailoverClient(options.Failover())
	case config.RedisCluster:
		return goredis.NewClusterClient(options.Cluster())
	}
	return goredis.NewClient(options.Simple())
}

// Braces in a project id would be a hash tag, and pile projects into one cluster slot.
var escapeBraces = strings.NewReplacer("%", "%25", "{", "%7B", "}", "%7D")

func (c *Cache) key(name string) string { return c.prefix + escapeBraces.Replace(name) }

// Get returns nil for a missing key.
func (c *Cache) Get(ctx context.Context, key string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	value, err := c.client.Get(ctx, c.key(key)).Bytes()
	// A value of another type is as good as none, and the next Set replaces it.
	if errors.Is(err, goredis.Nil) || goredis.HasErrorPrefix(err, "WRONGTYPE") {
		return nil, nil
	}
	return value, failed(err, "reading")
}

// Set stores a value that expires after ttl, or never when ttl is 0. A server
// that answers with an error, as a full one does, gives store.ErrCacheRefused.
func (c *Cache) Set(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	err := refusal(c.client.Set(ctx, c.key(key), value, ttl).Err())
	c.refusing.Store(errors.Is(err, store.ErrCacheRefused))
	return failed(err, "writing")
}

// Delete removes a key, if it is there.
func (c *Cache) Delete(ctx context.Context, key string) error {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	return failed(refusal(c.client.Del(ctx, c.key(key)).Err()), "deleting")
}

// Ping reads a key, which tries the login and the ACL as well as the connection.
// While writes are refused it tries one too.
func (c *Cache) Ping(ctx context.Context) error {
	_, err := c.Get(ctx, "ping")
	if err == nil && c.refusing.Load() {
		return c.Set(ctx, "ping", nil, time.Second)
	}
	return err
}

// Close releases the connections.
func (c *Cache) Close() { _ = c.client.Close() }

func refusal(err error) error {
	if _, answered := errors.AsType[goredis.Error](err); answered {
		return fmt.Errorf("%w: %w", store.ErrCacheRefused, err)
	}
	return err
}

func failed(err error, doing string) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("redis: %s: %w", doing, err)
}
