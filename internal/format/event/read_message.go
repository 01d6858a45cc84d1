package event

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"evenkeel/internal/format/plan"
)

// Message is something that Evenkeel published. Its Type says which of Plan,
// Closed and Rejection is set.
type Message struct {
	ID        string
	Type      Type
	Project   string
	Time      time.Time
	Plan      *plan.Plan
	Closed    *plan.Closed
	Rejection *Rejection
}

// Version is that of a plan or a close, and 0 for a rejection.
func (m Message) Version() int64 {
	switch {
	case m.Plan != nil:
		return m.Plan.Version
	case m.Closed != nil:
		return m.Closed.Version
	}
	return 0
}

// ReadMessage reads what Updated, Closed or Rejected wrote, under any prefix. It ignores fields
// that it does not know, which a later release may add.
func ReadMessage(value []byte) (Message, error) {
	var read struct {
		ID      string          `json:"id"`
		Type    Type            `json:"type"`
		Subject string          `json:"subject"`
		Time    time.Time       `json:"time"`
		Data    json.RawMessage `json:"data"`
	}
	if err := json.Unmarshal(value, &read); err != nil {
		return Message{}, fmt.Errorf("reading a message: %w", err)
	}
	message := Message{ID: read.ID, Type: read.Type, Project: read.Subject, Time: read.Time}
	for _, bare := range []Type{ScheduleUpdated, ScheduleClosed, EventRejected} {
		if strings.HasSuffix(string(read.Type), string(bare)) {
			message.Type = bare
		}
	}
	var data any
	switch message.Type {
	case ScheduleUpdated:
		message.Plan = new(plan.Plan)
		data = message.Plan
	case ScheduleClosed:
		message.Closed = new(plan.Closed)
		data = message.Closed
	case EventRejected:
		message.Rejection = new(Rejection)
		data = message.Rejection
	default:
		return Message{}, fmt.Errorf("reading a message: unknown type %.80q", read.Type)
	}
	if err := json.Unmarshal(read.Data, data); err != nil {
		return Message{}, fmt.Errorf("reading the data of %s: %w", read.Type, err)
	}
	return message, nil
}
