package project

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestCalendarAgreesWithCountingDayByDay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		start := day(random.IntN(40_000) - 20_000)
		spec := calendarSpec{start: moment{kind: asDate, value: int32(start)}, workdays: weekdays(1 + random.IntN(127))}
		for date := start - 5; date < start+60; date++ {
			if random.IntN(3) == 0 {
				spec.holidays = append(spec.holidays, date)
			}
		}
		calendar, worked := newCalendar(&spec), 0
		for date := start - 10; date < start+90; date++ {
			if got, err := calendar.Period(date.String()); err != nil || got != worked {
				t.Fatalf("%+v: %s starts at %d (%v), want %d", spec, date, got, err, worked)
			}
			if date >= start && spec.workdays.has(date.time().Weekday()) && !slices.Contains(spec.holidays, date) {
				if got := calendar.Date(worked); got != date.String() {
					t.Fatalf("%+v: period %d is %s, want %s", spec, worked, got, date)
				}
				worked++
			}
			if got := calendar.period(date, endOfDay); got != worked {
				t.Fatalf("%+v: %s ends at %d, want %d", spec, date, got, worked)
			}
		}
	}
}

func TestTheFarthestPeriodHasADate(t *testing.T) {
	calendar := mustParse(t, `{"calendar":{"start":"2027-03-01"},"tasks":{}}`).Model().Calendar
	want := time.Date(2027, 3, 1+MaxHorizon/5*7, 0, 0, 0, 0, time.UTC)
	if got := calendar.Time(MaxHorizon); !got.Equal(want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAMilestoneEndsItsDayOnlyWhileItHasLinks(t *testing.T) {
	linked := mustParse(t, `{"calendar":{"start":"2027-03-01"},"tasks":{"work":{"duration":5},
		"m":{"duration":0,"after":["work"],"release":"2027-03-05","pinned":"2027-03-05","actual_start":"2027-03-05","actual_finish":"2027-03-05","due":"2027-03-05"}}}`)
	for want, document := range map[int]*Document{5: linked, 4: mustPatch(t, linked, `{"tasks":{"work":null}}`)} {
		m := document.Model().Tasks[0]
		if got := [...]int{m.Release, m.Pinned, m.ActualStart, m.ActualFinish, m.Due}; got != [...]int{want, want, want, want, 5} {
			t.Errorf("got %v, want %d and a due of 5", got, want)
		}
		if first, last := document.Model().Dates(0, want, want); first != "2027-03-05" || last != first {
			t.Errorf("period %d is dated %s to %s", want, first, last)
		}
	}
	if first, last := linked.Model().Dates(1, 3, 6); first != "2027-03-04" || last != "2027-03-08" {
		t.Errorf("work is dated %s to %s", first, last)
	}
}

func TestADateKeepsItsDayWhenTheCalendarChanges(t *testing.T) {
	model := mustPatch(t, mustParse(t, shed), `{"calendar":{"holidays":["2027-03-02","2027-03-04"]}}`).Model()
	roof, _ := model.TaskIndex("roof")
	if due, window := model.Tasks[roof].Due, model.Resources[0].Windows[0]; due != 8 || window.From != 3 {
		t.Errorf("due is %d and the window starts at %d, want 8 and 3", due, window.From)
	}
}

func TestNowIsNeverBehindTheActuals(t *testing.T) {
	for patch, want := range map[string]int{
		`{"now":9}`: 9,
		`{"now":null,"tasks":{"base":{"actual_start":null,"actual_finish":0}}}`: 0,
		`{"tasks":{"roof":{"actual_start":6}}}`:                                 6,
		`{"tasks":{"roof":{"actual_finish":6}}}`:                                5,
	} {
		if got := mustPatch(t, mustParse(t, shed), patch).Model().Now; got != want {
			t.Errorf("%s: now is %d, want %d", patch, got, want)
		}
	}
}
