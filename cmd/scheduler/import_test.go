package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const footbridge = "../../examples/footbridge.xer"

func TestSolveSetsAFilesOwnScheduleBesideTheLevelledOne(t *testing.T) {
	export := filepath.Join(t.TempDir(), "levelled.xml")
	stdout, _, err := execute(t.Context(), "", "solve", "--max-schedules", "2000", "--mspdi", export, footbridge)
	want := `                      IN THE FILE            LEVELLED
finish                Tue 23 Mar 2027 10:00  Wed 24 Mar 2027 10:00
overloaded resources  2                      0
  Piling rig          needs 2 of 1           peak 1
`
	if err != nil || !strings.HasPrefix(stdout, want) {
		t.Fatalf("%v\n%s", err, stdout)
	}
	for file, finish := range map[string]string{footbridge: "2027-03-23T10:00", export: "2027-03-24T10:00"} {
		if p := solved(t, "", "--ignore-capacities", file); p.FinishAt() != finish {
			t.Errorf("%s ends at %s, want %s", file, p.FinishAt(), finish)
		}
	}
}

func TestImportPrintsAnEventThatReplays(t *testing.T) {
	file, err := os.ReadFile("../../internal/format/projectfile/testdata/sheds.xer")
	if err != nil {
		t.Fatal(err)
	}
	line, notes, err := execute(t.Context(), string(file), "import", "--event", "sheds", "--project", "EAST", "-")
	if err != nil || strings.Count(line, "\n") != 1 || !strings.Contains(notes, `note: assignments of materials limit nothing (1: "Sand")`) {
		t.Fatalf("%v\n%s%s", err, line, notes)
	}
	if message, _, err := execute(t.Context(), line, "replay", "--max-schedules", "10", "-"); err != nil || !strings.Contains(message, `"subject":"sheds"`) || !strings.Contains(message, `"wbs:G"`) {
		t.Errorf("%v\n%s", err, message)
	}
}

func TestAnExportNeedsACalendarAndSparesItsSource(t *testing.T) {
	for cause, args := range map[string][]string{"no calendar": {filepath.Join(t.TempDir(), "out.xml"), "-"}, "would overwrite": {footbridge, footbridge}} {
		if _, _, err := execute(t.Context(), `{"tasks":{}}`, append([]string{"solve", "--mspdi"}, args...)...); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}
