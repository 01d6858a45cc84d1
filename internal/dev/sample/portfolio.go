package sample

import (
	"context"
	"crypto/rand"
	_ "embed"
	"encoding/json"
	"maps"
	random "math/rand/v2"
	"slices"
	"strings"
	"time"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// portfolioID is the project id of the sample portfolio: sites that share a crane and two welders, each with a budget.
const portfolioID = "steel-sites"

const (
	// lateSite is the subproject that is won on the working day lateSiteWon, when the others are under way.
	lateSite, lateSiteWon = "hall", 6
	overrunRisk           = 0.2
)

var (
	//go:embed steel-sites.json
	portfolioDefinition []byte
	//go:embed sports-hall.json
	lateSiteDefinition []byte
)

type object = map[string]any

// portfolio is one execution of the sample portfolio, which works to the latest plan.
type portfolio struct {
	planner simulate.Planner
	luck    *random.Rand
	sites   []string // those that are open
	plan    *plan.Plan
}

// buildPortfolio reports each working day's progress for all sites at once, and a site's own news as its own event.
func buildPortfolio(ctx context.Context, planner simulate.Planner, seed int64, pace time.Duration) error {
	p := &portfolio{planner: planner, luck: random.New(random.NewPCG(uint64(seed), 0)), sites: []string{"footbridge", "warehouse"}}
	if err := p.send(ctx, event.ProjectDefined, "", json.RawMessage(portfolioDefinition)); err != nil {
		return err
	}
	for day := 0; slices.ContainsFunc(p.sites, p.hasWork); day++ {
		evening := time.Now().Add(pace)
		if err := p.reportNews(ctx, day); err != nil {
			return err
		}
		if err := simulate.Sleep(ctx, time.Until(evening)); err != nil {
			return err
		}
		if err := p.send(ctx, event.ProjectChanged, "", p.progress(day)); err != nil {
			return err
		}
	}
	return nil
}

// reportNews tells of the site that is won, those that are handed over, and tasks that will not end today after all.
func (p *portfolio) reportNews(ctx context.Context, day int) (err error) {
	if day == lateSiteWon {
		p.sites, err = append(p.sites, lateSite), p.send(ctx, event.SubprojectDefined, lateSite, json.RawMessage(lateSiteDefinition))
	}
	for _, site := range slices.Clone(p.sites) {
		overruns, tasks := object{}, p.tasksOf(site)
		for _, id := range slices.Sorted(maps.Keys(tasks)) {
			if task := tasks[id]; task.Status == plan.Running && task.Finish == day+1 && p.luck.Float64() < overrunRisk {
				overruns[id] = object{"remaining": 2 + p.luck.IntN(2), "resume": day}
			}
		}
		switch {
		case err != nil:
			return err
		case len(overruns) > 0:
			err = p.send(ctx, event.SubprojectChanged, site, object{"tasks": overruns})
		case !p.hasWork(site):
			p.sites = slices.DeleteFunc(p.sites, func(open string) bool { return open == site })
			err = p.send(ctx, event.SubprojectClosed, site, nil)
		}
	}
	return err
}

// progress is the patch for a day that went as planned.
func (p *portfolio) progress(day int) object {
	sites := object{}
	for _, site := range p.sites {
		tasks := object{}
		for id, task := range p.tasksOf(site) {
			if task.Status == plan.Done || task.Start > day {
				continue
			}
			facts := object{"actual_start": task.Start}
			if task.Mode != "" {
				facts["mode"] = task.Mode
			}
			if tasks[id] = facts; task.Finish <= day+1 {
				facts["actual_finish"] = task.Finish
			}
		}
		sites[site] = object{"tasks": tasks}
	}
	return object{"now": day + 1, "subprojects": sites}
}

// tasksOf gives a site's tasks by their short ids.
func (p *portfolio) tasksOf(site string) map[string]plan.Task {
	tasks := map[string]plan.Task{}
	for id, task := range p.plan.Tasks {
		if short, own := strings.CutPrefix(id, site+"/"); own {
			tasks[short] = task
		}
	}
	return tasks
}

func (p *portfolio) hasWork(site string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(p.tasksOf(site))), func(task plan.Task) bool { return task.Status != plan.Done })
}

func (p *portfolio) send(ctx context.Context, kind event.Type, site string, data any) (err error) {
	e := event.Event{Source: simulate.Source, ID: rand.Text(), Type: kind, Project: portfolioID, Subproject: site}
	if data != nil {
		e.Data, _ = json.Marshal(data) // it cannot fail
	}
	if p.plan, err = p.planner(ctx, e); err == nil && p.plan == nil {
		return project.Faultf(project.UnknownProject, "another sender closed project %s", project.Quote(portfolioID))
	}
	return err
}
