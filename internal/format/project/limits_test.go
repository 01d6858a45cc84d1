package project

import (
	"encoding/json"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// listOf joins count copies of a pattern, with # standing for the index and @ for the next.
func listOf(count int, pattern string) string {
	if !strings.Contains(pattern, "#") {
		return strings.Repeat(pattern+",", count-1) + pattern
	}
	items := make([]string, count)
	for i := range items {
		items[i] = strings.ReplaceAll(strings.ReplaceAll(pattern, "#", strconv.Itoa(i)), "@", strconv.Itoa(i+1))
	}
	return strings.Join(items, ",")
}

func wantTooLarge(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || AsFault(err).Code != TooLarge || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want too_large: %s", err, cause)
	}
}

// The cap is on all that is ever allocated, which bounds the peak whatever the collector does.
func TestOversizedInputIsRefusedUnderAMemoryCap(t *testing.T) {
	const memoryCap = 128 << 20
	resources := `"resources":{` + listOf(MaxResources, `"#":{"capacity":1}`) + `},`
	for cause, text := range map[string]string{
		"the limit is 16777216":    `{"name":"` + strings.Repeat("x", MaxBytes) + `"}`,
		"more than 25000 tasks":    `{"tasks":{` + listOf(200_000, `"#":{"duration":1}`) + `}}`,
		"25000 tasks":              `{"tasks":{` + listOf(200_000, `"#":null`) + `}}`,
		"more than 500 resources":  `{"resources":{` + listOf(100_000, `"#":{"capacity":1}`) + `}}`,
		"more than 500000 links":   `{"tasks":{"a":{"after":[` + listOf(8_000_000, `1`) + `]}}}`,
		"more than 500000 demands": `{` + resources + `"tasks":{` + listOf(1100, `"#":{"duration":1,"demand":{%}}`) + `}}`,
		"more than 100000 windows": `{"resources":{"r":{"windows":[` + listOf(400_000, `{"from":0,"to":1,"capacity":1}`) + `]}}}`,
		"more than 20000 holidays": `{"calendar":{"holidays":[` + listOf(1_000_000, `"2027-01-01"`) + `]}}`,
		"nested more than 32":      `{"meta":` + strings.Repeat("[", 8_000_000),
		"meta has more than":       `{"meta":{` + listOf(400_000, `"#":0`) + `}}`,
		"the id has 257 bytes":     `{"tasks":{"` + strings.Repeat("x", MaxIDBytes+1) + `":{}}}`,
		"limits of 0 to 5000000":   `{"tasks":{"a":{"release":1e12}}}`,
		"limits of -5000000 to":    `{"tasks":{"a":{"after":[{"lag":-1e99}]}}}`,
		"add up to 505000001":      `{"tasks":{` + listOf(101, `"#":{"duration":5e6}`) + `}}`,
		"overflow the tardiness":   `{"tasks":{"a":{"duration":5e6,"due":0,"weight":1e9}}}`,
		"overflow the imbalance":   `{"resources":{"r":{"capacity":1,"weight":1e9}},"tasks":{"a":{"duration":1,"demand":{"r":1e9}}}}`,
	} {
		data := []byte(strings.ReplaceAll(text, "%", listOf(MaxResources, `"#":1`)))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(data)
		runtime.ReadMemStats(&after)
		wantTooLarge(t, err, cause)
		if used := after.TotalAlloc - before.TotalAlloc; used > memoryCap {
			t.Errorf("%s: allocated %d MiB", cause, used>>20)
		}
	}
}

func TestAChainOfAllTasksIsReadAndItsCycleIsNamedBriefly(t *testing.T) {
	last := strconv.Itoa(MaxTasks - 1)
	chain := mustParse(t, `{"tasks":{`+listOf(MaxTasks-1, `"#":{"duration":40,"after":["@"]}`)+`,"`+last+`":{"duration":1,"release":1000000}}}`)
	_, err := chain.Patch([]byte(`{"tasks":{"` + last + `":{"after":["0"]}}}`))
	wantFault(t, err, Cycle, "tasks.24999.after: 24999 → 24998 → 24997 → 24996 → 24995 → 24994 → 24993 → 24992 → (24985 more) → 6 → 5 → 4 → 3 → 2 → 1 → 0 → 24999")

	_, err = chain.Patch([]byte(`{"tasks":{"one more":{"duration":1}}}`))
	wantTooLarge(t, err, "more than 25000 tasks")
	mustPatch(t, chain, `{"tasks":{"in its place":{"duration":1},"7":null}}`)
}

func TestPatchesCannotGrowADocumentPastTheLimits(t *testing.T) {
	for cause, half := range map[string]string{
		"500000 links":   `{"tasks":{"%s":{"duration":1,"after":[` + listOf(MaxLinks/2+1, `"base"`) + `]}}}`,
		"100000 windows": `{"resources":{"%s":{"capacity":1,"windows":[` + listOf(MaxWindows/2, `{"from":0,"to":1,"capacity":1}`) + `]}}}`,
		"is 16777216":    `{"tasks":{"%s":{"duration":1,"name":"` + strings.Repeat("x", MaxBytes/2) + `"}}}`,
		"is 1048576":     `{"meta":{"%s":"` + strings.Repeat("x", MaxMetaBytes/2) + `"}}`,
	} {
		_, err := mustPatch(t, mustParse(t, shed), fmt.Sprintf(half, "first")).Patch(fmt.Appendf(nil, half, "second"))
		wantTooLarge(t, err, cause)
	}
}

func TestAStoredDocumentOpensThoughEscapingMadeItLargerThanTheLimits(t *testing.T) {
	document := mustParse(t, `{"name":"`+strings.Repeat("<", MaxBytes/6)+`","tasks":{},"meta":"`+strings.Repeat("&", MaxMetaBytes-2)+`"}`)
	stored, err := json.Marshal(document)
	if err != nil || len(stored) <= MaxBytes {
		t.Fatalf("stored %d bytes, %v", len(stored), err)
	}
	var opened Document
	if err := opened.UnmarshalJSON(stored); err != nil || canonical(&opened) != canonical(document) {
		t.Errorf("the document changed: %v", err)
	}
}

func TestHeavyWeightsShortenTheHorizonInsteadOfOverflowing(t *testing.T) {
	model := mustParse(t, `{"tasks":{`+listOf(30, `"#":{"duration":9,"due":0,"weight":1e9}`)+`}}`).Model()
	if want := maxObjective / (30 * int(MaxAmount)); model.Horizon != want {
		t.Errorf("the horizon is %d, want %d", model.Horizon, want)
	}
}
