package plan

import "testing"

func TestTheLastDayMayLieBeyondTheYear9999(t *testing.T) {
	p := Plan{Tasks: map[string]Task{"a": {FinishDate: "9999-12-31"}, "b": {FinishDate: "10000-01-03"}, "c": {FinishDate: "10000-01-02"}}}
	if got := p.LastDay(); got != "10000-01-03" {
		t.Errorf("the last day is %s", got)
	}
}
