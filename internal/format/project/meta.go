package project

import (
	"bytes"
	"encoding/json"

	"github.com/go-json-experiment/json/jsontext"
)

// meta reads the sender's own JSON. Numbers keep their digits and keys their
// order. A definition keeps nulls inside it; in a patch they remove, as anywhere.
func (r *reader) meta(old json.RawMessage) json.RawMessage {
	if r.null() {
		return nil
	}
	raw := r.rawMeta()
	if r.fault != nil {
		return nil
	}
	meta, err := jsontext.AppendFormat(nil, raw)
	r.check(err)
	if r.purpose == patching {
		meta = appendMerged(nil, old, meta)
	}
	if len(meta) > MaxMetaBytes {
		r.refuse(TooLarge, "would take %d bytes; the limit is %d", len(meta), MaxMetaBytes)
	}
	return meta
}

// rawMeta goes token by token, to stop as soon as a limit is passed.
func (r *reader) rawMeta() []byte {
	path := r.decoder.StackDepth()
	start := len(r.data) - len(bytes.TrimLeft(r.data[r.decoder.InputOffset():], ": \t\r\n"))
	for r.token(); r.fault == nil; r.token() {
		depth, end := r.decoder.StackDepth()-path, int(r.decoder.InputOffset())
		switch {
		case depth > MaxMetaDepth:
			r.refuse(TooLarge, "meta is nested more than %d deep", MaxMetaDepth)
		case end-start > MaxMetaBytes && r.purpose != reopening:
			r.refuse(TooLarge, "meta has more than %d bytes", MaxMetaBytes)
		case depth == 0:
			return r.data[start:end]
		}
	}
	return nil
}

// appendMerged is RFC 7396 on valid, formatted JSON. MaxMetaDepth bounds its recursion.
func appendMerged(text []byte, target, patch []byte) []byte {
	if jsontext.Value(patch).Kind() != '{' {
		return append(text, patch...)
	}
	changes := membersOf(patch)
	pending := make(map[string][]byte, len(changes))
	for _, change := range changes {
		pending[string(change.name)] = change.value
	}
	text = append(text, '{')
	write := func(name, old, change []byte) {
		switch {
		case change == nil:
			text = append(append(append(append(text, name...), ':'), old...), ',')
		case jsontext.Value(change).Kind() != 'n':
			text = append(appendMerged(append(append(text, name...), ':'), old, change), ',')
		}
	}
	for _, old := range membersOf(target) {
		write(old.name, old.value, pending[string(old.name)])
		delete(pending, string(old.name))
	}
	for _, change := range changes {
		if pending[string(change.name)] != nil {
			write(change.name, nil, change.value)
		}
	}
	return closeWith(text, '}')
}

// member holds raw JSON. Formatting spells each name one way, so names compare as bytes.
type member struct{ name, value []byte }

// membersOf splits valid JSON; anything but an object has no members.
func membersOf(object []byte) (members []member) {
	if jsontext.Value(object).Kind() != '{' {
		return nil
	}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(object), jsontext.AllowDuplicateNames(true))
	next := func() []byte {
		value, _ := decoder.ReadValue()
		end := int(decoder.InputOffset())
		return object[end-len(value) : end]
	}
	for _, _ = decoder.ReadToken(); decoder.PeekKind() == '"'; {
		members = append(members, member{next(), next()})
	}
	return members
}
