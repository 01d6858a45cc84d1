package plainplan

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"time"
)

// Span is a task's place. A paused task's begins where it resumes.
type Span struct{ Start, Finish int }

// Plan is a schedule and what it comes to.
type Plan struct {
	Spans                map[string]Span // without blocked tasks
	Makespan, Missed     int
	Tardiness, Imbalance float64
}

type decoder struct {
	document
	now       int
	calendars map[string]periods
	jobs      map[string]*job
	use       map[string][]int
	// trustsFacts lets a link count from a start that is a fact before the rest of that work is placed.
	trustsFacts bool
	Plan
}

// job is a task in numbers.
type job struct {
	task
	work, began        int
	working            periods
	fixed, done, tried bool
}

// Decode places the free tasks in order, each at its earliest start. It then tries those that
// are said to be blocked, which must find no place.
func Decode(data []byte, order, blocked []string) (Plan, error) {
	d := &decoder{calendars: map[string]periods{}, jobs: map[string]*job{}, use: map[string][]int{}, Plan: Plan{Spans: map[string]Span{}}}
	if err := json.Unmarshal(data, &d.document); err != nil {
		return Plan{}, err
	}
	d.now = max(0, d.point(d.Now, false))
	for _, t := range d.Tasks {
		if finish := d.point(t.ActualFinish, false); !d.timed() {
			d.now = max(d.now, d.point(t.ActualStart, false), finish-1)
		} else if !d.FixedNow {
			d.now = max(d.now, d.point(t.ActualStart, false), finish)
		}
	}
	for id := range d.Resources {
		d.use[id] = make([]int, d.horizon())
	}
	for id, t := range d.Tasks {
		j := &job{task: t, work: d.length(t.Duration, t.Calendar), began: -1}
		if j.work == 0 {
			j.Demand = nil
		}
		if d.jobs[id], j.working = j, d.workingTime(t.Calendar, j.Demand, t.IgnoreResourceCalendars); !d.fix(id, j) {
			j.working = d.workingTime("", nil, false)
			d.fix(id, j)
		}
	}
	d.trustsFacts = true
	for _, id := range order {
		d.place(id, d.jobs[id])
		d.jobs[id].tried = true
	}
	d.trustsFacts = false
	for _, id := range blocked {
		d.place(id, d.jobs[id])
	}
	d.score()
	return d.Plan, nil
}

func (d *decoder) calendar(name string) periods {
	if name = cmp.Or(name, "project"); d.calendars[name] == nil {
		d.calendars[name] = d.unroll(name)
	}
	return d.calendars[name]
}

func (d *decoder) workingTime(own string, demand map[string]int, ignore bool) periods {
	names, working := []string{own}, slices.Repeat(periods{true}, d.horizon())
	for id, units := range demand {
		if r := d.Resources[id]; units > 0 && !ignore {
			names = append(names, r.Calendar)
			for _, leave := range r.Leave {
				clear(working[d.point(leave.From, false):d.point(leave.To, true)])
			}
		}
	}
	if names = slices.DeleteFunc(names, func(name string) bool { return name == "" }); len(names) == 0 {
		names = []string{"project"}
	}
	for _, name := range names {
		for period, works := range d.calendar(name) {
			working[period] = working[period] && works
		}
	}
	return working
}

// actual moves a date alone to the edge of that day's work.
func (d *decoder) actual(j *job, value any, end bool) int {
	if j.work == 0 {
		end = len(j.After) > 0
	}
	at := d.point(value, end)
	if text, _ := value.(string); len(text) == len(time.DateOnly) {
		if midnight := d.point(value, false); slices.Contains(j.working[midnight:midnight+day], true) && end {
			return j.working.before(at, 1) + 1
		} else if slices.Contains(j.working[midnight:midnight+day], true) {
			return j.working.after(at, 1) - 1
		}
	}
	return at
}

// fix books a task that facts or a pin decide, and reports false if its working time cannot hold it.
func (d *decoder) fix(id string, j *job) bool {
	start, finish, resume := d.actual(j, j.ActualStart, false), d.actual(j, j.ActualFinish, true), d.point(j.Resume, false)
	switch {
	case finish >= 0 && start < 0:
		start, j.done = j.working.before(finish, j.work), true
	case finish >= 0 || start >= 0 && j.work == 0:
		finish, j.done = max(start, finish), true
	case start >= 0 && j.Paused:
		j.began, j.work = start, d.length(j.Remaining, j.Calendar)
		return true
	case start >= 0:
		if resume < 0 {
			resume = d.now
		}
		clear(j.working[d.now:max(d.now, resume)])
		if finish = j.working.after(start, j.work); j.Remaining != nil {
			finish = j.working.after(max(start, resume), d.length(j.Remaining, j.Calendar))
		}
		if finish < 0 || j.working.after(d.now, 1) < 0 {
			return false
		}
		finish = max(finish, j.working.after(d.now, 1))
	case j.Pinned != nil:
		if start = max(d.now, d.point(j.Pinned, false)); j.work > 0 || j.AtWorkStart {
			start = j.working.after(start, 1) - 1
		}
		if finish = j.working.after(start, j.work); start < 0 || finish < 0 {
			return false
		}
	default:
		return true
	}
	j.fixed = true
	d.book(id, j, Span{start, finish})
	return true
}

func (d *decoder) book(id string, j *job, span Span) {
	d.Spans[id] = span
	for period := span.Start; period < span.Finish; period++ {
		for resource, units := range j.Demand {
			if j.working[period] {
				d.use[resource][period] += units
			}
		}
	}
}

func (d *decoder) lineage(t task) []task {
	if t.Parent == "" {
		return []task{t}
	}
	return append(d.lineage(d.Summaries[t.Parent]), t)
}

// whole spans a task or summary. It is not complete while a task of it has no place.
func (d *decoder) whole(id string) (span Span, empty, complete, done bool) {
	span, empty, complete, done = Span{math.MaxInt, 0}, true, true, true
	for name, j := range d.jobs {
		if d.isIn(name, id) {
			own, placed := d.Spans[name]
			if j.began >= 0 {
				own.Start = j.began
			}
			span, empty, complete, done = Span{min(span.Start, own.Start), max(span.Finish, own.Finish)}, false, complete && placed, done && j.done
		}
	}
	return span, empty, complete, done
}

func (d *decoder) knownStart(id string) (start int, known bool) {
	start = math.MaxInt
	for name, j := range d.jobs {
		if _, placed := d.Spans[name]; !d.isIn(name, id) {
			continue
		} else if j.tried && !placed {
			return 0, false
		} else if j.fixed {
			start = min(start, d.Spans[name].Start)
		} else if j.began >= 0 {
			start = min(start, j.began)
		}
	}
	_, isTask := d.jobs[id]
	return start, d.trustsFacts && (start <= d.now || isTask && start < math.MaxInt)
}

func (d *decoder) isIn(name, id string) bool {
	return name == id || slices.ContainsFunc(d.lineage(d.jobs[name].task), func(t task) bool { return t.Parent == id })
}

// requirement is the earliest time for one end of a task, or -1 if there is no such time.
type requirement struct {
	time     int
	ofFinish bool
}

func (d *decoder) requirements(j *job) (all []requirement) {
	for _, holder := range d.lineage(j.task) {
		for _, l := range holder.After {
			span, empty, complete, _ := d.whole(l.Task)
			calendar := cmp.Or(l.Calendar, holder.Calendar)
			at, lag, counting := span.Start, d.length(l.Lag, calendar), d.calendar(calendar)
			if l.Type[0] == 'F' {
				at = span.Finish
			}
			if start, known := d.knownStart(l.Task); known && l.Type[0] == 'S' {
				at, complete = start, true
			}
			switch {
			case empty:
				continue
			case !complete:
				at = -1
			case lag > 0:
				at = counting.after(at, lag)
			case lag < 0 || l.Type == "SF":
				for at = counting.before(at, -lag); at > 0 && !counting[at-1]; {
					at--
				}
			}
			all = append(all, requirement{at, l.Type[1] == 'F'})
		}
	}
	return all
}

func (d *decoder) shortfall(j *job, span Span, r requirement) int {
	if !r.ofFinish {
		return max(0, r.time-span.Start)
	}
	if r.time <= span.Finish || d.timed() && j.work > 0 && !slices.Contains(j.working[span.Finish:r.time], true) {
		return 0
	}
	return r.time - span.Finish
}

func (d *decoder) place(id string, j *job) {
	start, requirements := d.now, d.requirements(j)
	if j.began >= 0 {
		start = max(start, j.began, d.point(j.Resume, false))
	}
	for _, holder := range d.lineage(j.task) {
		start = max(start, d.point(holder.Release, false))
	}
	for _, r := range requirements {
		if r.time < 0 {
			return
		} else if !r.ofFinish {
			start = max(start, r.time)
		}
	}
	room := d.room(j)
	for ; start < d.horizon()*3/4; start++ {
		if (j.work > 0 || j.AtWorkStart) && !j.working[start] || j.work > 0 && !room[start] {
			continue
		}
		span := Span{start, j.working.after(start, j.work)}
		if span.Finish < 0 {
			return
		}
		if full := slices.Index(room[start:span.Finish], false); full >= 0 {
			start += full
		} else if !slices.ContainsFunc(requirements, func(r requirement) bool { return d.shortfall(j, span, r) > 0 }) {
			d.book(id, j, span)
			return
		}
	}
}

// room has the periods in which a job does not work, or has all it needs.
func (d *decoder) room(j *job) periods {
	room := slices.Repeat(periods{true}, d.horizon())
	for id, units := range j.Demand {
		capacity, use := slices.Repeat([]int{d.Resources[id].Capacity}, len(room)), d.use[id]
		for _, w := range d.Resources[id].Windows {
			for period, to := d.point(w.From, false), d.point(w.To, true); period < to; period++ {
				capacity[period] = w.Capacity
			}
		}
		for period := range room {
			room[period] = room[period] && (units == 0 || !j.working[period] || use[period]+units <= capacity[period])
		}
	}
	return room
}

func (d *decoder) score() {
	for _, part := range []map[string]task{d.Tasks, d.Summaries} {
		for id, t := range part {
			span, empty, complete, done := d.whole(id)
			if empty || !complete {
				continue
			}
			if d.Makespan = max(d.Makespan, span.Finish); t.Due != nil {
				d.Tardiness += *cmp.Or(t.Weight, new(1.0)) * float64(max(0, span.Finish-d.point(t.Due, true)))
			}
			if t.Deadline != nil && !done {
				d.Missed += max(0, span.Finish-d.point(t.Deadline, true))
			}
			if j := d.jobs[id]; j != nil && j.fixed && j.ActualStart == nil && !done {
				for _, r := range d.requirements(j) {
					d.Missed += d.shortfall(j, span, r)
				}
			}
		}
	}
	for id, r := range d.Resources {
		low, high, working, use := math.MaxInt, 0, d.workingTime("", map[string]int{id: 1}, false), d.use[id]
		for period := d.now; period < d.Makespan; period++ {
			if high = max(high, use[period]); working[period] {
				low = min(low, use[period])
			}
		}
		if low == math.MaxInt {
			low = 0
		}
		d.Imbalance += r.Weight * float64(high-low)
	}
}
