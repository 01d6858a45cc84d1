package app_test

import (
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/stacktest"
)

func TestAnAdoptionOutlastsChangesOfOwnerAndTheLossOfRedis(t *testing.T) {
	t.Parallel()
	// The shortest plan takes 2 periods, and the even one 3.
	const uneven = `{"resources":{"crew":{"capacity":9}},"tasks":{"a":{"duration":2,"demand":{"crew":1}},"b":{"duration":1,"demand":{"crew":1}}}}`
	stack := stacktest.Embedded(t)
	first := start(t, stack)
	first.plan("shed", 1, event.ProjectDefined, uneven)
	must(t, first.stop())
	stack.StopRedis()

	second, third := start(t, stack), start(t, stack)
	if got := second.plan("shed", 2, event.PlanAdopted, `{"version":1,"plan":1}`); got.Objectives.Makespan != "3" {
		t.Errorf("the adopted plan has %+v", got.Objectives)
	}
	must(t, second.stop())
	must(t, third.stop())
	got := start(t, stack).plan("shed", 3, event.ProjectChanged, `{"tasks":{"a":{"duration":5}}}`)
	if got.Adopted == nil || got.Adopted.Plan != 1 || got.Objectives.Makespan != "6" || got.Search.Warm {
		t.Errorf("got %+v with %+v after %+v", got.Adopted, got.Objectives, got.Search)
	}
}
