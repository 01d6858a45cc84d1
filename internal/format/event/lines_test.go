package event

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"evenkeel/internal/format/project"
)

func TestLinesAreNumberedAsAnEditorShowsThem(t *testing.T) {
	file := clean + "\r\n\r\n \t\n\ufeff" + clean + "\n" + clean
	for _, text := range []string{file, "\ufeff" + file + "\n\n", utf16(file)} {
		var numbers []int64
		for record, err := range Lines(strings.NewReader(text), "in") {
			if err != nil || string(record.Value) != clean || record.Topic != "in" {
				t.Errorf("got %q, %v", record.Value, err)
			}
			numbers = append(numbers, record.Offset)
		}
		if !slices.Equal(numbers, []int64{1, 4, 5}) {
			t.Errorf("got lines %v", numbers)
		}
	}
}

func TestAnOverlongLineIsRefusedAndTheNextIsRead(t *testing.T) {
	long := strings.Replace(clean, "4", strings.Repeat(" ", MaxRecordBytes+1<<20)+"4", 1)
	var records []Record
	for record, err := range Lines(strings.NewReader(long+"\n"+clean), "in") {
		if err != nil {
			t.Fatal(err)
		}
		records = append(records, record)
	}
	if len(records) != 2 || len(records[0].Value) >= len(long) || string(records[1].Value) != clean {
		t.Fatalf("got %d records, the first of %d bytes", len(records), len(records[0].Value))
	}
	e, err := Decode(records[0])
	got := reject(t, records[0], e, project.AsFault(err), 0).Rejection
	if got.Code != project.TooLarge || got.Event.ID != "7" || got.Original.Value != nil {
		t.Errorf("got %s for event %+v", got.Code, got.Event)
	}
}

func TestAReadErrorEndsTheLinesWithoutAHalfLine(t *testing.T) {
	broken := errors.New("broken pipe")
	var errs []error
	for _, err := range Lines(io.MultiReader(strings.NewReader(clean+"\n{"), iotest.ErrReader(broken)), "in") {
		errs = append(errs, err)
	}
	if !slices.Equal(errs, []error{nil, broken}) {
		t.Errorf("got %v", errs)
	}
}
