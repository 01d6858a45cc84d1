package config

import (
	"time"

	"evenkeel/internal/format/project"
)

func (p *problems) checkPlanning(c Config) {
	within(p, "BUDGET_CEILING", c.BudgetCeiling, time.Millisecond, time.Hour)
	within(p, "REFINE_CEILING", c.RefineCeiling, 0, 24*time.Hour)
	within(p, "THREADS", c.Threads, 0, 1024)
	within(p, "SHUTDOWN_GRACE", c.ShutdownGrace, time.Second, time.Hour)

	// Each option is tried alone, so that the error falls on its variable.
	given := c.Default.Options()
	for _, option := range []struct {
		name  string
		alone project.Overrides
	}{
		{"ALGORITHM", project.Overrides{Algorithm: &given.Algorithm}},
		{"BUDGET", project.Overrides{Budget: &given.Budget}},
		{"MAX_SCHEDULES", project.Overrides{MaxSchedules: &given.MaxSchedules}},
		{"SEED", project.Overrides{Seed: &given.Seed}},
		{"WEIGHTS", project.Overrides{Weights: [3]*project.Amount{&given.Weights[0], &given.Weights[1], &given.Weights[2]}}},
		{"STRETCH", project.Overrides{Stretch: &given.Stretch}},
		{"STABILITY", project.Overrides{Stability: &given.Stability}},
	} {
		if err := project.DefaultOptions().With(option.alone).Validate(); err != nil {
			p.add("DEFAULT_"+option.name, "%v", err)
		}
	}
}
