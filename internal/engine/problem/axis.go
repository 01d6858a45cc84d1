package problem

import (
	"math"
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// axis maps ticks to the clock. It leaves out the time in which nobody works, and counts the rest in
// the greatest common divisor of the project's times. Tick 0 is now, unless ticks are periods.
// A boundary between two ticks is a stretch of the clock if time off lies there.
type axis struct {
	timed   bool
	mapped  bool          // ticks are not periods
	worked  *worktime.Set // the time that counts
	now     int           // on the clock
	skipped int           // the work before now
	grain   int           // periods of work a tick
	pace    float64
	ends    []int32 // End of the first ticks
}

// End is the earliest instant of a boundary: when the tick before it ends.
func (a *axis) End(tick int32) int {
	switch {
	case !a.mapped:
		return int(tick)
	case uint(tick) < uint(len(a.ends)):
		return int(a.ends[tick])
	case tick <= 0:
		return a.now
	}
	return a.worked.Reach(a.skipped + int(tick)*a.grain)
}

// Begin is the latest instant of a boundary: when the tick after it begins.
func (a *axis) Begin(tick int32) int {
	if !a.mapped {
		return int(tick)
	}
	return a.worked.Period(a.skipped + int(tick)*a.grain)
}

// elapsed is the periods of work from now to an instant, and 0 before now.
func (a *axis) elapsed(instant int) int { return max(0, a.worked.Before(instant)-a.skipped) }

// Tick is the last boundary that begins by an instant. The past is tick 0, unless ticks are periods.
func (a *axis) Tick(instant int) int32 {
	switch {
	case instant > project.MaxHorizon:
		return project.MaxHorizon + 1
	case !a.mapped:
		return int32(instant)
	}
	return int32(a.elapsed(instant) / a.grain)
}

// endsBy is the last boundary whose End is at most an instant. It is below now's if there is none.
func (a *axis) endsBy(instant int) int32 {
	if a.mapped && instant < a.now {
		return int32(math.Floor(float64(instant-a.now) / a.pace))
	}
	return a.Tick(instant)
}

// remainder is the periods from endsBy to its instant, in a project that is not timed.
func (a *axis) remainder(instant int) int32 {
	grain := a.Grain()
	return (int32(instant-a.now)%grain + grain) % grain
}

// beginsBy is the last boundary whose Begin is at most an instant.
func (a *axis) beginsBy(instant int) int32 {
	if tick := a.endsBy(instant); tick < 0 || a.Begin(tick) <= instant {
		return tick
	}
	return a.endsBy(instant) - 1
}

// Pace is the mean time on the clock that a tick takes.
func (a *axis) Pace() float64 { return max(1, a.pace) }

// Grain is the periods of work in a tick.
func (a *axis) Grain() int32 { return int32(max(1, a.grain)) }

// timeCompiler finds the axis, and lays working times along it.
type timeCompiler struct {
	*Problem
	along map[*worktime.Set]*worktime.Set
}

// compileTime makes every instant that a schedule may need a boundary, and so the earlier starts.
func (p *Problem) compileTime(earlier []int32) timeCompiler {
	c := timeCompiler{p, map[*worktime.Set]*worktime.Set{}}
	sets, instants, amounts := c.needs()
	if p.timed {
		p.worked = p.workedIn(sets)
	} else if divisor(amounts) == 1 {
		return c
	}
	p.mapped, p.now, p.skipped = true, p.Model.Now, p.worked.Before(p.Model.Now)
	for task, start := range earlier {
		if p.Tasks[task].State == Free {
			instants = append(instants, int(start))
		}
	}
	var last, serial int
	for _, amount := range amounts {
		serial += max(amount, -amount)
	}
	for _, instant := range instants {
		if instant < project.MaxMinute || !p.timed && instant <= project.MaxHorizon {
			amounts, last = append(amounts, p.elapsed(instant)), max(last, p.elapsed(instant))
		}
	}
	for _, set := range sets {
		if _, known := c.along[set]; !known {
			c.along[set] = set.Along(p.worked, p.now)
			amounts = append(amounts, c.along[set].Grain())
		}
	}
	if p.grain = divisor(amounts); !p.timed && c.keepsPeriods(last+serial) {
		p.axis = axis{}
		return c
	}
	const year = 52 * worktime.Week
	p.pace = float64(p.grain) * year / float64(max(year/100, p.elapsed(p.now+year)))
	for set, along := range c.along {
		c.along[set] = along.Coarse(p.grain)
	}
	return c
}

// divisor is the greatest that the amounts have in common, or 1 if all are 0.
func divisor(amounts []int) (common int) {
	for _, amount := range amounts {
		common = worktime.GCD(amount, common)
	}
	return max(1, common)
}

// workedIn is the time that counts in a timed project: that of any of the sets, but for leave.
func (p *Problem) workedIn(sets []*worktime.Set) (worked *worktime.Set) {
	joined := map[*worktime.Set]bool{}
	for i, set := range sets {
		if usual := set.Usual(); i == 0 {
			worked, joined[usual] = usual, true
		} else if !joined[usual] {
			worked, joined[usual] = worktime.Union(worked, usual), true
		}
	}
	if own := p.Model.Calendar.Working; len(sets) == 0 {
		worked = own
	} else if !worked.Endless() {
		worked = worktime.Union(worked, own)
	}
	if !worked.Endless() { // the project has stopped for good, but ticks must go on
		return nil
	}
	return worked
}

// fewPeriods are searched at full speed as they are.
const fewPeriods = 256

// keepsPeriods reports whether a project that is not timed, and takes so long with one task after
// another, is better off without longer ticks. They lose no trade-off: rounding all starts down to
// boundaries makes nothing later, and gives each tick the use that its last period had.
func (c timeCompiler) keepsPeriods(length int) bool {
	if c.grain == 1 || length <= fewPeriods || c.now+4*length > c.Model.Horizon { // which delays must not pass
		return true
	}
	// Work that is placed by its finish, or as late as possible, may do a single period on one side of a pause.
	for t, n := range c.allVariants {
		if t.State == Free && c.along[n.working] != nil && (n.source.AsLateAsPossible || n.hasLinkToFinish()) {
			return true
		}
	}
	return false
}

// needs lists the working times, instants and amounts of work that bear on the time from now on.
func (c timeCompiler) needs() (sets []*worktime.Set, instants, amounts []int) {
	m, used := c.Model, make([]bool, len(c.Model.Resources))
	backward := slices.ContainsFunc(m.Tasks, func(t project.Task) bool { return t.AsLateAsPossible })
	for t, n := range c.allVariants {
		free := t.State == Free
		if !free && n.span.To <= m.Now {
			continue
		}
		if n.source.AtWork {
			sets = append(sets, n.working)
		}
		for _, d := range n.source.Demands {
			used[d.Resource] = true
		}
		if instants = append(instants, n.span.From, n.span.To); free {
			instants, amounts = append(instants, n.release, n.began), append(amounts, n.work)
		}
		if backward {
			instants = append(instants, n.due, n.deadline)
		}
		for _, link := range n.after {
			if c.Tasks[link.Task].State == Free && (free || backward) && !c.fromFact(link) && (link.Lag != 0 || link.Calendar != nil) {
				sets, amounts = append(sets, link.Calendar), append(amounts, link.Lag)
			}
		}
	}
	for r := range m.Resources {
		if resource := &m.Resources[r]; used[r] {
			if resource.Weight > 0 {
				sets = append(sets, resource.Working)
			}
			for _, window := range resource.Windows {
				instants = append(instants, window.From, window.To)
			}
		}
	}
	return sets, instants, amounts
}

// inTicks returns a working time that needs listed, or nil if it has every tick from now on.
func (c timeCompiler) inTicks(set *worktime.Set) *worktime.Set {
	if c.mapped {
		return c.along[set]
	}
	if set.Count(c.Model.Now, worktime.Never) == worktime.Never-c.Model.Now {
		return nil
	}
	return set
}

// How many ticks are kept in tables: of the axis, and of all working times together.
const (
	maxEnds   = 1 << 18
	maxTabled = 1 << 20
)

// tabulate speeds up the conversions that a search makes most.
func (p *Problem) tabulate() {
	if p.timed {
		p.ends = append(make([]int32, 0, min(p.Footprint.Horizon, maxEnds)), int32(p.now))
		worked := 0
		for span := range p.worked.Spans(p.now, project.MaxHorizon) {
			for end := span.From + p.grain - worked%p.grain; end <= span.To && len(p.ends) < cap(p.ends); end += p.grain {
				p.ends = append(p.ends, int32(end))
			}
			if worked += span.To - span.From; len(p.ends) == cap(p.ends) || worked > maxEnds*worktime.Day {
				break
			}
		}
	}
	var places []**worktime.Set
	for _, task := range p.Free {
		for t := range p.variantsOf(task) {
			places = append(places, &t.Working)
		}
	}
	for _, v := range p.variants {
		for i := range v.links {
			places = append(places, &v.links[i].calendar)
		}
	}
	for i := range p.links {
		places = append(places, &p.links[i].calendar)
	}
	for r := range p.Resources {
		places = append(places, &p.Resources[r].Working)
	}
	tabled := map[*worktime.Set]*worktime.Set{}
	for _, place := range places {
		tabled[*place] = nil
	}
	horizon := int(min(int64(p.Now)+min(p.Footprint.Horizon, 4*p.Footprint.Likely), int64(maxTabled/max(1, len(tabled)))))
	for set := range tabled {
		tabled[set] = set.Tabled(horizon)
	}
	for _, place := range places {
		*place = tabled[*place]
	}
}
