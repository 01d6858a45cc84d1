package generate

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// WithDueDates gives every task but the milestones a due date. A share dp of
// them is due at its earliest finish, resources aside; each of the others up to
// its own duration later.
func WithDueDates(document *project.Document, dp float64, seed int64) (*project.Document, error) {
	if !(dp >= 0 && dp <= 1) {
		return nil, fmt.Errorf("dp: %v is not between 0 and 1", dp)
	}
	model := document.Model()
	var jobs []int
	for i, task := range model.Tasks {
		if task.Duration > 0 {
			jobs = append(jobs, i)
		}
	}
	random, p := rand.New(rand.NewPCG(uint64(seed), 1)), withoutResources(*model)
	dues := map[string]map[string]any{}
	for n, tight := range draw(random, len(jobs), portion(dp, len(jobs))) {
		task := model.Tasks[jobs[n]]
		due := p.End(p.Finish(int32(jobs[n]), p.Tasks[jobs[n]].Head))
		if !tight {
			due += 1 + random.IntN(task.Duration)
		}
		if dues[task.ID] = map[string]any{"due": due}; model.Timed() {
			dues[task.ID]["due"] = model.Stamp(due)
		}
	}
	patch, err := json.Marshal(map[string]any{"tasks": dues})
	if err != nil {
		return nil, err
	}
	return document.Patch(patch)
}

// withoutResources compiles a project's links and releases alone, from period 0.
func withoutResources(model project.Model) *problem.Problem {
	model.Now, model.Tasks = 0, slices.Clone(model.Tasks)
	for i := range model.Tasks {
		t := &model.Tasks[i]
		t.Demands, t.Pinned, t.ActualStart, t.ActualFinish = nil, project.Unset, project.Unset, project.Unset
	}
	return problem.Compile(&model)
}
