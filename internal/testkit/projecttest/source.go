// Package projecttest makes seeded random projects, and valid changes to them,
// that mix every feature of the document. It is for tests.
package projecttest

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
)

// Shape sizes a random project. Zero fields mean 8 tasks, 2 resources and
// durations of up to 4 periods.
type Shape struct {
	Tasks, Resources, Longest int
	// Plain keeps to durations, finish-to-start links, whole demands that fit, and due dates.
	Plain bool
}

// Source gives one project document and then changes to it. The same seed and
// shape give the same bytes.
type Source struct {
	rng   *rand.Rand
	shape Shape

	definition []byte
	dated      bool
	now        int
	tasks      []string // links point backwards in this list, so they form no cycle
	resources  []string
	progress   map[string]progress
	named      int
}

type object = map[string]any

// New makes a project.
func New(seed uint64, shape Shape) *Source {
	s := &Source{rng: rand.New(rand.NewPCG(seed, 0x6b65656c)), shape: shape.filled(), progress: map[string]progress{}}
	s.definition = encode(s.document())
	return s
}

func (s Shape) filled() Shape {
	for field, fallback := range map[*int]int{&s.Tasks: 8, &s.Resources: 2, &s.Longest: 4} {
		if *field == 0 {
			*field = fallback
		}
	}
	return s
}

// Definition is the project as first defined: the data of a project.defined event.
func (s *Source) Definition() []byte { return s.definition }

func (s *Source) document() object {
	document := object{}
	if s.dated = s.sometimes(3); s.dated {
		document["calendar"] = s.calendar()
	}
	if s.sometimes(2) {
		s.now = s.between(1, s.shape.Longest)
		document["now"] = s.beginning(s.now)
	}
	resources, tasks := object{}, object{}
	for i := range s.shape.Resources {
		id := fmt.Sprintf("r%d", i+1)
		s.resources = append(s.resources, id)
		resources[id] = s.resource()
	}
	for range s.shape.Tasks {
		id, task := s.newTask()
		if s.now > 0 && s.sometimes(4) {
			maps.Copy(task, s.advance(id))
		}
		tasks[id] = task
	}
	document["resources"], document["tasks"] = resources, tasks
	return document
}

// newTask puts a task at the end of the list. Ids do not sort in that order, so
// nothing passes a test by taking index order for precedence order.
func (s *Source) newTask() (string, object) {
	s.named++
	id := fmt.Sprintf("%c%d", 'a'+s.rng.IntN(26), s.named)
	task := s.task(len(s.tasks))
	s.tasks = append(s.tasks, id)
	return id, task
}

func (s *Source) forget(id string) {
	s.tasks = slices.DeleteFunc(s.tasks, func(other string) bool { return other == id })
	delete(s.progress, id)
}

func (s *Source) between(low, high int) int { return low + s.rng.IntN(high-low+1) }

func (s *Source) oneIn(n int) bool { return s.rng.IntN(n) == 0 }

// sometimes is oneIn for the features that a plain project lacks.
func (s *Source) sometimes(n int) bool { return !s.shape.Plain && s.oneIn(n) }

func pick[T any](s *Source, items []T) T { return items[s.rng.IntN(len(items))] }

func encode(value object) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}
