package replan

import (
	"cmp"
	"testing"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/testkit/projecttest"
)

// changing is a random project and its changes.
type changing interface {
	Definition() []byte
	Change() []byte
}

// eachKind defines random projects of every kind.
func eachKind(t *testing.T, seeds uint64, visit func(seed uint64, h *history, source changing)) {
	for seed := range seeds * *effort {
		tasks := 3 + int(seed%14)
		source := []changing{
			projecttest.New(seed, projecttest.Shape{Tasks: tasks, Resources: 1 + int(seed%2)}), projecttest.NewReal(seed, tasks), projecttest.NewPortfolio(seed, tasks),
		}[seed%3]
		h := begin(t, bounded(200))
		h.planner.Defaults.Stability = float64(seed%5) / 20
		h.define(string(source.Definition()))
		visit(seed, h, source)
	}
}

// beginning is where a task's remaining work begins.
func beginning(task plan.Task) int { return *cmp.Or(task.Resume, &task.Start) }
