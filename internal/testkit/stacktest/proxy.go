package stacktest

import (
	"context"
	"io"
	"net"
	"sync/atomic"
	"testing"
)

// Proxy stands on loopback before one of the test's own servers, and can lose its replies.
type Proxy struct {
	Addr  string
	muted atomic.Bool
}

// NewProxy forwards to target until the test ends.
func NewProxy(t testing.TB, target string) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	p := &Proxy{Addr: listener.Addr().String()}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go p.forward(t.Context(), client, target)
		}
	}()
	return p
}

// LoseReplies says whether replies vanish. Requests still arrive.
func (p *Proxy) LoseReplies(lose bool) { p.muted.Store(lose) }

func (p *Proxy) forward(ctx context.Context, client net.Conn, target string) {
	defer client.Close()
	server, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	go func() {
		_, _ = io.Copy(server, client)
		_ = server.Close()
	}()
	_, _ = io.Copy(replies{p, client}, server)
}

type replies struct {
	proxy  *Proxy
	client io.Writer
}

func (r replies) Write(data []byte) (int, error) {
	if r.proxy.muted.Load() {
		return len(data), nil
	}
	return r.client.Write(data)
}
