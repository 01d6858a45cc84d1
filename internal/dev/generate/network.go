package generate

import (
	"math/rand/v2"
	"slices"
)

// linkReach is how far apart in number two linked jobs may be. It makes larger
// projects longer, not only wider.
const linkReach = 40

type link struct{ from, to int }

// randomNetwork returns each job's predecessors: exactly so many links, none of
// them implied by others. There must be at most jobs²/4.
func randomNetwork(random *rand.Rand, jobs, links int) [][]int {
	var candidates []link
	for to := range jobs {
		for from := max(0, to-linkReach); from < to; from++ {
			candidates = append(candidates, link{from, to})
		}
	}
	shuffle(random, candidates)
	n := network{before: make([][]int, jobs), after: make([][]int, jobs), seen: make([]int, jobs)}
	for _, candidate := range candidates {
		if len(n.links) < links && n.staysIrredundant(candidate) {
			n.add(candidate)
		}
	}
	if len(n.links) < links {
		n.links = layeredLinks(random, jobs, links)
	}
	predecessors := make([][]int, jobs)
	slices.SortFunc(n.links, func(a, b link) int { return a.from - b.from })
	for _, l := range n.links {
		predecessors[l.to] = append(predecessors[l.to], l.from)
	}
	return predecessors
}

// layeredLinks serves densities that random growth cannot reach. Links between
// neighbouring layers never imply each other.
func layeredLinks(random *rand.Rand, jobs, links int) []link {
	for width := 1; ; width++ {
		var candidates []link
		for to := width; to < jobs; to++ {
			layer := to / width * width
			for from := layer - width; from < layer; from++ {
				candidates = append(candidates, link{from, to})
			}
		}
		if len(candidates) >= links {
			shuffle(random, candidates)
			return candidates[:links]
		}
	}
}

func shuffle(random *rand.Rand, links []link) {
	random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
}

type network struct {
	links         []link
	before, after [][]int
	seen          []int // the last walk that reached each job
	walks         int
}

func (n *network) add(l link) {
	n.links = append(n.links, l)
	n.before[l.to] = append(n.before[l.to], l.from)
	n.after[l.from] = append(n.after[l.from], l.to)
}

// staysIrredundant reports whether l is not implied by a path, and would imply
// no present link. Such a link spans l, so only jobs nearby need a look.
func (n *network) staysIrredundant(l link) bool {
	if n.walk(l.from, n.after, l.from, l.to); n.seen[l.to] == n.walks {
		return false
	}
	ancestors := n.walk(l.from, n.before, l.to-linkReach, l.from)
	n.walk(l.to, n.after, l.to, l.from+linkReach)
	for _, ancestor := range ancestors {
		if slices.ContainsFunc(n.after[ancestor], func(job int) bool { return n.seen[job] == n.walks }) {
			return false
		}
	}
	return true
}

// walk marks and returns the jobs from low to high that the edges lead to, start included.
func (n *network) walk(start int, edges [][]int, low, high int) []int {
	n.walks++
	n.seen[start] = n.walks
	reached := []int{start}
	for i := 0; i < len(reached); i++ {
		for _, job := range edges[reached[i]] {
			if job >= low && job <= high && n.seen[job] != n.walks {
				n.seen[job] = n.walks
				reached = append(reached, job)
			}
		}
	}
	return reached
}
