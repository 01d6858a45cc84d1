package event

import (
	"bytes"
	"mime"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/project"
)

const (
	frameBytes = 5 // of a schema registry: a zero, and the schema's id
	// maxWrappers allows for a string in a payload in a string, and bounds the passes over a value.
	maxWrappers = 3
)

// unwrap returns the JSON that a serialiser has framed, encoded, quoted or wrapped.
// Anything else comes back as it is, for its reader to judge.
func (d *draft) unwrap(field string, value []byte, contentType string) []byte {
	framed := isFramed(value)
	if framed {
		value = value[frameBytes:]
	}
	if name := charsetOf(contentType); name != "" && needsCharset(value) {
		value = d.transcode(value, name)
	}
	text := charset.UTF8(value)
	if framed && (!beginsAsJSON(text) || !jsontext.Value(text).IsValid(lenient...)) {
		d.refuse(project.Malformed, "%s: what follows the schema registry's frame is not JSON; Avro and Protobuf are not read", field)
	}
	for range maxWrappers {
		inner, wrapped := inside(text)
		if !wrapped {
			break
		}
		value, text = inner, inner
	}
	return value
}

// lenient leaves repeated keys and broken Unicode to the reader that can name the field.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// isFramed tells a frame from big-endian UTF-16 and UTF-32, which begin with a zero too but go on with more.
func isFramed(value []byte) bool {
	return len(value) >= frameBytes && value[0] == 0 && (!charset.IsMarked(value) || !bytes.Contains(value[frameBytes-1:], []byte{0}))
}

func beginsAsJSON(text []byte) bool {
	kind := jsontext.Value(text).Kind()
	return kind == '{' || kind == '"' || kind == '['
}

func charsetOf(contentType string) string {
	_, parameters, _ := mime.ParseMediaType(contentType)
	return parameters["charset"]
}

// needsCharset is false for sound Unicode, which frameworks often label ISO-8859-1 by default. ISO 2022 shows in its escapes.
func needsCharset(value []byte) bool {
	const escape = 0x1b
	return !charset.IsMarked(value) && (!utf8.Valid(value) || bytes.IndexByte(value, escape) >= 0)
}

// transcode leaves alone what is not JSON in the named encoding: a planning tool's file has its own rules.
func (d *draft) transcode(value []byte, name string) []byte {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		encoding, _ = ianaindex.IANA.Encoding(name)
	}
	if encoding == nil {
		if beginsAsJSON(value) {
			d.refuse(project.Malformed, "content type: the charset %s is unknown, and the text is not UTF-8", project.Quote(name))
		}
		return value
	}
	text, err := encoding.NewDecoder().Bytes(value)
	// A replacement character could make two ids equal. The reader will refuse the bytes, and name their field.
	if err != nil || !beginsAsJSON(text) || bytes.ContainsRune(text, utf8.RuneError) {
		return value
	}
	return text
}

// inside returns what a JSON string holds, or the payload of Kafka Connect's envelope.
func inside(text []byte) (inner []byte, wrapped bool) {
	if jsontext.Value(text).Kind() == '"' {
		inner, err := jsontext.AppendUnquote(nil, bytes.TrimSpace(text))
		return inner, err == nil
	}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), lenient...)
	if token, _ := decoder.ReadToken(); token.Kind() != '{' {
		return nil, false
	}
	members := map[string][]byte{}
	for range 2 {
		token, err := decoder.ReadToken()
		if err != nil || token.String() != "schema" && token.String() != "payload" {
			return nil, false
		}
		name := token.String()
		value, _ := decoder.ReadValue()
		end := int(decoder.InputOffset())
		members[name] = text[end-len(value) : end]
	}
	rest := bytes.TrimSpace(text[decoder.InputOffset():])
	return members["payload"], len(members["schema"]) > 0 && len(members["payload"]) > 0 && string(rest) == "}"
}

// withoutNulls drops the members that are null, at any depth. It leaves broken JSON as it is.
func withoutNulls(patch []byte) []byte {
	text := charset.UTF8(patch)
	if !jsontext.Value(text).IsValid() {
		return patch
	}
	var kept bytes.Buffer
	decoder, encoder := jsontext.NewDecoder(bytes.NewBuffer(text)), jsontext.NewEncoder(&kept)
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return kept.Bytes()
		}
		if kind, read := decoder.StackIndex(decoder.StackDepth()); kind == '{' && read%2 == 1 {
			if token = token.Clone(); decoder.PeekKind() == 'n' {
				_ = decoder.SkipValue()
				continue
			}
		}
		_ = encoder.WriteToken(token) // the text is valid
	}
}
