package consumer

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"go.opentelemetry.io/otel/propagation"

	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

var errRetracted = errors.New("an earlier plan that the broker refuses was taken back")

// recordAndPublish records a plan before it publishes it, so that whoever
// publishes this version, and however often, sends the same bytes.
func (a *attempt) recordAndPublish(ctx context.Context, next store.Record) error {
	next.Trace = map[string]string{}
	propagation.TraceContext{}.Inject(ctx, propagation.MapCarrier(next.Trace))
	recorded, err := a.record(ctx, next)
	if err != nil {
		return err
	}
	err = a.publish(ctx, recorded)
	if errors.Is(err, store.ErrTooLarge) {
		// Nobody has seen this version, so it is free to be made again, smaller.
		if _, err := a.write(ctx, recorded, *a.parent); err != nil {
			return err
		}
	}
	return err
}

func (a *attempt) publish(ctx context.Context, record *store.Record) error {
	sending := a.reporter.Telemetry.Send(ctx, a.store.PlanTopic(), []byte(a.id))
	err := a.awaitPlans(func() error { return a.store.Publish(ctx, a.id, record, sending.Headers) })
	sending.End(err)
	return err
}

// publishParent publishes the plan that was recorded last, if its writer did not get that far.
func (a *attempt) publishParent(ctx context.Context) error {
	published, err := a.store.Published(ctx, a.id, a.parent)
	if published || err != nil {
		return err
	}
	if err = a.store.Publish(ctx, a.id, a.parent, nil); !errors.Is(err, store.ErrTooLarge) {
		return err
	}
	a.reporter.Trouble(ctx, telemetry.Oversized, "the broker refuses a recorded plan for its size",
		"project", a.id, "version", a.parent.Version(), "error", err)
	return a.retractParent(ctx)
}

// retractParent takes back a refused plan whose writer died before it could. That
// is only safe if it has no events, or they are here to be handled again. Otherwise the version
// stays unpublished, and the next plan includes its changes.
func (a *attempt) retractParent(ctx context.Context) error {
	earlier, err := a.store.Parent(ctx, a.id, a.parent)
	if err != nil || earlier == nil || earlier.Version() >= a.parent.Version() {
		return err
	}
	if refined := reflect.DeepEqual(earlier.Cursors, a.parent.Cursors); !refined && !slices.ContainsFunc(a.deliveries, func(d *delivery) bool {
		before, _ := earlier.Cursors.Handled(d.record, d.origin)
		after, _ := a.parent.Cursors.Handled(d.record, d.origin)
		return after && !before
	}) {
		return nil
	}
	if _, err := a.store.Write(ctx, a.id, a.parent, *earlier); err != nil {
		return err
	}
	return errRetracted
}
