package project

import (
	"cmp"
	"math"
	"slices"
)

// checkOutline refuses a loop of parents, and an outline that is too deep or hands down too many links.
func (r *resolver) checkOutline() error {
	m, handedDown := r.model, 0
	for node := range m.Nodes() {
		own := m.Node(node)
		if own.Parent == Unset {
			continue
		}
		depth := 0
		for above := range m.Lineage(own.Parent) {
			if depth++; depth > MaxDepth {
				return outlineFault(m, node)
			}
			// Free tasks share their summaries' links, but each of these answers for them alone.
			if !own.Finished() && (own.Started() || own.Pinned != Unset) {
				handedDown += len(m.Node(above).After)
			}
		}
	}
	if handedDown > MaxLinks {
		return Faultf(TooLarge, "summaries: hand more than %d links down to started and pinned tasks", MaxLinks)
	}
	return nil
}

func outlineFault(m *Model, node int) error {
	var path []int
	met := map[int]bool{}
	for above := range m.Lineage(node) {
		if met[above] {
			return Faultf(Cycle, "%s.parent: %s", m.Field(above), spellCycle(m, path[slices.Index(path, above):], 0))
		}
		met[above], path = true, append(path, above)
	}
	return Faultf(TooLarge, "%s.parent: the outline is more than %d summaries deep", m.Field(node), MaxDepth)
}

// Field is the path of a task or summary in the document, as messages spell it.
func (m *Model) Field(node int) string {
	own := m.Node(node)
	if node < len(m.Tasks) || own.LevelOfEffort {
		return own.field(tasksPart, own.ID)
	}
	return own.field(summariesPart, own.ID)
}

// Outline returns the nodes for display, each summary before what is under it.
// Siblings go by their order, and then by compare.
func (m *Model) Outline(compare func(a, b int) int) []int {
	children, outline := m.Children(), make([]int, 0, m.Nodes())
	var add func(nodes []int)
	add = func(nodes []int) {
		slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Or(cmp.Compare(m.Node(a).Order, m.Node(b).Order), compare(a, b)) })
		for _, node := range nodes {
			if outline = append(outline, node); node >= len(m.Tasks) {
				add(children[node])
			}
		}
	}
	var roots []int
	for node := range m.Nodes() {
		if m.Node(node).Parent == Unset {
			roots = append(roots, node)
		}
	}
	add(roots)
	return outline
}

// Outlined reports whether the document has summaries, or gives its tasks an order.
func (m *Model) Outlined() bool {
	return len(m.Summaries) > 0 || slices.ContainsFunc(m.Tasks, func(t Task) bool { return !math.IsInf(t.Order, 1) })
}
