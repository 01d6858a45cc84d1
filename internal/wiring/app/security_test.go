//go:build stack

package app_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/otlptest"
	"evenkeel/internal/testkit/stacktest"
)

func overTLS(listener string, settings ...string) []string {
	return append([]string{
		"EVENKEEL_KAFKA_BROKERS=" + stacktest.Variable("KAFKA_"+listener+"_BROKERS"),
		"EVENKEEL_KAFKA_TLS_CA_FILE=" + stacktest.File("ca.crt"),
	}, settings...)
}

func withLogin(mechanism, password string) []string {
	return overTLS("SASL", "EVENKEEL_KAFKA_SASL_MECHANISM="+mechanism, "EVENKEEL_KAFKA_SASL_USERNAME=evenkeel", "EVENKEEL_KAFKA_SASL_"+password)
}

// Not parallel, as telemetry is set up by the process's environment.
func TestEverySecurityModeWorksOrSaysWhyAndNoSecretShows(t *testing.T) {
	stacktest.RequireReal(t)
	collector := otlptest.Listen("http/protobuf")
	defer collector.Close()
	t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Endpoint())
	file, err := os.ReadFile(stacktest.File("password"))
	must(t, err)
	password := strings.TrimSpace(string(file))
	fromFile, wrong := "PASSWORD_FILE="+stacktest.File("password"), "PASSWORD="+password+"-wrong"
	stack := stacktest.New(t, "EVENKEEL_LOG_LEVEL=debug")
	issuer := stacktest.NewIssuer(t, password, time.Hour)
	withToken := func(password string, settings ...string) []string {
		return slices.Concat(withLogin("OAUTHBEARER", password), issuer.Environ, settings)
	}
	var shown []string

	for mode, settings := range map[string][]string{
		"tls": overTLS("TLS"),
		"mutual": overTLS("MUTUAL_TLS",
			"EVENKEEL_KAFKA_TLS_CERT_FILE="+stacktest.File("client.crt"), "EVENKEEL_KAFKA_TLS_KEY_FILE="+stacktest.File("client.key")),
		"plain":     withLogin("PLAIN", fromFile),
		"scram-256": withLogin("SCRAM-SHA-256", fromFile),
		"scram-512": withLogin("SCRAM-SHA-512", "PASSWORD="+password),
		"oauth":     withToken(fromFile, "EVENKEEL_KAFKA_SASL_OAUTH_EXTENSIONS=logicalCluster=lkc-1,identityPoolId=pool-1"),
	} {
		r := start(t, stack, settings...)
		r.plan(mode, 1, event.ProjectDefined, shed)
		must(t, r.stop())
		shown = append(shown, r.logs.String())
	}

	for _, refused := range []struct {
		settings []string
		cause    string
	}{
		{withLogin("PLAIN", wrong), "SASL Authentication Failed"},
		{withLogin("SCRAM-SHA-512", wrong), "SASL Authentication Failed"},
		{withToken(wrong), "invalid_client"},
		{withToken(fromFile, "EVENKEEL_KAFKA_SASL_OAUTH_AUDIENCE=another"), "invalid_token"},
		{withToken(fromFile, "EVENKEEL_KAFKA_SASL_OAUTH_CA_FILE="), "unknown authority"},
		{overTLS("MUTUAL_TLS"), "certificate"},
		{overTLS("TLS", "EVENKEEL_KAFKA_TLS_CA_FILE=", "EVENKEEL_KAFKA_TLS_ENABLED=true"), "unknown authority"},
		{overTLS("TLS", "EVENKEEL_KAFKA_TLS_SERVER_NAME=elsewhere"), "not elsewhere"},
		{overTLS("TLS", "EVENKEEL_KAFKA_TLS_CA_FILE="), "expecting TLS"},
		{overTLS("SASL"), "EVENKEEL_KAFKA_SASL_"},
		{[]string{"EVENKEEL_REDIS_URL=" + strings.Replace(stacktest.Variable("REDIS_URL"), "//", "//nobody:"+password+"@", 1)}, "WRONGPASS"},
	} {
		r := start(t, stack, refused.settings...)
		report := r.reports(refused.cause)
		must(t, r.stop())
		shown = append(shown, report, r.logs.String())
	}

	if len(collector.Spans()) == 0 {
		t.Error("there are no spans to search")
	}
	shown = append(shown, fmt.Sprint(collector.Spans(), collector.Metrics()))
	for _, secret := range append(issuer.Tokens(), password) {
		if at := slices.IndexFunc(shown, func(text string) bool { return strings.Contains(text, secret) }); at >= 0 {
			t.Errorf("a secret shows in %s", shown[at])
		}
	}
}

// The stack's broker hangs up on a connection whose token has expired.
func TestTokensAreRenewedWithNoFailedCall(t *testing.T) {
	t.Parallel()
	stacktest.RequireReal(t)
	issuer := stacktest.NewIssuer(t, "s3cret", 5*time.Second)
	r := start(t, stacktest.New(t).CreateTopics(), slices.Concat(withLogin("OAUTHBEARER", "PASSWORD=s3cret"), issuer.Environ)...)
	r.reports("")
	before := len(r.logs.String())
	for began := time.Now(); time.Since(began) < 9*time.Second; time.Sleep(5 * time.Millisecond) {
		must(t, r.Kafka.Ping(t.Context())) // which, unlike other calls, is never tried again
	}
	r.plan("shed", 1, event.ProjectDefined, shed)
	if log := r.logs.String()[before:]; strings.Contains(log, "WARN") || strings.Contains(log, "partitions assigned") {
		t.Errorf("the replica logged:\n%s", log)
	}
	if granted := len(issuer.Tokens()); granted < 3 {
		t.Errorf("%d tokens were granted", granted)
	}
}
