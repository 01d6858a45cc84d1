package problem

import (
	"slices"

	"evenkeel/internal/format/project"
)

// spend takes amounts from what is left of the budgets, or with a sign of -1 gives them back. It returns the change in overspending.
func spend(left []int64, spends project.Spends, sign int64) (change int64) {
	for _, s := range spends {
		before := left[s.Budget]
		after := before - sign*int64(s.Amount)
		left[s.Budget], change = after, change+min(before, 0)-min(after, 0)
	}
	return change
}

// openBudgets books what the tasks spend in their present modes.
func (p *Problem) openBudgets() {
	for _, budget := range p.Model.Budgets {
		p.left = append(p.left, int64(budget.Total))
	}
	for task := range p.Tasks {
		if t := &p.Tasks[task]; t.State != Unplannable {
			p.overspent += spend(p.left, t.Spends, 1)
		}
	}
}

// Unspent gives, by budget, the thousandths that the present modes leave if no free task is blocked. It must not be changed.
func (p *Problem) Unspent() []int64 { return p.left }

// Overspent sums what is below 0 in Unspent.
func (p *Problem) Overspent() int64 { return p.overspent }

// OverspentIn is what Overspent would be with one chooser of a fork in another mode.
func (p *Problem) OverspentIn(task int32, mode Mode) int64 {
	present, other := p.Tasks[task].Spends, p.variant(task, mode).Spends
	change := spend(p.left, present, -1) + spend(p.left, other, 1)
	spend(p.left, other, -1)
	spend(p.left, present, 1)
	return p.overspent + change
}

// UnspentBy is Unspent, and Overspent, for a schedule: its blocked tasks spend nothing.
func (p *Problem) UnspentBy(starts []int32) (left []int64, overspent int64) {
	left, overspent = slices.Clone(p.left), p.overspent
	for _, task := range p.Free {
		if starts[task] == Blocked {
			overspent += spend(left, p.Tasks[task].Spends, -1)
		}
	}
	return left, overspent
}

// MostUnspent is, by budget, what would be left if every free task of a schedule took the mode that is cheapest for that budget.
func (p *Problem) MostUnspent(starts []int32) []int64 {
	left, _ := p.UnspentBy(starts)
	for _, task := range p.Choosers {
		for _, s := range p.Tasks[task].Spends {
			if starts[task] != Blocked {
				left[s.Budget] += int64(s.Amount - p.LeastSpent(task, s.Budget))
			}
		}
	}
	return left
}

// LeastSpent is what a task spends of a budget in the mode that spends least of it.
func (p *Problem) LeastSpent(task int32, budget int) project.Amount {
	least := 2 * project.MaxSpending
	for t := range p.variantsOf(task) {
		least = min(least, t.Spends.Of(budget))
	}
	return least
}
