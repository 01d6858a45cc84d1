package kafka

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/retry"
)

// countedLogin has an issuer of numbered tokens, which last an hour.
type countedLogin struct {
	*bearer
	requests, replacements atomic.Int64
	away                   atomic.Bool
}

func newCountedLogin(ctx context.Context) *countedLogin {
	l := &countedLogin{}
	l.bearer = &bearer{
		life: ctx, timeout: time.Second, logger: slog.New(slog.DiscardHandler), extensions: []string{"a=1", "b=2"},
		replaced: func() { l.replacements.Add(1) },
		issue: func(context.Context) (token, error) {
			number := l.requests.Add(1)
			time.Sleep(time.Millisecond)
			if l.away.Load() {
				return token{}, errors.New("away")
			}
			return token{config.NewSecret(fmt.Sprint(number)), time.Now().Add(time.Hour)}, nil
		},
	}
	return l
}

func (l *countedLogin) expect(t *testing.T, number int64) {
	t.Helper()
	_, got, err := l.Start(t.Context())
	if want := fmt.Sprintf("n,,\x01auth=Bearer %d\x01a=1\x01b=2\x01\x01", number); string(got) != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestConnectionsShareATokenThatIsRenewedEarlyUntilTheClientCloses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, closeClient := context.WithCancel(t.Context())
		login := newCountedLogin(ctx)
		var connections sync.WaitGroup
		for range 20 {
			connections.Go(func() { login.expect(t, 1) })
		}
		connections.Wait()
		time.Sleep(50 * time.Minute)
		if got := login.replacements.Load(); got != 1 {
			t.Errorf("connections were retired %d times", got)
		}
		login.expect(t, 2)
		closeClient()
		time.Sleep(3 * time.Hour)
		if got := login.requests.Load(); got != 2 {
			t.Errorf("the issuer had %d requests", got)
		}
	})
}

func TestAnIssuersOutageMattersOnlyOnceTheTokenHasExpired(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		login := newCountedLogin(t.Context())
		login.expect(t, 1)
		login.away.Store(true)
		time.Sleep(59 * time.Minute)
		login.expect(t, 1)
		time.Sleep(2 * time.Minute)
		before := login.requests.Load()
		for range 20 {
			if _, _, err := login.Start(t.Context()); err == nil {
				t.Fatal("an expired token was used")
			}
		}
		if got := login.requests.Load(); before < 5 || got != before+1 || login.replacements.Load() != 0 {
			t.Errorf("%d requests before the logins and %d after; %d replacements", before, got, login.replacements.Load())
		}
		login.away.Store(false)
		time.Sleep(issuerRest)
		login.expect(t, before+2)
	})
}

func TestARejectedTokenIsReplacedButNotAtEveryLogin(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		login := newCountedLogin(t.Context())
		login.expect(t, 1)
		for _, next := range []int64{1, 2} {
			if _, _, err := login.Next(t.Context(), []byte(`{"status":"invalid_token"}`)); !strings.Contains(fmt.Sprint(err), "invalid_token") {
				t.Errorf("got %v", err)
			}
			login.expect(t, next)
			time.Sleep(rejectedRest)
		}
	})
}

func TestAnIssuersReplyGivesATokenOrAnErrorWithoutTheSecret(t *testing.T) {
	const secret = "hunter2/+"
	for _, c := range []struct {
		status     int
		body, want string // $ is the request
		lifetime   time.Duration
		refused    bool
	}{
		{status: 200, body: `{"access_token":"$","expires_in":600}`, want: "audience=kafka&grant_type=client_credentials&scope=a+b", lifetime: 10 * time.Minute},
		{status: 200, body: `{"access_token":"t"}`, want: "t", lifetime: assumedLifetime},
		{status: 200, body: `{"echo":"$"}`, want: "access_token"},
		{status: 401, body: `{"error":"invalid_client","error_description":"$"}`, want: "invalid_client", refused: true},
		{status: 502, body: `<html>$</html>`, want: "502"},
		{status: 307, want: "307"},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_ = r.ParseForm()
			w.Header().Set("Content-Type", "application/json")
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(c.status)
			fmt.Fprint(w, strings.ReplaceAll(c.body, "$", r.PostForm.Encode()))
		}))
		defer server.Close()
		issue, err := clientCredentials(config.SASL{Username: "id", Password: config.NewSecret(secret), OAuth: config.OAuth{
			TokenURL: server.URL, Scopes: config.List{"a", "b"}, Audience: "kafka",
		}})
		if err != nil {
			t.Fatal(err)
		}
		got, err := issue(t.Context())
		if c.lifetime > 0 && (got.value.Reveal() != c.want || time.Until(got.expires).Round(time.Minute) != c.lifetime) {
			t.Errorf("%s gave %q until %v, %v", c.body, got.value.Reveal(), got.expires, err)
		}
		if text := fmt.Sprint(err); c.lifetime == 0 && (!strings.Contains(text, c.want) || strings.Contains(text, "hunter2") || errors.Is(err, retry.ErrRefused) != c.refused) {
			t.Errorf("%d %s gave %v", c.status, c.body, err)
		}
	}
}
