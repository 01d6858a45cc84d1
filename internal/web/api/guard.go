package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
)

// guard decides who is answered.
type guard struct {
	loopback bool
	token    string
}

func newGuard(settings Settings, bound net.IP) (guard, error) {
	if !bound.IsLoopback() && settings.Token == "" && !settings.Public {
		return guard{}, fmt.Errorf("the page's address %q is not loopback, so it needs a token or to be made public", settings.Addr)
	}
	return guard{loopback: bound.IsLoopback(), token: settings.Token}, nil
}

// checkHost keeps a foreign site from reading plans by pointing its own name at 127.0.0.1.
func (g guard) checkHost(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.loopback && !namesLoopback(r.Host) {
			refuse(w, http.StatusForbidden, "foreign_host", "On loopback, the Host header must be localhost or a loopback address.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// namesLoopback takes any port, as a tunnel may change it.
func namesLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	return strings.EqualFold(strings.TrimSuffix(name, "."), "localhost") || net.ParseIP(name).IsLoopback()
}

// checkToken reads the header alone: addresses end up in logs and histories.
func (g guard) checkToken(next http.Handler) http.Handler {
	wanted := sha256.Sum256([]byte(g.token))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		given := sha256.Sum256([]byte(strings.TrimSpace(token)))
		if g.token != "" && (!strings.EqualFold(scheme, "Bearer") || subtle.ConstantTimeCompare(given[:], wanted[:]) != 1) {
			w.Header().Set("WWW-Authenticate", `Bearer realm="evenkeel"`)
			refuse(w, http.StatusUnauthorized, "unauthorized", "Send the token in the header Authorization: Bearer TOKEN.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// withSafeHeaders makes every answer inert unless its handler says otherwise.
func withSafeHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}
