package api

import "net/http"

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
