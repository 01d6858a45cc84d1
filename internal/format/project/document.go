package project

import (
	"encoding/json"
	"math"
	"slices"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/worktime"
)

// Document is a valid project as its sender stated it. It is immutable, and so
// safe to share between goroutines.
type Document struct {
	name      string
	meta      json.RawMessage
	calendar  *calendarSpec
	calendars table[*calendarSpec]
	fixedNow  bool
	now       moment
	scope
	subprojects table[*subprojectSpec]
	options     Overrides

	// flat is the scope with those of the subprojects, under full ids.
	flat  scope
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

// Succeeding returns an imported document with the options of the one that it replaces. It also counts
// from the same day if it can, so that a task that stays where it was keeps its number.
func (d *Document) Succeeding(before *Document) (*Document, error) {
	next := *d
	if next.options = before.options; before.timed() && before.calendar.start.value < d.calendar.start.value &&
		d.model.Now+int(d.calendar.start.value-before.calendar.start.value)*worktime.Day < MaxMinute/2 {
		calendar := *d.calendar
		calendar.start, next.calendar = before.calendar.start, &calendar
	}
	return next.Patch([]byte("{}"))
}

// WithoutCapacities returns the document with resources that neither limit work nor count in the imbalance.
func (d *Document) WithoutCapacities() (*Document, error) {
	unlimited := func(r resourceSpec) *resourceSpec {
		r.capacity, r.weight, r.windows = math.MaxInt64/4, 0, nil
		return &r
	}
	next := *d
	next.resources = renamed("", d.resources, unlimited)
	next.subprojects = renamed("", d.subprojects, func(s subprojectSpec) *subprojectSpec {
		s.resources, s.flat = renamed("", s.resources, unlimited), nil
		return &s
	})
	return next.Patch([]byte("{}"))
}

// Model returns the document in periods and indexes.
func (d *Document) Model() *Model { return d.model }

// Edition is 1 if the first release reads the document whole, and otherwise 2.
func (d *Document) Edition() int {
	if d != nil && (d.options.Lateness != nil || d.options.Ordered || d.options.Freeze != nil || d.options.Refine > 0 || d.model.Extended) {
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

func (d *Document) timed() bool { return d.calendar != nil && d.calendar.hours != nil }

// extended reports whether the document pauses work, or has hours, an outline, modes, budgets or subprojects.
func (d *Document) extended() bool {
	return d.timed() || len(d.summaries) > 0 || len(d.budgets) > 0 ||
		slices.ContainsFunc(d.tasks, func(r row[*taskSpec]) bool { return r.value.extended() }) ||
		slices.ContainsFunc(d.resources, func(r row[*resourceSpec]) bool { return len(r.value.leave) > 0 })
}

// merge serves definitions too: they are patches on the empty document.
func (d *Document) merge(data []byte, why purpose) (*Document, error) {
	return d.read(data, why, func(r *reader, next *Document) {
		r.timed = timedAfter(r.data, d.timed())
		r.project(next)
	})
}

// read lets a reader change a copy of the document, and then completes and checks the copy.
func (d *Document) read(data []byte, why purpose, change func(*reader, *Document)) (*Document, error) {
	data = charset.UTF8(data)
	if len(data) > MaxBytes && why != reopening {
		return nil, Faultf(TooLarge, "%s: has %d bytes; the limit is %d", wholeDocument, len(data), MaxBytes)
	}
	next := *d
	r := newReader(data, why)
	if change(r, &next); r.fault == nil {
		r.completeLinks(&next, d)
	}
	if r.fault != nil {
		return nil, r.fault
	}
	if d.timed() && !r.timed {
		// What is left must do without hours, and loses its times of day.
		return new(Document).merge(next.encode(), reopening)
	}
	if err := next.flatten(); err != nil {
		return nil, err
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
