package kafka

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/retry"
)

// assumedLifetime is for a token that comes without expires_in.
const assumedLifetime = time.Minute

// clientCredentials gets tokens by the grant of RFC 6749, 4.4.
func clientCredentials(login config.SASL) (issuer, error) {
	secure, err := config.TLS{CAFile: login.OAuth.CAFile}.Client()
	if err != nil {
		return nil, err
	}
	client := &http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: secure, DisableKeepAlives: true},
		// A redirect would carry the secret to an address that nobody configured.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	grant := &clientcredentials.Config{
		ClientID: login.Username, ClientSecret: login.Password.Reveal(), TokenURL: login.OAuth.TokenURL, Scopes: login.OAuth.Scopes,
	}
	if login.OAuth.Audience != "" {
		grant.EndpointParams = url.Values{"audience": {login.OAuth.Audience}}
	}
	return func(ctx context.Context) (token, error) {
		granted, err := grant.Token(context.WithValue(ctx, oauth2.HTTPClient, client))
		if err != nil {
			return token{}, fmt.Errorf("getting a token from EVENKEEL_KAFKA_SASL_OAUTH_TOKEN_URL: %w", withoutSecret(err, grant.ClientSecret))
		}
		if granted.Expiry.IsZero() {
			granted.Expiry = time.Now().Add(assumedLifetime)
		}
		return token{config.NewSecret(granted.AccessToken), granted.Expiry}, nil
	}, nil
}

// withoutSecret leaves out the body of a reply, which may echo the request. It
// also unwraps nothing, or a broken connection would be taken for a broker's.
func withoutSecret(err error, secret string) error {
	reply, answered := errors.AsType[*oauth2.RetrieveError](err)
	if !answered {
		return errors.New(err.Error())
	}
	said := strings.NewReplacer(secret, "[redacted]", url.QueryEscape(secret), "[redacted]").Replace(reply.ErrorCode + " " + reply.ErrorDescription)
	status := reply.Response.StatusCode
	err = fmt.Errorf("status %d %.300s", status, strings.TrimSpace(said))
	if status == http.StatusBadRequest || status == http.StatusUnauthorized || status == http.StatusForbidden {
		return fmt.Errorf("%w (check EVENKEEL_KAFKA_SASL_*): %w", retry.ErrRefused, err)
	}
	return err
}
