package project

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

const maxMessageBytes = 4096

// checkOutcome wants a clean fault, or a document that opens again as it was.
func checkOutcome(t *testing.T, document *Document, err error) {
	if err != nil {
		fault, ok := errors.AsType[*Fault](err)
		if !ok || len(fault.Message) > maxMessageBytes || !utf8.ValidString(fault.Message) || strings.ContainsFunc(fault.Message, unicode.IsControl) {
			t.Fatalf("unfit error %#v", err)
		}
		return
	}
	stored, err := json.Marshal(document)
	if err != nil {
		t.Fatal(err)
	}
	var opened Document
	if err := json.Unmarshal(stored, &opened); err != nil {
		t.Fatalf("%s does not open: %v", stored, err)
	}
	if !reflect.DeepEqual(opened.Model(), document.Model()) || canonical(&opened) != canonical(document) || !onlyProgress(document, &opened) {
		t.Fatalf("%s opens as %s", canonical(document), canonical(&opened))
	}
	for i, task := range document.tasks {
		if task.value.bytes != opened.tasks[i].value.bytes {
			t.Fatalf("the size of %s is counted as %d, not %d", task.id, task.value.bytes, opened.tasks[i].value.bytes)
		}
	}
}

func FuzzDocument(f *testing.F) {
	f.Add([]byte(shed))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Add([]byte(`{"calendar":{"start":"0000/1/1 1:00"},"tasks":{"1":{"duration":"0","due":"9999-12-31"},"2":{"duration":1e1,"after":[1.0]}}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		document, err := Parse(data)
		checkOutcome(t, document, err)
	})
}

func FuzzPatch(f *testing.F) {
	f.Add([]byte(`{"tasks":{"walls":null,"base":{"meta":{"a":{"b":null},"z":null}},"door":{"duration":1,"after":["roof"]}}}`))
	for _, bad := range badPatches {
		f.Add([]byte(bad.text))
	}
	document := mustParse(f, shed)
	f.Fuzz(func(t *testing.T, patch []byte) {
		patched, err := document.Patch(patch)
		checkOutcome(t, patched, err)
		if canonical(document) != shed {
			t.Fatal("the patch changed the document that it was applied to")
		}
	})
}
