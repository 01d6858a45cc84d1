package producers

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/cloudevents/sdk-go/v2/event"
	"github.com/segmentio/kafka-go"
)

const (
	patience = 30 * time.Second
	prefix   = "com.acme."
)

// service is `scheduler dev`, and what it has published so far.
type service struct {
	broker    string
	published chan []byte
	plans     map[string]plan     // the latest, by project
	codes     map[string][]string // of rejections, by project
	answered  map[string]int      // events, by project
}

type plan struct {
	Version  int
	Events   []struct{}
	Warnings []struct{ Code string }
	Tasks    map[string]struct {
		Name   string
		Finish int
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startService(t *testing.T) *service {
	binary := filepath.Join(t.TempDir(), "scheduler")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-C", "../..", "-o", binary, "./cmd/scheduler").CombinedOutput(); err != nil {
		t.Fatalf("building the scheduler: %v\n%s", err, output)
	}
	command := exec.CommandContext(t.Context(), binary, "dev", "--no-sample", "--kafka-port", "0", "--web-port", "0")
	command.Env = []string{"EVENKEEL_KAFKA_PARTITIONS=6", "EVENKEEL_EVENT_TYPE_PREFIX=" + prefix, "EVENKEEL_OUTPUT_TYPE_PREFIX=" + prefix}
	command.Stderr = os.Stderr
	output, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() }) // it reports being killed

	s := &service{published: make(chan []byte), plans: map[string]plan{}, codes: map[string][]string{}, answered: map[string]int{}}
	for lines := bufio.NewScanner(output); s.broker == "" && lines.Scan(); {
		if found := regexp.MustCompile(`Kafka +(127\S+)`).FindStringSubmatch(lines.Text()); found != nil {
			s.broker = found[1]
		}
	}
	go func() { _, _ = io.Copy(io.Discard, output) }()
	connection, err := kafka.DialContext(t.Context(), "tcp", s.broker)
	must(t, err)
	defer connection.Close()
	partitions, err := connection.ReadPartitions("schedules", "project-events.rejected")
	must(t, err)
	for _, partition := range partitions {
		go s.follow(t.Context(), partition)
	}
	return s
}

func (s *service) follow(ctx context.Context, partition kafka.Partition) {
	reader := kafka.NewReader(kafka.ReaderConfig{Brokers: []string{s.broker}, Topic: partition.Topic, Partition: partition.ID, MaxWait: time.Second})
	defer reader.Close()
	for message, err := reader.ReadMessage(ctx); err == nil; message, err = reader.ReadMessage(ctx) {
		select {
		case s.published <- message.Value:
		case <-ctx.Done():
		}
	}
}

// await reads messages with the SDK until so many of a project's events are in a plan or a rejection.
func (s *service) await(t *testing.T, project string, events int) plan {
	t.Helper()
	for deadline := time.After(patience); s.answered[project] < events; {
		select {
		case value := <-s.published:
			s.take(t, value)
		case <-deadline:
			t.Fatalf("only %d of the %d events of %s were answered", s.answered[project], events, project)
		}
	}
	return s.plans[project]
}

func (s *service) take(t *testing.T, value []byte) {
	var e event.Event
	must(t, json.Unmarshal(value, &e))
	must(t, e.Validate())
	var data struct {
		plan
		Code string
	}
	must(t, e.DataAs(&data))
	switch project := e.Subject(); {
	case e.Type() == prefix+"event.rejected":
		s.codes[project] = append(s.codes[project], data.Code)
		s.answered[project]++
	case e.Type() != prefix+"schedule.updated":
		t.Fatalf("unexpected: %s", value)
	case data.Version > s.plans[project].Version:
		s.plans[project] = data.plan
		s.answered[project] += len(data.Events)
	}
}
