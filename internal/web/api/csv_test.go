package api

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
)

func TestTheCSVHasARowForEachTaskByStart(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	s.Apply("hut", event.ProjectChanged, longerDig)
	got := s.get("/api/v1/projects/hut/plan.csv", http.StatusOK)
	want := []string{
		"dig,Dig,planned,0,5,2027-03-01,2027-03-05,,0,true,now,,,",
		"roof,,planned,5,9,2027-03-08,2027-03-11,3,0,true,link,dig,3,",
		"lift,,blocked,,,,,,,,,,,\"needs 3 of",
	}
	lines := strings.Split(got.body, "\r\n")
	for i, start := range want {
		if !strings.HasPrefix(lines[i+1], start) {
			t.Errorf("row %d is %q, want %q", i+1, lines[i+1], start)
		}
	}
	if disposition := got.header.Get("Content-Disposition"); disposition != "attachment; filename=hut.csv" {
		t.Error(disposition)
	}
}

func TestTextThatCouldOpenAFormulaIsMarkedAsText(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-1": "'-1", "@SUM(A1)": "'@SUM(A1)", "＝1": "'＝1",
		"  =1": "'  =1", "\u00a0\u200b=1": "'\u00a0\u200b=1", `"=1`: `'"=1`,
		"\t=1": "\t'=1", "\r=1": "\r'=1", "a\n=1": "a\n'=1", "a;=1;+2": "a;'=1;'+2",
		"Level 1 - walls, east": "Level 1 - walls, east", "a=b": "a=b", "": "",
	} {
		if got := inert(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}

func TestNoCellOpensAFormulaWhateverTheSeparator(t *testing.T) {
	s := newSite(t, "")
	name, _ := json.Marshal("=1+1,=2;=3\t=4\n=5\";=6")
	s.define("p", fmt.Sprintf(`{"resources":{"@r;=1":{"capacity":1}},"tasks":{
		"=a":{"name":%s,"duration":1},"+b":{"duration":1,"after":["=a"]},"-c":{"duration":1,"demand":{"@r;=1":2}}}}`, name))
	body := s.get("/api/v1/projects/p/plan.csv", http.StatusOK).body
	for _, separator := range ",;\t" {
		sheet := csv.NewReader(strings.NewReader(body))
		sheet.Comma, sheet.LazyQuotes, sheet.FieldsPerRecord = separator, true, -1
		rows, err := sheet.ReadAll()
		if err != nil || len(rows) < 4 {
			t.Fatalf("%d rows and %v", len(rows), err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
					t.Errorf("split at %q, a cell is %q", separator, cell)
				}
			}
		}
	}
}

func TestTheCSVFollowsTheOutlineAndGivesInstants(t *testing.T) {
	s := newSite(t, "")
	s.define("p", `{"calendar":{"start":"2027-03-01","hours":["08:00-16:00"]},"now":"2027-03-02","summaries":{"=s":{"order":1,"due":"2027-03-02T09:00"},"empty":{}},
		"tasks":{"a":{"duration":1,"parent":"=s","actual_start":"2027-03-01","remaining":"2h","paused":true},"b":{"duration":0,"order":2}}}`)
	want := []string{
		"'=s,,summary,480,2040,2027-03-01,2027-03-02,60,,,,,,,2027-03-01T08:00,2027-03-02T10:00,,,,,,,,",
		"a,,paused,480,2040,2027-03-01,2027-03-02,,0,true,now,,,,2027-03-01T08:00,2027-03-02T10:00,1920,2027-03-02T08:00,'=s,,,,,-60",
		"b,,planned,1440,1440,2027-03-02,2027-03-02,,600,false,now,,,,2027-03-02T00:00,2027-03-02T00:00,,,,,,,,", "",
	}
	if got := strings.Split(s.get("/api/v1/projects/p/plan.csv", http.StatusOK).body, "\r\n")[1:]; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTheCSVGivesEachTasksSubprojectModeAndSpending(t *testing.T) {
	s := newSite(t, "")
	s.define("p", `{"budgets":{"=cash":{"total":0}},"subprojects":{"north":{"tasks":{
		"weld":{"modes":{"-own":{"duration":9},"hired":{"duration":1,"spends":{"=cash":1.5}}}}}}}}`)
	s.Apply("p", event.ProjectChanged, `{"budgets":{"=cash":{"total":2}}}`)
	row := strings.Split(s.get("/api/v1/projects/p/plan.csv", http.StatusOK).body, "\r\n")[2]
	if !strings.HasPrefix(row, "north/weld,,planned,0,1,") || !strings.Contains(row, ",north,north,hired,'-own,'=cash 1.5") {
		t.Error(row)
	}
}
