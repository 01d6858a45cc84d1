//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
)

// counts compare what was sent with what was published.
type counts struct {
	planned, rejected int // distinct events
	versions, repeats int
	// Each of these breaks a promise.
	lost, doubled, gaps, conflicts, staleKeys int
}

func (c counts) sound() bool { return c.lost+c.doubled+c.gaps+c.conflicts+c.staleKeys == 0 }

type ledger struct {
	counts
	messages []event.Record
}

func (r *rig) audit(ctx context.Context, sent []event.Event) (ledger, error) {
	plans, planErr := r.everWritten(ctx, r.topics.PlansTopic)
	rejections, rejectionErr := r.everWritten(ctx, r.topics.RejectionsTopic)
	messages := append(plans, rejections...)
	counted, err := count(sent, messages)
	return ledger{counted, messages}, errors.Join(planErr, rejectionErr, err)
}

// history is one project's messages.
type history struct {
	versions      map[int64][]byte
	highest, last int64
}

// count relies on event ids being unique across projects.
func count(sent []event.Event, messages []event.Record) (c counts, err error) {
	named, rejected, projects := map[string]int{}, map[string]int{}, map[string]*history{}
	for _, record := range messages {
		message, err := event.ReadMessage(record.Value)
		if err != nil {
			return c, err
		}
		if rejection := message.Rejection; rejection != nil {
			if rejection.Event != nil {
				rejected[rejection.Event.ID] = 1
			}
			continue
		}
		if projects[message.Project] == nil {
			projects[message.Project] = &history{versions: map[int64][]byte{}}
		}
		if projects[message.Project].enter(message.Version(), record.Value, &c) {
			for _, id := range namedIn(message) {
				named[id]++
			}
		}
	}
	for _, project := range projects {
		c.gaps += int(project.highest) - len(project.versions)
		if project.last != project.highest {
			c.staleKeys++
		}
	}
	c.planned, c.rejected = len(named), len(rejected)
	for _, e := range sent {
		if outcomes := named[e.ID] + rejected[e.ID]; outcomes == 0 {
			c.lost++
		} else if outcomes > 1 {
			c.doubled++
		}
	}
	return c, nil
}

// enter reports whether the version is new.
func (h *history) enter(version int64, value []byte, c *counts) bool {
	h.highest, h.last = max(h.highest, version), version
	first, seen := h.versions[version]
	switch {
	case !seen:
		h.versions[version] = value
		c.versions++
	case bytes.Equal(first, value):
		c.repeats++
	default:
		c.conflicts++
	}
	return !seen
}

func namedIn(message event.Message) (ids []string) {
	var named []plan.EventRef
	if message.Plan != nil {
		named = message.Plan.Events
	} else if message.Closed != nil {
		named = message.Closed.Events
	}
	for _, ref := range named {
		ids = append(ids, ref.ID)
	}
	return ids
}
