package main

import (
	"context"
	"fmt"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/telemetry"
)

const tasks = 120

// workload is the events that wait when the service starts.
type workload struct {
	name                 string
	projects, eventsEach int
}

// records takes turns among the projects. Each event begins a sampled trace of its own.
func (w workload) records() ([]event.Record, error) {
	document, err := generate.Recipe{
		Jobs: tasks, Resources: generate.PaperResources, NC: generate.PaperNC(tasks), DR: 0.6, DF: 0.5, DP: 0.5, Seed: 1,
	}.Generate()
	if err != nil {
		return nil, err
	}
	records := make([]event.Record, w.projects*w.eventsEach)
	sender := telemetry.Off()
	for p := range w.projects {
		id := fmt.Sprint("project-", p)
		stream, err := simulate.NewStream(id, document, 1, "bench", nil)
		if err != nil {
			return nil, err
		}
		for i := range w.eventsEach {
			e, err := stream.Next()
			if err != nil {
				return nil, err
			}
			headers := sender.Send(context.Background(), "", nil).Headers
			records[i*w.projects+p] = event.Record{Key: []byte(id), Value: event.Encode(e), Headers: headers}
		}
	}
	return records, nil
}
