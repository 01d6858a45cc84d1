package simulate

import (
	"cmp"
	"maps"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// site is where the work is done. It takes its tasks from the plans, so it also
// carries out those that other senders add.
type site struct {
	project  string
	document *project.Document // as last reported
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
	start, finish int
	realFinish    int // which the planner learns only when one of the two finishes comes
}

func newSite(scenario Scenario, first *plan.Plan) *site {
	s := &site{
		project: scenario.Project, document: scenario.Document, report: object{},
		luck: luck{scenario.Risks, scenario.Seed},
	}
	s.follow(first)
	return s
}

func (s *site) spell() speller { return speller{s.document.Model()} }

// task returns nil for one that another sender added.
func (s *site) task(id string) *project.Task {
	if i, ok := s.document.Model().TaskIndex(id); ok {
		return &s.document.Model().Tasks[i]
	}
	return nil
}

// follow makes a plan the one to work to.
func (s *site) follow(p *plan.Plan) {
	s.summary.count(p)
	s.now = p.Now
	realFinishes := map[string]int{}
	for _, j := range s.running {
		realFinishes[j.id] = j.realFinish
	}
	s.waiting, s.running = nil, nil
	for _, id := range slices.Sorted(maps.Keys(p.Tasks)) {
		task := p.Tasks[id]
		j := job{id: id, start: task.Start, finish: task.Finish}
		switch task.Status {
		case plan.Planned, plan.Pinned:
			s.waiting = append(s.waiting, j)
		case plan.Running:
			j.realFinish = max(s.now+1, cmp.Or(realFinishes[id], s.drawFinish(j)))
			s.running = append(s.running, j)
		}
	}
	slices.SortStableFunc(s.waiting, func(a, b job) int { return a.start - b.start })
}

func (s *site) drawFinish(j job) int { return j.start + s.luck.duration(j.id, j.finish-j.start) }

// startWork starts what the plan has for now, and reports whether any work is left.
func (s *site) startWork() bool {
	for len(s.waiting) > 0 && s.waiting[0].start <= s.now {
		j := s.waiting[0]
		s.waiting = s.waiting[1:]
		var start any = s.now
		if task := s.task(j.id); task != nil {
			start = s.spell().startOf(task, s.now)
		}
		s.report.task(j.id)["actual_start"] = start
		if j.finish == j.start {
			s.summary.Finished++
			continue
		}
		j.realFinish = s.drawFinish(j)
		s.running = append(s.running, j)
	}
	return len(s.running)+len(s.waiting) > 0
}

// endPeriod moves the clock on, and notes what the period brought.
func (s *site) endPeriod() {
	s.now++
	for i := range s.running {
		switch j := &s.running[i]; s.now {
		case j.realFinish:
			s.finish(j)
		case j.finish:
			s.report.task(j.id)["duration"], s.news = j.realFinish-j.start, true
			s.summary.Overruns++
		}
	}
	s.running = slices.DeleteFunc(s.running, func(j job) bool { return j.realFinish == s.now })
	s.announceOutage()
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

func (s *site) announceOutage() {
	resources := s.document.Model().Resources
	if len(s.running)+len(s.waiting) == 0 {
		return
	}
	if r, from, to, ok := s.luck.outage(s.now, len(resources)); ok {
		s.report.at("resources", resources[r].ID)["windows"], s.news = s.spell().outage(&resources[r], from, to), true
		s.summary.Outages++
	}
}
