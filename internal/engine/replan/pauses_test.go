package replan

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// 1 March 2027 is a Monday.
const hours = `"calendar":{"start":"2027-03-01","hours":["08:00-12:00","13:00-17:00"]}`

func TestWorkPauses(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{
		"for leave inside a task, and before it": {{
			`{"resources":{"ann":{"capacity":1,"leave":[{"from":7,"to":9}]}},"tasks":{"a":{"duration":15,"demand":{"ann":1}}}}`,
			`{"tasks":{"a":{"start":0,"finish":17}}}`,
		}, {
			`{"resources":{"ann":{"leave":[{"from":0,"to":3}]}}}`,
			`{"tasks":{"a":{"start":3,"finish":18,"waits_for":{"kind":"leave","resource":"ann"}}}}`,
		}},
		"for an urgent job": {{
			`{"now":2,"resources":{"lathe":{"capacity":1}},"tasks":{"long":{"duration":10,"demand":{"lathe":1},"actual_start":0,"remaining":6}}}`,
			`{"tasks":{"long":{"status":"running","finish":8}}}`,
		}, {
			`{"tasks":{"long":{"paused":true},"urgent":{"duration":2,"demand":{"lathe":1},"deadline":4}}}`,
			`{"tasks":{"urgent":{"start":2},"long":{"status":"paused","start":0,"resume":4,"finish":10}},"violations":[]}`,
		}},
		"on Fridays off": {{
			`{` + hours + `,"calendars":{"four":{"workdays":["mon","tue","wed","thu"]}},"resources":{"ann":{"capacity":1,"calendar":"four"}},
				"tasks":{"draw":{"duration":10,"demand":{"ann":1}}}}`,
			`{"unit":"minute","tasks":{"draw":{"start_at":"2027-03-01T08:00","finish_at":"2027-03-16T17:00","finish_date":"2027-03-16"}}}`,
		}},
	})
}

func TestHoursAreUsedAsAPlannerWould(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{
		"three short jobs take one day": {{
			`{` + hours + `,"tasks":{"a":{"duration":"3h"},"b":{"duration":"2h","after":["a"]},"c":{"duration":"90m","after":["b"]}}}`,
			`{"tasks":{"b":{"start_at":"2027-03-01T11:00","finish_at":"2027-03-01T14:00"},"c":{"finish_at":"2027-03-01T15:30"}}}`,
		}},
		"concrete cures over a weekend": {{
			`{` + hours + `,"tasks":{"pour":{"duration":5},"strip":{"duration":"1h","after":[{"task":"pour","lag":"2d","calendar":"always"}]}}}`,
			`{"tasks":{"strip":{"start_at":"2027-03-08T08:00"}}}`,
		}},
		"a delivery comes as late as possible": {{
			`{` + hours + `,"tasks":{"frame":{"duration":5},"glass":{"duration":"2h","as_late_as_possible":true},"glaze":{"duration":1,"after":["frame","glass"]}}}`,
			`{"tasks":{"glass":{"start_at":"2027-03-05T15:00","waits_for":{"kind":"as_late_as_possible"}},"glaze":{"finish_at":"2027-03-08T17:00"}}}`,
		}},
		"crews that never meet block their task": {{
			`{` + hours + `,"calendars":{"nights":{"hours":["22:00-06:00"]}},"resources":{"owl":{"capacity":1,"calendar":"nights"}},
				"tasks":{"a":{"duration":1,"calendar":"project","demand":{"owl":1}},"b":{"duration":1,"demand":{"owl":1}}}}`,
			`{"tasks":{"a":null,"b":{"start_at":"2027-03-01T22:00","finish_at":"2027-03-02T06:00"}}}`,
		}},
	})
}

func TestASummaryBindsAndSpansItsTasks(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{"phases": {{
		`{"summaries":{"shell":{"deadline":4},"fit":{"after":["shell"]},"empty":{}},
			"tasks":{"walls":{"duration":5,"parent":"shell"},"roof":{"duration":2,"parent":"shell"},"paint":{"duration":2,"parent":"fit"}}}`,
		`{"summaries":{"shell":{"start":0,"finish":5},"fit":{"start":5,"finish":7},"empty":null},"violations":[{"kind":"deadline","task":"shell","by":1}]}`,
	}, {
		`{"summaries":{"shell":null},"tasks":{"walls":{"parent":null},"roof":{"parent":null}}}`,
		`{"objectives":{"makespan":5},"violations":[]}`,
	}}})
}

// The crew works one day a week, which the lower bound does not know: every date lies far past it.
func TestAFewSchedulesMeetTheDatesOfSummaries(t *testing.T) {
	const phases, each = 8, 10
	for _, field := range []string{"due", "deadline"} {
		var summaries, tasks []string
		for phase := range phases {
			end := time.Date(2027, time.March, 1+7*each*(phases-phase)+7, 0, 0, 0, 0, time.UTC)
			summaries = append(summaries, fmt.Sprintf(`"s%d":{%q:%q}`, phase, field, end.Format(time.DateOnly)))
			for i := range each {
				tasks = append(tasks, fmt.Sprintf(`"t%d-%d":{"duration":1,"demand":{"crew":1},"parent":"s%d"}`, i, phase, phase))
			}
		}
		p := begin(t, bounded(30)).define(`{` + hours + `,"calendars":{"mondays":{"workdays":["mon"]}},"resources":{"crew":{"capacity":1,"calendar":"mondays"}},
			"summaries":{` + strings.Join(summaries, ",") + `},"tasks":{"office":{"duration":1},` + strings.Join(tasks, ",") + `}}`)
		if p.Objectives.Tardiness != "0" || len(p.Violations) > 0 {
			t.Errorf("%s: tardiness %s, violations %v", field, p.Objectives.Tardiness, p.Violations)
		}
	}
}
