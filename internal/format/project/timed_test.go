package project

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"evenkeel/internal/testkit/projecttest"
)

const office = `{"calendar":{"start":"2027-03-01","hours":["08:00-12:00","13:00-17:00"]},"calendars":{"long":{"hours":["06:00-18:00"]}},
	"resources":{"r":{"capacity":1}},"summaries":{"s":{}},"tasks":{"a":{"duration":1,"parent":"s"},"b":{"duration":1}}}`

func TestAmountsOfTimeCountInTheTasksOwnDays(t *testing.T) {
	for fields, minutes := range map[string]int{
		`"duration":"90m"`: 90, `"duration":"4H"`: 240, `"duration":"1.5d"`: 720, `"duration":"PT4H30M"`: 270, `"duration":"1d 2h"`: 600,
		`"duration":0.25`: 120, `"duration":"0.5m"`: 1, `"duration":1,"calendar":"long"`: 720, `"duration":1,"calendar":"always"`: 1440,
	} {
		if got := mustPatch(t, mustParse(t, office), `{"tasks":{"a":{`+fields+`}}}`).Model().Tasks[0].Duration; got != minutes {
			t.Errorf("%s is %d minutes, want %d", fields, got, minutes)
		}
	}
}

func TestAZoneConvertsOffsetsAndStampsThemAcrossTheChangeOfClocks(t *testing.T) {
	for stated, want := range map[string]string{
		"2027-03-26T08:00:59Z": "2027-03-26T08:00+00:00", "2027-03-29T08:00Z": "2027-03-29T09:00+01:00",
		"2027-03-29T08:00": "2027-03-29T08:00+01:00", "2027-03-29T23:30-02:00": "2027-03-30T02:30+01:00",
	} {
		m := mustPatch(t, mustParse(t, office), `{"calendar":{"zone":"Europe/Lisbon"},"now":"`+stated+`"}`).Model()
		if got := m.Stamp(m.Now); got != want {
			t.Errorf("%s is %s, want %s", stated, got, want)
		}
	}
}

func TestFaultsOfHoursAndOutlinesNameTheirFieldAndCause(t *testing.T) {
	var deep strings.Builder
	for i := range MaxDepth + 1 {
		fmt.Fprintf(&deep, `"d%d":{"parent":"d%d"},`, i, i+1)
	}
	for _, c := range []struct {
		patch        string
		code         Code
		field, cause string
	}{
		{`{"now":3}`, Invalid, "now", "bare number"},
		{`{"now":"2027-03-02T08:00Z"}`, Invalid, "now", "calendar.zone"},
		{`{"calendar":{"zone":"Local"}}`, Invalid, "calendar.zone", "IANA"},
		{`{"calendar":{"hours":["8-12"]}}`, Invalid, "calendar.hours[0]", "08:00-12:00"},
		{`{"calendar":{"hours":[]}}`, Invalid, "calendar.hours", "no day"},
		{`{"calendar":{"hours":null}}`, Invalid, "calendars", "calendar.hours"},
		{`{"calendar":{"exceptions":[{"from":"2027-03-02"}]}}`, Invalid, "calendar.exceptions[0].hours", "day off"},
		{`{"calendars":{"always":{}}}`, Invalid, "calendars.always", "built in"},
		{`{"resources":{"r":{"calendar":"lnog"}}}`, UnknownReference, "resources.r.calendar", "lnog"},
		{`{"tasks":{"a":{"duration":"2w"}}}`, Invalid, "tasks.a.duration", "amount of time"},
		{`{"tasks":{"a":{"duration":"1,5h"}}}`, Invalid, "tasks.a.duration", "ambiguous"},
		{`{"tasks":{"a":{"actual_start":"2027-03-01","paused":true}}}`, Invalid, "tasks.a.paused", "remaining"},
		{`{"tasks":{"a":{"parent":"b"}}}`, UnknownReference, "tasks.a.parent", "not a summary"},
		{`{"summaries":{"s":null}}`, UnknownReference, "tasks.a.parent", "no summary"},
		{`{"summaries":{"a":{}}}`, Invalid, "summaries.a", "a task has this id"},
		{`{"summaries":{"s":{"duration":1}}}`, Invalid, "summaries.s.duration", ""},
		{`{"summaries":{"s":{"after":[{"task":"b","type":"FF"}]}}}`, Invalid, "summaries.s.after[0]", "FS or SS"},
		{`{"summaries":{"s":{"parent":"t"},"t":{"parent":"s"}}}`, Cycle, "summaries.s.parent", "s → t"},
		{`{"tasks":{"a":{"after":["s"]}}}`, Cycle, "tasks.a.after", "s"},
		{`{"tasks":{"a":{"release":"2128-01-01"}}}`, TooLarge, "tasks.a.release", "100 years"},
		{`{"summaries":{` + deep.String() + fmt.Sprintf(`"d%d":{}}}`, MaxDepth+1), TooLarge, "summaries.d0.parent", "100 summaries deep"},
		{`{"calendars":{` + listOf(MaxCalendars, `"#":{}`) + `}}`, TooLarge, "calendars", "more than 5000"},
		{`{"summaries":{` + listOf(MaxSummaries, `"#":{}`) + `}}`, TooLarge, "summaries", "more than 25000"},
		{`{"calendar":{"exceptions":[` + listOf(MaxExceptions+1, `{"from":"2027-03-02","hours":[]}`) + `]}}`, TooLarge, "calendar.exceptions", "more than 20000"},
		{`{"resources":{"r":{"leave":[` + listOf(MaxWindows+1, `{"from":"2027-03-02","to":"2027-03-02"}`) + `]}}}`, TooLarge, "resources.r.leave", "more than 100000"},
	} {
		_, err := mustParse(t, office).Patch([]byte(c.patch))
		if err == nil || AsFault(err).Code != c.code || !strings.HasPrefix(err.Error(), c.field) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%.80s: got %v, want %s at %s: %s", c.patch, err, c.code, c.field, c.cause)
		}
	}
}

func TestWhatNeedsHoursSaysSoInAProjectWithout(t *testing.T) {
	days := mustParse(t, `{"calendar":{"start":"2027-03-01"},"resources":{"r":{"capacity":1}},"tasks":{"a":{"duration":1},"b":{"duration":1}}}`)
	for _, patch := range []string{
		`{"fixed_now":true}`, `{"calendars":{"c":{}}}`, `{"calendar":{"zone":"UTC"}}`, `{"calendar":{"exceptions":[]}}`, `{"resources":{"r":{"calendar":"always"}}}`,
		`{"tasks":{"a":{"duration":"4h"}}}`, `{"tasks":{"a":{"duration":0.5}}}`, `{"tasks":{"a":{"at_work_start":true}}}`,
		`{"tasks":{"a":{"after":[{"task":"b","calendar":"always"}]}}}`,
	} {
		if _, err := days.Patch([]byte(patch)); err == nil || !strings.Contains(err.Error(), "calendar.hours") {
			t.Errorf("%s: %v", patch, err)
		}
	}
}

func TestARealProjectIsStoredAndOpenedUnchanged(t *testing.T) {
	for seed := range uint64(100) {
		source := projecttest.NewReal(seed, 8)
		document := mustParse(t, string(source.Definition()))
		for range 4 {
			document = mustPatch(t, document, string(source.Change()))
		}
		var opened Document
		if err := opened.UnmarshalJSON(document.encode()); err != nil || !reflect.DeepEqual(opened.Model(), document.Model()) || canonical(&opened) != canonical(document) {
			t.Fatalf("seed %d: %v\n%s", seed, err, canonical(document))
		}
	}
}
