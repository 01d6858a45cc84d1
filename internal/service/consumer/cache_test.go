package consumer_test

import (
	"errors"
	"strconv"
	"testing"

	goredis "github.com/redis/go-redis/v9"
)

func (w *world) rawCache() *goredis.Client {
	w.t.Helper()
	options, err := goredis.ParseURL(w.Config.Redis.URL.Reveal())
	w.must(err)
	client := goredis.NewClient(options)
	w.t.Cleanup(func() { _ = client.Close() })
	return client
}

// snapshotCache copies this test's keys that match pattern.
func (w *world) snapshotCache(pattern string) map[string]string {
	w.t.Helper()
	client, snapshot := w.rawCache(), map[string]string{}
	keys, err := client.Keys(w.t.Context(), w.Config.Redis.KeyPrefix+":"+pattern).Result()
	w.must(err)
	for _, key := range keys {
		snapshot[key] = client.Get(w.t.Context(), key).Val()
	}
	return snapshot
}

// restoreCache replaces all of this test's keys.
func (w *world) restoreCache(snapshot map[string]string) {
	w.t.Helper()
	client := w.rawCache()
	for key := range w.snapshotCache("*") {
		w.must(client.Del(w.t.Context(), key).Err())
	}
	for key, value := range snapshot {
		w.must(client.Set(w.t.Context(), key, value, 0).Err())
	}
}

func TestWhateverHappensToRedisCostsAtMostTheWarmStart(t *testing.T) {
	t.Parallel()
	garbled := func(w *world, change func(string) string) map[string]string {
		snapshot := w.snapshotCache("*")
		for key, value := range snapshot {
			snapshot[key] = change(value)
		}
		return snapshot
	}
	for name, c := range map[string]struct {
		contents func(w *world, older map[string]string) map[string]string
		warm     bool
	}{
		"flushed":             {func(*world, map[string]string) map[string]string { return nil }, false},
		"populations evicted": {func(w *world, _ map[string]string) map[string]string { return w.snapshotCache("index:*") }, false},
		"checkpoints evicted": {func(w *world, _ map[string]string) map[string]string { return w.snapshotCache("population:*") }, true},
		"an older snapshot":   {func(_ *world, older map[string]string) map[string]string { return older }, true},
		"values cut short": {func(w *world, _ map[string]string) map[string]string {
			return garbled(w, func(value string) string { return value[:len(value)/2] })
		}, false},
		"values replaced": {func(w *world, _ map[string]string) map[string]string {
			return garbled(w, func(string) string { return "\x00\xff rubbish" })
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			first := w.start()
			w.send(define("bridge"))
			w.awaitCommitted()
			w.send(addTask("bridge", "a"))
			w.awaitCommitted()
			w.eventually(func() error {
				if len(w.snapshotCache("index:*")) < 2 {
					return errors.New("not both topics have a checkpoint")
				}
				return nil
			})
			older := w.snapshotCache("*")
			w.send(addTask("bridge", "b"))
			w.awaitCommitted()
			first.stop()

			w.restoreCache(c.contents(w, older))
			w.start()
			w.send(addTask("bridge", "b"), addTask("bridge", "c"))
			if p := w.audit().last("bridge").Plan; p.Version != 4 || p.Search.Warm != c.warm {
				t.Errorf("the plan is version %d, warm %v; want 4, %v", p.Version, p.Search.Warm, c.warm)
			}
		})
	}
}

func TestWithoutRedisPlansGoOnColdAndLaterGetWarmAgain(t *testing.T) {
	w := exclusiveWorld(t)
	w.start()
	w.send(define("bridge"))
	w.awaitCommitted()

	w.StopRedis()
	w.send(addTask("bridge", "a"))
	if w.awaitPlanOf("bridge", "a").Plan.Search.Warm {
		t.Error("the search is warm without Redis")
	}

	w.StartRedis()
	sent := 0
	w.eventually(func() error {
		sent++
		w.send(newEvent("project.changed", "bridge", strconv.Itoa(sent), `{"name":"`+strconv.Itoa(sent)+`"}`))
		if !w.awaitPlanOf("bridge", strconv.Itoa(sent)).Plan.Search.Warm {
			return errors.New("still cold")
		}
		return nil
	})
	w.audit()
}
