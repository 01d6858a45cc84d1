package telemetry

import (
	"context"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"

	"go.opentelemetry.io/contrib/exporters/autoexport"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
)

// autoexport takes one exporter, in lower case, and fails on a value that it does
// not know. The specification asks for lists, any case, and a warning. As it reads
// only the process's environment, corrected values stand in there during each call.
var environment sync.Mutex

func spanExporters(ctx context.Context, log *slog.Logger) []sdktrace.SpanExporter {
	environment.Lock()
	defer environment.Unlock()
	return exporters(log, "TRACES", func() (sdktrace.SpanExporter, error) { return autoexport.NewSpanExporter(ctx) })
}

func metricReaders(ctx context.Context, log *slog.Logger) []sdkmetric.Reader {
	environment.Lock()
	defer environment.Unlock()
	const producers = "OTEL_METRICS_PRODUCERS"
	defer standIn(producers, strings.Join(choices(log, producers, "prometheus", "none"), ","))()
	return exporters(log, "METRICS", func() (sdkmetric.Reader, error) { return autoexport.NewMetricReader(ctx) }, "prometheus")
}

// exporters builds those that the variables of a signal name, and leaves out any that fails.
func exporters[E any](log *slog.Logger, signal string, build func() (E, error), alsoKnown ...string) (built []E) {
	variable, otlp := "OTEL_"+signal+"_EXPORTER", "OTEL_EXPORTER_OTLP_"
	names := choices(log, variable, append(alsoKnown, "otlp", "console", "none")...)
	// This departs from the specification, whose default is to dial localhost
	// and complain for ever when no collector is there.
	if len(names) == 0 && os.Getenv(otlp+"ENDPOINT")+os.Getenv(otlp+signal+"_ENDPOINT") != "" {
		names = []string{"otlp"}
	}
	if slices.Contains(names, "otlp") {
		protocols := []string{"http/protobuf", "grpc"}
		byRank := slices.Concat(choices(log, otlp+signal+"_PROTOCOL", protocols...), choices(log, otlp+"PROTOCOL", protocols...), protocols)
		defer standIn(otlp+signal+"_PROTOCOL", byRank[0])()
	}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return name == "none" }) {
		restore := standIn(variable, name)
		exporter, err := build()
		restore()
		if err != nil {
			log.Warn("an exporter could not start and was left out", "variable", variable, "value", name, "error", err)
			continue
		}
		built = append(built, exporter)
	}
	return built
}

// choices reads a variable's list of known words, and warns of the others.
func choices(log *slog.Logger, variable string, known ...string) (chosen []string) {
	for word := range strings.SplitSeq(strings.ToLower(os.Getenv(variable)), ",") {
		switch word = strings.TrimSpace(word); {
		case word == "" || slices.Contains(chosen, word):
		case slices.Contains(known, word):
			chosen = append(chosen, word)
		default:
			log.Warn(settingIgnored, "variable", variable, "value", word, "known", known)
		}
	}
	return chosen
}

func standIn(variable, value string) (restore func()) {
	before, wasSet := os.LookupEnv(variable)
	_ = os.Setenv(variable, value) // it fails only for a name that is not valid
	if !wasSet {
		return func() { _ = os.Unsetenv(variable) }
	}
	return func() { _ = os.Setenv(variable, before) }
}
