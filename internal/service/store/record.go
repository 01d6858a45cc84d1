package store

import (
	"bytes"
	"encoding/json"
	"fmt"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
)

// Record is all that is durable about one project. Once stored it is never changed.
type Record struct {
	Project replan.State
	Cursors Cursors
	// Message is the project's last schedule.updated or schedule.closed, byte for
	// byte as it is published. It is nil while the project has only had rejections.
	Message []byte
	// Trace holds the W3C trace headers for a Message that another than its writer publishes.
	Trace map[string]string

	stamp  stamp
	parent place
	bytes  int // of the value before compression
}

// Version is the version of Message, or 0.
func (r *Record) Version() int64 { return r.Project.Version }

// preamble is the first line of a stored value. The second is the project, and the rest the message.
type preamble struct {
	Parent  place             `json:"parent,omitzero"`
	Cursors Cursors           `json:"cursors"`
	Trace   map[string]string `json:"trace,omitempty"`
}

var newline = []byte{'\n'}

// encode gives the record's value before compression.
func (r *Record) encode() ([]byte, error) {
	first := preamble{Parent: r.parent, Cursors: r.Cursors, Trace: r.Trace}
	var value bytes.Buffer
	lines := json.NewEncoder(&value)
	lines.SetEscapeHTML(false) // a task's meta is echoed in plans as it was sent
	for _, line := range []any{first, &r.Project} {
		if err := lines.Encode(line); err != nil {
			return nil, fmt.Errorf("encode state: %w", err)
		}
	}
	value.Write(r.Message)
	return value.Bytes(), nil
}

// Decode reads a record of the state topic. Its errors are ErrNewerFormat or ErrCorrupt.
func Decode(stored event.Record) (*Record, error) {
	record, project, err := decodeMessage(stored)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(project, &record.Project); err != nil {
		return nil, fmt.Errorf("%w: project: %w", ErrCorrupt, err)
	}
	if record.Version() != record.stamp.Version {
		return nil, fmt.Errorf("%w: the value has version %d, its header %d", ErrCorrupt, record.Version(), record.stamp.Version)
	}
	return record, nil
}

// decodeMessage reads all but the project, which it returns unparsed.
func decodeMessage(stored event.Record) (record *Record, project []byte, err error) {
	record = &Record{}
	if record.stamp, err = readStamp(stored.Headers); err != nil {
		return nil, nil, err
	}
	value, err := decompress(stored.Value)
	if err != nil {
		return nil, nil, fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	lines := bytes.SplitN(value, newline, 3)
	if len(lines) < 3 || (len(lines[2]) == 0) != (record.stamp.Version == 0) {
		return nil, nil, fmt.Errorf("%w: the value's parts do not match its version", ErrCorrupt)
	}
	var first preamble
	if err := json.Unmarshal(lines[0], &first); err != nil {
		return nil, nil, fmt.Errorf("%w: cursors: %w", ErrCorrupt, err)
	}
	record.parent, record.Cursors, record.Trace, record.bytes = first.Parent, first.Cursors, first.Trace, len(value)
	if len(lines[2]) > 0 {
		record.Message = bytes.Clone(lines[2])
	}
	return record, lines[1], nil
}
