package kafka_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/testkit/stacktest"
)

const awsSecret = "not-a-real-secret"

// imitateMSK leaves the SDK nothing but the given variables, and so nothing to dial.
// Its brokers admit those who sign for eu-west-1 with awsSecret.
func imitateMSK(t *testing.T, variables map[string]string, settings ...string) *stacktest.Stack {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, "")
		}
	}
	t.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	t.Setenv("AWS_CONFIG_FILE", filepath.Join(t.TempDir(), "absent"))
	t.Setenv("AWS_SHARED_CREDENTIALS_FILE", filepath.Join(t.TempDir(), "absent"))
	t.Setenv("AWS_ACCESS_KEY_ID", "NOTAREALKEY")
	t.Setenv("AWS_SECRET_ACCESS_KEY", awsSecret)
	for name, value := range variables {
		t.Setenv(name, value)
	}
	stack := stacktest.Embedded(t, append(settings, "EVENKEEL_KAFKA_SASL_MECHANISM=AWS-MSK-IAM")...)
	stack.Fake().Control(func(asked kmsg.Request) (kmsg.Response, error, bool) {
		stack.Fake().KeepControl()
		switch reply := asked.ResponseKind().(type) {
		case *kmsg.SASLHandshakeResponse:
			if asked.(*kmsg.SASLHandshakeRequest).Mechanism != "OAUTHBEARER" {
				reply.ErrorCode = kerr.UnsupportedSaslMechanism.Code
			}
			return reply, nil, true
		case *kmsg.SASLAuthenticateResponse:
			if !signedForMSK(string(asked.(*kmsg.SASLAuthenticateRequest).SASLAuthBytes)) {
				reply.ErrorCode, reply.ErrorMessage = kerr.SaslAuthenticationFailed.Code, new("Access denied")
			}
			return reply, nil, true
		}
		return nil, nil, false
	})
	return stack
}

// signedForMSK checks a presigned URL by Signature Version 4, without the SDK.
func signedForMSK(login string) bool {
	text, _ := base64.RawURLEncoding.DecodeString(strings.TrimSuffix(strings.TrimPrefix(login, "n,,\x01auth=Bearer "), "\x01\x01"))
	signed, err := url.Parse(string(text))
	if err != nil {
		return false
	}
	query := signed.Query()
	signature, date := query.Get("X-Amz-Signature"), query.Get("X-Amz-Date")
	query.Del("X-Amz-Signature")
	query.Del("User-Agent")
	day, _, _ := strings.Cut(date, "T")
	scope := day + "/eu-west-1/kafka-cluster/aws4_request"
	request := fmt.Appendf(nil, "GET\n/\n%s\nhost:%s\n\nhost\n%x", query.Encode(), signed.Host, sha256.Sum256(nil))
	key := []byte("AWS4" + awsSecret)
	for _, part := range append(strings.Split(scope, "/"), fmt.Sprintf("AWS4-HMAC-SHA256\n%s\n%s\n%x", date, scope, sha256.Sum256(request))) {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(part))
		key = mac.Sum(nil)
	}
	return query.Get("Action") == "kafka-cluster:Connect" && signature == fmt.Sprintf("%x", key)
}

func TestIAMLogsInWithASignatureForTheClustersRegion(t *testing.T) {
	for _, stack := range []func() *stacktest.Stack{
		func() *stacktest.Stack { return imitateMSK(t, map[string]string{"AWS_REGION": "eu-west-1"}) },
		func() *stacktest.Stack {
			return imitateMSK(t, map[string]string{"AWS_REGION": "us-east-1", "AWS_SESSION_TOKEN": "a/b+c="}, "EVENKEEL_KAFKA_SASL_AWS_REGION=eu-west-1")
		},
	} {
		r := newRig(t, stack())
		r.append("signed")
		r.expect("signed")
	}
}

func TestAFailedIAMLoginSaysWhy(t *testing.T) {
	for cause, variables := range map[string]map[string]string{
		"Access denied":                  {"AWS_REGION": "eu-west-1", "AWS_SECRET_ACCESS_KEY": "another"},
		"EVENKEEL_KAFKA_SASL_AWS_REGION": {},
	} {
		if err := imitateMSK(t, variables).Kafka().Ping(t.Context()); !strings.Contains(fmt.Sprint(err), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
