package api

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"net/http"

	"evenkeel/internal/engine/advise"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/web/readmodel"
	"evenkeel/internal/web/view"
)

// adoptionSource is the CloudEvents source of the adoptions that the API sends.
const adoptionSource = event.Source + "/web"

// Actions are what the routes that search or write need.
type Actions struct {
	// Planner should have spare cores, so that events come first.
	Planner replan.Planner
	// Population gives a project's cached population, or nil.
	Population func(ctx context.Context, id string) []byte
	// Submit sends an event to the partition of its project's latest.
	Submit    func(context.Context, event.Event) error
	Telemetry *telemetry.Telemetry
}

// action is something that a planner asks about, or does to, a published version of a project.
type action struct {
	maxBytes int64
	writes   bool
	do       func(a *Actions, ctx context.Context, s *readmodel.Snapshot, body []byte) (answer any, err error)
}

const (
	maxPatchBytes    = 1 << 20
	maxAdviceBytes   = 1 << 10
	maxAdoptionBytes = 8 << 20 // it names every task, twice if they have modes
)

var (
	projectActions = map[string]action{
		"what-if": {maxBytes: maxPatchBytes, do: (*Actions).whatIf},
		"advice":  {maxBytes: maxAdviceBytes, do: (*Actions).advice},
		"adopt":   {maxBytes: maxAdoptionBytes, writes: true, do: (*Actions).adopt},
	}
	// pageActions answer with what the page draws.
	pageActions = map[string]action{
		"what-if": {maxBytes: maxPatchBytes, do: (*Actions).whatIfView},
		"advice":  {maxBytes: maxAdviceBytes, do: (*Actions).adviceViews},
	}
)

func (a *Actions) try(ctx context.Context, s *readmodel.Snapshot, patch []byte) (replan.Result, error) {
	return a.Planner.WhatIf(ctx, s.State, patch, a.Population(ctx, s.ID))
}

func (a *Actions) whatIf(ctx context.Context, s *readmodel.Snapshot, patch []byte) (any, error) {
	result, err := a.try(ctx, s, patch)
	return result.Plan, err
}

func (a *Actions) whatIfView(ctx context.Context, s *readmodel.Snapshot, patch []byte) (any, error) {
	result, err := a.try(ctx, s, patch)
	if err != nil {
		return nil, err
	}
	return proposals(s, []view.Proposal{{View: view.New(s.ID, result.State.Document.Model(), result.Plan)}})
}

// advise also returns the published plan.
func (a *Actions) advise(ctx context.Context, s *readmodel.Snapshot, body []byte) ([]advise.Advice, *plan.Plan, error) {
	var fields map[string]json.RawMessage
	if len(body) > 0 && (json.Unmarshal(body, &fields) != nil || len(fields) > 0) {
		return nil, nil, project.Faultf(project.Invalid, "body: must be {}, as advice takes no parameters")
	}
	published, err := s.Plan()
	if err != nil {
		return nil, nil, err
	}
	found, err := advise.Find(ctx, a.Planner, replan.Result{State: s.State, Plan: published, Population: a.Population(ctx, s.ID)})
	return found, published, err
}

func (a *Actions) advice(ctx context.Context, s *readmodel.Snapshot, body []byte) (any, error) {
	found, published, err := a.advise(ctx, s, body)
	if err != nil {
		return nil, err
	}
	published.Advice = advise.Describe(found)
	return published, nil
}

func (a *Actions) adviceViews(ctx context.Context, s *readmodel.Snapshot, body []byte) (any, error) {
	found, _, err := a.advise(ctx, s, body)
	if err != nil {
		return nil, err
	}
	list := make([]view.Proposal, len(found))
	for i, advice := range found {
		list[i] = view.Proposal{Text: advice.Text, Patch: advice.Patch, View: view.New(s.ID, advice.Document.Model(), advice.Plan)}
	}
	return proposals(s, list)
}

func proposals(s *readmodel.Snapshot, list []view.Proposal) (any, error) {
	published, err := publishedView(s)
	return view.Proposals{Published: published, Proposals: list}, err
}

// adopt checks only the data's shape. Whether it is stale depends on the events that are ahead of it.
func (a *Actions) adopt(ctx context.Context, s *readmodel.Snapshot, data []byte) (any, error) {
	if _, err := event.ReadAdoption(data); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	sent := event.Identity{Source: adoptionSource, ID: rand.Text()}
	if err := a.Submit(ctx, event.Event{Source: sent.Source, ID: sent.ID, Type: event.PlanAdopted, Project: s.ID, Data: data}); err != nil {
		return nil, unsent{err}
	}
	return map[string]event.Identity{"event": sent}, nil
}

// unsent says why Kafka did not acknowledge an event.
type unsent struct{ error }

func (c action) answer(w http.ResponseWriter, r *http.Request, value any) error {
	if c.writes {
		sendJSON(w, http.StatusAccepted, value)
		return nil
	}
	body, err := pack(func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(value)
	})
	if err == nil {
		body.send(w, r, jsonType)
	}
	return err
}
