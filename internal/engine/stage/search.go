package stage

import (
	"context"
	"encoding/json"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/format/plan"
)

// What the search span and the search metrics both say about a search.
const (
	AlgorithmKey = attribute.Key("evenkeel.search.algorithm")
	WarmKey      = attribute.Key("evenkeel.search.warm")
	StoppedKey   = attribute.Key("evenkeel.search.stopped")
)

type servedKey struct{}

// Serving names the events that a search under the returned context serves.
func Serving(ctx context.Context, events []trace.Link) context.Context {
	return context.WithValue(ctx, servedKey{}, events)
}

// SearchSpan is an open search.
type SearchSpan struct{ span trace.Span }

// StartSearch opens the search span, with a link to each event it serves.
func StartSearch(ctx context.Context) (context.Context, SearchSpan) {
	events, _ := ctx.Value(servedKey{}).([]trace.Link)
	ctx, span := child(ctx, "search", trace.WithLinks(events...))
	return ctx, SearchSpan{span}
}

// End closes the search with what it found. The plan may be nil when err is not.
func (s SearchSpan) End(found *plan.Plan, err error) {
	if found != nil && s.span.IsRecording() {
		s.span.SetAttributes(
			AlgorithmKey.String(found.Options.Algorithm),
			WarmKey.Bool(found.Search.Warm),
			StoppedKey.String(found.Search.Stopped),
			attribute.Int64("evenkeel.search.schedules", found.Search.Schedules),
			attribute.Int64("evenkeel.plan.version", found.Version),
			number("evenkeel.plan.makespan", found.Objectives.Makespan),
			number("evenkeel.plan.tardiness", found.Objectives.Tardiness),
			number("evenkeel.plan.imbalance", found.Objectives.Imbalance),
			attribute.Int("evenkeel.plan.tasks", len(found.Tasks)),
			attribute.Int("evenkeel.plan.moved", len(found.Moved)),
			attribute.Int("evenkeel.plan.blocked", len(found.Blocked)),
			attribute.Int("evenkeel.plan.front", len(found.Front.Plans)),
		)
	}
	Span(s).End(err)
}

func number(key string, decimal json.Number) attribute.KeyValue {
	value, _ := decimal.Float64() // the planner wrote it, so it parses
	return attribute.Float64(key, value)
}
