package stability

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/testkit/projecttest"
)

func TestAnswersAreValidAtAnyBudget(t *testing.T) {
	promotions := 0
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			shape := projecttest.Shape{Tasks: 3 + int(seed%37), Resources: 1 + int(seed%5), Plain: seed%7 == 0}
			request := changedProject(t, seed, shape, 20)
			request.Limit.Schedules = []int64{1, 2, 3, 9, 22, 100, 600}[seed/2%7]
			request.Preference.Weights = [][3]int64{{1, 1, 1}, {1, 1, 1}, {3, 1, 2}, {1, 0, 0}, {0, 1, 1}}[seed/5%5]
			request.Front = frontOf(request.Preference, request.Front)
			result := Search(t.Context(), request)
			checkResult(t, request, result)
			if result.Front[0].CompareRank(request.Front[0].Score) < 0 {
				promotions++
			} else if diff := cmp.Diff(request.Front, result.Front); diff != "" {
				t.Errorf("the front changed without ranking better:\n%s", diff)
			}
		})
	}
	if promotions == 0 {
		t.Error("no case outranked its front, so that path went untested")
	}
}

func TestASeedGivesTheSameResult(t *testing.T) {
	for seed := range uint64(10) {
		request := changedProject(t, seed, projecttest.Shape{Tasks: 30}, 20)
		request.Limit.Schedules = 500
		if diff := cmp.Diff(Search(t.Context(), request), Search(t.Context(), request)); diff != "" {
			t.Errorf("seed %d:\n%s", seed, diff)
		}
	}
}
