package event

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

var noon = time.Date(2027, 3, 1, 13, 0, 0, 0, time.FixedZone("", 3600))

func reject(t *testing.T, record Record, e Event, fault *project.Fault, maxBytes int) Message {
	t.Helper()
	text := Rejected(record, e, fault, noon, maxBytes)
	message, err := ReadMessage(text)
	if err != nil || (maxBytes > 0 && len(text) > maxBytes) || bytes.ContainsRune(text, '\n') {
		t.Fatalf("%d bytes for a limit of %d, %v", len(text), maxBytes, err)
	}
	return message
}

func TestAPlanAndACloseAreNamedByProjectAndVersion(t *testing.T) {
	closed := Closed("a<b", &plan.Closed{Version: 3, Events: []plan.EventRef{{Source: "erp", ID: "7"}}}, noon)
	want := `{"specversion":"1.0","id":"a<b/3","source":"evenkeel","type":"schedule.closed","subject":"a<b",` +
		`"time":"2027-03-01T12:00:00.000Z","data":{"version":3,"events":[{"source":"erp","id":"7"}]}}`
	if message, err := ReadMessage(closed); string(closed) != want || err != nil || message.Version() != 3 {
		t.Errorf("got %s, %v", closed, err)
	}
	message, err := ReadMessage(Updated("shed", &plan.Plan{Version: 2, Now: 5}, noon))
	if err != nil || message.ID != "shed/2" || message.Version() != 2 || message.Plan.Now != 5 || !message.Time.Equal(noon) {
		t.Errorf("got %+v, %v", message, err)
	}
	if _, err := ReadMessage([]byte(clean)); err == nil {
		t.Error("an incoming event was read as a message")
	}
}

func TestEncodeKeepsDataThatIsNotJSON(t *testing.T) {
	for _, data := range []string{`{"now":4}`, `{"now":`, utf16(`{}`)} {
		want := Event{Source: "erp", ID: "7", Type: ProjectChanged, Project: "shed", Data: []byte(data), TraceParent: trace}
		got, err := Decode(Record{Value: Encode(want)})
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%v\n%s", err, diff)
		}
	}
}

func TestARejectionCarriesTheRecordByteForByte(t *testing.T) {
	record := Record{Topic: "in", Partition: 2, Offset: 9, Key: []byte("\xff"), Value: []byte("\x00?"), Headers: headers("a", "old", "a", "\xfe", "b", "é")}
	got := reject(t, record, Event{}, project.Faultf(project.Malformed, "why"), 0)
	want := &Rejection{Code: project.Malformed, Message: "why", Original: Original{
		Topic: "in", Partition: 2, Offset: 9, KeyBase64: record.Key, Value: record.Value,
		Headers: map[string]string{"b": "é"}, HeadersBase64: map[string][]byte{"a": []byte("\xfe")},
	}}
	if diff := cmp.Diff(want, got.Rejection); diff != "" || got.ID != "in/2/9" {
		t.Errorf("%s\n%s", got.ID, diff)
	}
}

func TestARejectionShedsPartsUntilItFits(t *testing.T) {
	escaped := func(n int) string { return strings.Repeat("\x01", n) } // six bytes each in JSON
	record := Record{
		Topic: strings.Repeat("t", 249), Partition: 1 << 30, Offset: 1 << 62,
		Key: []byte(escaped(10_000)), Headers: headers("h", escaped(10_000)), Value: make([]byte, 100_000),
	}
	e := Event{Source: escaped(MaxAttributeBytes), ID: escaped(MaxAttributeBytes), Project: escaped(MaxAttributeBytes)}
	fault := project.Faultf(project.UnknownReference, "tasks.a: %s", strings.Repeat("é", 2000))
	for maxBytes, omitted := range map[int][]string{
		300_000: nil, 200_000: {"value"}, 100_000: {"value", "headers"}, 30_000: {"value", "headers", "key"},
	} {
		got := reject(t, record, e, fault, maxBytes)
		if r := got.Rejection; !slices.Equal(r.Original.Omitted, omitted) || r.Message != fault.Message || r.Event.ID != e.ID || got.Project != e.Project {
			t.Errorf("within %d bytes it left out %v, want %v and nothing else", maxBytes, r.Original.Omitted, omitted)
		}
	}
	got := reject(t, record, e, fault, MinRejectionBytes).Rejection
	if got.Original.Offset != record.Offset || got.Code != fault.Code || !strings.HasPrefix(got.Message, "tasks.a: é") {
		t.Errorf("the smallest form is %+v", got)
	}
}
