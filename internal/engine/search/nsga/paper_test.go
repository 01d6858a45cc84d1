package nsga

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
)

var methods = []project.Algorithm{project.NSGA2, project.LNSGA2, project.NSGA3, project.LNSGA3}

func compile(t testing.TB, document []byte) *problem.Problem {
	t.Helper()
	return problem.Compile(fixture.Parse(t, document).Model())
}

// table2 is the paper's example without its two dummy jobs. Job j has index j-1.
const table2 = `{"resources": {"r": {"capacity": 5}}, "tasks": {
	"1": {"duration": 1, "demand": {"r": 1}},
	"2": {"duration": 2, "demand": {"r": 4}},
	"3": {"duration": 1, "demand": {"r": 1}},
	"4": {"duration": 1, "demand": {"r": 2}, "after": ["1"]},
	"5": {"duration": 1, "demand": {"r": 4}, "after": ["4"]},
	"6": {"duration": 2, "demand": {"r": 2}, "after": ["2", "3"]},
	"7": {"duration": 2, "demand": {"r": 2}, "after": ["5"]}}}`

func TestFigures2And3AreReproduced(t *testing.T) {
	p := compile(t, []byte(table2))
	for _, figure := range []struct {
		lagOfJob2 int32
		use       []int64
		imbalance int64
	}{
		{0, []int64{5, 5, 2, 4, 4, 4}, 3},
		{1, []int64{2, 4, 4, 2, 4, 4, 4}, 2},
	} {
		seed := sgs.Genes{Order: []int32{0, 1, 3, 2, 4, 5, 6}, Delays: []int32{0, figure.lagOfJob2, 0, 0, 0, 0, 0}}
		got := Run(p, PaperConfig(project.NSGA2, 7), []sgs.Genes{seed}, after(1)).Front[0]
		use := make([]int64, got.Objectives[pareto.Makespan])
		for task, start := range got.Starts {
			for period := start; period < start+p.Work(int32(task)); period++ {
				use[period] += int64(p.Model.Tasks[task].Demands[0].Amount / project.One)
			}
		}
		if !slices.Equal(use, figure.use) || got.Objectives[pareto.Imbalance] != figure.imbalance*pareto.Unit[pareto.Imbalance] {
			t.Errorf("%+v: got use %v and objectives %v", figure, use, got.Objectives)
		}
	}
}

func TestEveryMethodFindsTheOptimumOfTable2(t *testing.T) {
	for _, method := range methods {
		result := Run(compile(t, []byte(table2)), PaperConfig(method, 7), nil, nil)
		if want := (pareto.Vector{6, 0, 2 * pareto.Unit[pareto.Imbalance]}); len(result.Front) != 1 || result.Front[0].Objectives != want {
			t.Errorf("%s: got %v", method, result.Front)
		}
	}
}

func TestTable3IsReproduced(t *testing.T) {
	var scores []problem.Score
	for _, v := range []pareto.Vector{{15, 40}, {17, 36}, {20, 35}, {21, 33}, {24, 28}, {29, 27}, {39, 25}, {45, 26}, {41, 27}, {40, 35}} {
		scores = append(scores, problem.Score{Objectives: v})
	}
	for method, want := range map[project.Algorithm][]int{
		project.NSGA2: {1, 1, 1, 1, 1, 1, 1, 2, 2, 2},
		// The paper prints 7 for s10, though nothing of rank 6 dominates it.
		project.LNSGA2: {7, 4, 4, 3, 1, 2, 5, 8, 6, 6},
	} {
		c := PaperConfig(method, 30)
		c.Weights[pareto.Imbalance] = 0
		got := ranks(c, scores)
		for i := range got {
			got[i]++
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", method, got, want)
		}
	}
}
