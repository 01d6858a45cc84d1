package projectfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/format/project"
)

func TestTheProjectsOfAnXERAreSubprojectsWithTheirOwnRelease(t *testing.T) {
	document := must(open(sheds, draft.Options{})).Document
	m := document.Model()
	for id, want := range map[string]string{"EAST": "2027-03-03T08:00", "WEST": "2027-03-08T08:00"} {
		if node, _ := m.NodeIndex(id); !document.HasSubproject(id) || m.Stamp(m.Node(node).Release) != want {
			t.Errorf("%s is %+v", id, m.Node(node))
		}
	}
	if rest := must(document.CloseSubproject("EAST")).Model(); len(rest.Tasks) != 3 || rest.Tasks[0].ID != "WEST/A1" {
		t.Errorf("without EAST there are %+v", rest.Tasks)
	}
}

func TestProjectsThatCannotBeSubprojectsKeepTheirIDsAndDates(t *testing.T) {
	var many strings.Builder
	for i := range project.MaxSubprojects {
		fmt.Fprintf(&many, "%%R\t%d\tP%[1]d\t1\t2027-03-04 08:00\t2027-03-08 08:00\n", i+10)
	}
	want := dates(earliest(t, sheds, draft.Options{}))
	for name, file := range map[string]string{
		"too many":  strings.Replace(sheds, "%T\tCALENDAR", many.String()+"%T\tCALENDAR", 1),
		"ambiguous": sheds[:strings.LastIndex(sheds, "\tA2\t")] + strings.Replace(sheds[strings.LastIndex(sheds, "\tA2\t"):], "A2", "EAST/A3", 1),
	} {
		imported, got := must(open(file, draft.Options{})), dates(earliest(t, file, draft.Options{}))
		if renamed, found := got["WEST/EAST/A3"]; found {
			got["WEST/A2"] = renamed
			delete(got, "WEST/EAST/A3")
		}
		noted := slices.ContainsFunc(imported.Notes, func(w project.Warning) bool { return w.Field == "subprojects" })
		if diff := cmp.Diff(want, got); diff != "" || !noted || imported.Document.HasSubproject("EAST") {
			t.Errorf("%s: %v\n%s", name, imported.Notes, diff)
		}
	}
}

func TestAnExportAssignsTheResourcesOfThePlannedMode(t *testing.T) {
	document := must(project.Parse([]byte(`{"calendar":{"start":"2027-03-01"},"budgets":{"cash":{"total":9}},"subprojects":{"north":{
		"resources":{"crew":{"name":"Crew","capacity":5}},
		"tasks":{"weld":{"modes":{"alone":{"duration":9,"demand":{"crew":1}},"gang":{"name":"As a gang","duration":1,"demand":{"crew":3},"spends":{"cash":7}}}}}}}}`)))
	document = must(document.Patch([]byte(`{"options":{"weights":{"imbalance":0}}}`)))
	var export strings.Builder
	if err := mspdi.Write(&export, document.Model(), level(t, document, 50)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"<Units>3<", "<Work>PT24H0M0S<", "<Value>north/weld<", "<Value>As a gang<", "<Value>cash 7<", "<Name>north/Crew<"} {
		if !strings.Contains(export.String(), want) {
			t.Errorf("no %s in\n%s", want, &export)
		}
	}
}
