package problem

import (
	"fmt"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// WhyBlocked says in words why a task is blocked in a schedule.
func (p *Problem) WhyBlocked(starts []int32, task int32) string {
	source := &p.Model.Tasks[task]
	if source.Modes == nil || p.blockedBefore(starts, task) != Blocked {
		return p.whyBlockedAs(source, starts, task)
	}
	return fmt.Sprintf("none of its modes can be planned: %s %s", source.Mode, p.whyBlockedAs(source, starts, task))
}

func (p *Problem) whyBlockedAs(source *project.Task, starts []int32, task int32) string {
	for _, d := range source.Demands {
		if r := &p.Model.Resources[d.Resource]; d.Amount > p.mostOf(r) {
			return fmt.Sprintf("needs %v of %s, which has %v", d.Amount, r.ID, p.mostOf(r))
		}
	}
	if cause := p.blockedBefore(starts, task); cause >= p.FirstJunction {
		return fmt.Sprintf("comes after %s, which has a blocked task", p.Name(cause))
	} else if cause != Blocked {
		return fmt.Sprintf("comes after %s, which is blocked", p.Name(cause))
	}
	if working := source.Working; source.AtWork && !working.Endless() {
		if working.Count(p.Model.Now, worktime.Never) == 0 {
			return "has no working time: its calendar and those of its resources, less their leave, have none in common"
		}
		return "its working time runs out before it can be done"
	}
	for _, d := range source.Demands {
		if r := &p.Model.Resources[d.Resource]; d.Amount > r.Capacity {
			return fmt.Sprintf("needs %v of %s, which has %v outside its windows, and no window has room", d.Amount, r.ID, r.Capacity)
		}
	}
	return "fits in no period"
}

// blockedBefore returns a blocked task or summary that a task follows, or Blocked.
func (p *Problem) blockedBefore(starts []int32, task int32) int32 {
	for _, link := range p.nodes[task].after {
		if before := int32(link.Task); starts[before] == Blocked && p.Opens(before) {
			return p.blockedBefore(starts, before)
		} else if starts[before] == Blocked {
			return before
		}
	}
	return Blocked
}

// mostOf is the largest capacity that a resource is given for any time still to come.
func (p *Problem) mostOf(r *project.Resource) project.Amount {
	most := r.Capacity
	for _, w := range r.Windows {
		if w.To > max(w.From, p.Model.Now) {
			most = max(most, w.Capacity)
		}
	}
	return most
}
