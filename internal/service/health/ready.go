package health

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
)

// CheckTimeout is how long a readiness check has to answer.
const CheckTimeout = 2 * time.Second

var errNoAnswer = errors.New("no answer within " + CheckTimeout.String())

// Checks are the conditions of readiness, by name. A check's error is shown on
// /readyz, so it must hold no secret.
type Checks map[string]func(context.Context) error

// Run runs all checks side by side, and gives each one's error, nil if it passed.
func (c Checks) Run(ctx context.Context) map[string]error {
	ctx, cancel := context.WithTimeout(ctx, CheckTimeout)
	defer cancel()
	type result struct {
		name string
		err  error
	}
	answers := make(chan result, len(c))
	results := make(map[string]error, len(c))
	for name, check := range c {
		results[name] = errNoAnswer
		go func() { answers <- result{name, check(ctx)} }()
	}
	for range c {
		select {
		case answer := <-answers:
			results[answer.name] = answer.err
		case <-ctx.Done():
			return results
		}
	}
	return results
}

// ServeHTTP answers /readyz with one line a check.
func (c Checks) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	results := c.Run(r.Context())
	status := http.StatusOK
	var report strings.Builder
	for _, name := range slices.Sorted(maps.Keys(results)) {
		if err := results[name]; err != nil {
			status = http.StatusServiceUnavailable
			fmt.Fprintf(&report, "%s: %q\n", name, err.Error())
		} else {
			fmt.Fprintf(&report, "%s: ok\n", name)
		}
	}
	answer(w, status, report.String())
}
