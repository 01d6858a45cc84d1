package projectfile_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/projectfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	studio = string(must(os.ReadFile("testdata/studio.xml")))
	sheds  = string(must(os.ReadFile("testdata/sheds.xer")))
)

func open(text string, options draft.Options) (draft.Imported, error) {
	return projectfile.Open("file", strings.NewReader(text), options)
}

func canonical(imported draft.Imported) string { return string(must(imported.Document.MarshalJSON())) }

func level(t testing.TB, document *project.Document, schedules int64) *plan.Plan {
	return must(replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: &schedules}}.Solve(t.Context(), document)).Plan
}

func earliest(t testing.TB, text string, options draft.Options) *plan.Plan {
	return level(t, must(must(open(text, options)).Document.WithoutCapacities()), 1)
}

// dates are in March 2027, which begins on a Monday.
func dates(p *plan.Plan) map[string]string {
	found := map[string]string{}
	for id, task := range p.Tasks {
		found[id] = strings.ReplaceAll(task.StartAt+" "+task.FinishAt, "2027-03-", "")
	}
	return found
}

func TestMSProjectsRulesGiveTheDates(t *testing.T) {
	want := map[string]string{
		"2":  "01T08:00 08T17:00", // around an inherited holiday and Ann's Friday
		"3":  "01T08:00 04T13:30", // what remains, from where it resumes
		"5":  "08T22:00 09T09:00", // after a summary, in a work week of its own calendar
		"6":  "09T10:00 13T10:00", // an elapsed lag and duration
		"7":  "04T08:00 04T17:00", // half of its predecessor after that one's start
		"8":  "08T16:00 09T09:00", // must finish on, against its link
		"9":  "12T08:00 12T17:00", // finish no earlier than
		"11": "13T18:00 13T23:00", // manual, on a Saturday night
	}
	if diff := cmp.Diff(want, dates(earliest(t, studio, draft.Options{}))); diff != "" {
		t.Error(diff)
	}
	m := must(open(studio, draft.Options{})).Document.Model()
	if task := m.Tasks[1]; m.Name != "Café & studio" || task.Name != "Draw <plans> & more" || m.Stamp(task.Due) != "2027-03-05T17:00" || m.Node(task.Parent).Name != "Design" {
		t.Errorf("%q has %+v", m.Name, task)
	}
}

func TestP6sRulesGiveTheDates(t *testing.T) {
	want := map[string]string{
		"EAST/A1": "01T08:00 04T10:30", // what remains, from the data date
		"EAST/A2": "02T08:00 04T14:30", // out of sequence, under retained logic
		"EAST/A3": "08T20:00 09T22:00", // on its resource's calendar, after a lag round the clock
		"EAST/A4": "09T08:00 16T16:00", // level of effort, from A3's start up to its successor
		"EAST/A5": "01T08:00 04T14:30", // the span of its node
		"WEST/A1": "10T08:00 10T08:00", // a start milestone, after another project's activity
		"WEST/A2": "17T08:00 17T16:00", // finish on or after
		"WEST/A3": "09T10:00 09T12:00", // mandatory, against its link
	}
	if diff := cmp.Diff(want, dates(earliest(t, sheds, draft.Options{}))); diff != "" {
		t.Error(diff)
	}
}

func TestSettingsAndOptionsChangeTheDates(t *testing.T) {
	for _, c := range []struct {
		file, old, changed string
		options            draft.Options
		task, want         string
	}{
		{sheds, "1\tY\tN\t", "1\tN\tY\t", draft.Options{}, "EAST/A2", "02T08:00 03T12:00"},
		{sheds, "rcal_24Hour", "rcal_Predecessor", draft.Options{}, "EAST/A3", "18T20:00 19T22:00"},
		{sheds, "CS_MANDSTART", "CS_MSO", draft.Options{}, "WEST/A3", "18T08:00 18T10:00"},
		{sheds, "", "", draft.Options{Project: "WEST"}, "A1", "08T08:00 08T08:00"},
		{sheds, "", "", draft.Options{Now: "2027-03-08"}, "EAST/A1", "01T08:00 09T10:30"},
		{studio, "", "", draft.Options{Now: "2027-03-04T13:00"}, "3", "01T08:00 05T08:30"},
		{studio, "<Title>", "<HonorConstraints>0</HonorConstraints><Title>", draft.Options{}, "8", "15T08:00 15T10:00"},
		{studio, "<Duration>PT5H0M0S</Duration>", "", draft.Options{}, "11", "13T18:00 13T23:00"},
		{studio, "<StartDate>2027-03-01", "<StartDate>2027-03-08", draft.Options{}, "3", "01T08:00 04T13:30"},
		{studio, "<Deadline>", "<Type>1</Type><Deadline>", draft.Options{}, "2", "01T08:00 05T17:00"},
		{studio, "<ConstraintDate>2027-03-12", "<Start>2027-02-26T08:00:00</Start><ConstraintDate>2027-02-26", draft.Options{}, "9", "2027-02-26T08:00 2027-02-26T17:00"},
		{studio, "<Name>Party</Name><Manual>1</Manual><OutlineLevel>1</OutlineLevel><Start>2027-03-13", "<Manual>1</Manual><Start>2027-02-27", draft.Options{}, "2", "01T08:00 08T17:00"},
	} {
		if got := dates(earliest(t, strings.Replace(c.file, c.old, c.changed, 1), c.options))[c.task]; got != c.want {
			t.Errorf("with %q and %+v, %s is at %s, want %s", c.changed, c.options, c.task, got, c.want)
		}
	}
}

func TestUntidyResourcesAreMendedAndNoted(t *testing.T) {
	imported := must(open(studio, draft.Options{}))
	for _, want := range []string{
		`"1":{"name":"Ann","capacity":1.5,`, `"capacity":2,"windows":[{"from":"2027-03-01T00:00","to":"2027-03-08T00:00","capacity":0.5}]`, `"demand":{"3":0.75}`,
	} {
		if !strings.Contains(canonical(imported), want) {
			t.Errorf("no %s in %s", want, canonical(imported))
		}
	}
	for _, want := range []string{`inactive.*"10"`, `percent.*"7"`, `materials.*"Concrete"`, `spread.*"7"`, `raised.*"Ann"`} {
		if !slices.ContainsFunc(imported.Notes, func(w project.Warning) bool {
			return w.Code == project.Import && regexp.MustCompile(want).MatchString(w.Message)
		}) {
			t.Errorf("no note matches %s: %v", want, imported.Notes)
		}
	}
	if p := level(t, imported.Document, 50); len(p.Blocked) > 0 || len(imported.Notes) != 5 {
		t.Errorf("blocked: %v; notes: %v", p.Blocked, imported.Notes)
	}
}

func TestResourcesThatNeverMeetWorkInTurns(t *testing.T) {
	apart := strings.NewReplacer("%R\t2\t1\tsand\tSand\tRT_Mat", "%R\t2\t1\tlark\tDay crew\tRT_Labor", "%R\t1\t2\t40\t4", "%R\t3\t2\t6\t1").Replace(sheds)
	if got := dates(earliest(t, apart, draft.Options{}))["EAST/A3"]; got != "08T08:00 08T14:00" {
		t.Errorf("it is at %s", got)
	}
}

func TestRecurringExceptionsFallOnTheirDays(t *testing.T) {
	for rule, want := range map[string]string{
		"<Type>7</Type><Period>45</Period>": "03-01 04-15",
		"<Type>7</Type><Period>1</Period><EnteredByOccurrences>1</EnteredByOccurrences><Occurrences>2</Occurrences>": "03-01 03-02",
		"<Type>6</Type><Period>5</Period><DaysOfWeek>36</DaysOfWeek>":                                                "03-02 03-05 04-06 04-09 05-11 05-14",
		"<Type>4</Type><Period>1</Period><MonthDay>31</MonthDay>":                                                    "03-31 04-30",
		"<Type>5</Type><Period>2</Period><MonthItem>5</MonthItem><MonthPosition>1</MonthPosition>":                   "03-09 05-11",
		"<Type>5</Type><Period>1</Period><MonthItem>8</MonthItem><MonthPosition>4</MonthPosition>":                   "03-26 04-30 05-28",
		"<Type>3</Type><Month>4</Month><MonthItem>1</MonthItem><MonthPosition>0</MonthPosition>":                     "05-03",
		"<Type>2</Type><Month>3</Month><MonthDay>7</MonthDay>":                                                       "04-07",
	} {
		file := strings.NewReplacer("<FromDate>2027-03-03", "<FromDate>2027-03-01", "<ToDate>2027-03-03", "<ToDate>2027-05-29", "<Type>1</Type><DayWorking>", rule+"<DayWorking>").Replace(studio)
		calendar := must(open(file, draft.Options{})).Document.Model().Calendar
		var off []string
		for day := range 120 {
			if day%7 < 5 && calendar.Working.Count(day*1440, (day+1)*1440) == 0 {
				off = append(off, calendar.Date(day * 1440)[5:])
			}
		}
		if got := strings.Join(off, " "); got != want {
			t.Errorf("%s gives %s, want %s", rule, got, want)
		}
	}
}

func TestHoweverAFileIsSavedItIsTheSameProject(t *testing.T) {
	in := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String(text)) }
	}
	for name, save := range map[string]func(string) string{
		"a mark": in(unicode.UTF8BOM), "UTF-16": in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "Windows-1252": in(charmap.Windows1252),
		"CRLF": strings.NewReplacer("\n", "\r\n").Replace, "CR": strings.NewReplacer("\n", "\r").Replace, "blank lines": strings.NewReplacer("\n", "\n\n").Replace,
		"commas":   strings.NewReplacer("0.5", "0,5", "1.5", "1,5").Replace,
		"prefixes": strings.NewReplacer("<Task>", `<p:Task note="a > b">`, "</Task>", "</p:Task >").Replace,
	} {
		for _, file := range []string{studio, sheds} {
			saved, err := projectfile.Open("FILE.XER", iotest.OneByteReader(strings.NewReader(save(file))), draft.Options{})
			if err != nil || canonical(saved) != canonical(must(open(file, draft.Options{}))) {
				t.Errorf("%.6s with %s: %v", file, name, err)
			}
		}
	}
	russian := in(charmap.Windows1251)(strings.Replace(sheds, "façade", "фасад", 1))
	if got := canonical(must(open(russian, draft.Options{Encoding: "cp1251"}))); !strings.Contains(got, "фасад") {
		t.Error(got)
	}
	if notes := must(open(russian, draft.Options{})).Notes; !strings.Contains(notes[0].Message, "Windows-1252") {
		t.Error(notes)
	}
}

func TestWhatCannotBeReadIsRefusedWithItsCause(t *testing.T) {
	endless := strings.Repeat("<Exception><TimePeriod><FromDate>2027-01-01</FromDate><ToDate>9999-01-01</ToDate></TimePeriod></Exception>", 200)
	for file, want := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1\xb1":                  "an .mpp",
		`<?xml version="1.0"?><APIBusinessObjects>`: "P6's XML, which cannot be read; save it",
		"PK\x03\x04": "zip archive",
		"<project/>": "line 1: this is not MS Project's XML",
		`<!DOCTYPE a [<!ENTITY b "c">]><Project>&b;`:                               "line 1: has a DOCTYPE",
		"<Project>" + strings.Repeat("<a>", 100):                                   "nested more than 64",
		strings.Replace(studio, "&amp;", "&nbsp;", 1):                              `line 4: "&nbsp" is no character`,
		strings.Replace(studio, "</Tasks>", "</Task>", 1):                          `line 27: "</Task>" does not close <Tasks>`,
		strings.Replace(studio, "PT32H0M0S", "4 days", 1):                          `line 17: Duration: "4 days" is not a duration`,
		strings.Replace(studio, "<UID>3</UID><Name>Su", "<UID>2</UID><Name>Su", 1): "line 18: Task: its UID",
		strings.Replace(studio, "<Exceptions>", "<Exceptions>"+endless, 1):         "more than 5000000 days",
		strings.Replace(sheds, "2027-03-02 08:00", "02/03/2027", 1):                `line 33: TASK.act_start_date: "02/03/2027" is not a date`,
		strings.Replace(sheds, "%R\t7\t2\t\t1", "%R\t7\t2\t\t3", 1):                "line 10: CALENDAR.clndr_data: is cut off",
		strings.Replace(sheds, "%R\t4\t3\tPR_SS", "4\t3\tPR_SS", 1):                `line 44: begins with "4"`,
		strings.Replace(sheds, "%R\t4\t3\tPR_SS", "%R\t1\t3\tPR_SS", 1):            "→",
		strings.Replace(sheds, "G\tGround\t1", "G\tGround\t2", 1):                  "form a loop",
	} {
		if _, err := open(file, draft.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for options, want := range map[draft.Options]string{{Project: "EST"}: `"EAST"`, {Encoding: "klingon"}: "encoding:", {Now: "Friday"}: "now:"} {
		if _, err := open(sheds, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFileCutOffAnywhereIsRefusedWithALine(t *testing.T) {
	for _, file := range []string{studio, sheds} {
		for end := len("ERMHDR"); end < len(strings.TrimSpace(file)); end++ {
			if _, err := open(file[:end], draft.Options{}); err == nil || !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("%.6s cut at %d: %v", file, end, err)
			}
		}
	}
}

func checkOutcome(t *testing.T, file []byte) (read bool) {
	imported, err := projectfile.Open("file", bytes.NewReader(file), draft.Options{})
	if _, isFault := errors.AsType[*project.Fault](err); err != nil && !isFault {
		t.Fatalf("%v is no fault", err)
	}
	if err != nil {
		return false
	}
	if imported.Stored != nil {
		imported.Stored.Overloads()
	}
	model := imported.Document.Model()
	if p := level(t, imported.Document, 3); mspdi.Exportable(model, p) == nil {
		if err := mspdi.Write(io.Discard, model, p); err != nil {
			t.Fatal(err)
		}
	}
	return true
}

// damaged swaps some values of a file for others of it, or for extreme ones.
func damaged(file string, seed uint64) []byte {
	random, parts := rand.New(rand.NewPCG(seed, 14)), regexp.MustCompile(`[\w:. -]+|[^\w:. -]+`).FindAllString(file, -1)
	values := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !strings.ContainsAny(part, "0123456789") })
	values = append(values, "", "-1", "1e12", "99999", "9999-12-31", "1900-01-01", "2126-01-01")
	for changed := 0; changed < 3; {
		if i := random.IntN(len(parts)); strings.ContainsAny(parts[i], "0123456789") {
			parts[i], changed = values[random.IntN(len(values))], changed+1
		}
	}
	return []byte(strings.Join(parts, ""))
}

func TestADamagedFileIsPlannedOrRefused(t *testing.T) {
	for _, file := range []string{studio, sheds} {
		read := 0
		for seed := range uint64(300) {
			if checkOutcome(t, damaged(file, seed)) {
				read++
			}
		}
		if read < 10 || read > 290 {
			t.Errorf("%d of 300 were read", read)
		}
	}
}

func fuzz(f *testing.F, file string) {
	f.Add([]byte(file))
	for seed := range uint64(20) {
		f.Add(damaged(file, seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) { checkOutcome(t, file) })
}

func FuzzMSPDI(f *testing.F) { fuzz(f, studio) }

func FuzzXER(f *testing.F) { fuzz(f, sheds) }

func TestASplitTaskKeepsItsStoredDates(t *testing.T) {
	split := strings.NewReplacer(
		"<Name>Sign</Name>", "<Start>2027-03-12T08:00:00</Start><Finish>2027-03-16T12:00:00</Finish>", "<ResourceUID>-65535", "<WorkContour>8</WorkContour><ResourceUID>-65535",
		"<ConstraintType>6</ConstraintType><ConstraintDate>2027-03-12T17", "<ConstraintType>4</ConstraintType><ConstraintDate>2027-03-12T08",
	).Replace(studio)
	if got := dates(earliest(t, split, draft.Options{}))["9"]; got != "12T08:00 16T12:00" {
		t.Errorf("it is at %s", got)
	}
}

func TestMinutesCountFromThePlannedStartWheneverWorkBegan(t *testing.T) {
	late := strings.Replace(sheds, "10.5\t2027-03-01", "10.5\t2027-03-02", 1)
	if start := must(open(late, draft.Options{})).Document.Model().Stamp(0); late == sheds || start != "2027-03-01T00:00" {
		t.Errorf("period 0 is %s", start)
	}
}
