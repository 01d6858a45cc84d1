// Package otlptest is an OTLP receiver on loopback, for tests and benchmarks.
package otlptest

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"

	collectmetrics "go.opentelemetry.io/proto/otlp/collector/metrics/v1"
	collecttraces "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// Protocols are the values of OTEL_EXPORTER_OTLP_PROTOCOL that a Receiver speaks.
var Protocols = []string{"grpc", "http/protobuf"}

// Receiver keeps what it is sent.
type Receiver struct {
	server *httptest.Server

	mu      sync.Mutex
	traces  []*collecttraces.ExportTraceServiceRequest
	metrics []*collectmetrics.ExportMetricsServiceRequest
}

// Listen starts a receiver that speaks only the given protocol.
func Listen(protocol string) *Receiver {
	r := &Receiver{}
	r.server = httptest.NewUnstartedServer(r.httpRoutes())
	if protocol == "grpc" {
		services := grpc.NewServer()
		collecttraces.RegisterTraceServiceServer(services, traceService{receiver: r})
		collectmetrics.RegisterMetricsServiceServer(services, metricService{receiver: r})
		r.server.Config.Handler = services
		r.server.Config.Protocols = new(http.Protocols)
		r.server.Config.Protocols.SetUnencryptedHTTP2(true)
	}
	r.server.Start()
	return r
}

// Endpoint is the value for OTEL_EXPORTER_OTLP_ENDPOINT.
func (r *Receiver) Endpoint() string { return r.server.URL }

// Close stops the receiver. What it has received stays readable.
func (r *Receiver) Close() {
	r.server.CloseClientConnections()
	r.server.Close()
}

// Spans are all spans so far.
func (r *Receiver) Spans() []Span {
	r.mu.Lock()
	defer r.mu.Unlock()
	var spans []Span
	for _, request := range r.traces {
		spans = slices.AppendSeq(spans, spansOf(request))
	}
	return spans
}

// Exports counts the exports of metrics so far.
func (r *Receiver) Exports() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.metrics)
}

// Metrics are the metrics of the last export, by name.
func (r *Receiver) Metrics() map[string][]Point {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.metrics) == 0 {
		return nil
	}
	return metricsOf(r.metrics[len(r.metrics)-1])
}

func keep[Request any](r *Receiver, kept *[]Request, request Request) {
	r.mu.Lock()
	defer r.mu.Unlock()
	*kept = append(*kept, request)
}

func (r *Receiver) httpRoutes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /v1/traces", func(w http.ResponseWriter, post *http.Request) {
		if request := new(collecttraces.ExportTraceServiceRequest); read(w, post, request) {
			keep(r, &r.traces, request)
		}
	})
	mux.HandleFunc("POST /v1/metrics", func(w http.ResponseWriter, post *http.Request) {
		if request := new(collectmetrics.ExportMetricsServiceRequest); read(w, post, request) {
			keep(r, &r.metrics, request)
		}
	})
	return mux
}

func read(w http.ResponseWriter, post *http.Request, request proto.Message) bool {
	body, err := io.ReadAll(post.Body)
	if err == nil {
		err = proto.Unmarshal(body, request)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
	return err == nil
}

type traceService struct {
	collecttraces.UnimplementedTraceServiceServer
	receiver *Receiver
}

func (s traceService) Export(_ context.Context, request *collecttraces.ExportTraceServiceRequest) (*collecttraces.ExportTraceServiceResponse, error) {
	keep(s.receiver, &s.receiver.traces, request)
	return &collecttraces.ExportTraceServiceResponse{}, nil
}

type metricService struct {
	collectmetrics.UnimplementedMetricsServiceServer
	receiver *Receiver
}

func (s metricService) Export(_ context.Context, request *collectmetrics.ExportMetricsServiceRequest) (*collectmetrics.ExportMetricsServiceResponse, error) {
	keep(s.receiver, &s.receiver.metrics, request)
	return &collectmetrics.ExportMetricsServiceResponse{}, nil
}
