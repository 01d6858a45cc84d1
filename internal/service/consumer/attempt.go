package consumer

import (
	"context"
	"errors"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stage"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

// applyFor bounds the applying of one batch, so that a large project's flood
// neither keeps a worker nor goes without plans.
const applyFor = time.Second

// attempt is one try at a turn: load, apply, search, record, publish.
type attempt struct {
	*session
	generation context.Context
	turn       *turn
	id         string
	effort     effort

	deliveries []*delivery // those of the turn that it handles
	trace      *telemetry.Batch
	parent     *store.Record
	cursors    store.Cursors   // the parent's, for the topic that the deliveries are from
	verdicts   []store.Verdict // on deliveries that are new
	rejections []rejection     // of deliveries that are new
	resends    []rejection     // recorded before, but perhaps never published
	handover   <-chan []byte   // of the population, if the deliveries have interrupted a refinement
	result     replan.Result
	planBytes  int
}

func (a *attempt) run(ctx context.Context) error {
	a.deliveries = a.turn.deliveries[:a.effort.events]
	ctx, a.trace = a.process(ctx, a.deliveries)
	err := contain(func() error { return a.steps(ctx) })
	a.trace.End(err)
	return err
}

func (a *attempt) steps(ctx context.Context) error {
	population, err := a.load(ctx)
	if err != nil {
		return err
	}
	// What the parent owes goes out first, for its successor no longer holds it.
	if err := a.awaitPlans(func() error { return a.publishParent(ctx) }); err != nil {
		return err
	}
	batch := a.planner(a.state(), a.effort.maxBytes)
	if err := a.apply(ctx, batch); err != nil {
		return err
	}
	if err := a.reject(ctx, a.turn, a.trace, a.resends); err != nil || len(a.verdicts) == 0 {
		return err
	}
	next := *a.parent
	next.Cursors = a.cursors.After(a.verdicts)
	if batch.Len() > 0 {
		err = a.plan(ctx, batch, population, next)
	} else if !a.effort.unrecorded {
		_, err = a.record(ctx, next)
	}
	if err != nil {
		return err
	}
	return a.reject(ctx, a.turn, a.trace, a.rejections)
}

func (a *attempt) load(ctx context.Context) (population []byte, err error) {
	ctx, span := stage.Start(ctx, stage.Load)
	defer func() { span.End(err) }()
	handover := a.refinements.handover(a.id) // before the cache is read, which a slice that is over has filled
	if err = a.awaitState(func() (err error) {
		a.parent, err = a.store.Load(ctx, a.id)
		return err
	}); err != nil {
		return nil, err
	}
	topicIDs := map[store.Partition]string{}
	for _, d := range a.deliveries {
		topicIDs[store.Partition{Topic: d.record.Topic, ID: d.record.Partition}] = d.origin.TopicID
	}
	if a.cursors, err = a.store.AdoptCopies(ctx, a.parent.Cursors, topicIDs); err != nil {
		return nil, err
	}
	switch {
	case a.effort.cold, a.parent.Project.Document == nil:
		return nil, nil
	case a.effort.population != nil:
		return a.effort.population, nil
	}
	a.handover = handover
	return a.store.Population(ctx, a.id), nil
}

// state has the last plan only for an adoption, which ends a batch and chooses from that plan's front.
func (a *attempt) state() replan.State {
	state := a.parent.Project
	if a.deliveries[len(a.deliveries)-1].event.Type == event.PlanAdopted {
		last, _ := event.ReadMessage(a.parent.Message) // without one, the event is rejected
		state.Plan = last.Plan
	}
	return state
}

func (a *attempt) apply(ctx context.Context, batch Batch) (err error) {
	_, span := stage.Start(ctx, stage.Apply)
	defer func() { span.End(err) }()
	began := time.Now()
	for i, d := range a.deliveries {
		if i > 0 && (time.Since(began) > applyFor || a.generation.Err() != nil) {
			a.deliveries = a.deliveries[:i]
			a.trace.Postpone(i)
			break
		}
		if handled, fault := a.cursors.Handled(d.record, d.origin); handled {
			a.trace.Redelivered(i)
			if fault != nil {
				a.resends = append(a.resends, rejection{i, d, fault})
			}
			continue
		}
		fault, err := a.applyOne(batch, i, d.event)
		if err != nil {
			return err
		}
		a.verdicts = append(a.verdicts, store.Verdict{Record: d.record, Origin: d.origin, Fault: fault})
		if fault != nil {
			a.rejections = append(a.rejections, rejection{i, d, fault})
		}
	}
	return nil
}

func (a *attempt) applyOne(batch Batch, i int, e event.Event) (fault *project.Fault, err error) {
	if a.effort.refusal != nil {
		return a.effort.refusal, nil
	}
	outcome, err := batch.Apply(e)
	if errors.As(err, &fault) {
		return fault, nil
	}
	if err == nil && outcome == replan.Duplicate {
		a.trace.Duplicate(i)
	}
	return nil, err
}

// plan searches, records the outcome in next, and publishes it.
func (a *attempt) plan(ctx context.Context, batch Batch, population []byte, next store.Record) (err error) {
	if refined := batch.Await(a.handover); refined != nil {
		population = refined
	}
	if a.result, err = a.search(ctx, batch, population); err != nil {
		return err
	}
	next.Project, next.Message = a.result.State, a.message()
	a.planBytes = len(next.Message)
	if err := a.recordAndPublish(ctx, next); err != nil {
		return err
	}
	if a.result.Plan != nil {
		a.trace.Published(a.result.Plan)
	}
	a.reporter.Logger.DebugContext(ctx, "published", "project", a.id, "version", next.Version(), "events", batch.Len())
	a.store.KeepPopulation(ctx, a.id, a.result.Population)
	a.refinements.offer(a.id, a.result.Refinement)
	return nil
}

func (a *attempt) message() []byte {
	if a.result.Plan == nil {
		return a.config.OutputTypePrefix.Closed(a.id, a.result.Closed, time.Now())
	}
	return a.config.OutputTypePrefix.Updated(a.id, a.result.Plan, time.Now())
}

func (a *attempt) record(ctx context.Context, next store.Record) (*store.Record, error) {
	ctx, span := stage.Start(ctx, stage.Record)
	recorded, err := a.write(ctx, a.parent, next)
	span.End(err)
	return recorded, err
}

func (a *attempt) write(ctx context.Context, parent *store.Record, next store.Record) (recorded *store.Record, err error) {
	err = a.awaitState(func() (err error) {
		recorded, err = a.store.Write(ctx, a.id, parent, next)
		return err
	})
	return recorded, err
}

func (a *attempt) awaitState(call func() error) error {
	state, _ := a.store.PartitionsOf(a.id)
	return a.dispatcher.await(a.turn, state, call)
}

func (a *attempt) awaitPlans(call func() error) error {
	_, plans := a.store.PartitionsOf(a.id)
	return a.dispatcher.await(a.turn, plans, call)
}

func (n *session) process(ctx context.Context, deliveries []*delivery) (context.Context, *telemetry.Batch) {
	traced := make([]telemetry.Delivery, len(deliveries))
	for i, d := range deliveries {
		traced[i] = telemetry.Delivery{Record: d.record, Event: d.event}
	}
	return n.reporter.Telemetry.Process(ctx, traced)
}
