package project

import (
	"slices"
	"strings"
	"time"

	"evenkeel/internal/format/worktime"
)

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
	Lateness     Lateness
	Stability    float64
}

// DefaultOptions apply where neither the operator nor the document says otherwise.
func DefaultOptions() Options {
	return Options{
		Algorithm: Auto, Budget: time.Second, Seed: 1,
		Weights: [3]Amount{One, One, One}, Stretch: 0.05, Lateness: 0.1, Stability: 0.15,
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
	Lateness     *Lateness
	Stability    *float64

	// Only a document sets these. Ordered says that its events must come in the order of their sequence.
	Ordered bool
	Freeze  *length // nil for none
	Refine  time.Duration
}

// With returns the options with the overrides laid over them.
func (o Options) With(over Overrides) Options {
	override(&o.Algorithm, over.Algorithm)
	override(&o.Budget, over.Budget)
	override(&o.MaxSchedules, over.MaxSchedules)
	override(&o.Seed, over.Seed)
	override(&o.Stretch, over.Stretch)
	override(&o.Lateness, over.Lateness)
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

var (
	algorithms     = []string{string(Auto), string(NSGA2), string(LNSGA2), string(NSGA3), string(LNSGA3)}
	objectiveNames = []string{"makespan", "tardiness", "imbalance"}
)

// ParseAlgorithm reads an algorithm's name in any case.
func ParseAlgorithm(name string) (Algorithm, error) {
	i := indexFold(algorithms, name)
	if i < 0 {
		return "", Faultf(Invalid, "%s is not an algorithm; %s", Quote(name), Choices(name, algorithms))
	}
	return Algorithm(algorithms[i]), nil
}

// ParseWeights reads the weights of makespan, tardiness and imbalance, set apart by commas.
func ParseWeights(text string) (weights [3]Amount, err error) {
	items := strings.Split(text, ",")
	if len(items) != len(weights) {
		return weights, Faultf(Invalid, "needs three numbers, for makespan, tardiness and imbalance, such as 1,1,0")
	}
	for i, item := range items {
		if weights[i], err = ParseAmount(item); err != nil {
			break
		}
	}
	return weights, err
}

func indexFold(names []string, name string) int {
	name = trim(name)
	return slices.IndexFunc(names, func(known string) bool { return len(known) == len(name) && strings.EqualFold(known, name) })
}

// Validate reports the first option that no search can run with. The message
// begins with the option's name in the document.
func (o Options) Validate() error {
	switch {
	case !slices.Contains(algorithms, string(o.Algorithm)):
		name := string(o.Algorithm)
		return Faultf(Invalid, "algorithm: %s is not an algorithm; %s", Quote(name), Choices(name, algorithms))
	case o.Budget < time.Millisecond:
		return Faultf(Invalid, "budget_ms: must be at least 1 ms")
	case o.MaxSchedules < 0:
		return Faultf(Invalid, "max_schedules: must not be negative")
	case o.Weights == [3]Amount{}:
		return Faultf(Invalid, "weights: all are 0, which leaves nothing to optimise")
	}
	for i, weight := range o.Weights {
		if weight < 0 || weight > MaxAmount {
			return Faultf(Invalid, "weights.%s: must be from 0 to %s", objectiveNames[i], MaxAmount)
		}
	}
	if err := checkRatio(o.Stretch); err != nil {
		return within("stretch", err)
	}
	if err := checkRatio(float64(o.Lateness)); err != nil && o.Lateness != AnyLateness {
		return within("lateness", err)
	}
	if err := checkRatio(o.Stability); err != nil {
		return within("stability", err)
	}
	return nil
}

func checkRatio(ratio float64) error {
	switch {
	case ratio > maxRatio:
		return Faultf(TooLarge, "must be at most %d", int64(maxRatio))
	case ratio >= 0: // false for NaN
		return nil
	}
	return Faultf(Invalid, "must be 0 or more")
}

// Freeze is for how much working time after now the last plan stands, in periods.
func (m *Model) Freeze() int {
	switch {
	case m.Options.Freeze == nil:
		return 0
	case m.Calendar == nil:
		return m.Options.Freeze.in(1)
	}
	return m.Options.Freeze.in(m.Calendar.DayLength)
}

// FrozenUntil is the end of that time.
func (m *Model) FrozenUntil() int {
	var working *worktime.Set
	if m.Calendar != nil {
		working = m.Calendar.Working
	}
	return min(working.Finish(m.Now, m.Freeze()), MaxHorizon)
}
