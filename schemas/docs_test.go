package schemas

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"evenkeel/internal/format/project"
)

var jsonFence = regexp.MustCompile("(?ms)^[ \t]*```json[ \t]*\r?\n(.*?)^[ \t]*```")

func TestEveryJSONExampleInTheManualIsValid(t *testing.T) {
	pages, _ := filepath.Glob("../docs/*.md")
	readmes, _ := filepath.Glob("../*/README.md")
	topReadme, _ := filepath.Glob("../README.md")
	examples := 0
	for _, page := range append(append(pages, readmes...), topReadme...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, fence := range jsonFence.FindAllSubmatchIndex(text, -1) {
			line := strings.Count(string(text[:fence[0]]), "\n") + 1
			decoder := json.NewDecoder(strings.NewReader(string(text[fence[2]:fence[3]])))
			for err = nil; err == nil; {
				var example json.RawMessage
				if err = decoder.Decode(&example); err == nil {
					err = checkExample(t, example)
					examples++
				}
			}
			if !errors.Is(err, io.EOF) {
				t.Errorf("%s:%d: %v\n(fence a fragment as jsonc)", page, line, err)
			}
		}
	}
	if examples == 0 {
		t.Error("found no examples")
	}
}

// checkExample takes a message, a plan, a patch or a document. A definition must parse too.
func checkExample(t *testing.T, text []byte) error {
	var example struct {
		SpecVersion, Version any
		Type                 string
		Data                 json.RawMessage
	}
	if err := json.Unmarshal(text, &example); err != nil {
		return err
	}
	switch {
	case example.Version != nil:
		return validate(t, "plan", text)
	case example.SpecVersion == nil:
		return validate(t, "patch", text) // every document is a valid patch
	case example.Type == "project.defined":
		if _, err := project.Parse(example.Data); err != nil {
			return err
		}
	}
	return validate(t, schemaOfType(example.Type), text)
}
