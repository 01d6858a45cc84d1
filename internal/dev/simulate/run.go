package simulate

import (
	"context"
	"maps"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/retry"
)

// Scenario is one execution of a project.
type Scenario struct {
	Project  string
	Document *project.Document
	Risks    Risks
	Seed     int64
	// Pace is the time that a working day takes. With one, every day is reported;
	// without, only those in which something happened.
	Pace time.Duration
	// NewsOnly holds back progress that agrees with the plan until there is news.
	NewsOnly bool
}

// Run defines the project and works to its latest plan, until no task is left
// that can start. It reports news at once and progress once a day, and waits
// for the plan before it goes on. With an error it returns the summary so far.
func Run(ctx context.Context, planner Planner, scenario Scenario) (_ Summary, err error) {
	if scenario.Document, err = scenario.Document.WithoutSubprojects(); err != nil { // reports name tasks by their full ids
		return Summary{}, err
	}
	first, err := planner.define(ctx, scenario.Project, scenario.Document)
	if err != nil {
		return Summary{}, err
	}
	site := newSite(scenario, first)
	for began := time.Now(); site.startWork(); {
		newDay := site.advance()
		if newDay {
			if err := Sleep(ctx, scenario.Pace-time.Since(began)); err != nil {
				return site.summary, err
			}
			began = time.Now()
		}
		if site.news || newDay && !scenario.NewsOnly && (scenario.Pace > 0 || len(site.report) > 0) {
			if err := site.send(ctx, planner); err != nil {
				return site.summary, err
			}
		}
	}
	if len(site.report) > 0 {
		err = site.send(ctx, planner)
	}
	return site.summary, err
}

// send reports what has happened, and takes in the plan that answers.
func (s *site) send(ctx context.Context, planner Planner) error {
	s.report["now"] = s.spell().start(s.now)
	data := s.report.encode()
	answer, err := planner.send(ctx, s.project, event.ProjectChanged, data)
	if err != nil {
		return err
	}
	if s.document, err = s.document.Patch(s.ownPart().encode()); err != nil {
		return err
	}
	s.report, s.news = object{}, false
	s.follow(answer)
	return nil
}

// ownPart is the report without the tasks that other senders added, which the
// site knows from the plan alone.
func (s *site) ownPart() object {
	tasks := s.report.at("tasks")
	maps.DeleteFunc(tasks, func(id string, change any) bool {
		_, added := change.(object)["demand"]
		return !added && s.task(id) == nil
	})
	return s.report
}

// Sleep waits for a time, or fails as soon as ctx has ended.
func Sleep(ctx context.Context, wait time.Duration) error {
	retry.Pause(ctx, wait)
	return ctx.Err()
}
