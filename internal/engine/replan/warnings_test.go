package replan

import (
	"fmt"
	"strings"
	"testing"

	"evenkeel/internal/format/project"
)

func TestNowGoingBackIsJudgedByTheDate(t *testing.T) {
	h := begin(t, shortest())
	expect(t, h.define(`{"calendar":{"start":"2027-03-01"},"now":"2027-03-10","tasks":{"a":{"duration":2}}}`), `{"now":7,"warnings":null}`)
	expect(t, h.change(`{"calendar":{"start":"2027-03-08"}}`), `{"now":2,"warnings":null}`)
	expect(t, h.change(`{"now":"2027-03-09"}`), `{"warnings":[{"code":"now_went_back","field":"now"}]}`)
	expect(t, h.change(`{"name":"n"}`), `{"warnings":null}`)
}

func TestNumbersFarBeyondTheStartAreWarnedOfUnderACalendar(t *testing.T) {
	h := begin(t, shortest())
	expect(t, h.define(`{"resources":{"r":{"capacity":1,"windows":[{"from":0,"to":20900,"capacity":2}]}},"tasks":{"a":{"duration":2,"due":20880}}}`), `{"warnings":null}`)
	expect(t, h.change(`{"calendar":{"start":"2027-03-01"}}`),
		`{"warnings":[{"code":"far_time","field":"tasks.a.due"},{"code":"far_time","field":"resources.r.windows[0].to"}]}`)
	expect(t, h.change(`{"resources":null,"tasks":{"a":{"due":"9999-12-31","deadline":5000}}}`), `{"warnings":null}`)
}

func TestAMistakeOnEveryTaskGivesFewWarnings(t *testing.T) {
	var tasks []string
	for i := range 25 {
		tasks = append(tasks, fmt.Sprintf(`"t%02d":{"duration":1,"weight":2}`, i))
	}
	warnings := begin(t, shortest()).define(`{"tasks":{"ok":{"duration":1,"weight":2,"due":3},` + strings.Join(tasks, ",") + `}}`).Warnings
	if len(warnings) != 10 || warnings[0].Code != project.IdleWeight || warnings[0].Field != "tasks.t00.weight" || !strings.Contains(warnings[9].Message, "15 more") {
		t.Errorf("got %+v", warnings)
	}
}

func TestOnlyWindowsThatLeaveWouldGetRoundAreWarnedOf(t *testing.T) {
	const warned = `[{"code":"waits_out_windows","field":"tasks.a.demand"}]`
	for name, c := range map[string]struct{ closed, others, want string }{
		"a gap too short":                    {"2-7", "", warned},
		"a wait no longer than the task":     {"2-4", "", "null"},
		"closed from the start":              {"0-50", "", "null"},
		"closed after the task":              {"9-50", "", "null"},
		"pushed into it by another task":     {"12-30", `"b":{"duration":10,"demand":{"r":1},"deadline":10},`, warned},
		"waiting for another task alone":     {"40-50", `"b":{"duration":20,"demand":{"r":1},"deadline":20},`, "null"},
		"the gap is filled by a shorter one": {"2-7", `"b":{"duration":2,"demand":{"r":1}},`, warned},
	} {
		t.Run(name, func(t *testing.T) {
			from, to, _ := strings.Cut(c.closed, "-")
			expect(t, begin(t, shortest()).define(`{"resources":{"r":{"capacity":1,"windows":[{"from":`+from+`,"to":`+to+`,"capacity":0}]}},
				"tasks":{`+c.others+`"a":{"duration":4,"demand":{"r":1}}}}`), `{"warnings":`+c.want+`}`)
		})
	}
}

func TestEmptyDatesAreAbsent(t *testing.T) {
	for _, empty := range []string{"", " ", "00000000", "0000-00-00", "0000-00-00 00:00:00", "0001-01-01", "0001-01-01T00:00:00Z"} {
		h := begin(t, shortest())
		h.define(`{"calendar":{"start":"2027-03-01"},"now":1,"tasks":{"a":{"duration":2,"deadline":1,"due":1,"pinned":4}}}`)
		h.change(strings.ReplaceAll(`{"now":"X","tasks":{"a":{"release":"X","due":"X","deadline":"X","pinned":"X","actual_start":"X","actual_finish":"X"}}}`, "X", empty))
		if got := string(encode(t, h.last.State.Document)); got != `{"calendar":{"start":"2027-03-01"},"tasks":{"a":{"duration":2}}}` {
			t.Errorf("%q leaves %s", empty, got)
		}
	}
}

// The first release read these as period 0, and stored documents have them.
func TestAWindowFromTheEarliestDateKeepsItsMeaning(t *testing.T) {
	for _, from := range []string{"0001-01-01", "00000000"} {
		expect(t, begin(t, shortest()).define(`{"calendar":{"start":"2027-03-01"},"tasks":{"a":{"duration":1,"demand":{"r":1}}},
			"resources":{"r":{"capacity":1,"windows":[{"from":"`+from+`","to":"2027-03-02","capacity":0}]}}}`), `{"tasks":{"a":{"start":2}}}`)
	}
}
