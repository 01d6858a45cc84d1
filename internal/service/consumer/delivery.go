package consumer

import (
	"container/list"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
)

// deliveryBytes is about what a delivery costs beyond the bytes of its record.
const deliveryBytes = 512

// delivery is one record between its fetch and its being durable.
type delivery struct {
	record event.Record
	origin store.Origin
	event  event.Event
	// unreadable is set if the record is no event. That needs no state to decide.
	unreadable *project.Fault

	from    *partition
	pending *list.Element
}

func (d *delivery) bytes() int {
	bytes := deliveryBytes + len(d.record.Key) + len(d.record.Value) + len(d.event.Data)
	for _, h := range d.record.Headers {
		bytes += len(h.Key) + len(h.Value)
	}
	return bytes
}
