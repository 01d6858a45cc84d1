package simulate

import (
	"cmp"
	"maps"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// site is where the work is done. It takes its tasks from the plans, so it also
// carries out those that other senders add.
type site struct {
	project  string
	document *project.Document // as last reported
	planned  *plan.Plan        // in force
	luck     luck
	now      int

	waiting []job // by planned start
	running []job

	report  object // what the planner has not heard yet
	news    bool   // whether the report departs from the plan
	summary Summary
}

// job is a task with its times in the plan.
type job struct {
	id            string
	start, finish int // a paused task starts where it resumes
	paused        bool
	realFinish    int // which the planner learns only when one of the two finishes comes
}

func newSite(scenario Scenario, first *plan.Plan) *site {
	s := &site{
		project: scenario.Project, document: scenario.Document, report: object{},
		luck: luck{scenario.Risks, scenario.Seed},
	}
	s.follow(first)
	// An estimate without a date counts from now, and would slide with every report.
	for _, j := range s.running {
		if task := s.task(j.id); task != nil && (task.Remaining != project.Unset || task.Resume > s.now) {
			s.estimate(j.id, max(s.now, task.Resume, task.ActualStart), j.finish)
		}
	}
	return s
}

func (s *site) spell() speller { return spell(s.document) }

// task returns one in its planned mode, or nil if another sender added it.
func (s *site) task(id string) *project.Task {
	i, found := s.document.Model().TaskIndex(id)
	if !found {
		return nil
	}
	task := &s.document.Model().Tasks[i]
	if mode, chosen := task.ModeIndex(s.planned.Tasks[id].Mode); chosen {
		return &task.Modes[mode]
	}
	return task
}

// follow makes a plan the one to work to.
func (s *site) follow(p *plan.Plan) {
	s.summary.count(p)
	s.now, s.planned = p.Now, p
	realFinishes := map[string]int{}
	for _, j := range s.running {
		realFinishes[j.id] = j.realFinish
	}
	s.waiting, s.running = nil, nil
	for _, id := range slices.Sorted(maps.Keys(p.Tasks)) {
		task := p.Tasks[id]
		if task.LevelOfEffort {
			continue
		}
		j := job{id: id, start: task.Start, finish: task.Finish}
		switch task.Status {
		case plan.Planned, plan.Pinned:
			s.waiting = append(s.waiting, j)
		case plan.Paused:
			j.start, j.paused = *task.Resume, true
			s.waiting = append(s.waiting, j)
		case plan.Running:
			j.realFinish = max(s.now+1, cmp.Or(realFinishes[id], s.drawFinish(j)))
			s.running = append(s.running, j)
		}
	}
	slices.SortStableFunc(s.waiting, func(a, b job) int { return a.start - b.start })
}

func (s *site) working(id string) *worktime.Set {
	if task := s.task(id); task != nil {
		return task.Working
	}
	return s.spell().working()
}

// drawFinish moves a planned finish by whole hours of work.
func (s *site) drawFinish(j job) int {
	working, hour := s.working(j.id), s.spell().hour()
	hours := working.Count(j.start, j.finish) / hour
	extra := (s.luck.duration(j.id, hours) - hours) * hour
	if finish := working.Reach(working.Before(j.finish) + extra); extra != 0 && finish < worktime.Never {
		return finish
	}
	return j.finish
}

// startWork starts what the plan has for now, and reports whether any work is left.
func (s *site) startWork() bool {
	for len(s.waiting) > 0 && s.waiting[0].start <= s.now {
		j := s.waiting[0]
		s.waiting = s.waiting[1:]
		switch task, report := s.task(j.id), s.report.task(j.id); {
		case j.paused:
			report["paused"], report["resume"] = nil, s.spell().start(s.now)
		case task != nil:
			report["actual_start"] = s.spell().startOf(task, s.now)
		case s.spell().Timed():
			report["actual_start"] = s.spell().start(s.now)
		default:
			report["actual_start"] = s.now
		}
		if j.finish == j.start {
			s.summary.Finished++
			continue
		}
		j.realFinish = s.drawFinish(j)
		s.running = append(s.running, j)
	}
	return len(s.running)+len(s.waiting) > 0
}

// advance moves the clock to the next start, finish or working day, and notes what that brings.
func (s *site) advance() (newDay bool) {
	day, tomorrow := s.now+1, s.now+1
	if s.spell().Timed() {
		day = s.now/worktime.Day + 1
		tomorrow = finishOf(s.spell().working(), day*worktime.Day, 1) - 1
	}
	next := tomorrow
	if len(s.waiting) > 0 {
		next = min(next, s.waiting[0].start)
	}
	for _, j := range s.running {
		if next = min(next, j.realFinish); j.finish > s.now {
			next = min(next, j.finish)
		}
	}
	s.now, newDay = next, next == tomorrow
	for i := range s.running {
		switch j := &s.running[i]; s.now {
		case j.realFinish:
			s.finish(j)
		case j.finish:
			s.overrun(j)
		}
	}
	s.running = slices.DeleteFunc(s.running, func(j job) bool { return j.realFinish == s.now })
	if newDay {
		s.announceOutage(day)
	}
	return newDay
}

func (s *site) estimate(id string, from, finish int) {
	report := s.report.task(id)
	report["remaining"], report["resume"] = s.spell().length(s.working(id).Count(from, finish)), s.spell().start(from)
}

// overrun reports the work that is left. A plain project is told the whole duration, and so stays plain.
func (s *site) overrun(j *job) {
	if s.spell().Extended {
		s.estimate(j.id, s.now, j.realFinish)
	} else {
		s.report.task(j.id)["duration"] = j.realFinish - j.start
	}
	s.news = true
	s.summary.Overruns++
}

func (s *site) finish(j *job) {
	s.report.task(j.id)["actual_finish"] = s.spell().end(s.now)
	s.summary.Finished++
	if s.now < j.finish {
		s.summary.Early++
		s.news = true
	}
	s.addRework(j.id)
}

func (s *site) announceOutage(day int) {
	resources := s.document.Model().Resources
	if len(s.running)+len(s.waiting) == 0 {
		return
	}
	if r, from, to, ok := s.luck.outage(day, len(resources)); ok {
		s.report.at("resources", resources[r].ID)["windows"], s.news = s.spell().outage(&resources[r], s.now, from, to), true
		s.summary.Outages++
	}
}
