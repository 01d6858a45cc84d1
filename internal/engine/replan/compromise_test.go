package replan

import "testing"

// painters can finish on time only side by side, which is the least even way.
const painters = `{"resources":{"masons":{"capacity":1},"painters":{"capacity":3}},"options":{"stretch":0.5},"tasks":{
	"shell":{"duration":20,"demand":{"masons":1}},
	"a":{"duration":2,"demand":{"painters":1},"after":["shell"]},"b":{"duration":2,"demand":{"painters":1},"after":["shell"]},
	"c":{"duration":2,"demand":{"painters":1},"after":["shell"]},"keys":{"duration":0,"after":["a","b","c"],"due":22,"weight":100}}}`

func TestTheCompromiseDoesNotBuyEvennessWithLateness(t *testing.T) {
	h := begin(t, bounded(5000))
	expect(t, h.define(painters), `{"objectives":{"makespan":22,"tardiness":0},"options":{"lateness":0.1},
		"front":{"plans":[{"eligible":true},{"eligible":false},{"eligible":false}]}}`)
	expect(t, h.change(`{"options":{"lateness":"any","stability":0}}`), `{"objectives":{"makespan":24,"tardiness":200},"options":{"lateness":"any"}}`)
	// Stability does not keep a plan that has become too late.
	expect(t, h.change(`{"options":{"lateness":null,"stability":100}}`), `{"objectives":{"makespan":22,"tardiness":0}}`)
}

func TestLatenessThatIsPastAllowsNoMore(t *testing.T) {
	h := begin(t, bounded(5000))
	h.define(painters)
	expect(t, h.change(`{"options":{"stability":0},"tasks":{"permit":{"duration":1,"actual_finish":1,"due":0,"weight":9000}}}`),
		`{"objectives":{"makespan":22,"tardiness":9000}}`)
}
