package advise

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// change is one thing that a planner could bring about.
type change struct {
	words string
	patch []byte
	// smaller lists lesser changes of the same thing that may do for a schedule, the likeliest first.
	smaller func(*plan.Plan) []change
}

var unchanged = change{patch: []byte("{}")}

// schedule is a plan by the indexes of its project.
type schedule struct {
	document *project.Document
	plan     *plan.Plan
	model    *project.Model // in the plan's modes
	// spans hold each node's place, a paused task's from where it resumes. They are negative for one that has none.
	spans []worktime.Span
	wording
}

func newSchedule(document *project.Document, p *plan.Plan) schedule {
	model := p.InModes(document.Model())
	s := schedule{document: document, plan: p, model: model, spans: make([]worktime.Span, model.Nodes()), wording: wording{model.Calendar, model.Now}}
	for node := range s.spans {
		place, placed := p.Place(model, node)
		if s.spans[node] = (worktime.Span{From: place.Start, To: place.Finish}); !placed {
			s.spans[node] = worktime.Span{From: -1, To: -1}
		} else if place.Resume != nil {
			s.spans[node].From = *place.Resume
		}
	}
	return s
}

func (s schedule) open(task int) bool {
	return s.spans[task].To >= 0 && !s.model.Tasks[task].Finished()
}

// work is the working time that a node has yet to take.
func (s schedule) work(node int) int {
	source := s.model.Node(node)
	if from := max(s.spans[node].From, s.model.Now, source.Resume); from < s.spans[node].To {
		return source.Working.Count(from, s.spans[node].To)
	}
	return 0
}

// pull returns the maker of the largest change that is asked of a lever, or nil if it has none to give.
func (s schedule) pull(l lever) func() change {
	switch l.kind {
	case capacityLever:
		return func() change { return s.moreCapacity(l.index) }
	case workLever:
		return s.shorter(l.index)
	case linkLever:
		return s.looser(l.index, l.part)
	case releaseLever:
		return s.sooner(l.index)
	case leaveLever:
		return func() change { return s.withoutLeave(l.index, l.part) }
	default:
		return func() change { return s.moreBudget(l.index) }
	}
}

// byPeriods makes a change that has a size in periods, and offers its half, its three quarters and its whole days as smaller ones.
func (s schedule) byPeriods(periods int, sized func(periods int) (words string, patch []byte)) func() change {
	if periods = s.inHours(periods); periods <= 0 {
		return nil
	}
	return func() (c change) {
		c.words, c.patch = sized(periods)
		c.smaller = func(*plan.Plan) (smaller []change) {
			for _, less := range slices.Compact([]int{s.inDays(periods / 2), s.inDays(periods * 3 / 4), s.inDays(periods)}) {
				if less >= min(s.step(), periods) && less < periods {
					smaller = append(smaller, s.byPeriods(less, sized)())
				}
			}
			return smaller
		}
		return c
	}
}

// shorter takes a quarter off the work that a task has left.
func (s schedule) shorter(task int) func() change {
	source, work := &s.model.Tasks[task], s.work(task)
	return s.byPeriods(min((work+3)/4, work-1), func(by int) (string, []byte) {
		mode := ""
		if source.Mode != "" && source.Remaining == project.Unset {
			mode = " (" + cmp.Or(source.ModeName, source.Mode) + ")"
		}
		return fmt.Sprintf("Shorten %s%s by %s", name(s.model, task), mode, s.length(by)), s.document.Shorter(source, by)
	})
}

// looser halves a lag, or lets a task begin before its predecessor ends, by half of the shorter one.
// No link is removed, and a milestone never comes before what it marks.
func (s schedule) looser(node, index int) func() change {
	link, overlap := s.model.Node(node).After[index], 0
	if link.Type == project.FinishToStart {
		overlap = min(s.work(node), s.work(link.Task)) / 2
	}
	give, ofLag := link.Give(overlap)
	return s.byPeriods(give, func(by int) (string, []byte) {
		format := "Overlap %[2]s with %[1]s by %[3]s"
		if ofLag {
			format = "Cut the wait between %s and %s by %s"
		} else if give < overlap {
			format += " more"
		}
		return fmt.Sprintf(format, name(s.model, link.Task), name(s.model, node), s.length(by)), s.document.Looser(node, index, by)
	})
}

// sooner halves the working time until a release.
func (s schedule) sooner(node int) func() change {
	source, working := s.model.Node(node), s.working()
	return s.byPeriods((working.Count(s.model.Now, source.Release)+1)/2, func(by int) (string, []byte) {
		return fmt.Sprintf("Release %s %s earlier", name(s.model, node), s.length(by)), s.document.Released(node, working.Start(source.Release, by))
	})
}

func (s schedule) withoutLeave(resource, index int) change {
	r := &s.model.Resources[resource]
	return change{
		words:   fmt.Sprintf("No leave for %s %s", cmp.Or(r.Name, r.ID), s.during(r.Leave[index])),
		patch:   s.document.WithoutLeave(resource, r.Leave[index]),
		smaller: func(*plan.Plan) []change { return nil },
	}
}

// moreBudget adds what lets any one task take its dearest mode.
func (s schedule) moreBudget(budget int) change {
	b := &s.model.Budgets[budget]
	beyond := func(p *plan.Plan) project.Amount {
		return project.Amount(math.Round(p.Budgets[b.ID].Spent*float64(project.One))) - b.Total
	}
	var dearer project.Amount
	for task, source := range s.document.Model().Tasks {
		for _, mode := range source.Modes {
			if !mode.Started() {
				dearer = max(dearer, mode.Spends.Of(budget)-s.model.Tasks[task].Spends.Of(budget))
			}
		}
	}
	var sized func(project.Amount) change
	sized = func(extra project.Amount) change {
		return change{
			words: fmt.Sprintf("Add %v to the budget %s", extra, cmp.Or(b.Name, b.ID)), patch: s.document.MoreBudget(budget, extra),
			smaller: func(p *plan.Plan) []change {
				if needed := beyond(p); needed > 0 && needed < extra {
					return []change{sized(needed)}
				}
				return nil
			},
		}
	}
	return sized(max(0, beyond(s.plan)) + dearer)
}

// moreCapacity adds one to a resource until the project's end, or the least that is of use where all demands are larger.
func (s schedule) moreCapacity(resource int) change {
	r, extra := &s.model.Resources[resource], project.Amount(0)
	for _, task := range s.document.Model().Tasks {
		for mode := range task.EachMode() {
			extra = worktime.GCD(extra, demandOf(mode, resource))
		}
	}
	extra = max(extra, project.One)
	var sized func(worktime.Span) change
	sized = func(span worktime.Span) change {
		return change{
			words: more(cmp.Or(r.Name, r.ID), extra) + " " + s.during(span), patch: s.document.MoreCapacity(resource, span, extra),
			smaller: func(p *plan.Plan) (smaller []change) {
				for _, part := range s.narrower(span, newSchedule(s.document, p).excess(resource)) {
					smaller = append(smaller, sized(part))
				}
				return smaller
			},
		}
	}
	return sized(s.wholeDays(worktime.Span{From: s.model.Now, To: max(s.plan.Objectives.End(), s.model.Now+1)}))
}

func demandOf(task *project.Task, resource int) project.Amount {
	if i := slices.IndexFunc(task.Demands, func(d project.Demand) bool { return d.Resource == resource }); i >= 0 {
		return task.Demands[i].Amount
	}
	return 0
}

// narrower returns the part of a span that is used, if that is less, and otherwise its halves and then its three quarters.
func (s schedule) narrower(span, used worktime.Span) (parts []worktime.Span) {
	used, length := s.wholeDays(used), span.To-span.From
	for _, part := range []worktime.Span{
		{From: max(span.From, used.From), To: min(span.To, used.To)},
		{From: span.From, To: span.From + length/2}, {From: span.To - length/2, To: span.To},
		{From: span.From, To: span.From + length*3/4}, {From: span.To - length*3/4, To: span.To},
	} {
		if whole := s.wholeDays(part); part.From < part.To && whole != span && !slices.Contains(parts, whole) {
			parts = append(parts, whole)
		}
	}
	return parts
}

// excess spans the times to come at which the schedule takes more of a resource than the document gives. It ignores pauses.
func (s schedule) excess(resource int) (span worktime.Span) {
	steps, capacity := map[int]project.Amount{}, project.Amount(0)
	for _, level := range s.model.Resources[resource].Levels() {
		steps[max(level.From, s.model.Now)] -= level.Capacity - capacity
		capacity = level.Capacity
	}
	for task := range s.model.Tasks {
		if demand := demandOf(&s.model.Tasks[task], resource); demand > 0 && s.spans[task].To > s.model.Now {
			steps[max(s.spans[task].From, s.model.Now)] += demand
			steps[s.spans[task].To] -= demand
		}
	}
	var over project.Amount
	for _, time := range slices.Sorted(maps.Keys(steps)) {
		if over > 0 {
			span.To = time
		} else if span.To == 0 {
			span.From = time
		}
		over += steps[time]
	}
	return span
}
