package page

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"evenkeel/internal/web/view"
)

func between(t *testing.T, text, open, end string) string {
	t.Helper()
	_, rest, opened := strings.Cut(text, open)
	inner, _, ended := strings.Cut(rest, end)
	if !opened || !ended {
		t.Fatalf("no %s…%s", open, end)
	}
	return inner
}

func TestTheFileAllowsItsOwnScriptAndStyleAndKeepsNamesAsData(t *testing.T) {
	const name = "</script><!-- <b>\"Tom & Jerry\"</b>\u2028"
	var file strings.Builder
	if err := File().Write(&file, &view.View{ID: name}); err != nil {
		t.Fatal(err)
	}
	for _, rule := range []string{
		"script-src " + hashSource(between(t, file.String(), `<script type="module">`, "</script>")),
		"style-src " + hashSource(between(t, file.String(), "<style>", "</style>")),
		"connect-src 'none'",
	} {
		if !strings.Contains(File().Policy, rule) {
			t.Errorf("the policy lacks %s", rule)
		}
	}
	var carried view.View
	if err := json.Unmarshal([]byte(between(t, file.String(), `type="application/json">`, "</script>")), &carried); err != nil || carried.ID != name {
		t.Errorf("the file carries %q (%v)", carried.ID, err)
	}
}

func TestEveryScriptIsLinkedAndImportsOnlyWhatIsExported(t *testing.T) {
	scripts := string(Live().Script + File().Script)
	if left := regexp.MustCompile(`(?m)^(import|export) .*|<!--|</script`).FindString(scripts); left != "" {
		t.Errorf("the linked script holds %q", left)
	}
	files, _ := fs.Glob(assets, "assets/js/*")
	for _, file := range files {
		if name := strings.TrimPrefix(file, "assets/js/"); !strings.Contains(scripts, `modules["`+name+`"] =`) {
			t.Errorf("nothing imports %s", name)
		}
		for _, line := range importLine.FindAllStringSubmatch(must(readText(assets, file)), -1) {
			exporter := must(readText(assets, "assets/js/"+line[2]))
			for _, name := range regexp.MustCompile(`[\w$]+`).FindAllString(line[1], -1) {
				if !regexp.MustCompile(`(?m)^export [a-z* ]+ ` + regexp.QuoteMeta(name) + `[ (]`).MatchString(exporter) {
					t.Errorf("%s imports %s, which %s does not export", file, name, line[2])
				}
			}
		}
	}
}

func TestModulesThatImportEachOtherAreRefused(t *testing.T) {
	_, err := link(fstest.MapFS{
		"a.js": {Data: []byte("import { b } from \"./b.js\";\r\n")},
		"b.js": {Data: []byte("import { a } from \"./a.js\";\r\n")},
	}, "a.js")
	if err == nil || !strings.Contains(err.Error(), "a.js imports itself") {
		t.Errorf("got %v", err)
	}
}
