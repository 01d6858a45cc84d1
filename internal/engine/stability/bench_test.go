package stability

import (
	"fmt"
	"testing"
	"time"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

// BenchmarkOverrun gives a quarter of a second to a project whose first tasks
// take longer. The time beyond that is how late the search stops.
func BenchmarkOverrun(b *testing.B) {
	for _, tasks := range []int{120, 1000, 10_000} {
		b.Run(fmt.Sprint(tasks), func(b *testing.B) {
			request := overrun(b, tasks)
			var result Result
			for b.Loop() {
				request.Limit = stop.Limit{Deadline: time.Now().Add(250 * time.Millisecond)}
				result = Search(b.Context(), request)
			}
			checkResult(b, request, result)
			b.ReportMetric(float64(result.Schedules), "schedules")
			b.ReportMetric(float64(result.Shift), "shift")
			b.ReportMetric(float64(newSearcher(b.Context(), request).best.shift), "shift-of-nearest-member")
		})
	}
}

func overrun(b *testing.B, tasks int) Request {
	document := fixture.Parse(b, projecttest.New(1, projecttest.Shape{Tasks: tasks, Resources: 4, Longest: 10, Plain: true}).Definition())
	plan := func(p *problem.Problem, hints ...problem.Solution) []problem.Solution {
		return search.Run(b.Context(), search.Request{
			Problem: p, Options: project.DefaultOptions(), Limit: stop.Limit{Schedules: int64(2_000_000 / tasks)}, Threads: 1, Hints: hints,
		}).Front
	}
	before := newRequest(problem.Compile(document.Model()), nil, 0)
	members := plan(before.Problem)
	earlier := members[before.Preference.Choose(problem.ObjectivesOf(members)).Compromise].Starts
	for _, task := range before.Problem.OrderBy(earlier)[:tasks/100+2] {
		t := document.Model().Tasks[task]
		var err error
		if document, err = document.Patch(fmt.Appendf(nil, `{"tasks":{%q:{"duration":%d}}}`, t.ID, t.Duration+3)); err != nil {
			b.Fatal(err)
		}
	}
	request := newRequest(problem.Compile(document.Model()), earlier, project.DefaultOptions().Stability)
	request.Front = plan(request.Problem, problem.Solution{Starts: earlier})
	return request
}
