package replan

import (
	"fmt"
	"testing"
	"time"

	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

// BenchmarkFinishing measures the work after the searches, for the costs in allowance.go.
func BenchmarkFinishing(b *testing.B) {
	for _, shape := range []projecttest.Shape{
		{Tasks: 120, Resources: 4, Longest: 10},
		{Tasks: 10_000, Resources: 20, Longest: 10},
		{Tasks: 2_000, Resources: 500, Longest: 5_000},
	} {
		shape.Plain = true
		document := fixture.Parse(b, projecttest.New(1, shape).Definition())
		r := bounded(int64(1_200_000/shape.Tasks/(1+shape.Tasks/500))).newRound(State{}, State{Document: document})
		r.allowance = r.allow(b.Context(), time.Now(), 0)
		found, chosen := r.choose(b.Context(), nil, nil)
		p, items := r.assemble(chosen), countItems(document.Model())
		measure := func(stage string, units int, run func()) {
			b.Run(fmt.Sprintf("%d tasks/%d plans/%s", shape.Tasks, len(p.Front.Plans), stage), func(b *testing.B) {
				for b.Loop() {
					run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*units), "ns/item")
			})
		}
		measure("choose", items, func() { r.compromise(found.Front) })
		measure("assemble", items, func() { r.assemble(chosen) })
		measure("population", items, func() { _, _ = found.Population.MarshalBinary() })
		measure("verify", items*(1+len(p.Front.Plans)), func() { _ = verify.New(document.Model()).Plan(p) })
		measure("encode", items, func() { event.Updated("yard", p, time.Time{}) })
	}
}

func BenchmarkApply(b *testing.B) {
	h := begin(b, bounded(1))
	h.define(string(projecttest.New(1, projecttest.Shape{Tasks: 120, Resources: 4, Plain: true}).Definition()))
	batch := h.planner.Begin(h.last.State)
	patch := fmt.Sprintf(`{"tasks":{%q:{"duration":7}}}`, h.last.State.Document.Model().Tasks[60].ID)
	for b.Loop() {
		if _, err := batch.Apply(h.event(event.ProjectChanged, patch)); err != nil {
			b.Fatal(err)
		}
	}
}
