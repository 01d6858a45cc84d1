package problem

import (
	"fmt"

	"evenkeel/internal/format/project"
)

// WhyBlocked says in words why a task is blocked in a schedule.
func (p *Problem) WhyBlocked(starts []int32, task int32) string {
	source := &p.Model.Tasks[task]
	for _, d := range source.Demands {
		if r := &p.Model.Resources[d.Resource]; d.Amount > p.mostOf(r) {
			return fmt.Sprintf("needs %v of %s, which has %v", d.Amount, r.ID, p.mostOf(r))
		}
	}
	for _, link := range source.After {
		if starts[link.Task] == Blocked {
			return fmt.Sprintf("comes after %s, which is blocked", p.Model.Tasks[link.Task].ID)
		}
	}
	for _, d := range source.Demands {
		if r := &p.Model.Resources[d.Resource]; d.Amount > r.Capacity {
			return fmt.Sprintf("needs %v of %s, which has %v outside its windows, and no window has room", d.Amount, r.ID, r.Capacity)
		}
	}
	return "fits in no period"
}

// mostOf is the largest capacity that a resource is given for any time still to come.
func (p *Problem) mostOf(r *project.Resource) project.Amount {
	most := r.Capacity
	for _, w := range r.Windows {
		if w.To > max(w.From, int(p.Now)) {
			most = max(most, w.Capacity)
		}
	}
	return most
}
