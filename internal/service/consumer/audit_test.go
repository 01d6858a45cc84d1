package consumer_test

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
)

// outcome is what a consumer has been told.
type outcome struct {
	versions   map[string][]event.Message // by project, from version 1
	rejections map[position]event.Rejection
}

type position struct {
	partition int
	offset    int64
}

func namedIn(m event.Message) []plan.EventRef {
	if m.Plan != nil {
		return m.Plan.Events
	}
	return m.Closed.Events
}

func (o outcome) last(project string) event.Message {
	return o.versions[project][len(o.versions[project])-1]
}

// audit waits until all events are committed, and fails the test unless every
// promise holds. Only the order of a key's records is given time to come right.
func (w *world) audit() outcome {
	w.t.Helper()
	w.awaitCommitted()
	o := outcome{versions: w.readVersions(), rejections: map[position]event.Rejection{}}
	for _, r := range w.read(w.topics.RejectionsTopic) {
		rejection := w.message(r).Rejection
		o.rejections[position{rejection.Original.Partition, rejection.Original.Offset}] = *rejection
	}
	accepted := w.acceptedEvents(o)
	for id, versions := range o.versions {
		w.replay(id, versions, accepted[id])
	}
	for id, events := range accepted {
		for name := range events {
			w.t.Errorf("%s: event %s is neither in a plan nor rejected", id, name)
		}
	}
	w.eventually(func() error { return w.lastRecordsAreHighest(o) })
	return o
}

// readVersions checks that versions run 1, 2, 3…, each with one content.
func (w *world) readVersions() map[string][]event.Message {
	w.t.Helper()
	values := map[string]map[int64][]byte{}
	for _, r := range w.read(w.topics.PlansTopic) {
		id, version := string(r.Key), w.message(r).Version()
		if values[id] == nil {
			values[id] = map[int64][]byte{}
		}
		if earlier := values[id][version]; earlier != nil && !bytes.Equal(earlier, r.Value) {
			w.t.Fatalf("%s: version %d has two contents", id, version)
		}
		values[id][version] = r.Value
	}
	versions := map[string][]event.Message{}
	for id, byVersion := range values {
		for version := range int64(len(byVersion)) {
			if byVersion[version+1] == nil {
				w.t.Fatalf("%s: versions are %v", id, slices.Sorted(maps.Keys(byVersion)))
			}
			versions[id] = append(versions[id], w.message(event.Record{Value: byVersion[version+1]}))
		}
	}
	return versions
}

type sentEvent struct {
	event.Event
	position
}

// acceptedEvents gives the events that were sent and not rejected, by project and id, without duplicates.
func (w *world) acceptedEvents(o outcome) map[string]map[string]sentEvent {
	w.t.Helper()
	accepted := map[string]map[string]sentEvent{}
	for _, r := range w.read(w.topics.EventsTopic) {
		at := position{r.Partition, r.Offset}
		if _, rejected := o.rejections[at]; rejected {
			continue
		}
		e, err := event.Decode(r)
		if err != nil {
			w.t.Fatalf("the record at %v was not rejected: %v", at, err)
		}
		if accepted[e.Project] == nil {
			accepted[e.Project] = map[string]sentEvent{}
		}
		if _, duplicate := accepted[e.Project][e.ID]; !duplicate {
			accepted[e.Project][e.ID] = sentEvent{e, at}
		}
	}
	return accepted
}

// replay takes each named event out of accepted, and checks that each plan is of the document that they make.
func (w *world) replay(id string, versions []event.Message, accepted map[string]sentEvent) {
	w.t.Helper()
	var document *project.Document
	reached := map[int]int64{}
	for _, message := range versions {
		for _, named := range namedIn(message) {
			e, ok := accepted[named.ID]
			if !ok || e.offset < reached[e.partition] {
				w.t.Fatalf("%s: version %d names %s, which is rejected, named twice or out of order", id, message.Version(), named.ID)
			}
			delete(accepted, named.ID)
			reached[e.partition] = e.offset
			document = w.apply(document, e.Event)
		}
		if (document == nil) != (message.Plan == nil) {
			w.t.Fatalf("%s: version %d is a %s", id, message.Version(), message.Type)
		}
		if p := message.Plan; p != nil && len(p.Tasks)+len(p.Blocked) != len(document.Model().Tasks) {
			w.t.Fatalf("%s: version %d has %d of %d tasks", id, p.Version, len(p.Tasks)+len(p.Blocked), len(document.Model().Tasks))
		}
	}
}

func (w *world) apply(document *project.Document, e event.Event) (next *project.Document) {
	w.t.Helper()
	var err error
	switch e.Type {
	case event.ProjectDefined:
		next, err = project.Parse(e.Data)
	case event.ProjectChanged:
		next, err = document.Patch(e.Data)
	}
	w.must(err)
	return next
}

// lastRecordsAreHighest checks what compaction would keep of both topics.
func (w *world) lastRecordsAreHighest(o outcome) error {
	plans, states := w.lastRecords(w.topics.PlansTopic), w.lastRecords(w.topics.StateTopic)
	for id, versions := range o.versions {
		if last := w.message(plans[id]).Version(); last != int64(len(versions)) {
			return fmt.Errorf("%s: the last plan is version %d of %d", id, last, len(versions))
		}
		record, err := store.Decode(states[id])
		if err != nil {
			return fmt.Errorf("%s: %w", id, err)
		}
		if !bytes.Equal(record.Message, plans[id].Value) {
			return fmt.Errorf("%s: the last state record, of version %d, does not hold the last plan", id, record.Version())
		}
	}
	return nil
}

func (w *world) lastRecords(topic string) map[string]event.Record {
	last := map[string]event.Record{}
	for _, r := range w.read(topic) {
		last[string(r.Key)] = r
	}
	return last
}

// wantRejections checks the code of each rejected event, by id; "" stands for an unreadable one.
func (w *world) wantRejections(o outcome, want map[string]project.Code) {
	w.t.Helper()
	got := map[string]project.Code{}
	for _, rejection := range o.rejections {
		id := ""
		if rejection.Event != nil {
			id = rejection.Event.ID
		}
		got[id] = rejection.Code
	}
	if !maps.Equal(got, want) {
		w.t.Errorf("rejections are %v, want %v", got, want)
	}
}
