package readmodel

import (
	"slices"
	"sort"
	"strings"
)

// Query asks for a page of projects.
type Query struct {
	After  string // the id that the last page ended on
	Limit  int    // at least 1
	Text   string // part of the id or name, in any case
	Status Status // "" for any
}

// Filters reports whether answering may take a pass over all projects.
func (q Query) Filters() bool { return q.Text != "" || q.Status != "" }

// Page is the answer to a Query.
type Page struct {
	Projects []Summary `json:"projects"`
	Total    int       `json:"total"`          // of all projects, whatever the query
	Next     string    `json:"next,omitempty"` // After of the next page, if there is one
}

// index finds summaries by id and lists them in order.
type index struct {
	byID   map[string]*Summary
	sorted []*Summary
	fresh  []*Summary // not yet in sorted: inserting each on arrival would make a start quadratic
}

func (x *index) get(id string) (Summary, bool) {
	if summary, ok := x.byID[id]; ok {
		return *summary, true
	}
	return Summary{}, false
}

// put keeps the highest version, since a stale replica's write may arrive after it.
func (x *index) put(summary Summary) bool {
	known, ok := x.byID[summary.ID]
	if ok && known.Version >= summary.Version {
		return false
	}
	if !ok {
		if x.byID == nil {
			x.byID = map[string]*Summary{}
		}
		known = new(Summary)
		x.byID[summary.ID] = known
		x.fresh = append(x.fresh, known)
	}
	*known = summary
	return true
}

// merge merges the fresh summaries into the sorted ones, from the back.
func (x *index) merge() {
	slices.SortFunc(x.fresh, func(a, b *Summary) int { return strings.Compare(a.ID, b.ID) })
	end := len(x.sorted)
	x.sorted = append(x.sorted, x.fresh...)
	for i, summary := range slices.Backward(x.fresh) {
		at := firstAfter(x.sorted[:end], summary.ID)
		copy(x.sorted[at+i+1:], x.sorted[at:end])
		x.sorted[at+i], end = summary, at
	}
	x.fresh = nil
}

func (x *index) page(query Query) Page {
	page := Page{Projects: []Summary{}, Total: len(x.sorted)}
	text := strings.ToLower(query.Text)
	mentions := func(words string) bool { return text == "" || strings.Contains(strings.ToLower(words), text) }
	for _, summary := range x.sorted[firstAfter(x.sorted, query.After):] {
		if (query.Status != "" && summary.Status != query.Status) || (!mentions(summary.ID) && !mentions(summary.Name)) {
			continue
		}
		if len(page.Projects) == query.Limit {
			page.Next = page.Projects[query.Limit-1].ID
			break
		}
		page.Projects = append(page.Projects, *summary)
	}
	return page
}

func firstAfter(sorted []*Summary, id string) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i].ID > id })
}
