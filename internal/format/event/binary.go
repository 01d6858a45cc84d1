package event

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"evenkeel/internal/format/project"
)

const (
	headerPrefix      = "ce_"
	contentTypeHeader = "content-type"
)

// attributeOf also takes ce-, the prefix of the HTTP binding, which bridges pass through.
func attributeOf(header Header) (name string, known bool) {
	key := header.Key
	if len(key) < 3 || !strings.EqualFold(key[:2], "ce") || (key[2] != '_' && key[2] != '-') {
		return "", false
	}
	name = strings.ToLower(key[3:])
	return name, slices.Contains(attributeNames, name)
}

// specVersionKey is found in a quoted event too.
var specVersionKey = regexp.MustCompile(`"specversion\\*"`)

func isBinary(record Record) bool {
	if strings.HasPrefix(strings.ToLower(record.Header(contentTypeHeader)), "application/cloudevents") {
		return false
	}
	has := func(wanted string) bool {
		return slices.ContainsFunc(record.Headers, func(header Header) bool {
			name, _ := attributeOf(header)
			return name == wanted
		})
	}
	// Some senders copy the type of a structured event into a header, for routing.
	return has("specversion") || (has("type") && !specVersionKey.Match(record.Value))
}

func (d *draft) readBinary(record Record) {
	d.prefix, d.data = headerPrefix, record.Value
	for _, header := range record.Headers {
		name, known := attributeOf(header)
		if slices.Contains(extensions, name) {
			d.attributes[name] = string(header.Value)
		}
		if !known {
			continue
		}
		earlier, repeated := d.attributes[name]
		if repeated && earlier != string(header.Value) && !strings.HasPrefix(name, "trace") {
			d.refuse(project.Malformed, "%s%s: this header is given twice, with different values", headerPrefix, name)
		}
		d.attributes[name] = string(header.Value)
	}
	d.attributes["datacontenttype"] = cmp.Or(record.Header(contentTypeHeader), d.attributes["datacontenttype"])
}
