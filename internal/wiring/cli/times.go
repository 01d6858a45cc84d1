package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"time"

	"evenkeel/internal/format/plan"
)

// Instant words a plan's date-time as people say it: "Tue 9 Mar 13:00".
func Instant(stamp string, withYear bool) string {
	const local = "2006-01-02T15:04"
	t, err := time.Parse(local, stamp[:min(len(stamp), len(local))])
	switch {
	case err != nil:
		return stamp
	case withYear:
		return t.Format("Mon 2 Jan 2006 15:04")
	}
	return t.Format("Mon 2 Jan 15:04")
}

// Elapsed words minutes by their two largest units: "2d 4h". A day has 24 hours.
func Elapsed(minutes float64) string {
	const hour, day = 60, 24 * 60
	whole := int64(math.Ceil(minutes))
	if minutes >= day {
		whole = hour * int64(math.Round(minutes/hour))
	}
	var parts []string
	for i, n := range []int64{whole / day, whole % day / hour, whole % hour} {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d%c", n, "dhm"[i]))
		}
	}
	return cmp.Or(strings.Join(parts, " "), "0")
}

// Periods words an amount of time of a plan.
func Periods[N int | json.Number](p *plan.Plan, periods N) string {
	number := json.Number(fmt.Sprint(periods))
	if minutes, err := number.Float64(); err == nil && p.Unit == plan.Minute {
		return Elapsed(minutes)
	}
	return number.String()
}

// Finish words the end of a plan.
func Finish(p *plan.Plan) string {
	if at := p.FinishAt(); at != "" {
		return "finish " + Instant(at, true)
	}
	if last := p.LastDay(); last != "" {
		return fmt.Sprintf("makespan %s (%s)", p.Objectives.Makespan, last)
	}
	return "makespan " + p.Objectives.Makespan.String()
}
