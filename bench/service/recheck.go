//go:build linux

package main

import (
	"fmt"

	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/projectfile"
)

// recheck rebuilds each project from the events in the order in which they were sent, and verifies
// every version against the document that it should have been planned for. It counts the plans that hold.
func recheck(sent []event.Event, messages []event.Record) (holding int, err error) {
	unplanned, documents, versions := map[string][]event.Event{}, map[string]*project.Document{}, map[string]int64{}
	for _, e := range sent {
		unplanned[e.Project] = append(unplanned[e.Project], e)
	}
	for _, record := range messages {
		message, err := event.ReadMessage(record.Value)
		if err != nil {
			return holding, err
		}
		id := message.Project
		if message.Version() <= versions[id] { // a rejection or a repeat
			continue
		}
		versions[id] = message.Version()
		if documents[id], unplanned[id], err = advance(documents[id], unplanned[id], namedIn(message)); err == nil && message.Plan != nil {
			err = verify.New(documents[id].Model()).Plan(message.Plan)
		}
		if err != nil {
			return holding, fmt.Errorf("version %d of %s: %w", message.Version(), id, err)
		}
		holding++
	}
	return holding, nil
}

// advance applies the named events, which must be the next ones, and gives those that are left.
func advance(document *project.Document, next []event.Event, named []string) (_ *project.Document, left []event.Event, err error) {
	for i, id := range named {
		if i >= len(next) || next[i].ID != id {
			return nil, nil, fmt.Errorf("event %s is out of order", id)
		}
		switch e := next[i]; e.Type {
		case event.ProjectDefined:
			var defined draft.Imported
			defined, err = projectfile.Define(e.Data, e.Import, document)
			document = defined.Document
		case event.ProjectChanged:
			document, err = document.Patch(e.Data)
		default:
			document = nil
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return document, next[len(named):], nil
}
