// Package health serves the operator's port: probes, metrics and, on request, profiles.
package health

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/pprof"
	"time"
)

// Options say what the port serves.
type Options struct {
	Ready    Checks
	Advisory Checks // shown on /readyz, but never fail it
	Metrics  http.Handler
	Pprof    bool // profiles show the process's inner state to anyone who reaches the port
}

// Server is a running ops port.
type Server struct {
	server   *http.Server
	listener net.Listener
	stopped  chan error
}

// Listen binds addr and serves it until Close.
func Listen(ctx context.Context, addr string, options Options) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return nil, err
	}
	s := &Server{
		server: &http.Server{
			Handler:        routes(options),
			ReadTimeout:    10 * time.Second,
			WriteTimeout:   30 * time.Second, // pprof extends it by the length of a profile
			IdleTimeout:    2 * time.Minute,
			MaxHeaderBytes: 16 << 10,
		},
		listener: listener,
		stopped:  make(chan error, 1),
	}
	go func() { s.stopped <- s.server.Serve(listener) }()
	return s, nil
}

// Addr is the bound address, with the port that a 0 was given.
func (s *Server) Addr() string { return s.listener.Addr().String() }

// Close stops at once: no probe or scrape is worth delaying an exit. Call it only once.
func (s *Server) Close() error {
	err := s.server.Close()
	if stopped := <-s.stopped; !errors.Is(stopped, http.ErrServerClosed) {
		return stopped
	}
	return err
}

func routes(options Options) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { answer(w, http.StatusOK, "ok\n") })
	mux.Handle("GET /readyz", readiness(options.Ready, options.Advisory))
	if options.Metrics != nil {
		mux.Handle("GET /metrics", options.Metrics)
	}
	if options.Pprof {
		mux.HandleFunc("/debug/pprof/", pprof.Index)
		mux.HandleFunc("/debug/pprof/profile", pprof.Profile)
		mux.HandleFunc("/debug/pprof/symbol", pprof.Symbol)
		mux.HandleFunc("/debug/pprof/trace", pprof.Trace)
	}
	return mux
}

func answer(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, text) // the prober has gone
}
