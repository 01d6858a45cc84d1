package projectfile_test

import (
	"encoding/xml"
	"os"
	"strings"
	"testing"

	"evenkeel/internal/dev/sample"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

func TestAnExportReadBackHasThePlansDates(t *testing.T) {
	documents := []*project.Document{sample.Document(), must(project.Parse(must(os.ReadFile("../../dev/sample/steel-sites.json"))))}
	for _, file := range []string{studio, sheds, string(must(os.ReadFile("../../../examples/footbridge.xer")))} {
		documents = append(documents, must(open(file, draft.Options{})).Document)
	}
	for seed := range uint64(150) {
		source := projecttest.NewReal(seed, 10)
		document := must(project.Parse(source.Definition()))
		for range seed % 4 {
			document = must(document.Patch(source.Change()))
		}
		documents = append(documents, document)
	}
	compared := 0
	for i, document := range documents {
		model, p := document.Model(), level(t, document, 100)
		var export strings.Builder
		if err := mspdi.Write(&export, model, p); (err != nil) != (model.Calendar == nil) {
			t.Fatalf("%d: %v", i, err)
		} else if err != nil {
			continue
		}
		var rows struct {
			Tasks []struct {
				UID    string
				Fields []string `xml:"ExtendedAttribute>Value"`
			} `xml:"Tasks>Task"`
		}
		if err := xml.Unmarshal([]byte(export.String()), &rows); err != nil {
			t.Fatal(err)
		}
		back := earliest(t, export.String(), draft.Options{})
		for _, row := range rows.Tasks {
			id := append(row.Fields, row.UID)[0]
			want, placed := p.Tasks[id]
			got := back.Tasks[row.UID]
			if compared++; placed && (got.StartDate != want.StartDate || got.FinishDate != want.FinishDate ||
				!strings.HasPrefix(want.StartAt+want.FinishAt, got.StartAt) && model.Timed() || model.Timed() && !strings.HasPrefix(want.FinishAt, got.FinishAt)) {
				t.Errorf("%d: %s is %s to %s, want %+v", i, id, got.StartAt, got.FinishAt, want)
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d rows were compared", compared)
	}
}
