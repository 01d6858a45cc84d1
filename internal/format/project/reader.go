package project

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// wholeDocument is the path of the document itself.
const wholeDocument = "document"

// reader merges JSON into specs as it streams by, so oversized input is refused
// before it takes memory. It keeps its first fault and reads nothing after it,
// which spares its callers a check at every field.
type reader struct {
	data    []byte
	decoder *jsontext.Decoder
	purpose purpose
	// timed says that the document has calendar.hours once the input is merged.
	timed   bool
	fault   *Fault
	seen    tally
	scratch []byte
	// root is the path of the input if that is a subproject, and replaced its id if the input replaces one.
	root, replaced string
	// within is the id of the subproject that is being read.
	within string
	// removed are the full ids of the tasks and summaries that the input takes away.
	removed []string
	// numbered are the links whose task id is a number such as 3.0.
	numbered []numberedLink
}

func newReader(data []byte, why purpose) *reader {
	return &reader{data: data, decoder: jsontext.NewDecoder(bytes.NewBuffer(data)), purpose: why}
}

// check keeps err, if any, as a fault of the name or value read last.
func (r *reader) check(err error) {
	if err != nil && r.fault == nil {
		r.fault = within(r.path(r.decoder.StackPointer()), err)
	}
}

func (r *reader) refuse(code Code, format string, args ...any) {
	r.check(Faultf(code, format, args...))
}

// require refuses the object just read if it lacks a field.
func (r *reader) require(present bool, field string) {
	if !present {
		r.missing(field, "")
	}
}

func (r *reader) missing(field, advice string) {
	if r.fault != nil {
		return
	}
	if holder := r.decoder.StackPointer(); holder != "" || r.root != "" {
		field = r.path(holder) + "." + field
	}
	r.fault = Faultf(Invalid, "%s: is required%s", field, advice)
}

func (r *reader) unknownField(name string, known []string) {
	r.refuse(Invalid, "unknown field; %s", Choices(name, known))
}

// path spells a pointer the way messages do: tasks.dig.after[0].lag.
func (r *reader) path(pointer jsontext.Pointer) string {
	const mostSteps = 10
	var path strings.Builder
	path.WriteString(r.root)
	depth := 0
	for step := range pointer.Tokens() {
		if depth++; depth > mostSteps {
			return path.String() + "…"
		}
		if depth <= r.decoder.StackDepth() {
			if kind, _ := r.decoder.StackIndex(depth); kind == '[' {
				fmt.Fprintf(&path, "[%s]", step)
				continue
			}
		}
		if path.Len() > 0 {
			path.WriteByte('.')
		}
		path.WriteString(label(step))
	}
	if path.Len() == 0 {
		return wholeDocument
	}
	return path.String()
}

// token returns the next token, which is of no kind after a fault.
func (r *reader) token() jsontext.Token {
	if r.fault != nil {
		return jsontext.Token{}
	}
	token, err := r.decoder.ReadToken()
	if err != nil {
		pointer := r.decoder.StackPointer()
		if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			pointer = syntax.JSONPointer
		}
		r.fault = within(r.path(pointer), SyntaxFault(r.data, err))
	}
	return token
}

// end refuses anything that follows the document.
func (r *reader) end() {
	if r.fault == nil && len(bytes.TrimSpace(r.data[r.decoder.InputOffset():])) > 0 {
		r.refuse(Malformed, "more text follows the closing brace")
	}
}

// null consumes the next value if it is null.
func (r *reader) null() bool {
	if r.fault == nil && r.decoder.PeekKind() != 'n' {
		return false
	}
	r.token()
	return true
}

var kindNames = map[jsontext.Kind]string{
	'n': "null", 't': "true", 'f': "false", '"': "text", '0': "a number", '{': "an object", '[': "a list",
}

func (r *reader) mismatch(wanted string, got jsontext.Kind) {
	r.refuse(Invalid, "must be %s, not %s", wanted, kindNames[got])
}

func (r *reader) open(kind jsontext.Kind) bool {
	if got := r.token().Kind(); got != kind {
		r.mismatch(kindNames[kind], got)
	}
	return r.fault == nil
}

// members yields the names of an object; the loop's body reads each value.
func (r *reader) members() iter.Seq[string] {
	return func(yield func(string) bool) {
		if !r.open('{') {
			return
		}
		for {
			if name := r.token(); name.Kind() != '"' || !yield(name.String()) {
				return
			}
		}
	}
}

// elements yields the indexes of a list, none for null; the loop's body reads each value.
func (r *reader) elements() iter.Seq[int] {
	return func(yield func(int) bool) {
		if r.null() || !r.open('[') {
			return
		}
		for i := 0; r.fault == nil && r.decoder.PeekKind() != ']'; i++ {
			if !yield(i) {
				return
			}
		}
		r.token()
	}
}
