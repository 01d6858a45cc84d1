package redis_test

import (
	"strings"
	"testing"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/redis"
	"evenkeel/internal/testkit/stacktest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func connect(t *testing.T, settings ...string) *redis.Cache {
	t.Helper()
	loaded, err := config.Load(append([]string{"EVENKEEL_KAFKA_BROKERS=127.0.0.1:1", "EVENKEEL_REDIS_TIMEOUT=10s"}, settings...))
	must(t, err)
	cache, err := redis.New(loaded.Redis)
	must(t, err)
	t.Cleanup(cache.Close)
	return cache
}

// direct is a plain client of the stack's server.
func direct(t *testing.T, stack *stacktest.Stack) *goredis.Client {
	options, err := goredis.ParseURL(stack.Config.Redis.URL.Reveal())
	must(t, err)
	client := goredis.NewClient(options)
	t.Cleanup(func() { _ = client.Close() })
	return client
}

func TestAnyTextIsAKeyOfItsOwnAndNeverAHashTag(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t)
	cache := stack.Redis()
	keys := []string{"a", "{a}", "%7Ba%7D", "*", "a b\r\nDEL a", "brücke", "\xff"}
	for _, key := range keys {
		must(t, cache.Set(t.Context(), key, []byte(key), time.Hour))
	}
	must(t, cache.Delete(t.Context(), "*"))
	for _, key := range keys {
		if got, err := cache.Get(t.Context(), key); err != nil || key != "*" && string(got) != key || key == "*" && got != nil {
			t.Errorf("%q holds %q, %v", key, got, err)
		}
	}
	server, prefix := direct(t, stack), stack.Config.Redis.KeyPrefix
	if found := server.Exists(t.Context(), prefix+":%7Ba%7D", prefix+":%257Ba%257D").Val(); found != 2 {
		t.Errorf("found %d of the two escaped keys", found)
	}
	if ttl := server.TTL(t.Context(), prefix+":a").Val(); ttl <= 0 || ttl > time.Hour {
		t.Errorf("the key expires in %v", ttl)
	}
}

func TestAValueOfAnotherTypeIsAMiss(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t)
	must(t, direct(t, stack).LPush(t.Context(), stack.Config.Redis.KeyPrefix+":a", "x").Err())
	if got, err := stack.Redis().Get(t.Context(), "a"); got != nil || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTheCacheFailsWhileRedisIsAwayAndRecovers(t *testing.T) {
	t.Parallel()
	stack := stacktest.Exclusive(t)
	cache := stack.Redis()
	must(t, cache.Ping(t.Context()))
	stack.StopRedis()
	if cache.Ping(t.Context()) == nil {
		t.Error("a stopped server answers")
	}
	stack.StartRedis()
	stacktest.Eventually(t, func() error { return cache.Ping(t.Context()) })
}

func TestALostReplyEndsInAnErrorAndTheCacheRecovers(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t)
	proxy := stacktest.NewProxy(t, strings.TrimPrefix(stack.Config.Redis.URL.Reveal(), "redis://"))
	cache := connect(t, append(stack.Environ, "EVENKEEL_REDIS_URL=redis://"+proxy.Addr, "EVENKEEL_REDIS_TIMEOUT=500ms")...)
	stacktest.Eventually(t, func() error { return cache.Ping(t.Context()) })
	proxy.LoseReplies(true)
	if cache.Set(t.Context(), "a", []byte("1"), 0) == nil {
		t.Error("a write with no reply succeeded")
	}
	proxy.LoseReplies(false)
	stacktest.Eventually(t, func() error { return cache.Ping(t.Context()) })
}
