package api

import (
	"context"
	"net/http"
	"time"
)

// places bounds how many requests of a kind are in progress, and turns the rest away.
type places chan struct{}

func (p places) admit(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case p <- struct{}{}:
			defer func() { <-p }()
			next.ServeHTTP(w, r)
		default:
			refuse(w, http.StatusServiceUnavailable, "busy", "The server has too many viewers.")
		}
	})
}

// await takes a place, and reports false if none came free in time.
func (p places) await(ctx context.Context, patience time.Duration) bool {
	select {
	case p <- struct{}{}:
		return true
	case <-time.After(patience):
	case <-ctx.Done():
	}
	return false
}

// leaveIn gives a place back after a delay, which may be negative.
func (p places) leaveIn(delay time.Duration) { time.AfterFunc(delay, func() { <-p }) }
