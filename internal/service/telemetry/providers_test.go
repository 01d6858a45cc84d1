package telemetry_test

import (
	"bytes"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/otlptest"
)

// exports is what came of one event under some variables.
type exports struct {
	spans, metrics bool // reached the collector
	console, log   string
}

// exportWith takes variables apart at spaces; $ is the collector and _ in a value is a space.
func exportWith(t *testing.T, variables string) exports {
	t.Helper()
	receiver := otlptest.Listen("http/protobuf")
	defer receiver.Close()
	for variable := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, strings.NewReplacer("$", receiver.Endpoint(), "_", " ").Replace(value))
	}
	console, err := os.Create(filepath.Join(t.TempDir(), "console"))
	if err != nil {
		t.Fatal(err)
	}
	defer console.Close()
	// The console exporter holds the file that os.Stdout pointed to at start-up.
	stdout := *os.Stdout
	*os.Stdout = *console
	defer func() { *os.Stdout = stdout }()

	var log bytes.Buffer
	with, err := telemetry.Start(t.Context(), telemetry.Options{Log: slog.New(slog.NewTextHandler(&log, nil))})
	if err != nil {
		*os.Stdout = stdout
		t.Fatal(err)
	}
	handle(with, delivery())
	_ = with.Shutdown(t.Context()) // what was lost shows in the result
	printed, _ := os.ReadFile(console.Name())
	return exports{len(receiver.Spans()) > 0, len(receiver.Metrics()) > 0, string(printed), log.String()}
}

const collector = "OTEL_EXPORTER_OTLP_ENDPOINT=$ "

func TestOnlyANamedEndpointOrExporterTurnsExportOn(t *testing.T) {
	for variables, want := range map[string]exports{
		"":        {},
		collector: {spans: true, metrics: true},
		"OTEL_EXPORTER_OTLP_METRICS_ENDPOINT=$/v1/metrics":                  {metrics: true},
		"OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=$/v1/traces":                    {spans: true},
		collector + "OTEL_SDK_DISABLED=True":                                {},
		collector + "OTEL_TRACES_EXPORTER=none OTEL_METRICS_EXPORTER=None":  {},
		collector + "OTEL_TRACES_EXPORTER=OTLP, OTEL_METRICS_EXPORTER=none": {spans: true},
		collector + "OTEL_EXPORTER_OTLP_PROTOCOL=HTTP/Protobuf":             {spans: true, metrics: true},
	} {
		t.Run(variables, func(t *testing.T) {
			if got := exportWith(t, variables); got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

func TestEveryExporterOfAListIsUsed(t *testing.T) {
	got := exportWith(t, collector+"OTEL_TRACES_EXPORTER=otlp,_console,console OTEL_METRICS_EXPORTER=console,otlp")
	if !got.spans || !got.metrics || got.log != "" || strings.Count(got.console, `"process in"`) != 1 || !strings.Contains(got.console, "evenkeel.plans") {
		t.Errorf("got %.500v", got)
	}
}

func TestAWrongVariableIsWarnedOfAndExportGoesOn(t *testing.T) {
	for variables, warning := range map[string]string{
		"OTEL_RESOURCE_ATTRIBUTES=a=b,":            "OTEL_RESOURCE_ATTRIBUTES",
		"OTEL_TRACES_EXPORTER=zipkin":              "zipkin",
		"OTEL_TRACES_EXPORTER=zipkin,otlp":         "OTEL_TRACES_EXPORTER",
		"OTEL_METRICS_EXPORTER=statsd":             "OTEL_METRICS_EXPORTER",
		"OTEL_METRICS_PRODUCERS=opencensus":        "OTEL_METRICS_PRODUCERS",
		"OTEL_EXPORTER_OTLP_PROTOCOL=http/json":    "OTEL_EXPORTER_OTLP_PROTOCOL",
		"OTEL_EXPORTER_OTLP_TRACES_PROTOCOL=smoke": "OTEL_EXPORTER_OTLP_TRACES_PROTOCOL",
		"OTEL_METRICS_EXPORTER=otlp,prometheus OTEL_EXPORTER_PROMETHEUS_HOST=127.0.0.1 OTEL_EXPORTER_PROMETHEUS_PORT=-1": "prometheus",
		"OTEL_PROPAGATORS=pigeon OTEL_TRACES_SAMPLER=moody":                                                              "unsupported sampler",
		"OTEL_METRIC_EXPORT_INTERVAL=0 OTEL_BSP_MAX_QUEUE_SIZE=-1":                                                       "ignored",
		"OTEL_EXPORTER_OTLP_TIMEOUT=soon OTEL_BSP_MAX_EXPORT_BATCH_SIZE=-1":                                              "ignored",
	} {
		t.Run(variables, func(t *testing.T) {
			got := exportWith(t, collector+variables)
			if !got.spans || !got.metrics || !strings.Contains(got.log, "level=WARN") || !strings.Contains(got.log, warning) {
				t.Errorf("got %+v, want a warning with %q", got, warning)
			}
		})
	}
}

func TestTheSoundResourceAttributesAreKept(t *testing.T) {
	got := exportWith(t, "OTEL_TRACES_EXPORTER=console OTEL_RESOURCE_ATTRIBUTES=oops,site=depot,")
	if !strings.Contains(got.console, "depot") || !strings.Contains(got.console, "service.instance.id") {
		t.Errorf("got %.500v", got)
	}
}
