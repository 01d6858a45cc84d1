package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/cli"
)

func runGenerator(ctx context.Context, out io.Writer, args ...string) error {
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(out)
	root.SetErr(io.Discard)
	return cli.Run(ctx, root)
}

func outputOf(t *testing.T, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), stacktest.Patience)
	defer cancel()
	var out bytes.Buffer
	if err := runGenerator(ctx, &out, args...); err != nil || ctx.Err() != nil {
		t.Fatal(err, ctx.Err())
	}
	return out.String()
}

func eventsIn(t *testing.T, lines string) (events []event.Event) {
	t.Helper()
	for line := range strings.Lines(lines) {
		e, err := event.Decode(event.Record{Value: []byte(line)})
		if err != nil {
			t.Fatal(err)
		}
		events = append(events, e)
	}
	return events
}

func projectFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shed.json")
	const document = `{"resources":{"crew":{"capacity":2}},"tasks":{
		"dig":{"duration":1,"demand":{"crew":2}},"pour":{"duration":1,"demand":{"crew":1},"after":["dig"],"due":2}}}`
	if err := os.WriteFile(path, []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func useStack(t *testing.T, stack *stacktest.Stack) {
	for _, setting := range stack.Environ {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
}

func TestStreamDefinesEachProjectAndThenChangesThemInTurn(t *testing.T) {
	var got []string
	for _, e := range eventsIn(t, outputOf(t, "stream", "--stdout", "--projects", "2", "--count", "3", projectFile(t))) {
		got = append(got, e.Project+" "+string(e.Type))
	}
	want := []string{"shed-1 project.defined", "shed-2 project.defined", "shed-1 project.changed", "shed-2 project.changed", "shed-1 project.changed"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestStreamPrintsTheSameForTheSameSeedAtAnyRate(t *testing.T) {
	args := []string{"stream", "--stdout", "--count", "20", "--seed", "7"}
	if diff := cmp.Diff(outputOf(t, args...), outputOf(t, append(args, "--rate", "500")...)); diff != "" {
		t.Error(diff)
	}
}

// stoppingWriter ends a command at its first output.
type stoppingWriter struct {
	bytes.Buffer
	stop func()
}

func (w *stoppingWriter) Write(data []byte) (int, error) {
	w.stop()
	return w.Buffer.Write(data)
}

func TestAStreamWaitsForItsRateAndEndsCleanlyWhenStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	out := &stoppingWriter{stop: cancel}
	if err := runGenerator(ctx, out, "stream", "--stdout", "--rate", "0.001"); err != nil || len(eventsIn(t, out.String())) != 1 {
		t.Errorf("printed %q, and ended with %v", out.String(), err)
	}
}

func TestStreamSendsKeyedEventsWithNewIDsAndTraces(t *testing.T) {
	stack := stacktest.New(t).CreateTopics()
	useStack(t, stack)
	for range 2 {
		outputOf(t, "stream", "--count", "4", "--rate", "0", "--projects", "2")
	}
	records, err := stack.Kafka().ReadAll(t.Context(), stack.Config.Kafka.EventsTopic)
	if err != nil {
		t.Fatal(err)
	}
	ids, traces := map[string]bool{}, map[string]bool{}
	for _, record := range records {
		e, err := event.Decode(record)
		if err != nil || string(record.Key) != e.Project || len(e.TraceParent) != 55 {
			t.Fatalf("key %q has %+v: %v", record.Key, e, err)
		}
		ids[e.ID], traces[e.TraceParent[3:35]] = true, true
	}
	if len(ids) != 12 || len(traces) != 12 {
		t.Errorf("got %d ids and %d traces in %d records, want 12", len(ids), len(traces), len(records))
	}
}

func TestBadFlagsAreNamed(t *testing.T) {
	file := projectFile(t)
	for _, c := range []struct{ args, want string }{
		{"stream --stdout --count -1", "--count"},
		{"stream --stdout --rate NaN", "--rate"},
		{"stream --stdout --projects 0", "--projects"},
		{"stream --stdout --kinds outages", `did you mean "outage"`},
		{"stream --stdout --project " + strings.Repeat("x", 300), "--project"},
		{"stream --stdout missing.json", "missing.json"},
		{"stream --brokers nonsense", "host:port"},
		{"simulate --in-process --overrun 1.5", "--overrun"},
		{"simulate --in-process --stability -1", "--stability"},
		{"simulate --in-process --budget 0s", "--budget"},
		{"simulate --in-process --runs -1", "--runs"},
		{"simulate --in-process --events " + file + " " + file, "overwrite"},
	} {
		if err := runGenerator(t.Context(), io.Discard, strings.Fields(c.args)...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want a word of %s", c.args, err, c.want)
		}
	}
}
