package deploy

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	core "k8s.io/api/core/v1"
)

// secretValues makes what each key of the test's secrets holds.
func secretValues(t *testing.T, redisURL string) map[string]string {
	t.Helper()
	server := httptest.NewTLSServer(nil)
	server.Close()
	key, err := x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey)
	must(t, err)
	certificate := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	return map[string]string{
		"ca.crt": certificate, "tls.crt": certificate, "tls.key": string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
		"username": "planner", "password": "first", "sentinel-password": "second", "url": redisURL,
		"token": "a-token-that-is-long-enough", "headers": "authorization=third",
	}
}

// runPod does a kubelet's work: it mounts the secrets, resolves the variables and
// starts the container's command. It gives the loopback address of each named port.
func runPod(t *testing.T, pod core.PodSpec, secrets map[string]string) (*process, map[string]string) {
	t.Helper()
	container := pod.Containers[0]
	mounts := strings.NewReplacer(append(mountSecrets(t, pod, secrets), "$(POD_NAME)", "pod-0")...)
	ports, listeners := map[string]string{}, map[string]string{}
	for _, port := range container.Ports {
		ports[port.Name] = freeAddress(t)
		listeners[fmt.Sprint(":", port.ContainerPort)] = ports[port.Name]
	}
	// With keys at hand, AWS's signer asks no service for any.
	environ := []string{"AWS_ACCESS_KEY_ID=test", "AWS_SECRET_ACCESS_KEY=test", "AWS_EC2_METADATA_DISABLED=true"}
	for _, variable := range container.Env {
		value := mounts.Replace(variable.Value)
		switch source := variable.ValueFrom; {
		case listeners[value] != "":
			value = listeners[value]
		case source != nil && source.SecretKeyRef != nil:
			var found bool
			if value, found = secrets[source.SecretKeyRef.Key]; !found && source.SecretKeyRef.Optional != nil && *source.SecretKeyRef.Optional {
				continue
			}
			requireKey(t, secrets, source.SecretKeyRef.Key)
		case source != nil:
			value = "pod-0"
		}
		environ = append(environ, variable.Name+"="+value)
	}
	return start(t, command(environ, append([]string{binary("scheduler")}, container.Args...)...)), ports
}

func requireKey(t *testing.T, secrets map[string]string, key string) {
	t.Helper()
	if _, found := secrets[key]; !found {
		t.Fatalf("the pod cannot start: its secret has no key %q", key)
	}
}

// mountSecrets gives pairs of a mount's path and the folder that stands for it.
func mountSecrets(t *testing.T, pod core.PodSpec, secrets map[string]string) (mounts []string) {
	t.Helper()
	folders := map[string]string{}
	for _, volume := range pod.Volumes {
		folders[volume.Name] = t.TempDir()
		if volume.Projected == nil {
			continue
		}
		for _, source := range volume.Projected.Sources {
			for _, item := range source.Secret.Items {
				requireKey(t, secrets, item.Key)
				must(t, os.WriteFile(filepath.Join(folders[volume.Name], item.Path), []byte(secrets[item.Key]), 0o400))
			}
		}
	}
	for _, mount := range pod.Containers[0].VolumeMounts {
		mounts = append(mounts, mount.MountPath, folders[mount.Name])
	}
	return mounts
}

// The binary refuses a variable that it does not know or cannot use, so a pod that is alive has good settings.
func TestTheRenderedPodStartsAndOutlivesAnOutage(t *testing.T) {
	for name, values := range map[string][]string{
		"defaults":           nil,
		"everything":         {everything},
		"URL in secret":      {"--set=redis.existingSecret=redis,redis.urlKey=url,redis.passwordKey=,redis.mode=cluster"},
		"OAuth":              {oauth},
		"IAM":                {"--set=kafka.sasl.mechanism=AWS-MSK-IAM,kafka.sasl.awsRegion=eu-west-1,kafka.tls.enabled=true"},
		"a page with no key": {"--set=web.enabled=true,web.public=true,kafka.tls.enabled=true"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// It stands for Kafka, Redis, the issuer and the collector, and is none of them.
			stranger := httptest.NewServer(http.NotFoundHandler())
			t.Cleanup(stranger.Close)
			away := stranger.Listener.Addr().String()
			values = append(values, fmt.Sprintf("--set=kafka.brokers={%[1]s},redis.url=redis://%[1]s,otel.endpoint=http://%[1]s", away))
			if slices.Contains(values, oauth) {
				values = append(values, "--set=kafka.sasl.oauth.tokenUrl=https://"+away)
			}
			pod := render(t, values...).deployment(t).Spec.Template.Spec
			scheduler, ports := runPod(t, pod, secretValues(t, "redis://"+away))

			url := func(probe *core.Probe) string {
				return "http://" + ports[probe.HTTPGet.Port.StrVal] + probe.HTTPGet.Path
			}
			scheduler.await(t, answers(url(pod.Containers[0].ReadinessProbe), http.StatusServiceUnavailable, "kafka: "))
			scheduler.await(t, answers(url(pod.Containers[0].LivenessProbe), http.StatusOK, "ok"))
			scheduler.terminate(t, time.Duration(*pod.TerminationGracePeriodSeconds)*time.Second)
		})
	}
}

func TestBesideAURLInTheSecretThePasswordIsOptional(t *testing.T) {
	for name, secrets := range map[string]func(address string) map[string]string{
		"in the URL": func(address string) map[string]string { return map[string]string{"url": "redis://:right@" + address} },
		"in its own key": func(address string) map[string]string {
			return map[string]string{"url": "redis://" + address, "password": "right\n"}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			address, noKafka := freeAddress(t), httptest.NewServer(http.NotFoundHandler())
			t.Cleanup(noKafka.Close)
			host, port, _ := strings.Cut(address, ":")
			start(t, command(nil, "redis-server", "--bind", host, "--port", port, "--save", "", "--requirepass", "right"))
			values := fmt.Sprintf("--set=redis.existingSecret=redis,redis.urlKey=url,kafka.brokers={%s}", noKafka.Listener.Addr())
			scheduler, ports := runPod(t, render(t, values).deployment(t).Spec.Template.Spec, secrets(address))
			scheduler.await(t, answers("http://"+ports["ops"]+"/readyz", http.StatusServiceUnavailable, "redis: ok"))
		})
	}
}
