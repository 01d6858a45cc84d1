package project

import (
	"encoding/json"

	"evenkeel/internal/format/charset"
)

// Document is a valid project as its sender stated it. It is immutable, and so
// safe to share between goroutines.
type Document struct {
	name      string
	meta      json.RawMessage
	calendar  *calendarSpec
	now       moment
	resources table[*resourceSpec]
	tasks     table[*taskSpec]
	options   Overrides

	model *Model
}

// purpose is why JSON is being read.
type purpose uint8

const (
	defining purpose = iota
	patching
	reopening
)

// Parse reads a whole project document. Its error is a *Fault.
func Parse(data []byte) (*Document, error) { return new(Document).merge(data, defining) }

// Patch returns the document after a JSON Merge Patch (RFC 7396), without the
// links to tasks that the patch removes. Its error is a *Fault.
func (d *Document) Patch(patch []byte) (*Document, error) { return d.merge(patch, patching) }

// Model returns the document in periods and indexes.
func (d *Document) Model() *Model { return d.model }

// Edition is 1 if the first release reads the document whole, and otherwise 2.
func (d *Document) Edition() int {
	if d != nil && d.options.Lateness != nil {
		return 2
	}
	return 1
}

// MarshalJSON returns the canonical form: clean spellings, sorted ids, no nulls,
// and dates kept as dates.
func (d *Document) MarshalJSON() ([]byte, error) { return d.encode(), nil }

// UnmarshalJSON opens a stored document. Unlike Parse it limits only the size of
// the canonical form, since an encoder may have escaped or indented the text.
func (d *Document) UnmarshalJSON(data []byte) error {
	opened, err := new(Document).merge(data, reopening)
	if err == nil {
		*d = *opened
	}
	return err
}

// merge serves definitions too: they are patches on the empty document.
func (d *Document) merge(data []byte, why purpose) (*Document, error) {
	data = charset.UTF8(data)
	if len(data) > MaxBytes && why != reopening {
		return nil, Faultf(TooLarge, "%s: has %d bytes; the limit is %d", wholeDocument, len(data), MaxBytes)
	}
	next := *d
	r := newReader(data, why)
	if r.project(&next); r.fault != nil {
		return nil, r.fault
	}
	if err := next.checkSize(); err != nil {
		return nil, err
	}
	model, err := resolve(&next, d)
	if err != nil {
		return nil, err
	}
	next.model = model
	return &next, nil
}
