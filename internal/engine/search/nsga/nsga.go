// Package nsga is the method of Wang, Yalaoui and Dugardin
// (doi:10.1515/jisys-2017-0241): NSGA-II and NSGA-III, each on Pareto or on
// Lorenz dominance, over task orders with time delays. docs/method.md lists the
// choices that the paper leaves open.
package nsga

import (
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// Individual is a chromosome, of Order, Delays and Modes, with the schedule that it decodes to.
type Individual struct {
	sgs.Genes
	problem.Solution
	Rank int // its front by the method's own dominance, from 0
}

// Result is the end of a run.
type Result struct {
	Population []Individual // by ascending Rank
	// Front is the population's Pareto front in the objectives that count, one
	// schedule a vector, among those with the best rank.
	Front       []problem.Solution
	Generations int         // completed
	Schedules   int64       // decoded; a child equal to a parent needs no decoding
	Stopped     stop.Reason // Converged, Generations, or Running if interrupt ended the run
}

// Run evolves a population. It starts from the seeds, whose orders must be valid
// for p, and of which it uses the orders, delays and modes. It always decodes one
// schedule, and asks interrupt, which may be nil, before each further one.
func Run(p *problem.Problem, c Config, seeds []sgs.Genes, interrupt func(schedules int64) bool) Result {
	r := newRun(p, c, interrupt)
	r.populate(seeds)
	r.survive()
	for unchanged := 0; !r.interrupted; {
		switch {
		case c.Patience > 0 && unchanged >= c.Patience:
			return r.result(stop.Converged)
		case c.Generations > 0 && r.generations >= c.Generations:
			return r.result(stop.Generations)
		}
		r.breed()
		if unchanged++; r.survive() {
			unchanged = 0
		}
	}
	return r.result(stop.Running)
}

type run struct {
	Config
	operators
	decoder   *sgs.Decoder
	selection *selection
	interrupt func(int64) bool

	pool, spare        []*Individual // pool holds the parents, then their children
	previous           []*Individual
	scores             []problem.Score
	first, firstBefore []problem.Score // the first front now, and a generation ago

	generations int
	schedules   int64
	interrupted bool
}

func newRun(p *problem.Problem, c Config, interrupt func(int64) bool) *run {
	c.Size = max(c.Size, 2)
	random := rand.New(rand.NewPCG(uint64(c.Seed), 0))
	individuals := func() []*Individual { return make([]*Individual, 0, 2*c.Size) }
	scores := func() []problem.Score { return make([]problem.Score, 0, 2*c.Size) }
	return &run{
		Config: c, operators: newOperators(p, random), interrupt: interrupt,
		decoder: sgs.NewDecoder(p), selection: newSelection(c, random),
		pool: individuals(), spare: individuals(), previous: individuals(),
		scores: scores(), first: scores(), firstBefore: scores(),
	}
}

func (r *run) decode(i *Individual) {
	i.Score = r.decoder.Decode(i.Genes, i.Starts)
	r.schedules++
}

func (r *run) mustStop() bool {
	r.interrupted = r.interrupted || r.schedules > 0 && r.interrupt != nil && r.interrupt(r.schedules)
	return r.interrupted
}

// survive cuts the pool down to the next generation, and reports whether its first front has changed.
func (r *run) survive() (changed bool) {
	r.scores = r.scores[:0]
	for _, i := range r.pool {
		r.scores = append(r.scores, i.Score)
	}
	r.selection.choose(r.scores)
	r.pool, r.previous = r.previous[:0], r.pool
	r.first, r.firstBefore = r.firstBefore[:0], r.first
	for rank, groups := range r.selection.fronts {
		for _, g := range groups {
			for n, member := range g.members {
				if i := r.previous[member]; n < g.taken {
					i.Rank, r.pool = rank, append(r.pool, i)
				} else {
					r.spare = append(r.spare, i)
				}
			}
			if rank == 0 && g.taken > 0 {
				score := r.scores[g.members[0]]
				score.Objectives = pareto.Preference{Weights: r.Weights}.Active(score.Objectives)
				r.first = append(r.first, score)
			}
		}
	}
	slices.SortFunc(r.first, func(a, b problem.Score) int { return pareto.Compare(a.Objectives, b.Objectives) })
	return !slices.Equal(r.first, r.firstBefore)
}

// newIndividual reuses one that did not survive. The first ones are made only
// when needed, so that a short budget is not spent on memory.
func (r *run) newIndividual() *Individual {
	if last := len(r.spare) - 1; last >= 0 {
		i := r.spare[last]
		r.spare = r.spare[:last]
		return i
	}
	modes := slices.Clone(r.problem.Modes)
	return &Individual{
		Genes:    sgs.Genes{Order: make([]int32, len(r.problem.Free)), Delays: make([]int32, len(r.problem.Tasks)), Modes: modes},
		Solution: problem.Solution{Starts: r.problem.NewStarts(), Modes: modes},
	}
}

func (r *run) result(stopped stop.Reason) Result {
	result := Result{Generations: r.generations, Schedules: r.schedules, Stopped: stopped}
	var best []problem.Solution
	var vectors []pareto.Vector
	for _, i := range r.pool {
		result.Population = append(result.Population, *i)
		if i.CompareRank(r.pool[0].Score) == 0 {
			best, vectors = append(best, i.Solution), append(vectors, i.Objectives)
		}
	}
	result.Front = pareto.Select(best, pareto.Preference{Weights: r.Weights}.Pareto(vectors))
	return result
}
