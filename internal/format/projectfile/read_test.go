package projectfile

import (
	_ "embed"
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"evenkeel/internal/format/project"
)

var (
	//go:embed testdata/small.sm
	smallSM string
	//go:embed testdata/small.rcp
	smallRCP string
)

const smallJSON = `{"resources":{"R1":{"capacity":2},"R2":{"capacity":7}},"tasks":{"2":{"duration":3,"demand":{"R1":2}},` +
	`"3":{"duration":4,"demand":{"R1":1,"R2":5}},"4":{"duration":2,"demand":{"R2":6},"after":["2","3"]}}}`

func readCanonical(t *testing.T, name, text string) string {
	t.Helper()
	document, err := Read(name, []byte(text))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	canonical, _ := document.MarshalJSON()
	return string(canonical)
}

func TestEachFormatGivesTheSameProjectHoweverItIsSaved(t *testing.T) {
	for name, text := range map[string]string{"a.sm": smallSM, "a.rcp": smallRCP, "a.json": smallJSON} {
		wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		for _, saved := range []string{
			text, wide, "\ufeff\n" + text, strings.TrimSpace(text), strings.ReplaceAll(text, " ", "\t"),
			strings.ReplaceAll(text, "\n", "\r\n\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		} {
			for _, name := range []string{name, strings.ToUpper(name), "-"} {
				if got := readCanonical(t, name, saved); got != smallJSON {
					t.Errorf("%s: %.40q gave %s", name, saved, got)
				}
			}
		}
	}
}

func TestAFirstOrLastJobThatTakesTimeIsKept(t *testing.T) {
	want := `{"tasks":{"1":{"duration":2},"2":{"duration":0,"after":["1"]},"3":{"duration":4,"after":["2"]}}}`
	if got := readCanonical(t, "a.rcp", "3 0  2 1 2  0 1 3  4 0"); got != want {
		t.Errorf("got %s", got)
	}
}

func TestTheProjectsReleaseDateHoldsBackEveryJob(t *testing.T) {
	got := readCanonical(t, "a.sm", strings.Replace(smallSM, "3      0", "3      8", 1))
	if strings.Count(got, `"release":8`) != 3 {
		t.Errorf("got %s", got)
	}
}

var badFiles = []struct{ name, old, replacement, message string }{
	{".sm", "0   N", "2   N", "line 28: a demand of job 1 is missing"},
	{".sm", "2        1", "2        3", "line 30: mode 3 of job 2 stands where mode 2 should"},
	{".sm", ":  1\n", ":  2\n", "line 5: the file has 2 projects; only one is supported"},
	{".sm", ":  5", ":  99999999999999999999", `line 6: the number of jobs is "99999999999999999999"; the limit is 25002`},
	{".sm", "1           5", "1           6", "line 22: a successor of job 4 is 6, but there are only 5 jobs"},
	{".sm", "2   3\n", "2   3   4\n", `line 19: "4" follows the last successor of job 1`},
	{".sm", "4       1    5", "4.5     1    5", `line 30: the duration of job 3 must be a whole number, 0 or more, not "4.5"`},
	{".sm", "  4      1     2       0    6\n", "", "line 31: job 5 stands where job 4 should"},
	{".sm", "    2    7\n", "", "RESOURCEAVAILABILITIES: has 0 rows, not 1"},
	{".sm", smallSM, "hello", "not a PSPLIB file: no line gives the number of jobs"},
	{".rcp", "0 0 0 0\n", "0 0\n", "line 8: a demand of job 5 is missing"},
	{".rcp", "0 0 0 0\n", "0 0 0 0\n1", `line 9: "1" follows the last job`},
	{".rcp", "2 7", "2 -7", `line 2: the capacity of R2 must be a whole number, 0 or more, not "-7"`},
	{".rcp", "6 1 5", "6 1 2", "tasks.2.after: 2 → 4 → 2"},
	{".rcp", smallRCP, "", "line 1: the number of jobs is missing"},
}

func spoiled(name, old, replacement string) []byte {
	return []byte(strings.Replace(map[string]string{".sm": smallSM, ".rcp": smallRCP}[name], old, replacement, 1))
}

func TestABadFileIsRefusedWithLineAndCause(t *testing.T) {
	for _, bad := range badFiles {
		if _, err := Read(bad.name, spoiled(bad.name, bad.old, bad.replacement)); err == nil || err.Error() != bad.message {
			t.Errorf("got  %v\nwant %s", err, bad.message)
		}
	}
}

func fuzzFormat(f *testing.F, name string) {
	f.Add(spoiled(name, "", ""))
	for _, bad := range badFiles {
		f.Add(spoiled(bad.name, bad.old, bad.replacement))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		document, err := Read(name, data)
		if fault, ok := errors.AsType[*project.Fault](err); (document == nil) != ok || (ok && len(fault.Message) > 1000) {
			t.Fatalf("got %v, %#v", document, err)
		}
	})
}

func FuzzPSPLIB(f *testing.F)    { fuzzFormat(f, ".sm") }
func FuzzPatterson(f *testing.F) { fuzzFormat(f, ".rcp") }
