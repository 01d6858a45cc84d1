package projecttest

import (
	"bytes"
	"testing"

	"evenkeel/internal/testkit/fixture"
)

func TestEveryDefinitionAndChangeIsValid(t *testing.T) {
	for seed := range uint64(200) {
		source := New(seed, Shape{Tasks: 1 + int(seed%12), Plain: seed%10 == 0})
		document := fixture.Parse(t, source.Definition())
		for range 40 {
			patch := source.Change()
			next, err := document.Patch(patch)
			if err != nil {
				t.Fatalf("seed %d: %s: %v", seed, patch, err)
			}
			document = next
		}
	}
}

func TestASeedGivesTheSameBytes(t *testing.T) {
	a, b := New(7, Shape{Tasks: 30}), New(7, Shape{Tasks: 30})
	for first, second, n := a.Definition(), b.Definition(), 0; n < 50; first, second, n = a.Change(), b.Change(), n+1 {
		if !bytes.Equal(first, second) {
			t.Fatalf("step %d: %s, then %s", n, first, second)
		}
	}
}

func TestDefinitionsUseEveryFeature(t *testing.T) {
	var all []byte
	for seed := range uint64(20) {
		all = append(all, New(seed, Shape{}).Definition()...)
	}
	for _, feature := range []string{
		`"calendar"`, `"now"`, `"windows"`, `"SS"`, `"FF"`, `"SF"`, `"lag":-`, `"duration":0`, `"release"`, `"due":"2027`,
		`"deadline"`, `"pinned"`, `"weight"`, `"actual_start"`, `"actual_finish"`, `"name"`, `"meta"`, `:0.5`,
	} {
		if !bytes.Contains(all, []byte(feature)) {
			t.Errorf("no definition has %s", feature)
		}
	}
}
