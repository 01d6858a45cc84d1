package stability

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

// givenFront asks for a calm plan with a front of one schedule. Starts are in the order of the task ids.
func givenFront(t *testing.T, document string, earlier, member []int32, stability float64) Request {
	t.Helper()
	request := newRequest(problem.Compile(fixture.Parse(t, document).Model()), earlier, stability)
	score, feasible := sgs.NewDecoder(request.Problem).Evaluate(member, nil)
	if !feasible {
		t.Fatalf("%v is not feasible", member)
	}
	request.Front = []problem.Solution{{Starts: member, Score: score}}
	return request
}

func TestTheAnswerIs(t *testing.T) {
	const crew = `{"resources":{"crew":{"capacity":1}},"tasks":`
	for name, c := range map[string]struct {
		document              string
		earlier, member, want []int32
		stability             float64
	}{
		"the last plan when that is still good": {
			crew + `{"a":{"duration":2,"demand":{"crew":1}},"b":{"duration":3,"demand":{"crew":1}}}}`,
			[]int32{0, 2}, []int32{3, 0}, []int32{0, 2}, 0.15,
		},
		"pushed only where an overrun reaches": {
			`{"tasks":{"a":{"duration":4},"b":{"duration":2,"after":["a"]},"c":{"duration":1,"after":["b"]},"long":{"duration":10}}}`,
			[]int32{0, 2, 8, 0}, []int32{0, 4, 6, 0}, []int32{0, 4, 8, 0}, 0.15,
		},
		// The best makespan is 20, its span 4, and half a span allows 22.
		"pulled forward no further than the tolerance asks": {
			`{"tasks":{"a":{"duration":10},"b":{"duration":10,"after":["a"]},"c":{"duration":1}}}`,
			[]int32{0, 18, 7}, []int32{0, 10, 0}, []int32{0, 12, 7}, 0.5,
		},
		"within the stretch, however large the tolerance": {
			`{"tasks":{"a":{"duration":10},"b":{"duration":10,"after":["a"]}}}`,
			[]int32{0, 30}, []int32{0, 10}, []int32{0, 14}, 100,
		},
		"one that puts a new task in a gap": {
			crew + `{"a":{"duration":2,"demand":{"crew":1}},"b":{"duration":2,"demand":{"crew":1}},"new":{"duration":2,"demand":{"crew":1}}}}`,
			[]int32{0, 4, None}, []int32{2, 4, 0}, []int32{0, 4, 2}, 0.15,
		},
		// Pushing b, c and d on by 2 would move 6.
		"one longer move rather than a ripple": {
			crew + `{"a":{"duration":2,"demand":{"crew":1},"pinned":0},"b":{"duration":2,"demand":{"crew":1}},
				"c":{"duration":1,"demand":{"crew":1}},"d":{"duration":1,"demand":{"crew":1}}}}`,
			[]int32{None, 0, 2, 3}, []int32{0, 2, 5, 4}, []int32{0, 4, 2, 3}, 0.15,
		},
		"moved as far as a deadline asks": {
			`{"tasks":{"a":{"duration":2},"b":{"duration":2,"after":["a"],"deadline":7},"long":{"duration":10}}}`,
			[]int32{4, 8, 0}, []int32{0, 2, 0}, []int32{3, 5, 0}, 100,
		},
	} {
		t.Run(name, func(t *testing.T) {
			request := givenFront(t, c.document, c.earlier, c.member, c.stability)
			result := Search(t.Context(), request)
			checkResult(t, request, result)
			if want := shiftOf(request, c.want); result.Shift != want {
				t.Errorf("got %v, which moves %d; %v moves %d", result.Solution.Starts, result.Shift, c.want, want)
			}
		})
	}
}

func TestAProvenLeastShiftEndsTheSearchAtOnce(t *testing.T) {
	request := givenFront(t, `{"tasks":{"a":{"duration":4},"b":{"duration":2,"after":["a"]},"c":{"duration":1}}}`,
		[]int32{0, 2, 3}, []int32{0, 4, 0}, 0.15)
	if result := Search(t.Context(), request); !result.Proven || result.Shift != 2 || result.Schedules != 1 {
		t.Errorf("got %+v, want a proven shift of 2 after one schedule", result)
	}
}

func TestAScheduleThatMissesLessReplacesTheFront(t *testing.T) {
	request := givenFront(t, `{"resources":{"crew":{"capacity":1}},"tasks":{
		"a":{"duration":2,"demand":{"crew":1},"deadline":2},"b":{"duration":2,"demand":{"crew":1}}}}`,
		[]int32{0, 9}, []int32{2, 0}, 0.15)
	result := Search(t.Context(), request)
	checkResult(t, request, result)
	if diff := cmp.Diff([]int32{0, 2}, result.Front[0].Starts); diff != "" || result.Solution.Missed != 0 {
		t.Errorf("misses %d, with a front that is not the shortest:\n%s", result.Solution.Missed, diff)
	}
}

func TestTheFrontDecidesWhichTaskIsBlocked(t *testing.T) {
	request := givenFront(t, `{"resources":{"crane":{"capacity":0,"windows":[{"from":0,"to":3,"capacity":1}]}},"tasks":{
		"a":{"duration":2,"demand":{"crane":1}},"b":{"duration":2,"demand":{"crane":1}},"long":{"duration":9}}}`,
		[]int32{0, 1, 0}, []int32{problem.Blocked, 0, 0}, 0.15)
	if got := Search(t.Context(), request).Solution.Starts; !slices.Equal(got, []int32{problem.Blocked, 1, 0}) {
		t.Errorf("got %v, want a blocked and b where it was", got)
	}
}

// hardRequest is one whose least shift the search cannot prove.
func hardRequest(t *testing.T) Request {
	request := changedProject(t, 1, projecttest.Shape{Tasks: 20, Plain: true}, 20)
	request.Earlier = fixture.Schedule(request.Problem, 99).Starts
	for task := range request.Earlier {
		request.Earlier[task] *= 3
	}
	return request
}

func TestAStalledSearchEndsWithoutALimit(t *testing.T) {
	request := hardRequest(t)
	request.Limit = stop.Limit{}
	result := Search(t.Context(), request)
	if checkResult(t, request, result); result.Proven {
		t.Error("the case is too easy to stall")
	}
}

func TestWithNoTimeOnlyTheRepairIsTried(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	busy := stop.NewCores(1)
	busy.Acquire(t.Context())
	for name, c := range map[string]struct {
		ctx      context.Context
		deadline time.Time
		cores    *stop.Cores
	}{
		"cancelled":                {cancelled, time.Time{}, nil},
		"past the deadline":        {t.Context(), time.Now().Add(-time.Second), nil},
		"no core until too late":   {t.Context(), time.Now().Add(time.Millisecond), busy},
		"cancelled without a core": {cancelled, time.Time{}, busy},
	} {
		request := hardRequest(t)
		request.Limit, request.Cores = stop.Limit{Deadline: c.deadline}, c.cores
		result := Search(c.ctx, request)
		if checkResult(t, request, result); result.Schedules != 1 {
			t.Errorf("%s: decoded %d schedules", name, result.Schedules)
		}
	}
}

func TestSearchesThatShareACoreGiveItBackAndAreUnchanged(t *testing.T) {
	request := hardRequest(t)
	alone := Search(t.Context(), request)
	request.Cores = stop.NewCores(1)
	var searches sync.WaitGroup
	for range 3 {
		searches.Go(func() {
			if diff := cmp.Diff(alone, Search(t.Context(), request)); diff != "" {
				t.Error(diff)
			}
		})
	}
	searches.Wait()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if !request.Cores.Acquire(ctx) {
		t.Error("a search kept the core")
	}
}
