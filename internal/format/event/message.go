package event

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"evenkeel/internal/format/plan"
)

// Source is the CloudEvents source of everything that Evenkeel publishes.
const Source = "evenkeel"

// envelope is a CloudEvent in structured mode.
type envelope struct {
	SpecVersion string `json:"specversion"`
	ID          string `json:"id"`
	Source      string `json:"source"`
	Type        Type   `json:"type"`
	Subject     string `json:"subject,omitempty"`
	Subproject  string `json:"subproject,omitempty"`
	Sequence    string `json:"sequence,omitempty"`
	Time        string `json:"time,omitempty"`
	TraceParent string `json:"traceparent,omitempty"`
	TraceState  string `json:"tracestate,omitempty"`
	Encoding    string `json:"encoding,omitempty"`
	Project     string `json:"project,omitempty"`
	Now         string `json:"now,omitempty"`
	Data        any    `json:"data,omitempty"`
	DataBase64  []byte `json:"data_base64,omitempty"`
}

func (p Prefix) published(kind Type, id, subject string, at time.Time, data any) []byte {
	return envelope{
		SpecVersion: specVersion, ID: id, Source: Source, Type: Type(p) + kind, Subject: subject,
		Time: at.UTC().Format("2006-01-02T15:04:05.000Z"), Data: data,
	}.encode()
}

// encode panics on data that JSON cannot hold, such as NaN, which only a bug can bring about.
func (e envelope) encode() []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(e); err != nil {
		panic(fmt.Errorf("encoding %s: %w", e.Type, err))
	}
	return bytes.TrimSuffix(text.Bytes(), []byte{'\n'})
}

func versionID(project string, version int64) string {
	return project + "/" + strconv.FormatInt(version, 10)
}

// Updated is the schedule.updated message of a plan, on one line.
func (p Prefix) Updated(project string, data *plan.Plan, at time.Time) []byte {
	return p.published(ScheduleUpdated, versionID(project, data.Version), project, at, data)
}

// Closed is the schedule.closed message of a project, on one line.
func (p Prefix) Closed(project string, data *plan.Closed, at time.Time) []byte {
	return p.published(ScheduleClosed, versionID(project, data.Version), project, at, data)
}
