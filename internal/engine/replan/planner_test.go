package replan

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/engine/search"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func TestOptionsGoFromDefaultsToDocumentToOverridesUnderTheCeiling(t *testing.T) {
	planner := bounded(40)
	planner.Defaults.Seed, planner.Defaults.Stretch, planner.Defaults.Stability = 5, 0.5, 0.5
	planner.Overrides.Stability, planner.Ceiling = new(0.75), time.Minute
	p := begin(t, planner).define(`{"tasks":{},"options":{"stretch":0.25,"stability":0.25,"budget_ms":90000,"weights":{"tardiness":2.5}}}`)
	expect(t, p, `{"options":{"algorithm":"auto","seed":5,"stretch":0.25,"stability":0.75,"budget_ms":60000,"max_schedules":40,
		"weights":{"makespan":1,"tardiness":2.5,"imbalance":1}}}`)

	model := fixture.Parse(t, `{"tasks":{},"options":{"max_schedules":1000000}}`).Model()
	if got := (Planner{Overrides: project.Overrides{Budget: new(time.Millisecond)}}).Options(model); got.MaxSchedules != 0 {
		t.Errorf("the document's max_schedules outranks an overriding budget: %+v", got)
	}
}

func TestTheBudgetIsSharedOut(t *testing.T) {
	began, document := time.Now(), fixture.Parse(t, wall)
	allow := func(ctx context.Context, planner Planner) allowance {
		return planner.newRound(State{}, State{Document: document}).allow(ctx, began, 0)
	}
	within := func(name string, deadline time.Time, from, to time.Duration) {
		if got := deadline.Sub(began); got < from || got >= to {
			t.Errorf("%s ends after %v, want %v to %v", name, got, from, to)
		}
	}
	timed := allow(t.Context(), Planner{})
	within("a search alone", timed.forSearch(false).Deadline, 900*time.Millisecond, time.Second)
	within("a search before another", timed.forSearch(true).Deadline, 650*time.Millisecond, 750*time.Millisecond)
	within("the other", timed.forStability(0).Deadline, 0, time.Second)

	planner := bounded(1000)
	counted := allow(t.Context(), planner)
	if first := counted.forSearch(true); first.Schedules != 750 || !first.Deadline.IsZero() || counted.forStability(750).Schedules != 250 {
		t.Errorf("1000 schedules are shared as %+v and %+v", first, counted.forStability(750))
	}
	planner.Ceiling = time.Minute
	within("a counted search under a ceiling", allow(t.Context(), planner).forSearch(false).Deadline, 59*time.Second, time.Minute)
	ctx, cancel := context.WithDeadline(t.Context(), began.Add(8*time.Second))
	defer cancel()
	within("a search under a context's deadline", allow(ctx, planner).forSearch(true).Deadline, 5*time.Second, 6*time.Second)
}

func TestACancelledBatchStillGivesAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range algorithms {
		source := projecttest.New(3, projecttest.Shape{Tasks: 40})
		h := begin(t, bounded(100))
		h.define(string(source.Definition()))
		h.planner.Defaults.Algorithm, h.planner.Defaults.MaxSchedules = algorithm, 1<<60
		batch := h.planner.Begin(h.last.State)
		if _, err := batch.Apply(h.event(event.ProjectChanged, `{"now":30}`)); err != nil {
			t.Fatal(err)
		}
		result, err := batch.Plan(ctx, h.last.Population)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, result.Plan, `{"now":30,"search":{"stopped":"cancelled"}}`)
	}
}

func TestOnlyAUsablePopulationMakesASearchWarm(t *testing.T) {
	h := begin(t, bounded(100))
	expect(t, h.define(wall), `{"search":{"warm":false}}`)
	expect(t, h.change(`{"now":1}`), `{"search":{"warm":true}}`)
	sound := h.last.Population
	for _, population := range [][]byte{nil, []byte("not a population"), sound[:len(sound)-1]} {
		h.last.Population = population
		expect(t, h.change(`{}`), `{"search":{"warm":false},"moved":{}}`)
	}
}

func TestAScheduleThatFailsVerificationIsNotPublished(t *testing.T) {
	document := fixture.Parse(t, string(projecttest.New(1, projecttest.Shape{Tasks: 30, Plain: true}).Definition()))
	planner := bounded(2000)
	// The search now works from more capacity than there is, as it would after a bug in compiling.
	planner.Progress = func(search.Progress) { document.Model().Resources[0].Capacity = project.One }
	if result, err := planner.Solve(t.Context(), document); err == nil || !strings.Contains(err.Error(), `"r1" is over its capacity`) || result.Plan != nil {
		t.Errorf("got %v", err)
	}
}

func TestASeedAndACountGiveTheSamePlansOnAnyThreads(t *testing.T) {
	for _, algorithm := range algorithms {
		var runs [2][]byte
		for i, threads := range []int{1, 3} {
			h, source := begin(t, bounded(1200)), projecttest.New(11, projecttest.Shape{Tasks: 25})
			h.planner.Defaults.Algorithm, h.planner.Threads = algorithm, threads
			h.define(string(source.Definition()))
			for range 4 {
				p := h.change(string(source.Change()))
				p.Search.ElapsedMS = 0
				runs[i] = append(runs[i], encode(t, p)...)
			}
		}
		if !bytes.Equal(runs[0], runs[1]) {
			t.Errorf("%s: the plans differ", algorithm)
		}
	}
}

func TestAFrontIsThinnedToFitAndKeepsItsExtremes(t *testing.T) {
	// Each number of jobs that may run at once gives a plan of the front.
	definition := `{"resources":{"crew":{"capacity":30}},"tasks":{"cure":{"duration":31}`
	for job := range 30 {
		definition += fmt.Sprintf(`,"job %d":{"duration":1,"due":1,"demand":{"crew":1}}`, job)
	}
	definition += `}}`
	h := begin(t, bounded(2000))
	whole := h.define(definition)
	bare := frameBytes + h.planner.newRound(State{}, State{Document: h.last.State.Document}).scheduleBytes(h.last.State.Last.Starts, 2)
	sizes := map[int]bool{}
	for _, maxBytes := range []int{1, bare + 1200, bare + 2400} {
		planner := bounded(2000)
		planner.MaxBytes = maxBytes
		thinned := begin(t, planner).define(definition)
		if size := len(event.Updated("yard", thinned, time.Now())); size > maxBytes && len(thinned.Front.Plans) > 3 {
			t.Errorf("%d plans take %d of %d bytes", len(thinned.Front.Plans), size, maxBytes)
		}
		if got, want := fmt.Sprint(ideal(thinned)), fmt.Sprint(ideal(whole)); got != want {
			t.Errorf("in %d bytes the best values are %s, want %s", maxBytes, got, want)
		}
		sizes[len(thinned.Front.Plans)] = true
	}
	if len(sizes) != 3 || sizes[len(whole.Front.Plans)] {
		t.Errorf("a front of %d was thinned to %v", len(whole.Front.Plans), sizes)
	}
}

func TestTheBoundOnAPlansSizeHoldsForAwkwardText(t *testing.T) {
	text := strings.Repeat(`<\u2028\"é`, 20)
	h := begin(t, bounded(50))
	h.define(strings.ReplaceAll(`{"name":"$","calendar":{"start":"2030-01-07"},"resources":{"$":{"capacity":1}},"tasks":{
		"a$":{"duration":2,"demand":{"$":1},"name":"$","meta":["$"],"deadline":1},"b$":{"duration":2,"demand":{"$":1}},
		"c$":{"duration":2,"demand":{"$":2}},"d$":{"duration":1,"demand":{"$":2},"pinned":0,"after":["a$","b$"]}}}`, "$", text))
	before := h.last.State
	p := h.change(`{"now":3}`)
	r := h.planner.newRound(before, h.last.State)
	p.Front.Plans = nil
	if size, bound := len(encode(t, p)), frameBytes+r.scheduleBytes(h.last.State.Last.Starts, 1); size > bound {
		t.Errorf("the plan takes %d bytes, and its bound is %d", size, bound)
	}
}
