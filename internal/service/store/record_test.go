package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"testing"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// golden is a record as format 1 stored it. The file is never regenerated: a new format adds another.
func golden(t testing.TB) event.Record {
	t.Helper()
	value, err := os.ReadFile("testdata/format-1.zst")
	if err != nil {
		t.Fatal(err)
	}
	return event.Record{Key: []byte("bridge"), Value: value, Headers: []event.Header{
		{Key: "evenkeel-format", Value: []byte("1")},
		{Key: "evenkeel-revision", Value: []byte("3")},
		{Key: "evenkeel-token", Value: []byte("f00dfeedc0ffee11")},
		{Key: "evenkeel-version", Value: []byte("2")},
	}}
}

func decodeGolden(t testing.TB) *Record {
	t.Helper()
	record, err := Decode(golden(t))
	if err != nil {
		t.Fatal(err)
	}
	return record
}

var quickPlanner = replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: new(int64(20))}}

func TestFormatOneStillOpensAndPlanningGoesOnFromIt(t *testing.T) {
	record := decodeGolden(t)
	message, err := event.ReadMessage(record.Message)
	if err != nil || message.Plan.Version != 2 || record.Trace["traceparent"] == "" || record.parent != (place{stamp{2, 0xabc, 1}, 41}) {
		t.Fatalf("the record is %+v, its message %+v, %v", record, message, err)
	}
	if handled, fault := record.Cursors.Handled(at(3, 811, 1_800_000_000_000), Origin{}); !handled || fault == nil || fault.Code != project.Cycle {
		t.Errorf("offset 811 is handled: %v, with fault %v", handled, fault)
	}

	batch := quickPlanner.Begin(record.Project)
	change := event.Event{Source: "erp", ID: "e2", Type: event.ProjectChanged, Project: "bridge", Data: []byte(`{"name":"Renamed"}`)}
	if outcome, err := batch.Apply(change); outcome != replan.Duplicate {
		t.Errorf("an event that the record remembers is %v, %v", outcome, err)
	}
	change.ID = "e3"
	if _, err := batch.Apply(change); err != nil {
		t.Fatal(err)
	}
	result, err := batch.Plan(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if p := result.Plan; p.Version != 3 || len(p.Moved) > 0 || !reflect.DeepEqual(p.Objectives, message.Plan.Objectives) {
		t.Errorf("after a new name the plan is %+v", p)
	}
}

func TestWhatIsWrittenIsFormatOne(t *testing.T) {
	stored, record := golden(t), decodeGolden(t)
	want, _ := decompress(stored.Value)
	if got, err := record.encode(); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%v\n got %s\nwant %s", err, got, want)
	}
	if got := record.stamp.headers(1); !reflect.DeepEqual(got, stored.Headers) {
		t.Errorf("the headers are %q", got)
	}
}

func TestCheckpointsAndLayoutsOfFormatOneStillOpen(t *testing.T) {
	var c checkpoint[head]
	var l layout
	err := errors.Join(
		json.Unmarshal([]byte(`{"next":9,"at":"2027-01-01T00:00:00Z","entries":{"bridge":
			{"revision":3,"token":18446744073709551615,"version":2,"offset":7,"bytes":800,"buried":true,"format":1}}}`), &c),
		json.Unmarshal([]byte(`{"id":"X","state_partitions":12,"plan_partitions":6}`), &l),
	)
	want := head{place: place{stamp{3, 1<<64 - 1, 2}, 7}, Bytes: 800, Shadowed: true, Format: 1}
	if err != nil || c.Offset != 9 || c.At.Year() != 2027 || c.Entries["bridge"] != want || l != (layout{"X", 12, 6}) {
		t.Errorf("read %+v and %+v, %v", c, l, err)
	}
	// Placement is stored too. These are the Java client's own test values for murmur2.
	for key, hash := range map[string]int32{"21": -973932308, "foobar": -790332482, "abc": 479470107} {
		if got, want := PartitionOf([]byte(key), 12), int(hash&0x7fffffff)%12; got != want {
			t.Errorf("%q is in partition %d, not %d", key, got, want)
		}
	}
}

func TestADamagedRecordIsRefused(t *testing.T) {
	for name, c := range map[string]struct {
		damage func(*event.Record)
		want   error
	}{
		"a flipped bit":   {func(r *event.Record) { r.Value[len(r.Value)/2] ^= 1 }, ErrCorrupt},
		"a cut value":     {func(r *event.Record) { r.Value = r.Value[:len(r.Value)-1] }, ErrCorrupt},
		"an empty value":  {func(r *event.Record) { r.Value = []byte{} }, ErrCorrupt},
		"no headers":      {func(r *event.Record) { r.Headers = nil }, ErrCorrupt},
		"another version": {func(r *event.Record) { r.Headers[3].Value = []byte("9") }, ErrCorrupt},
		"a newer format":  {func(r *event.Record) { r.Headers[0].Value = []byte("3") }, ErrNewerFormat},
	} {
		stored := golden(t)
		c.damage(&stored)
		if _, err := Decode(stored); !errors.Is(err, c.want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The checksum would stop nearly every input, so each is also tried as the content of a sound frame.
func FuzzDecode(f *testing.F) {
	stored := golden(f)
	content, _ := decompress(stored.Value)
	f.Add(stored.Value, "2")
	f.Add(content, "2")
	f.Add([]byte("{}\n{}\n"), "0")
	f.Add([]byte("null\n{\"version\":4}\nclosed"), "4")
	f.Fuzz(func(t *testing.T, value []byte, version string) {
		headers := append(stored.Headers[:3:3], event.Header{Key: VersionHeader, Value: []byte(version)})
		framed, _ := compress(value)
		for _, value := range [][]byte{value, framed} {
			record, err := Decode(event.Record{Value: value, Headers: headers})
			if err == nil {
				checkUsable(t, record)
			} else if !errors.Is(err, ErrCorrupt) {
				t.Fatalf("an error of another kind: %v", err)
			}
		}
	})
}

func checkUsable(t *testing.T, record *Record) {
	content, err := record.encode()
	if err != nil {
		t.Fatal(err)
	}
	framed, _ := compress(content)
	again, err := Decode(event.Record{Value: framed, Headers: record.stamp.headers(1)})
	if err != nil || !bytes.Equal(again.Message, record.Message) {
		t.Fatalf("it does not survive being written again: %v", err)
	}
	batch := quickPlanner.Begin(record.Project)
	if outcome, _ := batch.Apply(event.Event{ID: "next", Type: event.ProjectChanged, Data: []byte(`{"name":"x"}`)}); outcome == replan.Applied {
		cut, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := batch.Plan(cut, nil); err != nil {
			t.Fatalf("it cannot be planned from: %v", err)
		}
	}
}
