package event

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"evenkeel/internal/format/project"
)

var (
	attributeNames = []string{"specversion", "id", "source", "type", "subject", "traceparent", "tracestate"}
	// extensions are read leniently, as senders may use these names for other ends on events that need none of them.
	extensions    = []string{"encoding", "project", "now", "subproject", "sequence", "nulls", "datacontenttype"}
	incomingTypes = []string{
		string(ProjectDefined), string(ProjectChanged), string(ProjectClosed),
		string(SubprojectDefined), string(SubprojectChanged), string(SubprojectClosed), string(PlanAdopted),
	}
)

// draft collects what a record says. Reading goes on after the first fault, so
// that the rejection can still name the event and its project.
type draft struct {
	prefix     string // of attribute names in this mode
	attributes map[string]string
	data       []byte
	fault      *project.Fault
}

func (d *draft) refuse(code project.Code, format string, args ...any) {
	if d.fault == nil {
		d.fault = project.Faultf(code, format, args...)
	}
}

// Decode reads a record in either CloudEvents mode, whose type may have the prefix. With an error, a
// *project.Fault, it still returns whatever of the event was readable.
func (p Prefix) Decode(record Record) (Event, error) {
	d := draft{attributes: make(map[string]string, len(attributeNames))}
	binary := isBinary(record)
	if len(record.Value) > MaxRecordBytes {
		d.refuse(project.TooLarge, "event: has more than %d bytes", MaxRecordBytes)
		record.Value = record.Value[:1<<16] // attributes usually come first
	}
	if binary {
		d.readBinary(record)
	} else {
		d.readStructured(d.unwrap("event", record.Value, record.Header(contentTypeHeader)))
	}
	e := d.event(record, p)
	if d.fault != nil {
		return e, d.fault
	}
	return e, nil
}

func (d *draft) event(record Record, prefix Prefix) Event {
	if version := d.required("specversion"); version != specVersion && version != "1" {
		d.refuse(project.Malformed, "%sspecversion: must be 1.0, not %s", d.prefix, project.Quote(version))
	}
	e := Event{ID: d.required("id"), Source: d.required("source"), Type: Type(d.required("type")), Partition: record.Partition}
	if !slices.Contains(incomingTypes, string(e.Type)) {
		e.Type = Type(strings.TrimPrefix(string(e.Type), string(prefix)))
	}
	if sequence := d.attributes["sequence"]; len(sequence) <= MaxAttributeBytes && utf8.ValidString(sequence) {
		e.Sequence = sequence
	}
	e.Project = d.project(record.Key)
	e.Import.Encoding, e.Import.Project, e.Import.Now = d.attributes["encoding"], d.attributes["project"], d.attributes["now"]
	e.TraceParent, e.TraceState = d.trace(record)
	switch {
	case !slices.Contains(incomingTypes, string(e.Type)):
		d.refuse(project.Invalid, "%stype: %s is unknown; %s", d.prefix, project.Quote(d.attributes["type"]), typeHint(d.attributes["type"]))
	case e.Type.OnSubproject() && d.attributes["subproject"] == "":
		d.refuse(project.Invalid, "%ssubproject: is required for %s, as text", d.prefix, e.Type)
	case e.Type == ProjectClosed || e.Type == SubprojectClosed:
	case len(d.data) == 0:
		d.refuse(project.Invalid, "data: is required for %s", e.Type)
	case d.fault == nil:
		d.completeData(&e)
	}
	if e.Type.OnSubproject() {
		e.Subproject = d.checked(d.prefix+"subproject", d.attributes["subproject"])
	}
	return e
}

func typeHint(unknown string) string {
	for _, known := range incomingTypes {
		if prefix, found := strings.CutSuffix(unknown, "."+known); found {
			return "the operator has not set the type prefix " + project.Quote(prefix+".")
		}
	}
	return project.Choices(unknown, incomingTypes)
}

func (d *draft) completeData(e *Event) {
	contentType := d.attributes["datacontenttype"]
	e.Data = d.unwrap("data", d.data, contentType)
	switch {
	case e.Type == ProjectDefined && e.Import.Encoding == "" && needsCharset(e.Data):
		e.Import.Encoding = charsetOf(contentType)
	case (e.Type == ProjectChanged || e.Type == SubprojectChanged) && strings.EqualFold(d.attributes["nulls"], "ignore"):
		e.Data = withoutNulls(e.Data)
	}
}

func (d *draft) required(name string) string {
	if d.attributes[name] == "" {
		d.refuse(project.Malformed, "%s%s: is required in a CloudEvent", d.prefix, name)
	}
	return d.checked(d.prefix+name, d.attributes[name])
}

// checked returns a value that is fit to serve as an id, or else "".
func (d *draft) checked(field, value string) string {
	switch {
	case len(value) > MaxAttributeBytes:
		d.refuse(project.TooLarge, "%s: has %d bytes; the limit is %d", field, len(value), MaxAttributeBytes)
	case !utf8.ValidString(value):
		d.refuse(project.Malformed, "%s: text is not valid Unicode; send it as UTF-8", field)
	default:
		return value
	}
	return ""
}

func (d *draft) project(key []byte) string {
	if subject := d.attributes["subject"]; subject != "" {
		return d.checked(d.prefix+"subject", subject)
	}
	if !utf8.Valid(key) || bytes.ContainsFunc(key, unicode.IsControl) {
		d.refuse(project.Malformed, "%ssubject: is required, as the record's key is binary and cannot name the project", d.prefix)
		return ""
	}
	if len(key) == 0 {
		d.refuse(project.Malformed, "%ssubject: is required when the record has no key, as one of them names the project", d.prefix)
	}
	return d.checked("key", string(key))
}

var (
	traceParent = regexp.MustCompile(`^[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}(-[!-~]{0,200})?$`)
	traceState  = regexp.MustCompile(`^[ -~]{0,512}$`)
)

// trace prefers the headers, which the last hop wrote, to the attributes. A broken
// trace context is dropped: it is no reason to refuse the news.
func (d *draft) trace(record Record) (parent, state string) {
	parent, state = strings.TrimSpace(record.Header("traceparent")), record.Header("tracestate")
	if !traceParent.MatchString(parent) {
		parent, state = strings.TrimSpace(d.attributes["traceparent"]), d.attributes["tracestate"]
	}
	if !traceParent.MatchString(parent) {
		return "", ""
	}
	if !traceState.MatchString(state) {
		state = ""
	}
	return parent, state
}
