package replan

import (
	"cmp"
	"testing"

	"evenkeel/internal/testkit/projecttest"
)

func TestAfterAnyChangesAProjectInLongTicksKeepsTheRules(t *testing.T) {
	coarse := 0
	for seed := range 300 * *effort {
		var source interface {
			Definition() []byte
			Change() []byte
		} = projecttest.NewReal(3*seed, 3+int(seed%14))
		if seed%2 == 0 {
			source = projecttest.NewPortfolio(3*(seed/2), 3+int(seed%14))
		}
		scale, h := projecttest.Scale{Factor: 480, Shift: int(seed % 7), Grace: int(seed % 3 * 100)}, begin(t, bounded(300))
		if !scale.Fits(source.Definition()) {
			continue
		}
		last := h.define(string(scale.Definition(source.Definition())))
		frozen := seed%5 == 0
		if frozen {
			last = h.change(`{"options":{"freeze":1000}}`)
		}
		for range 8 {
			before := h.last.State
			p := h.change(string(scale.Change(source.Change())))
			r := h.planner.newRound(before, h.last.State)
			var fault string
			if !frozen { // the audits know no holds
				fault = auditExplanations(p.InModes(h.last.State.Document.Model()), p)
			}
			if !frozen && seed%2 == 1 { // nor moves by mode
				fault = cmp.Or(fault, audit(r, last, p))
			}
			if fault != "" {
				t.Fatalf("seed %d: %s\n%s\n%s", seed, fault, encode(t, h.last.State.Document), encode(t, p))
			}
			if r.problem.Grain() == 1 { // as after an overrun, which ends a period after now
				break
			}
			last, coarse = p, coarse+1
		}
	}
	if coarse < 80 {
		t.Errorf("only %d plans were searched in long ticks", coarse)
	}
}

func TestAPlanInLongTicksIsExplainedToThePeriod(t *testing.T) {
	h := begin(t, bounded(300))
	expect(t, h.define(`{"now":7,"tasks":{"a":{"duration":480,"deadline":700},"b":{"duration":1440,"due":1400}}}`),
		`{"objectives":{"makespan":1447,"tardiness":47},"tasks":{"a":{"start":7,"slack":213,"float":213},"b":{"slack":0,"float":-47}}}`)
	expect(t, h.change(`{"now":100,"tasks":{"a":{"actual_start":7},"b":{"actual_start":7}}}`), `{"moved":{},"tasks":{"a":{"finish":487,"slack":213}}}`)
}
