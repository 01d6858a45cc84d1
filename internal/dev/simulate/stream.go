package simulate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// Stream gives the endless events of one project: its definition and then valid
// changes. When all the work is done it closes the project and defines it again.
// It reads no plans, so work starts as links and capacities allow.
type Stream struct {
	project, run string
	original     *project.Document
	document     *project.Document // nil until defined
	rng          *rand.Rand
	kinds        []kind // each as often as its weight
	sent         int
}

// NewStream makes the same changes for the same document, id and seed. Event ids
// begin with run. It keeps to the kinds of change that are named, if any are.
func NewStream(id string, document *project.Document, seed int64, run string, only []string) (*Stream, error) {
	document, err := document.WithoutSubprojects() // changes name tasks by their full ids
	if err != nil {
		return nil, err
	}
	s := &Stream{project: id, run: run, original: document, rng: rand.New(rand.NewPCG(luck{seed: seed}.dice("stream", id).Uint64(), 0))}
	for _, name := range only {
		if !slices.Contains(Kinds(), name) {
			return nil, fmt.Errorf("%s is no kind of change; %s", project.Quote(name), project.Choices(name, Kinds()))
		}
	}
	for i, k := range slices.Concat(kinds, extendedKinds) {
		if len(only) == 0 && (i < len(kinds) || document.Model().Extended) || slices.Contains(only, k.name) {
			s.kinds = append(s.kinds, slices.Repeat([]kind{k}, k.weight)...)
		}
	}
	return s, nil
}

// attempts bounds the changes tried for one event; a project may have room for none.
const attempts = 100

// Next returns the next event.
func (s *Stream) Next() (event.Event, error) {
	s.sent++
	e := event.Event{Source: Source, ID: fmt.Sprintf("%s-%s-%d", s.run, s.project, s.sent), Project: s.project}
	if s.document == nil {
		s.document, e.Type, e.Data = s.original, event.ProjectDefined, canonical(s.original)
		return e, nil
	}
	c := change{speller: spell(s.document), rng: s.rng, serial: s.sent}
	if !slices.ContainsFunc(c.Tasks, func(t project.Task) bool { return !t.Finished() }) {
		s.document, e.Type = nil, event.ProjectClosed
		return e, nil
	}
	for range attempts {
		c.patch = object{}
		if s.kinds[s.rng.IntN(len(s.kinds))].make(&c); len(c.patch) == 0 {
			continue
		}
		e.Type, e.Data = event.ProjectChanged, c.patch.encode()
		// The parser is the judge of cycles and limits.
		if changed, err := s.document.Patch(e.Data); err == nil {
			s.document = changed
			return e, nil
		}
	}
	return event.Event{}, fmt.Errorf("project %s has no room for another change of these kinds", project.Quote(s.project))
}
