package deploy

import (
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/compose-spec/compose-go/v2/types"
)

// network stands for Compose's network, with a loopback address for each port.
type network struct {
	t         *testing.T
	addresses map[string]string
}

var endpoint = regexp.MustCompile(`[\w.-]+:\d+|127\.0\.0\.1/\d+`)

// rewrite moves every address in a service's setting to loopback.
func (n network) rewrite(service, text string) string {
	return endpoint.ReplaceAllStringFunc(text, func(found string) string {
		host, port, _ := strings.Cut(strings.Replace(found, "/", ":", 1), ":")
		if net.ParseIP(host) != nil {
			host = service
		}
		name := host + ":" + port
		if n.addresses[name] == "" {
			n.addresses[name] = freeAddress(n.t)
		}
		return strings.Replace(n.addresses[name], ":", found[len(found)-len(port)-1:][:1], 1)
	})
}

func (n network) environ(service types.ServiceConfig) (environ []string) {
	for name, value := range service.Environment {
		environ = append(environ, name+"="+n.rewrite(service.Name, *value))
	}
	return environ
}

// healthy is an attempt at the service's own health check.
func (n network) healthy(service types.ServiceConfig, program ...string) func() error {
	for _, argument := range service.HealthCheck.Test[2:] {
		program = append(program, n.rewrite(service.Name, argument))
	}
	return func() error {
		_, err := run(command(n.environ(service), program...))
		return err
	}
}

// startKafka takes the steps of the image's entry point, with the jars of the same release.
func (n network) startKafka(service types.ServiceConfig) {
	t := n.t
	cache, err := os.UserCacheDir()
	must(t, err)
	_, version, _ := strings.Cut(service.Image, ":")
	java := []string{
		"java", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
		"-cp", filepath.Join(cache, "evenkeel", "kafka-"+version, "*"),
	}
	final := t.TempDir()
	environ := append(n.environ(service), "KAFKA_LOG_DIRS="+t.TempDir())
	mustRun(t, command(environ, slices.Concat(java, []string{
		"kafka.docker.KafkaDockerWrapper", "setup",
		"--default-configs-dir", t.TempDir(), "--mounted-configs-dir", t.TempDir(), "--final-configs-dir", final,
	})...))
	broker := start(t, command(nil, append(java, "kafka.Kafka", filepath.Join(final, "server.properties"))...))
	broker.await(t, n.healthy(service, service.HealthCheck.Test[1]))
}

func (n network) startRedis(service types.ServiceConfig) {
	host, port, _ := strings.Cut(n.rewrite(service.Name, "127.0.0.1:6379"), ":")
	server := start(n.t, command(nil, slices.Concat(service.Command, []string{"--bind", host, "--port", port})...))
	server.await(n.t, n.healthy(service, service.HealthCheck.Test[1], "-h", host, "-p", port))
}

// standInForJaeger gives an attempt that succeeds once exports have held all the texts.
func (n network) standInForJaeger(service types.ServiceConfig, texts ...string) func() error {
	var mu sync.Mutex
	routes := http.NewServeMux()
	routes.HandleFunc("POST /v1/traces", func(_ http.ResponseWriter, post *http.Request) {
		spans, _ := io.ReadAll(post.Body)
		mu.Lock()
		defer mu.Unlock()
		texts = slices.DeleteFunc(texts, func(text string) bool { return strings.Contains(string(spans), text) })
	})
	collector := httptest.NewServer(routes)
	n.t.Cleanup(collector.Close)
	n.addresses[service.Name+":"+service.Expose[0]] = collector.Listener.Addr().String()
	return func() error {
		mu.Lock()
		defer mu.Unlock()
		if len(texts) > 0 {
			return errors.New("no span yet with " + strings.Join(texts, ", "))
		}
		return nil
	}
}

func (n network) startOurs(service types.ServiceConfig) *process {
	program := "scheduler"
	if service.Entrypoint != nil {
		program = service.Entrypoint[0]
	}
	environ := append(n.environ(service), "OTEL_BSP_SCHEDULE_DELAY=100")
	return start(n.t, command(environ, append([]string{binary(program)}, service.Command...)...))
}

func TestComposesServicesPlanTogetherOnTheRealBinaries(t *testing.T) {
	t.Parallel()
	services, n := loadCompose(t).Services, network{t, map[string]string{}}
	n.startKafka(services["kafka"])
	n.startRedis(services["redis"])
	traced := n.standInForJaeger(services["jaeger"], "evenkeel-generator", "process project-events", "send schedules")
	schedulers := map[string]*process{}
	for _, name := range []string{"scheduler-1", "scheduler-2"} {
		schedulers[name] = n.startOurs(services[name])
		schedulers[name].await(t, n.healthy(services[name], binary(services[name].HealthCheck.Test[1])))
	}
	generator := n.startOurs(services["generator"])
	generator.await(t, traced)

	var metrics string
	for name, scheduler := range schedulers {
		scheduler.await(t, answers("http://"+n.addresses[name+":8080"]+"/api/v1/projects", http.StatusOK, `"version"`))
		_, page, err := get("http://" + n.addresses[name+":9090"] + "/metrics")
		must(t, err)
		metrics += page
	}
	expectAlertedSeries(t, metrics)

	generator.terminate(t, 10*time.Second)
	for name, scheduler := range schedulers {
		scheduler.terminate(t, time.Duration(*services[name].StopGracePeriod))
	}
}
