package replan

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/project"
)

// economiseWork bounds economise: each try decodes a schedule, which costs all of a project's items.
const economiseWork = 1_000_000

// economise gives tasks cheaper modes where the objectives stay as they are. Spending within a budget
// is no objective, so a search may buy overtime that gains nothing. In a calm plan no other task moves
// for it, and none leaves its earlier mode.
func (r *round) economise(s problem.Solution) problem.Solution {
	p, tries := r.problem, economiseWork/countItems(r.problem.Model)
	if !p.HasModes() || len(p.Model.Budgets) == 0 {
		return s
	}
	genes := sgs.Genes{Order: p.OrderBy(s.Starts), NotBefore: s.Starts, Modes: slices.Clone(s.Modes)}
	trial := p.NewStarts()
	for _, task := range slices.Backward(p.Choosers) {
		for _, mode := range p.PossibleModes(task) {
			if tries == 0 || r.calm() && s.Modes[task] == r.last.Modes[task] || !cheaper(p.TaskIn(task, mode).Spends, p.TaskIn(task, s.Modes[task]).Spends) {
				continue
			}
			copy(genes.Modes, s.Modes)
			genes.Modes[task], tries = mode, tries-1
			next := problem.Solution{Starts: trial, Score: r.decoder.Decode(genes, trial)}
			if r.scoresAlike(next, s) && (!r.calm() || slices.Equal(trial[:p.FirstJunction], s.Starts[:p.FirstJunction])) {
				s = problem.Solution{Starts: slices.Clone(trial), Modes: slices.Clone(genes.Modes), Score: next.Score}
			}
		}
	}
	return s
}

// cheaper reports whether a spends less than b of some budget, and more of none.
func cheaper(a, b project.Spends) bool {
	return !slices.Equal(a, b) && !slices.ContainsFunc(a, func(s project.Spending) bool { return s.Amount > b.Of(s.Budget) })
}
