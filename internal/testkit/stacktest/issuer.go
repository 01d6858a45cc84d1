package stacktest

import (
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"
)

// Issuer grants OAuth tokens that the real stack's broker trusts, over TLS on loopback.
// Its one client is evenkeel, and its broker wants the audience kafka.
type Issuer struct {
	// Environ points a process at the issuer, but lacks the client's secret.
	Environ []string

	key      *rsa.PrivateKey
	secret   string
	lifetime time.Duration

	mu     sync.Mutex
	tokens []string
}

// NewIssuer serves until the test ends.
func NewIssuer(t testing.TB, secret string, lifetime time.Duration) *Issuer {
	t.Helper()
	text, err := os.ReadFile(File("issuer.key"))
	must(t, err)
	block, _ := pem.Decode(text)
	key, err := x509.ParsePKCS8PrivateKey(block.Bytes)
	must(t, err)
	i := &Issuer{key: key.(*rsa.PrivateKey), secret: secret, lifetime: lifetime}
	server := httptest.NewTLSServer(http.HandlerFunc(i.grant))
	t.Cleanup(server.Close)
	ca := filepath.Join(t.TempDir(), "ca.crt")
	must(t, os.WriteFile(ca, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600))
	i.Environ = []string{
		"EVENKEEL_KAFKA_SASL_OAUTH_TOKEN_URL=" + server.URL, "EVENKEEL_KAFKA_SASL_OAUTH_CA_FILE=" + ca, "EVENKEEL_KAFKA_SASL_OAUTH_AUDIENCE=kafka",
	}
	return i
}

// Tokens returns all that it has granted.
func (i *Issuer) Tokens() []string {
	i.mu.Lock()
	defer i.mu.Unlock()
	return slices.Clone(i.tokens)
}

func (i *Issuer) grant(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	client, secret, inHeader := r.BasicAuth()
	if !inHeader {
		client, secret = r.FormValue("client_id"), r.FormValue("client_secret")
	}
	if client != "evenkeel" || secret != i.secret || r.FormValue("grant_type") != "client_credentials" {
		w.WriteHeader(http.StatusUnauthorized)
		// As a careless issuer would, it quotes the secret.
		_ = json.NewEncoder(w).Encode(map[string]string{"error": "invalid_client", "error_description": "no client has " + secret})
		return
	}
	encode, now := base64.RawURLEncoding.EncodeToString, time.Now()
	// exp is in whole seconds, and rounded up so that the token lasts as long as is said.
	claims := fmt.Appendf(nil, `{"iss":"stack","sub":%q,"aud":%q,"iat":%d,"exp":%d}`, client, r.FormValue("audience"), now.Unix(), now.Add(i.lifetime).Unix()+1)
	token := encode([]byte(`{"alg":"RS256","kid":"stack"}`)) + "." + encode(claims)
	digest := sha256.Sum256([]byte(token))
	signature, err := rsa.SignPKCS1v15(nil, i.key, crypto.SHA256, digest[:])
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	token += "." + encode(signature)
	i.mu.Lock()
	defer i.mu.Unlock()
	i.tokens = append(i.tokens, token)
	_ = json.NewEncoder(w).Encode(map[string]any{"access_token": token, "token_type": "Bearer", "expires_in": i.lifetime.Seconds()})
}
