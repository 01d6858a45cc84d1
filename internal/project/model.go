// Package project reads, validates and patches project documents, and resolves
// them into a Model of whole periods and indexes.
package project

import (
	"encoding/json"
	"time"
)

// Amount is a capacity, demand or weight in thousandths, so sums compare exactly.
type Amount int64

// One is the amount 1.
const One Amount = 1000

// Unset marks a time that the document does not give.
const Unset = -1

// Model is a valid document with every date turned into a period and every name
// into an index. It is read-only. Its links form no cycle, no schedule needs a
// period beyond MaxHorizon, and no objective can pass 2^62 within that horizon.
type Model struct {
	Name      string
	Calendar  *Calendar  // nil without one
	Now       int        // the effective now
	Tasks     []Task     // sorted by ID
	Resources []Resource // sorted by ID
	Options   Overrides
}

// Task is one piece of work. Its times are periods, or Unset.
type Task struct {
	ID, Name string
	Meta     json.RawMessage
	Duration int
	Demands  []Demand // positive, sorted by resource; none for a milestone
	After    []Link
	Weight   Amount

	Release, Due, Deadline, Pinned int
	ActualStart, ActualFinish      int
}

// Demand is what a task takes of a resource in each period that it runs.
type Demand struct {
	Resource int
	Amount   Amount
}

// LinkType says which ends of two tasks a link joins, the predecessor's first.
type LinkType uint8

// The four link types.
const (
	FinishToStart LinkType = iota
	StartToStart
	FinishToFinish
	StartToFinish
)

// FromFinish reports whether the link counts from the predecessor's finish.
func (t LinkType) FromFinish() bool { return t == FinishToStart || t == FinishToFinish }

// ToFinish reports whether the link holds back the successor's finish.
func (t LinkType) ToFinish() bool { return t == FinishToFinish || t == StartToFinish }

func (t LinkType) String() string { return [...]string{"FS", "SS", "FF", "SF"}[t] }

// Link ties a task to a predecessor. A negative lag is a lead.
type Link struct {
	Task int
	Type LinkType
	Lag  int
}

// Resource is renewable: its capacity is there again in every period.
type Resource struct {
	ID, Name string
	Capacity Amount
	Weight   Amount
	Windows  []Window // in the document's order: where they overlap the last wins
}

// Window replaces a resource's capacity in [From, To).
type Window struct {
	From, To int
	Capacity Amount
}

// Algorithm names a search.
type Algorithm string

// The tuned search and the paper's four methods.
const (
	Auto   Algorithm = "auto"
	NSGA2  Algorithm = "nsga2"
	LNSGA2 Algorithm = "l-nsga2"
	NSGA3  Algorithm = "nsga3"
	LNSGA3 Algorithm = "l-nsga3"
)

// Options are the options in force for one search.
type Options struct {
	Algorithm    Algorithm
	Budget       time.Duration
	MaxSchedules int64 // 0 leaves the search to Budget
	Seed         int64
	Weights      [3]Amount // makespan, tardiness, imbalance
	Stretch      float64
	Stability    float64
}

// DefaultOptions apply where neither the operator nor the document says otherwise.
func DefaultOptions() Options {
	return Options{
		Algorithm: Auto, Budget: time.Second, Seed: 1,
		Weights: [3]Amount{One, One, One}, Stretch: 0.2, Stability: 0.15,
	}
}

// Overrides are the options that a document or a command line sets; nil leaves one alone.
type Overrides struct {
	Algorithm    *Algorithm
	Budget       *time.Duration
	MaxSchedules *int64
	Seed         *int64
	Weights      [3]*Amount
	Stretch      *float64
	Stability    *float64
}

// With returns the options with the overrides laid over them.
func (o Options) With(over Overrides) Options {
	override(&o.Algorithm, over.Algorithm)
	override(&o.Budget, over.Budget)
	override(&o.MaxSchedules, over.MaxSchedules)
	override(&o.Seed, over.Seed)
	override(&o.Stretch, over.Stretch)
	override(&o.Stability, over.Stability)
	for i, weight := range over.Weights {
		override(&o.Weights[i], weight)
	}
	return o
}

func override[T any](target, value *T) {
	if value != nil {
		*target = *value
	}
}
