package project

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type object = map[string]any

// mergePatch is the algorithm of RFC 7396, with nothing added.
func mergePatch(target, patch any) any {
	changes, isObject := patch.(object)
	if !isObject {
		return patch
	}
	merged, isObject := target.(object)
	if !isObject {
		merged = object{}
	}
	for name, change := range changes {
		if change == nil {
			delete(merged, name)
		} else {
			merged[name] = mergePatch(merged[name], change)
		}
	}
	return merged
}

func plain(t *testing.T, text []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

// patchPlainly merges untyped JSON, drops links to removed tasks, and parses from scratch.
func patchPlainly(t *testing.T, before *Document, patch []byte) (*Document, error) {
	merged := mergePatch(plain(t, before.encode()), plain(t, patch)).(object)
	tasks, _ := merged["tasks"].(object)
	for _, task := range tasks {
		if after, ok := task.(object)["after"].([]any); ok {
			task.(object)["after"] = slices.DeleteFunc(after, func(link any) bool {
				if spelled, ok := link.(object); ok {
					link = spelled["task"]
				}
				return before.tasks.has(link.(string)) && tasks[link.(string)] == nil
			})
		}
	}
	text, _ := json.Marshal(merged)
	return Parse(text)
}

// patcher draws from few ids and values, so that patches collide, and many are refused.
type patcher struct{ *rand.Rand }

func (p patcher) oneOf(values ...any) any { return values[p.IntN(len(values))] }

// some keeps about one field in every few, and nulls some of those.
func (p patcher) some(every int, fields ...any) object {
	kept := object{}
	for pair := range slices.Chunk(fields, 2) {
		if p.IntN(every) == 0 {
			kept[pair[0].(string)] = p.oneOf(nil, pair[1], pair[1], pair[1], pair[1])
		}
	}
	return kept
}

func (p patcher) time() any   { return p.oneOf(0, 2, 5, 9, "2027-03-02", "2027-03-07") }
func (p patcher) amount() any { return p.oneOf(0, 1, 2.5) }

func (p patcher) meta(depth int) any {
	if depth == 0 {
		return p.oneOf(1, "<é>", []any{nil, object{"k": nil}})
	}
	return p.oneOf(p.meta(0), p.some(2, "x", p.meta(depth-1), "<y>", p.meta(depth-1)), p.some(1, "x", p.meta(0)))
}

func (p patcher) task() any {
	id := func() any { return p.oneOf("a", "b", "c", "d", "e") }
	links := []any{id(), object{"task": id(), "type": p.oneOf(nil, "SS", "FS"), "lag": p.IntN(3) - 1}}
	task := p.some(8, "release", p.time(), "due", p.time(), "deadline", p.time(), "pinned", p.time(), "weight", p.amount(),
		"actual_start", p.time(), "actual_finish", p.time(), "name", "n", "meta", p.meta(2), "duration", 1,
		"demand", p.some(2, "r", p.amount(), "s", p.amount()))
	if p.IntN(3) > 0 {
		task["duration"], task["after"] = p.IntN(3), links[p.IntN(3):]
	}
	return task
}

func (p patcher) patch() []byte {
	resource := func() any {
		return p.some(2, "capacity", p.amount(), "weight", p.amount(), "meta", p.meta(1),
			"windows", []any{object{"from": p.time(), "to": p.time(), "capacity": 1}})
	}
	patch := p.some(6, "name", "n", "now", p.time(), "meta", p.meta(3), "tasks", object{},
		"calendar", p.some(2, "start", p.oneOf("2027-03-01", "2027-03-03"), "workdays", []any{"tue", "sun"}, "holidays", []any{"2027-03-02"}),
		"resources", p.some(2, "r", resource(), "s", resource()),
		"options", p.some(2, "seed", p.IntN(3), "stretch", p.amount(), "budget_ms", 5, "max_schedules", 7, "algorithm", "nsga2",
			"weights", p.some(2, "makespan", p.amount(), "tardiness", 0, "imbalance", 0)))
	if p.IntN(4) > 0 {
		patch["tasks"] = p.some(4, "a", p.task(), "b", p.task(), "c", p.task(), "d", p.task(), "e", p.task())
	}
	text, _ := json.Marshal(patch)
	return text
}

func TestPatchAgreesWithPlainRFC7396(t *testing.T) {
	p := patcher{rand.New(rand.NewPCG(7386, 1))}
	sameMeta := cmp.Comparer(func(a, b json.RawMessage) bool {
		return len(a)+len(b) == 0 || reflect.DeepEqual(plain(t, a), plain(t, b))
	})
	outcomes := map[Code]int{}
	document := mustParse(t, `{"tasks":{}}`)
	for range 3000 {
		before, patch := canonical(document), p.patch()
		got, err := document.Patch(patch)
		want, wantErr := patchPlainly(t, document, patch)
		if (err == nil) != (wantErr == nil) || canonical(document) != before {
			t.Fatalf("%s on %s: got %v, want %v; the original is now %s", patch, before, err, wantErr, canonical(document))
		}
		if err != nil {
			outcomes[AsFault(err).Code]++
			continue
		}
		if !reflect.DeepEqual(plain(t, got.encode()), plain(t, want.encode())) {
			t.Fatalf("%s on %s:\ngot  %s\nwant %s", patch, before, canonical(got), canonical(want))
		}
		if diff := cmp.Diff(want.Model(), got.Model(), sameMeta, cmp.AllowUnexported(Calendar{}, Model{}, Task{}, Resource{})); diff != "" {
			t.Fatalf("%s on %s:\n%s", patch, before, diff)
		}
		outcomes["applied"]++
		document = got
	}
	for _, outcome := range []Code{"applied", Invalid, UnknownReference, Cycle} {
		if outcomes[outcome] < 100 {
			t.Errorf("too few patches were %s to prove anything: %v", outcome, outcomes)
		}
	}
}
