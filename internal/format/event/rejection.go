package event

import (
	"encoding/base64"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"evenkeel/internal/format/project"
)

// Rejection is the data of an event.rejected message.
type Rejection struct {
	Event    *Identity    `json:"event,omitempty"` // nil when unreadable
	Code     project.Code `json:"code"`
	Message  string       `json:"message"`
	Original Original     `json:"original"`
}

// Identity holds as much of an event's source and id as was readable.
type Identity struct {
	Source string `json:"source,omitempty"`
	ID     string `json:"id,omitempty"`
}

// Original is the rejected record. A key or header value that is not UTF-8 goes
// into the field that ends in Base64.
type Original struct {
	Topic         string            `json:"topic"`
	Partition     int               `json:"partition"`
	Offset        int64             `json:"offset"`
	Key           string            `json:"key,omitempty"`
	KeyBase64     []byte            `json:"key_base64,omitempty"`
	Headers       map[string]string `json:"headers,omitempty"`
	HeadersBase64 map[string][]byte `json:"headers_base64,omitempty"`
	Value         []byte            `json:"value_base64,omitzero"`
	// Omitted names the parts that were too large to carry: value, headers, key.
	Omitted []string `json:"omitted,omitempty"`
}

// MinRejectionBytes is the smallest size that every rejection can be cut to.
const MinRejectionBytes = 1024

// Rejected is the event.rejected message for a record, on one line. To stay
// within maxBytes it leaves out the value first, then the headers, the key, the
// event's names and the end of the message. A maxBytes of 0 sets no bound.
func (p Prefix) Rejected(record Record, e Event, fault *project.Fault, at time.Time, maxBytes int) []byte {
	rejection := Rejection{Code: fault.Code, Message: fault.Message, Original: original(record)}
	if e.Source != "" || e.ID != "" {
		rejection.Event = &Identity{e.Source, e.ID}
	}
	// A value this long may already have been cut short, and need not be encoded to see that it cannot fit.
	if size := len(record.Value); size > MaxRecordBytes || (maxBytes > 0 && base64.StdEncoding.EncodedLen(size) > maxBytes) {
		rejection.Original.omit("value")
	}
	id := fmt.Sprintf("%s/%d/%d", record.Topic, record.Partition, record.Offset)
	for subject := e.Project; ; {
		message := p.published(EventRejected, id, subject, at, &rejection)
		if maxBytes <= 0 || len(message) <= maxBytes || !rejection.shrink(&subject) {
			return message
		}
	}
}

func original(record Record) Original {
	o := Original{Topic: record.Topic, Partition: record.Partition, Offset: record.Offset, Value: record.Value}
	if o.Value == nil {
		o.Value = []byte{}
	}
	if utf8.Valid(record.Key) {
		o.Key = string(record.Key)
	} else {
		o.KeyBase64 = record.Key
	}
	o.Headers, o.HeadersBase64 = map[string]string{}, map[string][]byte{}
	for _, header := range record.Headers {
		name := strings.ToValidUTF8(header.Key, "\uFFFD")
		if utf8.Valid(header.Value) {
			o.Headers[name] = string(header.Value)
			delete(o.HeadersBase64, name)
		} else {
			o.HeadersBase64[name] = header.Value
			delete(o.Headers, name)
		}
	}
	return o
}

func (o *Original) omit(part string) {
	o.Omitted = append(o.Omitted, part)
	switch part {
	case "value":
		o.Value = nil
	case "headers":
		o.Headers, o.HeadersBase64 = nil, nil
	case "key":
		o.Key, o.KeyBase64 = "", nil
	}
}

// shrink gives up the part that a reader can best do without, if any is left.
func (r *Rejection) shrink(subject *string) bool {
	const worthKeeping = 400 // bytes of the message, which hold the field and the cause
	switch o := &r.Original; {
	case len(o.Value) > 0:
		o.omit("value")
	case len(o.Headers)+len(o.HeadersBase64) > 0:
		o.omit("headers")
	case len(o.Key)+len(o.KeyBase64) > 0:
		o.omit("key")
	case len(r.Message) > worthKeeping:
		r.halveMessage()
	case r.Event != nil:
		r.Event = nil
	case *subject != "":
		*subject = ""
	case len(r.Message) > 16:
		r.halveMessage()
	default:
		return false
	}
	return true
}

func (r *Rejection) halveMessage() {
	r.Message = strings.ToValidUTF8(r.Message[:len(r.Message)/2], "") + "…"
}
