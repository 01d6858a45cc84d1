package nsga

import (
	"math"
	"math/rand/v2"
)

// niching is NSGA-III's rule (Deb and Jain 2014): each group belongs to the
// nearest reference line, and the lines with the fewest survivors choose first.
type niching struct {
	dimensions int
	lines      []point // of length 1
	random     *rand.Rand

	fronts     [][]*group
	plane      hyperplane
	associated int   // the fronts whose groups know their niche
	counts     []int // survivors in each niche
	waiting    []int // candidates in each niche
}

func newNiching(dimensions, population int, random *rand.Rand) *niching {
	lines := referenceLines(dimensions, population)
	return &niching{
		dimensions: dimensions, lines: lines, random: random,
		counts: make([]int, len(lines)), waiting: make([]int, len(lines)),
	}
}

// referenceLines point at the finest even lattice on the unit simplex that has
// no more points than the population.
func referenceLines(dimensions, population int) []point {
	if dimensions <= 1 {
		return []point{{1}}
	}
	divisions, layers := population-1, 0
	if dimensions == 3 {
		for divisions = 1; (divisions+2)*(divisions+3)/2 <= population; {
			divisions++
		}
		layers = divisions
	}
	var lines []point
	for z := range layers + 1 {
		for y := range divisions - z + 1 {
			p := point{float64(divisions - y - z), float64(y), float64(z)}
			length := math.Sqrt(p.dot(p))
			lines = append(lines, point{p[0] / length, p[1] / length, p[2] / length})
		}
	}
	return lines
}

func (n *niching) begin(fronts [][]*group) { n.fronts, n.associated = fronts, 0 }

func (n *niching) take(whole, candidates []*group, places int) {
	n.countSurvivorsUpTo(whole)
	clear(n.waiting)
	for _, g := range candidates {
		n.waiting[g.niche]++
	}
	for range places {
		niche := n.emptiest()
		i := n.member(candidates, niche)
		candidates[i].taken++
		n.counts[niche]++
		n.waiting[niche]--
		candidates[i] = candidates[len(candidates)-1]
		candidates = candidates[:len(candidates)-1]
	}
}

// countSurvivorsUpTo associates the fronts not yet seen, the last one included.
func (n *niching) countSurvivorsUpTo(last []*group) {
	if n.associated == 0 {
		n.plane = fitHyperplane(n.fronts, n.dimensions)
		clear(n.counts)
	}
	for done := false; !done; n.associated++ {
		groups := n.fronts[n.associated]
		for _, g := range groups {
			n.associate(g)
			n.counts[g.niche] += g.taken
		}
		done = groups[0] == last[0]
	}
}

// associate finds the nearest line: the one on which the projection is longest.
func (n *niching) associate(g *group) {
	p, niche, longest := n.plane.normalise(g.key), 0, -1.0
	for i := range n.lines {
		line := &n.lines[i]
		if along := p[0]*line[0] + p[1]*line[1] + p[2]*line[2]; along > longest {
			niche, longest = i, along
		}
	}
	g.niche, g.distance = niche, p.dot(p)-longest*longest
}

// emptiest draws one of the niches that have a candidate and the fewest survivors.
func (n *niching) emptiest() int {
	best, ties := -1, 0
	for niche, waiting := range n.waiting {
		switch {
		case waiting == 0:
		case best < 0 || n.counts[niche] < n.counts[best]:
			best, ties = niche, 1
		case n.counts[niche] == n.counts[best]:
			if ties++; n.random.IntN(ties) == 0 {
				best = niche
			}
		}
	}
	return best
}

// member gives an empty niche its nearest candidate, and any other a random one.
func (n *niching) member(candidates []*group, niche int) int {
	best, skip := -1, n.random.IntN(n.waiting[niche])
	for i, g := range candidates {
		if g.niche != niche {
			continue
		}
		if n.counts[niche] > 0 && skip == 0 {
			return i
		}
		if skip--; best < 0 || g.distance < candidates[best].distance {
			best = i
		}
	}
	return best
}
