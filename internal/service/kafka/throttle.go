package kafka

import (
	"sync"
	"time"
)

// longestThrottle bounds what one reply can make the client wait.
const longestThrottle = 5 * time.Minute

// throttle remembers how long each broker has asked a client that is over its quota to
// be silent. The broker mutes only the connection that it answered on, so a pool that
// went on over others would run up ever longer waits. The zero value is ready for use.
type throttle struct {
	mu     sync.Mutex
	until  map[string]time.Time // by the broker's address
	latest time.Time            // of until
	total  time.Duration        // for which any broker has asked for silence, up to latest
}

// note takes in a reply's throttle time. It reports whether that is the first in a minute.
func (t *throttle) note(broker string, wait time.Duration) (news bool) {
	if wait <= 0 {
		return false
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	wait = min(wait, longestThrottle)
	end := time.Now().Add(wait)
	news = time.Since(t.latest) > time.Minute
	if t.until == nil {
		t.until = map[string]time.Time{}
	}
	if end.After(t.until[broker]) {
		t.until[broker] = end
	}
	if end.After(t.latest) {
		t.total, t.latest = t.total+min(wait, end.Sub(t.latest)), end
	}
	return news
}

func (t *throttle) left(broker string) time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return time.Until(t.until[broker])
}

func (t *throttle) elapsed() time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.total - max(time.Until(t.latest), 0)
}
