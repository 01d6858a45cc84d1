// Package event reads and writes the CloudEvents that Evenkeel takes in and publishes.
package event

import (
	"encoding/json"
	"strings"
	"time"

	files "evenkeel/internal/format/draft"

	"github.com/go-json-experiment/json/jsontext"

	"evenkeel/internal/format/project"
)

// Type is an event's CloudEvents type.
type Type string

// The events that Evenkeel takes in.
const (
	ProjectDefined Type = "project.defined"
	ProjectChanged Type = "project.changed"
	ProjectClosed  Type = "project.closed"

	SubprojectDefined Type = "subproject.defined"
	SubprojectChanged Type = "subproject.changed"
	SubprojectClosed  Type = "subproject.closed"

	PlanAdopted Type = "plan.adopted"
)

// EndsBatch reports whether later events must wait for the message that this one leads to.
func (t Type) EndsBatch() bool { return t == ProjectClosed || t == PlanAdopted }

// Prefix is what a naming rule puts before event types, such as "com.acme.".
type Prefix string

// These read and write bare types.
var (
	Decode   = Prefix("").Decode
	Updated  = Prefix("").Updated
	Closed   = Prefix("").Closed
	Rejected = Prefix("").Rejected
)

// OnSubproject reports whether events of this type name a subproject.
func (t Type) OnSubproject() bool {
	return t == SubprojectDefined || t == SubprojectChanged || t == SubprojectClosed
}

// The messages that Evenkeel publishes.
const (
	ScheduleUpdated Type = "schedule.updated"
	ScheduleClosed  Type = "schedule.closed"
	EventRejected   Type = "event.rejected"
)

// ContentType is the content-type header of a record in structured mode.
const ContentType = "application/cloudevents+json; charset=UTF-8"

const specVersion = "1.0"

const (
	// MaxRecordBytes leaves room for the largest document in base64 or UTF-16.
	MaxRecordBytes = 2*project.MaxBytes + 1<<16
	// MaxAttributeBytes bounds an event's id and source, and a project's id.
	MaxAttributeBytes = 1024
)

// Record is a Kafka record, or a line of a file of events.
type Record struct {
	Topic     string
	Partition int
	Offset    int64
	Key       []byte
	Value     []byte
	Headers   []Header
	Time      time.Time
}

// Header is a record header.
type Header struct {
	Key   string
	Value []byte
}

// Header returns the last value under a name, in any case, or "".
func (r Record) Header(name string) string {
	for i := len(r.Headers) - 1; i >= 0; i-- {
		if strings.EqualFold(r.Headers[i].Key, name) {
			return string(r.Headers[i].Value)
		}
	}
	return ""
}

// Event is news about one project.
type Event struct {
	Source, ID string
	Type       Type
	Project    string
	// Subproject is set for the types that name one. Project is then the portfolio.
	Subproject string
	// Sequence is "" if the event has none that is fit to compare.
	Sequence string
	// Partition is that of its record.
	Partition int
	// Data is the document, the patch or the adoption, not yet checked. It may share memory with the record.
	Data                    []byte
	TraceParent, TraceState string
	// Import applies if Data is a planning tool's file.
	Import files.Options
}

// Encode writes an event in structured mode, on one line. Data that is not JSON
// in UTF-8 travels as data_base64.
func Encode(e Event) []byte {
	out := envelope{
		SpecVersion: specVersion, ID: e.ID, Source: e.Source, Type: e.Type, Subject: e.Project, Subproject: e.Subproject, Sequence: e.Sequence,
		TraceParent: e.TraceParent, TraceState: e.TraceState,
		Encoding: e.Import.Encoding, Project: e.Import.Project, Now: e.Import.Now,
	}
	if jsontext.Value(e.Data).IsValid(jsontext.AllowDuplicateNames(true)) {
		out.Data = json.RawMessage(e.Data)
	} else {
		out.DataBase64 = e.Data
	}
	return out.encode()
}
