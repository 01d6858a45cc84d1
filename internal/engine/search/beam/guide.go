package beam

import (
	"cmp"
	"slices"
	"sort"

	"evenkeel/internal/engine/problem"
)

// guide is the schedule that a pass sets out to better.
type guide struct {
	*problem.Problem
	order, starts []int32
	// edges are the starts and finishes, by period.
	edges []edge
}

type edge struct {
	period, task int32
	sign         float64
}

func newGuide(p *problem.Problem, order, starts []int32) *guide {
	g := &guide{Problem: p, order: order, starts: starts, edges: make([]edge, 0, 2*len(order))}
	for _, task := range order {
		g.edges = append(g.edges, edge{starts[task], task, 1}, edge{p.Finish(task, starts[task]), task, -1})
	}
	slices.SortStableFunc(g.edges, func(a, b edge) int { return cmp.Compare(a.period, b.period) })
	return g
}

// length is the periods from now to the guide's last finish.
func (g *guide) length() float64 { return float64(g.edges[len(g.edges)-1].period - g.Now) }

// running returns, for each edge, the sum of the values of the tasks that run from it to the next.
func (g *guide) running(value func(task int32) float64) []float64 {
	levels, sum := make([]float64, len(g.edges)), 0.0
	for i, e := range g.edges {
		sum += e.sign * value(e.task)
		levels[i] = sum
	}
	return levels
}

// curve is a step function that changes at the guide's edges.
type curve struct {
	*guide
	levels, areas []float64
}

func (g *guide) curve(levels []float64) curve {
	areas := make([]float64, len(levels))
	for i := 1; i < len(levels); i++ {
		areas[i] = areas[i-1] + levels[i-1]*float64(g.edges[i].period-g.edges[i-1].period)
	}
	return curve{g, levels, areas}
}

// use is the curve of the running tasks' shares.
func (g *guide) use(shares []float64) curve {
	return g.curve(g.running(func(task int32) float64 { return shares[task] }))
}

func (c curve) total() float64 { return c.areas[len(c.areas)-1] }

func (c curve) until(period int32) float64 {
	i := sort.Search(len(c.edges), func(i int) bool { return c.edges[i].period > period }) - 1
	if i < 0 {
		return 0
	}
	return c.areas[i] + c.levels[i]*float64(period-c.edges[i].period)
}

func (c curve) mean(from, to int32) float64 {
	return (c.until(to) - c.until(from)) / float64(max(1, to-from))
}

// during is the mean while a task runs.
func (c curve) during(task int32) float64 {
	return c.mean(c.starts[task], c.Finish(task, c.starts[task]))
}

// duration is the time from a task's start to its finish. Work that pauses is taken to do so evenly.
func (g *guide) duration(task int32) int32 {
	working := g.Tasks[task].Working.Count(int(g.Now), int(g.Now)+int(g.length()))
	return int32(float64(g.Work(task)) * max(1, g.length()) / float64(max(1, working)))
}
