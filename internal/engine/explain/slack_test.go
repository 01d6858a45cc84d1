package explain

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func TestSlackOfSmallProjects(t *testing.T) {
	const crew = `"resources":{"crew":{"capacity":2}},`
	for name, c := range map[string]struct {
		document      string
		starts, slack []int32
	}{
		"a chain shares its float": {
			`{"tasks":{"a":{"duration":1},"b":{"duration":1,"after":["a"]},"c":{"duration":5}}}`,
			[]int32{0, 1, 0}, []int32{3, 3, 0},
		},
		"a resource makes unlinked tasks critical": {
			`{` + crew + `"tasks":{"a":{"duration":2,"demand":{"crew":2}},"b":{"duration":3,"demand":{"crew":1}}}}`,
			[]int32{0, 2}, []int32{0, 0},
		},
		"either of two may take the room that is left": {
			`{` + crew + `"tasks":{"a":{"duration":2,"demand":{"crew":1}},"b":{"duration":2,"demand":{"crew":1}},"c":{"duration":2,"demand":{"crew":1}}}}`,
			[]int32{0, 0, 2}, []int32{2, 2, 0},
		},
		"a delay pushes the next user of a resource": {
			`{` + crew + `"tasks":{"a":{"duration":1,"demand":{"crew":2}},"b":{"duration":1,"demand":{"crew":2}},"c":{"duration":6}}}`,
			[]int32{0, 1, 0}, []int32{4, 4, 0},
		},
		"an outage ends it": {
			`{"resources":{"crew":{"capacity":1,"windows":[{"from":3,"to":4,"capacity":0}]}},"tasks":{"a":{"duration":1,"demand":{"crew":1}},"b":{"duration":9}}}`,
			[]int32{0, 0}, []int32{2, 0},
		},
		"a deadline and a pinned successor end it": {
			`{"tasks":{"a":{"duration":1,"deadline":2},"b":{"duration":1},"c":{"duration":1,"pinned":4,"after":["b"]},"d":{"duration":9}}}`,
			[]int32{0, 0, 4, 0}, []int32{1, 3, 4, 0},
		},
		"a running task may overrun, and work out of sequence holds nothing": {
			`{"tasks":{"a":{"duration":1},"b":{"duration":2,"actual_start":0,"after":["a"]},"c":{"duration":5,"after":[{"task":"b","type":"SS"}]}}}`,
			[]int32{0, 0, 0}, []int32{4, 3, 0},
		},
	} {
		if got := given(t, c.document, c.starts...).Slack(); !slices.Equal(got, c.slack) {
			t.Errorf("%s: got %v, want %v", name, got, c.slack)
		}
	}
}

func TestWithoutResourcesSlackIsTheTotalFloat(t *testing.T) {
	for seed := range uint64(200) {
		model := fixture.Parse(t, projecttest.New(seed, projecttest.Shape{Tasks: 25}).Definition()).Model()
		for i := range model.Tasks {
			task := &model.Tasks[i]
			task.Demands, task.Deadline, task.Pinned = nil, project.Unset, project.Unset
			task.ActualStart, task.ActualFinish = project.Unset, project.Unset
		}
		p := problem.Compile(model)
		s := New(p, fixture.Schedule(p, seed))
		for task, slack := range s.Slack() {
			if want := p.LastStarts(s.end)[task] - s.starts[task]; slack != want {
				t.Fatalf("seed %d: task %d has slack %d, want %d", seed, task, slack, want)
			}
		}
	}
}

func TestEveryDelayWithinTheSlackLeavesTheMakespanAlone(t *testing.T) {
	var delays, critical, avoidable int
	for seed := range uint64(1500) {
		s := random(t, seed, projecttest.Shape{Tasks: 5, Longest: 3})
		for task, slack := range s.Slack() {
			for delay := int32(1); delay <= slack; delay++ {
				if delays++; !s.survives(int32(task), delay) {
					t.Fatalf("seed %d: task %d of %v has slack %d, but cannot be delayed by %d", seed, task, s.starts, slack, delay)
				}
			}
			if slack == 0 && s.open(int32(task)) {
				if critical++; s.survives(int32(task), 1) {
					avoidable++
				}
			}
		}
	}
	t.Logf("%d delays hold; of %d critical tasks, %d could slip if other work were reordered", delays, critical, avoidable)
	if delays == 0 || avoidable*20 > critical {
		t.Error("the slack is too timid")
	}
}

// survives tries every way of pushing the other free tasks later, in search of a
// schedule that absorbs a task's delay and keeps the makespan and the rules.
func (s *Schedule) survives(task, delay int32) bool {
	model, starts := *s.problem.Model, slices.Clone(s.starts)
	model.Tasks = slices.Clone(model.Tasks)
	switch source := &model.Tasks[task]; s.problem.Tasks[task].State {
	case problem.Running:
		source.Duration = int(s.problem.Finish(task, starts[task]) + delay - starts[task])
	case problem.Pinned:
		starts[task] += delay
		source.Pinned = int(starts[task])
	default:
		starts[task] += delay
	}
	p, verifier := problem.Compile(&model), verify.New(&model)
	others := slices.DeleteFunc(slices.Clone(s.problem.Free), func(other int32) bool { return other == task || starts[other] == problem.Blocked })
	var push func(others []int32) bool
	push = func(others []int32) bool {
		if len(others) == 0 {
			report, err := verifier.Schedule(starts)
			return err == nil && report.Makespan == int64(s.makespan) && s.noWorse(New(p, problem.Solution{Starts: starts}), task)
		}
		other := others[0]
		for starts[other] = max(s.starts[other], p.Ready(other, starts)); s.problem.Finish(other, starts[other]) <= s.end; starts[other]++ {
			if push(others[1:]) {
				return true
			}
		}
		return false
	}
	return push(others)
}

// noWorse reports whether a delayed schedule adds no violation and deepens none that the search ranks.
func (s *Schedule) noWorse(delayed *Schedule, task int32) bool {
	p := s.problem
	for other := range int32(len(s.starts)) {
		if !s.open(other) {
			continue
		}
		source := &p.Model.Tasks[other]
		finish := delayed.problem.Finish(other, delayed.starts[other])
		if source.Deadline != project.Unset && finish > max(int32(source.Deadline), p.Finish(other, s.starts[other])) {
			return false
		}
		for _, link := range source.After {
			if s.starts[link.Task] == problem.Blocked {
				continue
			}
			before, after := -p.Shortfall(link, s.Times[link.Task], other, s.Times[other]), -delayed.problem.Shortfall(link, delayed.Times[link.Task], other, delayed.Times[other])
			if after < min(before, 0) && (before >= 0 || p.Tasks[other].State != problem.Running) {
				return false
			}
		}
	}
	for period := p.Finish(task, s.starts[task]); period < delayed.problem.Finish(task, delayed.starts[task]); period++ {
		for _, d := range p.Model.Tasks[task].Demands {
			if period >= delayed.starts[task] && delayed.useAt(d.Resource, period) > capacityAt(p.Model.Resources[d.Resource], period) {
				return false
			}
		}
	}
	return true
}
