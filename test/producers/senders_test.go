package producers

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os/exec"
	"testing"

	"github.com/cloudevents/sdk-go/v2/binding"
	"github.com/cloudevents/sdk-go/v2/binding/format"
	"github.com/cloudevents/sdk-go/v2/binding/spec"
	"github.com/cloudevents/sdk-go/v2/event"
	"github.com/cloudevents/sdk-go/v2/types"
	"github.com/segmentio/kafka-go"
)

// news is an event before an SDK has had it.
type news struct {
	Attributes map[string]any
	Data       any
}

type sender func(t *testing.T, broker, mode string, events []news)

func sendFromPython(t *testing.T, broker, mode string, events []news) {
	input, err := json.Marshal(events)
	must(t, err)
	command := exec.CommandContext(t.Context(), "python3", "send.py", broker, mode)
	command.Stdin = bytes.NewReader(input)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("send.py: %v\n%s", err, output)
	}
}

func sendFromGo(t *testing.T, broker, mode string, events []news) {
	ctx := binding.WithForceBinary(t.Context())
	if mode == "structured" {
		ctx = binding.WithForceStructured(t.Context())
	}
	var messages []kafka.Message
	for _, given := range events {
		e, w := event.New(), new(recordWriter)
		for name, value := range given.Attributes {
			must(t, spec.V1.SetAttribute(e.Context, name, value))
		}
		must(t, e.SetData(event.ApplicationJSON, given.Data))
		_, err := binding.Write(ctx, binding.ToMessage(&e), w, w)
		must(t, err)
		if key, found := e.Extensions()["partitionkey"].(string); found {
			w.Key = []byte(key)
		}
		messages = append(messages, w.Message)
	}
	writer := &kafka.Writer{
		Addr: kafka.TCP(broker), Topic: "project-events", Balancer: &kafka.Hash{},
		RequiredAcks: kafka.RequireAll, BatchSize: 1, Transport: &kafka.Transport{},
	}
	defer writer.Close()
	must(t, writer.WriteMessages(ctx, messages...))
}

// recordWriter carries what the SDK encodes to kafka-go, by the Kafka protocol binding.
type recordWriter struct{ kafka.Message }

func (*recordWriter) Start(context.Context) error { return nil }
func (*recordWriter) End(context.Context) error   { return nil }

func (w *recordWriter) SetStructuredEvent(_ context.Context, f format.Format, value io.Reader) error {
	w.Headers = append(w.Headers, kafka.Header{Key: "content-type", Value: []byte(f.MediaType())})
	return w.SetData(value)
}

func (w *recordWriter) SetData(data io.Reader) (err error) {
	w.Value, err = io.ReadAll(data)
	return err
}

func (w *recordWriter) SetAttribute(attribute spec.Attribute, value any) error {
	if attribute.Kind() == spec.DataContentType {
		return w.header("content-type", value)
	}
	return w.SetExtension(attribute.Name(), value)
}

func (w *recordWriter) SetExtension(name string, value any) error { return w.header("ce_"+name, value) }

func (w *recordWriter) header(key string, value any) error {
	text, err := types.Format(value)
	w.Headers = append(w.Headers, kafka.Header{Key: key, Value: []byte(text)})
	return err
}
