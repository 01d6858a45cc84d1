package project

import (
	"fmt"
	"slices"
	"strings"
)

// precedence is the graph of what must wait for what. A task is one vertex. A summary is two: its
// finish, numbered as its node, and its opening, which waits for its links and comes after all nodes.
type precedence struct {
	*Model
	children [][]int
}

func (g precedence) opening(summary int) int { return summary + len(g.Summaries) }

func (g precedence) node(vertex int) int {
	if vertex >= g.Nodes() {
		return vertex - len(g.Summaries)
	}
	return vertex
}

// awaited returns the i-th vertex that a vertex waits for, or Unset after the last.
func (g precedence) awaited(vertex, i int) int {
	own := g.Node(g.node(vertex))
	switch isFinish := vertex >= len(g.Tasks) && vertex < g.Nodes(); {
	case isFinish && i < len(g.children[vertex]):
		return g.children[vertex][i]
	case isFinish && i == len(g.children[vertex]):
		return g.opening(vertex)
	case !isFinish && i < len(own.After):
		return own.After[i].Task
	case !isFinish && i == len(own.After) && own.Parent != Unset:
		return g.opening(own.Parent)
	}
	return Unset
}

// checkCycles refuses a cycle that can be reached from the relinked tasks, which are
// sorted, or from a summary. The walk keeps its own stack, as a chain may be MaxTasks deep.
func checkCycles(m *Model, relinked []int) error {
	roots := slices.Clone(relinked)
	for summary := range m.Summaries {
		roots = append(roots, len(m.Tasks)+summary)
	}
	if len(roots) == 0 {
		return nil
	}
	const cleared = -1
	g := precedence{m, m.Children()}
	// progress is 0 for a vertex not yet met, and on the path one more than the edges followed.
	progress := make([]int32, m.Nodes()+len(m.Summaries))
	var path []int
	for _, root := range roots {
		if progress[root] == 0 {
			progress[root], path = 1, append(path, root)
		}
		for len(path) > 0 {
			vertex := path[len(path)-1]
			next := g.awaited(vertex, int(progress[vertex]-1))
			switch progress[vertex]++; {
			case next == Unset:
				progress[vertex], path = cleared, path[:len(path)-1]
			case progress[next] == 0:
				progress[next], path = 1, append(path, next)
			case progress[next] != cleared:
				return g.cycleFault(path[slices.Index(path, next):], relinked)
			}
		}
	}
	return nil
}

// cycleFault names a cycle from a task whose links just changed, or else from a node that has links.
func (g precedence) cycleFault(cycle, relinked []int) *Fault {
	for i, vertex := range cycle {
		cycle[i] = g.node(vertex)
	}
	cycle = slices.Compact(cycle)
	first := slices.IndexFunc(cycle, func(node int) bool {
		_, found := slices.BinarySearch(relinked, node)
		return found && len(g.Node(node).After) > 0
	})
	if first < 0 {
		first = max(0, slices.IndexFunc(cycle, func(node int) bool { return len(g.Node(node).After) > 0 }))
	}
	return Faultf(Cycle, "%s.after: %s", g.Field(cycle[first]), spellCycle(g.Model, cycle, first))
}

// spellCycle lists a cycle in the order of work, from one of its places. In cycle, each node comes after the next.
func spellCycle(m *Model, cycle []int, first int) string {
	const shownAtEachEnd = 8
	var steps []string
	for i := 0; i <= len(cycle); i++ {
		if hidden := len(cycle) + 1 - 2*shownAtEachEnd; i == shownAtEachEnd && hidden > 1 {
			steps = append(steps, fmt.Sprintf("(%d more)", hidden))
			i += hidden
		}
		steps = append(steps, label(m.Node(cycle[(first+len(cycle)-i)%len(cycle)]).ID))
	}
	return strings.Join(steps, " → ")
}
