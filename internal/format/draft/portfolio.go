package draft

import (
	"slices"
	"strings"

	"evenkeel/internal/format/project"
)

type subprojectJSON struct {
	taskJSON
	Summaries map[string]*taskJSON `json:"summaries,omitempty"`
	Tasks     map[string]*taskJSON `json:"tasks"`
}

// portfolio parses a document, with the file's projects as subprojects. Where their number or their ids
// allow none, they stay summaries, which give the same ids and dates.
func (w *writer) portfolio(flat documentJSON) (*project.Document, error) {
	first := slices.IndexFunc(w.Tasks, func(t *Task) bool { return t.Subproject })
	if first < 0 {
		return parse(flat)
	}
	if nested, ok := w.nest(flat); ok {
		if document, err := parse(nested); err == nil {
			return document, nil
		}
	}
	w.Note("subprojects", "portfolios whose projects are too many for subprojects, or have unsuitable ids, have summaries in their place", w.Tasks[first].ID)
	return parse(flat)
}

// nest moves each task and summary into its subproject, under its short id. It fails if a name would then mean something else.
func (w *writer) nest(flat documentJSON) (nested documentJSON, ok bool) {
	nested = flat
	nested.Summaries, nested.Tasks, nested.Subprojects = nil, nil, map[string]*subprojectJSON{}
	owners := map[string]string{}
	for _, t := range w.Tasks { // a summary comes before what is under it
		if owners[t.ID] = t.ID; t.Parent != nil {
			owners[t.ID] = owners[t.Parent.ID]
		}
	}
	for _, t := range w.Tasks {
		owner := owners[t.ID]
		if t.Subproject {
			nested.Subprojects[owner] = &subprojectJSON{*flat.Summaries[owner], map[string]*taskJSON{}, map[string]*taskJSON{}}
			continue
		}
		short, within := strings.CutPrefix(t.ID, owner+"/")
		if !within {
			return nested, false
		}
		from, to := flat.Tasks, nested.Subprojects[owner].Tasks
		if t.Summary {
			from, to = flat.Summaries, nested.Subprojects[owner].Summaries
		}
		own := *from[t.ID]
		if own.Parent = strings.TrimPrefix(own.Parent, owner+"/"); t.Parent.Subproject {
			own.Parent = ""
		}
		own.After = slices.Clone(own.After)
		for i, link := range own.After {
			if owners[link.Task] == owner {
				own.After[i].Task = strings.TrimPrefix(link.Task, owner+"/")
			} else if owners[owner+"/"+link.Task] == owner {
				return nested, false
			}
		}
		to[short] = &own
	}
	return nested, true
}
