package draft

import (
	"fmt"
	"slices"
	"strings"

	"evenkeel/internal/format/project"
)

const examplesInNote = 3

// Notes gathers what an import changed or left out, by kind.
type Notes struct{ kinds []note }

type note struct {
	field, what string
	count       int
	examples    []string
}

// Note counts one case of a kind, which what describes in the plural.
func (n *Notes) Note(field, what, example string) {
	i := slices.IndexFunc(n.kinds, func(k note) bool { return k.what == what })
	if i < 0 {
		i, n.kinds = len(n.kinds), append(n.kinds, note{field: field, what: what})
	}
	kind := &n.kinds[i]
	if kind.count++; len(kind.examples) < examplesInNote && !slices.Contains(kind.examples, project.Quote(example)) {
		kind.examples = append(kind.examples, project.Quote(example))
	}
}

func (n *Notes) warnings() (warnings []project.Warning) {
	for _, kind := range n.kinds {
		message := fmt.Sprintf("%s (%d: %s", kind.what, kind.count, strings.Join(kind.examples, ", "))
		if kind.count > examplesInNote {
			message += ", …"
		}
		warnings = append(warnings, project.Warning{Code: project.Import, Field: kind.field, Message: message + ")"})
	}
	return warnings
}

// IDs hands out ids that differ from each other.
type IDs map[string]int

// Take returns the wanted id or, if that is taken, one with a number after it.
func (ids IDs) Take(wanted string) string {
	const room = 16
	if len(wanted) > project.MaxIDBytes-room {
		wanted = strings.ToValidUTF8(wanted[:project.MaxIDBytes-room], "")
	}
	id := wanted
	for ids[id] > 0 || id == "" {
		ids[wanted]++
		id = fmt.Sprintf("%s#%d", wanted, ids[wanted])
	}
	ids[id] = 1
	return id
}
