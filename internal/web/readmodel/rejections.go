package readmodel

import (
	"errors"
	"slices"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// KeptRejections is how many of the latest rejections a read model holds.
const KeptRejections = 1000

const longestText = 1000 // characters

// Rejection is why an event was refused, without the event's content.
type Rejection struct {
	Time     time.Time       `json:"time"`
	Project  string          `json:"project,omitempty"`
	Event    *event.Identity `json:"event,omitempty"`
	Code     project.Code    `json:"code"`
	Message  string          `json:"message"`
	Original Position        `json:"original"`
}

// Position is where a rejected event lies in Kafka.
type Position struct {
	Topic     string `json:"topic"`
	Partition int    `json:"partition"`
	Offset    int64  `json:"offset"`
}

func readRejection(value []byte) (Rejection, error) {
	message, err := event.ReadMessage(value)
	if err != nil {
		return Rejection{}, err
	}
	data := message.Rejection
	if data == nil {
		return Rejection{}, errors.New("it is not a rejection")
	}
	if data.Event != nil {
		data.Event = &event.Identity{Source: shorten(data.Event.Source, longestText), ID: shorten(data.Event.ID, longestText)}
	}
	return Rejection{
		Time: message.Time, Project: shorten(message.Project, longestText), Event: data.Event,
		Code: data.Code, Message: shorten(data.Message, longestText),
		Original: Position{data.Original.Topic, data.Original.Partition, data.Original.Offset},
	}, nil
}

// rejections are the latest ones, oldest first.
type rejections []Rejection

// add ignores a second delivery. Partitions are read side by side, so it sorts by time.
func (r *rejections) add(rejection Rejection) bool {
	list := *r
	if slices.ContainsFunc(list, func(known Rejection) bool { return known.Original == rejection.Original }) {
		return false
	}
	at := len(list)
	for at > 0 && list[at-1].Time.After(rejection.Time) {
		at--
	}
	list = slices.Insert(list, at, rejection)
	*r = list[max(0, len(list)-KeptRejections):]
	return true
}

func (r rejections) latest(project string, limit int) []Rejection {
	found := []Rejection{}
	for _, rejection := range slices.Backward(r) {
		if len(found) < limit && (project == "" || rejection.Project == project) {
			found = append(found, rejection)
		}
	}
	return found
}
