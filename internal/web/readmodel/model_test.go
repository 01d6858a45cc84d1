package readmodel_test

import (
	"context"
	"errors"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/readmodeltest"
	"evenkeel/internal/web/readmodel"
)

const hut = `{"name":"Hut","calendar":{"start":"2027-03-01"},"tasks":{"dig":{"duration":3},"roof":{"duration":4,"after":["dig"]}}}`

const longerDig = `{"tasks":{"dig":{"duration":5}}}`

func TestSummaryHoldsTheNameAndFiguresOfThePlan(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	got, _ := f.Model.Summary("hut")
	if got.Name != "Hut" || got.Updated.IsZero() || got.Plan.Tasks != 2 || got.Plan.Objectives.Makespan != "7" || got.Plan.FinishDate != "2027-03-09" {
		t.Errorf("summary %+v with %+v", got, got.Plan)
	}
}

func TestStatusIsTheMostPressingThatApplies(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	for _, c := range []struct {
		want     readmodel.Status
		document string
	}{
		{readmodel.OnTime, `{"tasks":{}}`},
		{readmodel.OnTime, `{"tasks":{"a":{"duration":2,"due":2}}}`},
		{readmodel.Late, `{"tasks":{"a":{"duration":2,"due":1}}}`},
		{readmodel.Done, `{"tasks":{"a":{"duration":2,"due":1,"actual_finish":2}}}`},
		{readmodel.Conflicts, `{"tasks":{"a":{"duration":2,"due":1,"deadline":1}}}`},
		{readmodel.Blocked, `{"resources":{"r":{"capacity":1}},"tasks":{"a":{"duration":2,"deadline":1},"b":{"duration":1,"demand":{"r":2}}}}`},
	} {
		f.Apply("p", event.ProjectDefined, c.document)
		if got, _ := f.Model.Summary("p"); got.Status != c.want {
			t.Errorf("%s is %s, want %s", c.document, got.Status, c.want)
		}
	}
}

func TestLateWritesAndJunkLeaveTheHighestVersion(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	first := f.Apply("hut", event.ProjectDefined, hut)
	f.Apply("hut", event.ProjectChanged, longerDig)
	for _, late := range [][]byte{first.Message, []byte("not JSON"), []byte(`{"type":"other","subject":"hut","data":{"version":9}}`), nil} {
		f.Publish("hut", late)
	}
	// A read model that starts now is live only once it has read all of that.
	got, _ := f.Run(f.NewModel()).Summary("hut")
	if got.Version != 2 || got.Plan.Objectives.Makespan != "9" {
		t.Errorf("the model shows version %d with %+v", got.Version, got.Plan)
	}
}

func TestARecordedPlanIsShownOnlyOnceItIsPublished(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	second := f.Plan("hut", event.ProjectChanged, longerDig)
	f.Store.Put("hut", second)

	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	if snapshot, err := f.Model.Snapshot(impatient, "hut"); !errors.Is(err, context.Canceled) {
		t.Fatalf("before it was published, got %+v and %v", snapshot, err)
	}
	f.Publish("hut", second.Message)
	f.AwaitVersion("hut", 2)
	snapshot, err := f.Model.Snapshot(t.Context(), "hut")
	if err != nil || snapshot.Version != 2 || snapshot.Document.Model().Tasks[0].Duration != 5 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestASnapshotIsNeverOlderThanTheSummary(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	second := f.Plan("hut", event.ProjectChanged, longerDig)
	f.Publish("hut", second.Message)
	f.AwaitVersion("hut", 2)
	if snapshot, err := f.Model.Snapshot(t.Context(), "hut"); err == nil {
		t.Fatalf("a store without version 2 gave version %d", snapshot.Version)
	}
	f.Store.PutElsewhere("hut", second)
	if snapshot, err := f.Model.Snapshot(t.Context(), "hut"); err != nil || snapshot.Version != 2 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestAClosedProjectStaysListedAndCanReopen(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	f.Apply("hut", event.ProjectClosed, "")
	if summary, err := f.Model.Open("hut"); !errors.Is(err, readmodel.ErrClosed) || summary.Status != readmodel.Closed || summary.Plan != nil {
		t.Errorf("got %+v and %v", summary, err)
	}
	f.Apply("hut", event.ProjectDefined, hut)
	if snapshot, err := f.Model.Snapshot(t.Context(), "hut"); err != nil || snapshot.Version != 3 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestNoProjectIsCalledUnknownBeforeAllPlansAreRead(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	starting := f.NewModel()
	if _, err := starting.Open("hut"); err == nil || errors.Is(err, readmodel.ErrUnknown) || starting.Feed() != readmodel.Loading {
		t.Errorf("while %s: %v", starting.Feed(), err)
	}
	if _, err := f.Run(starting).Open("hut"); !errors.Is(err, readmodel.ErrUnknown) {
		t.Errorf("when live: %v", err)
	}
}

func TestAWatcherThatDoesNotReadHoldsNothingUp(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	mine, stop := f.Model.Watch("hut")
	defer stop()
	for range 3 {
		f.Apply("hut", event.ProjectDefined, hut)
	}
	f.Await("a signal", func() bool { return len(mine) == 1 })
}

func TestTheFeedIsStaleWhileKafkaIsAwayAndThenGoesOn(t *testing.T) {
	t.Parallel()
	f := readmodeltest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	f.Stack.StopBroker()
	f.Await("a stale feed", func() bool { return f.Model.Feed() == readmodel.Stale })
	f.Stack.StartBroker()
	f.Await("a live feed", func() bool { return f.Model.Feed() == readmodel.Live })
	f.Apply("hut", event.ProjectChanged, longerDig)
}
