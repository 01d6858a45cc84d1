package advise

import (
	"fmt"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// gain words what a trial has over the baseline by the first measure in which they differ, and whether the end pays for it.
func gain(document *project.Document, baseline, t *trial) string {
	before, after := newSchedule(document, baseline.Plan), newSchedule(document, t.Plan)
	was, is := before.plan.Objectives.End(), after.plan.Objectives.End()
	var words string
	switch tardy := baseline.objective(pareto.Tardiness); {
	case t.missed < baseline.missed:
		words = relief(before, after, deadlines, t.missed/baseline.missed)
	case t.objective(pareto.Tardiness) < tardy:
		words = relief(before, after, dueDates, float64(t.objective(pareto.Tardiness))/float64(tardy))
	default:
		return "the project ends " + before.between(is, was) + " sooner"
	}
	if is > was {
		words += ", but the project ends " + before.between(was, is) + " later"
	}
	return words
}

// target is a kind of date that work can be late for.
type target struct {
	date             func(*project.Task) (date int, weight project.Amount)
	lateness, onTime string
}

var (
	deadlines = target{func(t *project.Task) (int, project.Amount) { return t.Deadline, project.One }, "overrun of hard dates", "within its deadline"}
	dueDates  = target{func(t *project.Task) (int, project.Amount) { return t.Due, t.Weight }, "lateness", "on time"}
)

// relief names a date only if it alone changes. Among several, one may gain just because the order is another,
// so it then gives the net gain: in working time, or if weights differ, from the share of the lateness that is left.
func relief(before, after schedule, kind target, left float64) string {
	var changed []int
	net, alike, common := 0, true, project.Amount(0)
	for node := range before.spans {
		date, weight := kind.date(before.model.Node(node))
		was, is := max(before.spans[node].To, date), max(after.spans[node].To, date)
		if date == project.Unset || weight == 0 || was == is {
			continue
		}
		net += before.working().Before(was) - before.working().Before(is)
		alike, common, changed = alike && (common == 0 || weight == common), weight, append(changed, node)
	}
	switch {
	case len(changed) == 1 && after.spans[changed[0]].To < before.spans[changed[0]].To:
		date, _ := kind.date(before.model.Node(changed[0]))
		finish := after.spans[changed[0]].To
		words := name(before.model, changed[0]) + " " + before.between(max(finish, date), before.spans[changed[0]].To) + " sooner"
		if finish <= date {
			words += ", " + kind.onTime
		}
		return words
	case left == 0:
		return "no more " + kind.lateness
	case alike && net > 0:
		return fmt.Sprintf("%s less %s in all", before.length(net), kind.lateness)
	case left > 0.99:
		return "under 1% less " + kind.lateness
	}
	return fmt.Sprintf("%d%% less %s", int(100*(1-left)), kind.lateness)
}

// between words the working time from one instant to a later one, or the time on the clock if the project works in none of it.
func (w wording) between(from, to int) string {
	if work := w.working().Count(from, to); work > 0 {
		return w.length(work)
	} else if to-from < hour {
		return count(to-from, "minute")
	}
	return count((to-from)/hour, "hour")
}
