package explain

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

// random returns a random schedule of a random project.
func random(t *testing.T, seed uint64, shape projecttest.Shape) *Schedule {
	p := problem.Compile(fixture.Parse(t, projecttest.New(seed, shape).Definition()).Model())
	return New(p, fixture.Schedule(p, seed))
}

func given(t *testing.T, document string, starts ...int32) *Schedule {
	model := fixture.Parse(t, document).Model()
	if _, err := verify.New(model).Schedule(starts); err != nil {
		t.Fatal(err)
	}
	return New(problem.Compile(model), problem.Solution{Starts: starts})
}

// useAt counts a resource's use in one period, the slow way.
func (s *Schedule) useAt(resource int, period int32) (use project.Amount) {
	for task, start := range s.starts {
		if start != problem.Blocked && start <= period && period < s.problem.Finish(int32(task), start) {
			use += demandOf(&s.problem.Model.Tasks[task], resource)
		}
	}
	return use
}

func demandOf(task *project.Task, resource int) project.Amount {
	for _, d := range task.Demands {
		if d.Resource == resource {
			return d.Amount
		}
	}
	return 0
}

func capacityAt(resource project.Resource, period int32) project.Amount {
	for _, w := range slices.Backward(resource.Windows) {
		if w.From <= int(period) && int(period) < w.To {
			return w.Capacity
		}
	}
	return resource.Capacity
}

func TestAStartWaitsForWhatWouldBreakAPeriodEarlier(t *testing.T) {
	kinds := map[plan.WaitKind]int{}
	for seed := range uint64(500) {
		s := random(t, seed, projecttest.Shape{Tasks: 12})
		for _, task := range s.problem.Free {
			if s.starts[task] == problem.Blocked {
				continue
			}
			sooner := slices.Clone(s.starts)
			sooner[task]--
			_, err := verify.New(s.problem.Model).Schedule(sooner)
			wait, bound := s.Wait(task)
			if bound != (err != nil || sooner[task] < 0) || bound && !s.isTrue(wait, task) {
				t.Fatalf("seed %d: task %d of %v waits for %+v, but a period earlier gives: %v", seed, task, s.starts, wait, err)
			}
			kinds[wait.Kind]++
		}
	}
	if len(kinds) != 5 {
		t.Errorf("not every kind of wait came up: %v", kinds)
	}
}

func (s *Schedule) isTrue(wait plan.Wait, task int32) bool {
	model, start := s.problem.Model, s.starts[task]
	other, named := model.TaskIndex(wait.Task)
	switch wait.Kind {
	case plan.WaitsForNow:
		return int(start) == model.Now
	case plan.WaitsForRelease:
		return int(start) == model.Tasks[task].Release
	case plan.WaitsForLink:
		return named && slices.ContainsFunc(model.Tasks[task].After, func(link project.Link) bool {
			ends := func(task int32, finish bool) int32 {
				return map[bool]int32{false: s.starts[task], true: s.problem.Finish(task, s.starts[task])}[finish]
			}
			return link.Task == other && ends(int32(other), link.Type.FromFinish())+int32(link.Lag) == ends(task, link.Type.ToFinish())
		})
	}
	r := slices.IndexFunc(model.Resources, func(r project.Resource) bool { return r.ID == wait.Resource })
	short := s.useAt(r, start-1)+demandOf(&model.Tasks[task], r) > capacityAt(model.Resources[r], start-1)
	return short && (wait.Task == "" || demandOf(&model.Tasks[other], r) > 0 && s.problem.Finish(int32(other), s.starts[other]) == start)
}

func TestPeakMeanAndOverloadsMatchACountByPeriods(t *testing.T) {
	overloads := 0
	for seed := range uint64(500) {
		s := random(t, seed, projecttest.Shape{Tasks: 12})
		for r, resource := range s.problem.Model.Resources {
			var peak, work project.Amount
			var over, listed []int
			for period := s.problem.Now; period < s.end; period++ {
				use := s.useAt(r, period)
				if peak, work = max(peak, use), work+use; use > capacityAt(resource, period) {
					over = append(over, int(period))
				}
			}
			want := plan.Resource{Peak: float64(peak) / 1000, Mean: math.Round(float64(work)/float64(max(1, s.end-s.problem.Now))) / 1000}
			if got := s.Use(r); got != want {
				t.Fatalf("seed %d: %s has %+v, want %+v", seed, resource.ID, got, want)
			}
			for _, v := range s.Violations() {
				for offset := 0; v.Resource == resource.ID && offset < int(v.By); offset++ {
					listed = append(listed, *v.From+offset)
				}
			}
			if overloads += len(over); !slices.Equal(listed, over) {
				t.Fatalf("seed %d: %s is listed as overloaded in %v, want %v", seed, resource.ID, listed, over)
			}
		}
	}
	if overloads == 0 {
		t.Error("no overload came up")
	}
}

func TestViolationsSayWhoAndByHowMuch(t *testing.T) {
	s := given(t, `{"now":3,"resources":{"hoist":{"capacity":1}},"tasks":{
		"a":{"duration":4,"deadline":5},
		"b":{"duration":3,"demand":{"hoist":1},"actual_start":2,"after":["a"]},
		"c":{"duration":3,"demand":{"hoist":1},"pinned":1,"after":[{"task":"a","type":"SS","lag":1},"e"]},
		"d":{"duration":2,"actual_start":0,"actual_finish":3,"deadline":1,"after":["a"]},
		"e":{"duration":1,"demand":{"hoist":2},"deadline":1}}}`, 3, 2, 3, 0, -1)
	want := []plan.Violation{
		{Kind: plan.DeadlineViolation, Task: "a", By: 2},
		{Kind: plan.LinkViolation, Task: "b", After: "a", By: 5},
		{Kind: plan.LinkViolation, Task: "c", After: "a", By: 1},
		{Kind: plan.PinViolation, Task: "c", By: 2},
		{Kind: plan.OverloadViolation, Resource: "hoist", From: new(3), To: new(5), By: 2},
	}
	if diff := cmp.Diff(want, s.Violations()); diff != "" {
		t.Error(diff)
	}
}
