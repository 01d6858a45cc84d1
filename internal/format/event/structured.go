package event

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/project"
)

func (d *draft) readStructured(value []byte) {
	text := charset.UTF8(value)
	switch rest := bytes.TrimSpace(text); {
	case len(rest) == 0:
		d.refuse(project.Malformed, "event: the record is empty; to close a project, send %s", ProjectClosed)
	case rest[0] == '[':
		d.refuse(project.Malformed, "event: must be an object, not a list; send one event in each record")
	case rest[0] != '{':
		d.refuse(project.Malformed, "event: must be a JSON object, but begins %s", project.Quote(string(rest[:min(len(rest), 16)])))
	default:
		if fault := d.readMembers(text); fault != nil {
			if d.fault == nil || d.fault.Code != project.TooLarge {
				d.fault = fault
			}
			if d.fault.Code == project.Malformed { // broken JSON vouches for no identity
				delete(d.attributes, "source")
				delete(d.attributes, "id")
			}
		}
	}
}

// readMembers returns a fault only for broken JSON.
func (d *draft) readMembers(text []byte) *project.Fault {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), lenient...)
	var seen []string
	_, err := decoder.ReadToken()
	for err == nil {
		var token jsontext.Token
		if token, err = decoder.ReadToken(); err != nil || token.Kind() == '}' {
			break
		}
		name := token.String()
		var value jsontext.Value
		value, err = decoder.ReadValue()
		isData := name == "data" || name == "data_base64"
		switch {
		case err == nil && slices.Contains(extensions, name):
			d.attributes[name] = new(draft).text(name, value)
		case err != nil, !isData && !slices.Contains(attributeNames, name): // extensions are free
		case slices.Contains(seen, name):
			d.refuse(project.Malformed, "%s: this key is given twice", name)
		case value.Kind() == 'n':
			seen = append(seen, name)
		case isData:
			seen = append(seen, name)
			end := int(decoder.InputOffset())
			d.readData(name, text[end-len(value):end])
		default:
			seen = append(seen, name)
			d.attributes[name] = d.text(name, value)
		}
	}
	switch {
	case err != nil:
		fault := project.SyntaxFault(text, err)
		return project.Faultf(fault.Code, "event: %s", fault.Message)
	case len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0:
		return project.Faultf(project.Malformed, "event: more text follows the closing brace; send one event in each record")
	}
	return nil
}

// text reads a string, or a number as it is written: ids often are numbers.
func (d *draft) text(name string, value jsontext.Value) string {
	cause := "must be text"
	switch value.Kind() {
	case '0':
		return string(value)
	case '"':
		text, err := jsontext.AppendUnquote(nil, value)
		if err == nil {
			return string(text)
		}
		cause = "text is not valid Unicode; send it as UTF-8"
	}
	if !strings.HasPrefix(name, "trace") {
		d.refuse(project.Malformed, "%s: %s", name, cause)
	}
	return ""
}

func (d *draft) readData(name string, value jsontext.Value) {
	switch {
	case d.data != nil:
		d.refuse(project.Malformed, "data: cannot be given together with data_base64")
	case name == "data_base64":
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(d.text(name, value), "=\r\n"))
		if err != nil {
			d.refuse(project.Malformed, "data_base64: %v", err)
		}
		d.data = data
	case value.Kind() == '"': // SDKs quote JSON that they were handed as a string
		d.data = []byte(d.text(name, value))
	default:
		d.data = value
	}
}
