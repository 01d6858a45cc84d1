package tuned

import (
	"context"
	"time"

	"evenkeel/internal/engine/stop"
)

// pace accounts for schedules, and forecasts how many the whole search will get.
// Under a bound on schedules it never reads the clock.
type pace struct {
	limit stop.Limit
	began time.Time
	tasks int64
	// promised counts the quotas of running jobs on top of what merged jobs spent.
	promised, spent int64
	// advancedAt is what had been spent when the front last advanced.
	advancedAt int64
}

func newPace(ctx context.Context, limit stop.Limit, tasks int) pace {
	p := pace{limit: limit, began: time.Now(), tasks: int64(tasks)}
	if deadline, ok := ctx.Deadline(); ok && (p.limit.Deadline.IsZero() || deadline.Before(p.limit.Deadline)) {
		p.limit.Deadline = deadline
	}
	return p
}

// patience is how many schedules without an advance mean convergence, at least.
func (p *pace) patience() int64 { return 1000 * p.tasks * p.tasks }

func (p *pace) stalled() bool { return p.spent-p.advancedAt > max(p.patience(), p.advancedAt) }

func (p *pace) forecast() float64 {
	total := 4 * float64(p.patience())
	if p.limit.Schedules > 0 {
		return min(total, float64(p.limit.Schedules))
	}
	if !p.limit.Deadline.IsZero() {
		// The first milliseconds show no pace yet, so start from that of a usual core.
		const head, placementsPerSecond = 0.002, 30e6
		rate := (float64(p.spent) + head*placementsPerSecond/float64(p.tasks)) / (time.Since(p.began).Seconds() + head)
		total = min(total, float64(p.spent)+rate*max(0, time.Until(p.limit.Deadline).Seconds()))
	}
	return max(total, 1)
}

// grant promises a job the schedules it wants, or what is left of them.
func (p *pace) grant(wanted int64) int64 {
	if p.limit.Schedules > 0 {
		wanted = min(wanted, p.limit.Schedules-p.promised)
	}
	p.promised += wanted
	return wanted
}

func (p *pace) exhausted() bool { return p.limit.Schedules > 0 && p.promised >= p.limit.Schedules }

func (p *pace) book(j *job) {
	p.spent += j.Spent
	p.promised -= j.Quota - j.Spent
}
