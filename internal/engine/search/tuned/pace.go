package tuned

import (
	"time"

	"evenkeel/internal/engine/stop"
)

// pace shares the schedules out among the jobs, and forecasts how many the whole search will get.
// Under a bound on schedules it never reads the clock.
type pace struct {
	stop.Meter
	began time.Time
	tasks int64
	// promised counts the quotas of running jobs on top of what merged jobs spent.
	promised int64
	// advancedAt is what had been spent when the front last advanced.
	advancedAt int64
}

// patience is how many schedules without an advance mean convergence, at least.
func (p *pace) patience() int64 { return 1000 * p.tasks * p.tasks }

func (p *pace) stalled() bool { return p.Spent-p.advancedAt > max(p.patience(), p.advancedAt) }

func (p *pace) forecast() float64 {
	total := 4 * float64(p.patience())
	if p.Schedules > 0 {
		return min(total, float64(p.Schedules))
	}
	if left, timed := p.Left(); timed {
		// The first milliseconds show no pace yet, so start from that of a usual core.
		const head, placementsPerSecond = 0.002, 30e6
		rate := (float64(p.Spent) + head*placementsPerSecond/float64(p.tasks)) / (time.Since(p.began).Seconds() + head)
		total = min(total, float64(p.Spent)+rate*left.Seconds())
	}
	return max(total, 1)
}

// grant promises a job the schedules it wants, or what is left of them.
func (p *pace) grant(wanted int64) int64 {
	if p.Schedules > 0 {
		wanted = min(wanted, p.Schedules-p.promised)
	}
	p.promised += wanted
	return wanted
}

func (p *pace) exhausted() bool { return p.Schedules > 0 && p.promised >= p.Schedules }

func (p *pace) book(j *job) {
	p.Spent += j.Spent
	p.promised -= j.Schedules - j.Spent
}
