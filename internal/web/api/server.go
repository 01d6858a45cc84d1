package api

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"golang.org/x/net/netutil"

	"evenkeel/internal/web/readmodel"
)

// Bounds on what viewers can take from the process that plans.
const (
	maxConnections = 1024
	maxStreams     = 256
	maxRequests    = 64 // in progress, streams apart
	writeTimeout   = time.Minute
)

// Settings say where the page is served and who may see it.
type Settings struct {
	Addr   string
	Token  string // if set, every request for data must carry it
	Public bool   // serve beyond loopback without a token
	// Actions, if set, turns on the routes that search or write.
	Actions *Actions
}

// Server is a bound port for the page and the API.
type Server struct {
	listener net.Listener
	handler  http.Handler
	logger   *slog.Logger
}

// Listen binds the address. What counts as loopback is judged by the bound address, not by its name.
func Listen(settings Settings, b *readmodel.Model, logger *slog.Logger) (*Server, error) {
	if strings.ContainsFunc(settings.Token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, errors.New("the page's token may hold only printable ASCII without spaces, as it travels in a header")
	}
	listener, err := net.Listen("tcp", settings.Addr)
	if err != nil {
		return nil, fmt.Errorf("serving the page: %w", err)
	}
	guard, err := newGuard(settings, listener.Addr().(*net.TCPAddr).IP)
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return &Server{listener: listener, handler: routes(guard, newHandlers(b, settings.Actions, logger)), logger: logger}, nil
}

// URL is the page's address, with the port that a 0 was given.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Serve answers until ctx ends, and then drops every viewer at once: a page reconnects by itself.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler:           s.handler,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ErrorLog:          slog.NewLogLogger(s.logger.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       10 * time.Second,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    32 << 10,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(netutil.LimitListener(s.listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
