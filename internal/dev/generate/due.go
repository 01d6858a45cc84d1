package generate

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"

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
	random, earliest := rand.New(rand.NewPCG(uint64(seed), 1)), earliestStarts(model)
	dues := map[string]map[string]int{}
	for n, tight := range draw(random, len(jobs), portion(dp, len(jobs))) {
		task := model.Tasks[jobs[n]]
		due := earliest[jobs[n]] + task.Duration
		if !tight {
			due += 1 + random.IntN(task.Duration)
		}
		dues[task.ID] = map[string]int{"due": due}
	}
	patch, err := json.Marshal(map[string]any{"tasks": dues})
	if err != nil {
		return nil, err
	}
	return document.Patch(patch)
}

// earliestStarts follows links and releases from period 0.
func earliestStarts(model *project.Model) []int {
	starts := slices.Repeat([]int{project.Unset}, len(model.Tasks))
	var start func(int) int
	start = func(i int) int {
		if task := model.Tasks[i]; starts[i] == project.Unset {
			starts[i] = max(0, task.Release)
			for _, link := range task.After {
				allowed := start(link.Task) + link.Lag
				if link.Type.FromFinish() {
					allowed += model.Tasks[link.Task].Duration
				}
				if link.Type.ToFinish() {
					allowed -= task.Duration
				}
				starts[i] = max(starts[i], allowed)
			}
		}
		return starts[i]
	}
	for i := range starts {
		start(i)
	}
	return starts
}
