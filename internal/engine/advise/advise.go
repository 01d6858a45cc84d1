// Package advise finds the single changes that would help a project most. It takes
// candidates from what the late tasks wait for, and proves each by planning the changed project.
package advise

import (
	"context"
	"slices"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

const (
	// Most is the most changes that are advised.
	Most = 5
	// Budgets is how many of the project's budgets the advice may take.
	Budgets = 4

	finalists = 2 * Most
)

// The baseline's share of the allowance grows with the project. From ampleTasks on, a longer
// search gains more than most changes, and would otherwise outdo their proofs.
const (
	leastBaseline = 0.16
	mostBaseline  = 0.6
	ampleTasks    = 120
)

// Where each later stage ends, as a share of the rest. What one leaves goes to the next.
const (
	screeningEnds = 0.45
	finalsEnd     = 0.6
	trimmingEnds  = 0.725
	controlsEnd   = 0.875
	rematchEnds   = 0.975
)

// Advice is one change, and its proof.
type Advice struct {
	Text  string
	Patch []byte
	// Document is the project with the patch, and Plan one of its plans. The plan's moves are from the published one.
	Document *project.Document
	Plan     *plan.Plan
	// Baseline is the least late plan found without the change, from which the text counts its gain.
	Baseline *plan.Plan
}

// Describe returns advice as a plan carries it. The result is not nil.
func Describe(advice []Advice) []plan.Advice {
	described := make([]plan.Advice, len(advice))
	for i, a := range advice {
		described[i] = a.Plan.AsAdvice(a.Text, a.Patch)
	}
	return described
}

// Find advises on a published plan, best first. Gains are counted from the best schedule found for the
// project as it is, which may be better than the published one. The population may be nil.
func Find(ctx context.Context, planner replan.Planner, published replan.Result) ([]Advice, error) {
	return newSearcher(ctx, planner, published.State).find(published)
}

func (s *searcher) find(published replan.Result) ([]Advice, error) {
	baseline, err := s.search(unchanged, published.Population, s.allowance.left())
	if err != nil {
		return nil, err
	}
	s.gauge(baseline)
	trials := s.screen(candidates(s.state.Document, baseline.Plan), baseline)
	trials = leaders(s.deepen(trials), baseline, Most)
	s.allowance.beginStage(trimmingEnds)
	for i := range trials {
		trials[i] = s.trim(trials[i], s.allowance.share(len(trials)-i))
	}
	trials, baseline = s.rematch(s.control(trials, baseline))
	if err := s.failure(); err != nil {
		return nil, err
	}
	// The baseline can be later than the published plan, if it blocks or overspends less.
	today := newTrial(unchanged, published)
	trials = slices.DeleteFunc(trials, func(t *trial) bool { return t.compare(today) >= 0 })
	var advice []Advice
	for _, t := range leaders(trials, baseline, Most) {
		text := t.words + ": " + gain(s.state.Document, baseline, t) + "."
		advice = append(advice, Advice{Text: text, Patch: t.patch, Document: t.State.Document, Plan: t.Plan, Baseline: baseline.Plan})
	}
	return advice, nil
}

// gauge keeps searches long enough to get somewhere, by timing one that does little but compile and verify.
// It takes the quicker of two, as either may have been interrupted.
func (s *searcher) gauge(baseline *trial) {
	const timesTheOverhead = 3
	if s.allowance.counts {
		return
	}
	var took [2]int64
	for i := range took {
		before := s.allowance.spent()
		s.try(unchanged, baseline.Population, 0)
		took[i] = s.allowance.spent() - before
	}
	s.allowance.least, s.overrun = max(s.allowance.least, timesTheOverhead*min(took[0], took[1])), 0
}

// screen gives as many changes as there is time for a short search each, from the baseline's population.
func (s *searcher) screen(changes []func() change, baseline *trial) (best []*trial) {
	s.allowance.beginStage(screeningEnds)
	for i := 0; i < len(changes) && s.affords(); i++ {
		if t := s.try(changes[i](), baseline.Population, s.allowance.share(len(changes)-i)); t != nil {
			best = leaders(append(best, t), baseline, finalists)
		}
	}
	return best
}

// deepen searches on for each trial.
func (s *searcher) deepen(trials []*trial) []*trial {
	s.allowance.beginStage(finalsEnd)
	for i := 0; i < len(trials) && s.affords(); i++ {
		if t := s.try(trials[i].change, trials[i].Population, s.allowance.share(len(trials)-i)); t != nil && t.beats(trials[i]) {
			trials[i] = t
		}
	}
	return trials
}

// trim makes a change smaller for as long as it gains as much.
func (s *searcher) trim(t *trial, effort int64) *trial {
	until := s.allowance.spent() + effort
	for options := t.smaller(t.Plan); len(options) > 0 && s.allowance.spent() < until && s.affords(); {
		if smaller := s.try(options[0], t.Population, s.allowance.least); smaller != nil && !t.beats(smaller) && smaller.noWorseOff(t) {
			t, options = smaller, smaller.smaller(smaller.Plan)
		} else {
			options = options[1:]
		}
	}
	return t
}

// control searches the unchanged project from what each trial found, for longer than that trial's final.
// A trial that gained by a lucky order so raises the baseline. One without a control is dropped.
func (s *searcher) control(trials []*trial, baseline *trial) ([]*trial, *trial) {
	s.allowance.beginStage(controlsEnd)
	for i, t := range trials {
		if !s.affords() {
			return trials[:i], baseline
		}
		if control := s.try(unchanged, t.Population, s.allowance.share(len(trials)-i)); control != nil && control.beats(baseline) {
			baseline = control
		}
	}
	return trials, baseline
}

// rematch makes each change once more to the best unchanged schedule, which has as short a search beside them.
// Where searching still gains much, as on a large project, the controls have otherwise overtaken every trial.
func (s *searcher) rematch(trials []*trial, baseline *trial) ([]*trial, *trial) {
	s.allowance.beginStage(rematchEnds)
	from := baseline.Population
	for i, t := range slices.Concat([]*trial{baseline}, trials) {
		if !s.affords() {
			break
		}
		switch again := s.try(t.change, from, s.allowance.least); {
		case again == nil || !again.beats(t):
		case i == 0:
			baseline = again
		default:
			trials[i-1] = again
		}
	}
	return trials, baseline
}

// leaders returns the best of the trials that beat the baseline. Equals keep their order.
func leaders(trials []*trial, baseline *trial, most int) []*trial {
	trials = slices.DeleteFunc(trials, func(t *trial) bool { return !t.beats(baseline) })
	slices.SortStableFunc(trials, (*trial).compare)
	return trials[:min(len(trials), most)]
}
