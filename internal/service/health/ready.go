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

// advisoryTimeout keeps an advisory check that hangs from failing a probe that waits only a second.
const advisoryTimeout = 500 * time.Millisecond

var errNoAnswer = errors.New("no answer in time")

// Checks are conditions of health, by name. A check's error is shown on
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

// readiness answers /readyz with a line for each check, and for each of an advisory one's joined errors.
func readiness(required, advisory Checks) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), advisoryTimeout)
		defer cancel()
		advice := make(chan map[string]error, 1)
		go func() { advice <- advisory.Run(ctx) }()
		results := required.Run(r.Context())
		maps.Copy(results, <-advice)

		status := http.StatusOK
		var report strings.Builder
		for _, name := range slices.Sorted(maps.Keys(results)) {
			switch err := results[name]; {
			case err == nil:
				fmt.Fprintf(&report, "%s: ok\n", name)
			case advisory[name] != nil:
				for line := range strings.SplitSeq(err.Error(), "\n") {
					fmt.Fprintf(&report, "%s: warning: %q\n", name, line)
				}
			default:
				status = http.StatusServiceUnavailable
				fmt.Fprintf(&report, "%s: %q\n", name, err.Error())
			}
		}
		answer(w, status, report.String())
	}
}
