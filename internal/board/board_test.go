package board_test

import (
	"context"
	"errors"
	"testing"

	"evenkeel/internal/board"
	"evenkeel/internal/board/boardtest"
	"evenkeel/internal/event"
)

const hut = `{"name":"Hut","calendar":{"start":"2027-03-01"},"tasks":{"dig":{"duration":3},"roof":{"duration":4,"after":["dig"]}}}`

const longerDig = `{"tasks":{"dig":{"duration":5}}}`

func TestSummaryHoldsTheNameAndFiguresOfThePlan(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	got, _ := f.Board.Summary("hut")
	if got.Name != "Hut" || got.Updated.IsZero() || got.Plan.Tasks != 2 || got.Plan.Objectives.Makespan != "7" || got.Plan.FinishDate != "2027-03-09" {
		t.Errorf("summary %+v with %+v", got, got.Plan)
	}
}

func TestStatusIsTheMostPressingThatApplies(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	for _, c := range []struct {
		want     board.Status
		document string
	}{
		{board.OnTime, `{"tasks":{}}`},
		{board.OnTime, `{"tasks":{"a":{"duration":2,"due":2}}}`},
		{board.Late, `{"tasks":{"a":{"duration":2,"due":1}}}`},
		{board.Done, `{"tasks":{"a":{"duration":2,"due":1,"actual_finish":2}}}`},
		{board.Conflicts, `{"tasks":{"a":{"duration":2,"due":1,"deadline":1}}}`},
		{board.Blocked, `{"resources":{"r":{"capacity":1}},"tasks":{"a":{"duration":2,"deadline":1},"b":{"duration":1,"demand":{"r":2}}}}`},
	} {
		f.Apply("p", event.ProjectDefined, c.document)
		if got, _ := f.Board.Summary("p"); got.Status != c.want {
			t.Errorf("%s is %s, want %s", c.document, got.Status, c.want)
		}
	}
}

func TestLateWritesAndJunkLeaveTheHighestVersion(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	first := f.Apply("hut", event.ProjectDefined, hut)
	f.Apply("hut", event.ProjectChanged, longerDig)
	for _, late := range [][]byte{first.Message, []byte("not JSON"), []byte(`{"type":"other","subject":"hut","data":{"version":9}}`), nil} {
		f.Publish("hut", late)
	}
	// A board that starts now is live only once it has read all of that.
	got, _ := f.Run(f.NewBoard()).Summary("hut")
	if got.Version != 2 || got.Plan.Objectives.Makespan != "9" {
		t.Errorf("the board shows version %d with %+v", got.Version, got.Plan)
	}
}

func TestARecordedPlanIsShownOnlyOnceItIsPublished(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	second := f.Plan("hut", event.ProjectChanged, longerDig)
	f.Store.Put("hut", second)

	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	if snapshot, err := f.Board.Snapshot(impatient, "hut"); !errors.Is(err, context.Canceled) {
		t.Fatalf("before it was published, got %+v and %v", snapshot, err)
	}
	f.Publish("hut", second.Message)
	f.AwaitVersion("hut", 2)
	snapshot, err := f.Board.Snapshot(t.Context(), "hut")
	if err != nil || snapshot.Version != 2 || snapshot.Document.Model().Tasks[0].Duration != 5 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestASnapshotIsNeverOlderThanTheSummary(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	second := f.Plan("hut", event.ProjectChanged, longerDig)
	f.Publish("hut", second.Message)
	f.AwaitVersion("hut", 2)
	if snapshot, err := f.Board.Snapshot(t.Context(), "hut"); err == nil {
		t.Fatalf("a store without version 2 gave version %d", snapshot.Version)
	}
	f.Store.PutElsewhere("hut", second)
	if snapshot, err := f.Board.Snapshot(t.Context(), "hut"); err != nil || snapshot.Version != 2 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestAClosedProjectStaysListedAndCanReopen(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	f.Apply("hut", event.ProjectClosed, "")
	if summary, err := f.Board.Open("hut"); !errors.Is(err, board.ErrClosed) || summary.Status != board.Closed || summary.Plan != nil {
		t.Errorf("got %+v and %v", summary, err)
	}
	f.Apply("hut", event.ProjectDefined, hut)
	if snapshot, err := f.Board.Snapshot(t.Context(), "hut"); err != nil || snapshot.Version != 3 {
		t.Errorf("got %+v and %v", snapshot, err)
	}
}

func TestNoProjectIsCalledUnknownBeforeAllPlansAreRead(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	starting := f.NewBoard()
	if _, err := starting.Open("hut"); err == nil || errors.Is(err, board.ErrUnknown) || starting.Feed() != board.Loading {
		t.Errorf("while %s: %v", starting.Feed(), err)
	}
	if _, err := f.Run(starting).Open("hut"); !errors.Is(err, board.ErrUnknown) {
		t.Errorf("when live: %v", err)
	}
}

func TestAWatcherThatDoesNotReadHoldsNothingUp(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	mine, stop := f.Board.Watch("hut")
	defer stop()
	for range 3 {
		f.Apply("hut", event.ProjectDefined, hut)
	}
	f.Await("a signal", func() bool { return len(mine) == 1 })
}

func TestTheFeedIsStaleWhileKafkaIsAwayAndThenGoesOn(t *testing.T) {
	t.Parallel()
	f := boardtest.New(t)
	f.Apply("hut", event.ProjectDefined, hut)
	f.Stack.StopBroker()
	f.Await("a stale feed", func() bool { return f.Board.Feed() == board.Stale })
	f.Stack.StartBroker()
	f.Await("a live feed", func() bool { return f.Board.Feed() == board.Live })
	f.Apply("hut", event.ProjectChanged, longerDig)
}
