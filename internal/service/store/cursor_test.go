package store

import (
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

func at(partition int, offset, millisecond int64) event.Record {
	return event.Record{Topic: "events", Partition: partition, Offset: offset, Time: time.UnixMilli(millisecond)}
}

func TestCursorsRecogniseExactlyTheRecordsThatWereHandled(t *testing.T) {
	cycle := &project.Fault{Code: project.Cycle, Message: "a → a"}
	first := Cursors(nil).After([]Verdict{{Record: at(0, 5, 900), Fault: cycle}, {Record: at(0, 7, 100)}, {Record: at(1, 3, 200), Fault: cycle}})
	second := first.After([]Verdict{{Record: at(0, 9, 950)}})
	otherTopic := at(0, 5, 900)
	otherTopic.Topic = "other"
	for name, c := range map[string]struct {
		cursors           Cursors
		record            event.Record
		handled, rejected bool
	}{
		"a rejected record":                    {first, at(0, 5, 900), true, true},
		"an applied one from a slow clock":     {first, at(0, 7, 100), true, false},
		"a later offset":                       {first, at(0, 8, 100), false, false},
		"another partition":                    {first, at(2, 0, 100), false, false},
		"another topic":                        {first, otherTopic, false, false},
		"an old offset in a topic made anew":   {first, at(0, 5, 901), false, false},
		"a rejection that has been published":  {second, at(0, 5, 900), true, false},
		"one that another partition may owe":   {second, at(1, 3, 200), true, true},
		"a record of the batch that came next": {second, at(0, 9, 950), true, false},
	} {
		if handled, fault := c.cursors.Handled(c.record, Origin{TopicID: "a", Epoch: 4}); handled != c.handled || (fault != nil) != c.rejected || fault != nil && *fault != *cycle {
			t.Errorf("%s: handled %v, fault %v", name, handled, fault)
		}
	}
}

func TestCursorsTellRecordsOfOneOffsetAndTimeApartByTopicIDAndEpoch(t *testing.T) {
	cursors := Cursors(nil).After([]Verdict{{Record: at(0, 7, 100), Origin: Origin{TopicID: "a", Epoch: 4}}})
	for origin, want := range map[Origin]bool{
		{TopicID: "a", Epoch: 4}: true, {TopicID: "a", Epoch: 3}: true, {Epoch: 5}: true,
		{TopicID: "a", Epoch: 5}: false, {TopicID: "b", Epoch: 1}: false,
	} {
		if handled, _ := cursors.Handled(at(0, 5, 100), origin); handled != want {
			t.Errorf("%+v: handled %v", origin, handled)
		}
	}
}

func TestTheRejectionOfALostRecordIsNotPassedOnToItsSuccessor(t *testing.T) {
	lost := Verdict{at(0, 5, 100), Origin{TopicID: "a", Epoch: 1}, &project.Fault{Code: project.Cycle}}
	for _, origin := range []Origin{{TopicID: "a", Epoch: 2}, {TopicID: "b", Epoch: 1}} {
		cursors := Cursors(nil).After([]Verdict{lost, {at(0, 5, 100), origin, nil}})
		if handled, fault := cursors.Handled(at(0, 5, 100), origin); !handled || fault != nil {
			t.Errorf("%+v: handled %v, fault %v", origin, handled, fault)
		}
	}
}
