package space

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// findUsefulModes leaves out the modes that no best plan needs.
func (s *Space) findUsefulModes() {
	s.Useful, s.spenders = make([][]problem.Mode, len(s.Tasks)), make([][]int32, len(s.Unspent()))
	binding := s.bindingBudgets()
	for _, task := range s.Choosers {
		modes := s.PossibleModes(task)
		for _, mode := range modes {
			beats := func(other problem.Mode) bool {
				return other != mode && s.covers(task, other, mode, binding) && (other < mode || !s.covers(task, mode, other, binding))
			}
			// A longer or larger mode may fill a trough, and in a window anything may be what fits.
			if s.Active[pareto.Imbalance] || s.Scarce || !slices.ContainsFunc(modes, beats) {
				s.Useful[task] = append(s.Useful[task], mode)
			}
		}
		if len(s.Useful[task]) == 1 {
			continue
		}
		s.Choosing = append(s.Choosing, task)
		for _, mode := range s.Useful[task] {
			for _, spending := range s.TaskIn(task, mode).Spends {
				if tasks := &s.spenders[spending.Budget]; spending.Amount > s.LeastSpent(task, spending.Budget) && (len(*tasks) == 0 || (*tasks)[len(*tasks)-1] != task) {
					*tasks = append(*tasks, task)
				}
			}
		}
	}
	s.SpendingSteps = make([]float64, len(s.spenders))
	for budget, tasks := range s.spenders {
		for _, task := range tasks {
			for _, mode := range s.Useful[task] {
				s.SpendingSteps[budget] += float64(s.TaskIn(task, mode).Spends.Of(budget)-s.LeastSpent(task, budget)) / float64(len(s.Useful[task])*len(tasks))
			}
		}
	}
}

// bindingBudgets marks those that some choice of modes would overspend.
func (s *Space) bindingBudgets() []bool {
	left, binding := slices.Clone(s.Unspent()), make([]bool, len(s.Unspent()))
	most := map[int]project.Amount{}
	for _, task := range s.Choosers {
		clear(most)
		for _, mode := range s.PossibleModes(task) {
			for _, spending := range s.TaskIn(task, mode).Spends {
				most[spending.Budget] = max(most[spending.Budget], spending.Amount)
			}
		}
		for budget, amount := range most {
			left[budget] -= int64(amount - s.Tasks[task].Spends.Of(budget))
		}
	}
	for budget := range binding {
		binding[budget] = left[budget] < 0
	}
	return binding
}

// covers reports whether a task could take mode a wherever it takes b, and harm nothing but the imbalance.
func (s *Space) covers(task int32, a, b problem.Mode, binding []bool) bool {
	x, y := s.TaskIn(task, a), s.TaskIn(task, b)
	return s.FitsWithin(task, a, b) &&
		!slices.ContainsFunc(x.Demands, func(d problem.Demand) bool { return d.Units > y.Units(d.Resource) }) &&
		!slices.ContainsFunc(x.Spends, func(spending project.Spending) bool {
			return binding[spending.Budget] && spending.Amount > y.Spends.Of(spending.Budget)
		})
}
