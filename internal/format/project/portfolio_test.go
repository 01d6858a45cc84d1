package project

import (
	"reflect"
	"strings"
	"testing"
)

const sites = `{"resources": {"crane": {"capacity": 1}, "crew": {"capacity": 1}}, "budgets": {"money": {"total": 9}}, "summaries": {"east": {}},
	"tasks": {"survey": {"duration": 1}, "opening": {"duration": 0, "after": ["north/dig", "north/lift", "south"]}},
	"subprojects": {
		"north": {"parent": "east", "resources": {"crew": {"capacity": 2}}, "summaries": {"shell": {}}, "tasks": {"survey": {"duration": 1},
			"dig": {"duration": 2, "parent": "shell", "after": ["survey"], "demand": {"crew": 1}},
			"lift": {"demand": {"crew": 1}, "spends": {"money": 1}, "modes": {"crane": {"duration": 1, "demand": {"crane": 1, "crew": 1}, "spends": {"money": 2}}, "hand": {"duration": 4}}}}},
		"south": {"after": ["north/shell"], "tasks": {"dig": {"duration": 2, "after": ["survey"], "demand": {"crew": 1}}}}}}`

func predecessors(d *Document, id string) (ids []string) {
	node, _ := d.Model().NodeIndex(id)
	for _, link := range d.Model().Node(node).After {
		ids = append(ids, d.Model().Node(link.Task).ID)
	}
	return ids
}

func TestANameInASubprojectIsItsOwnFirst(t *testing.T) {
	d := mustParse(t, sites)
	m := d.Model()
	for id, want := range map[string][]string{"north/dig": {"north/survey", "north/crew", "north/shell"}, "south/dig": {"survey", "crew", "south"}} {
		task, _ := m.TaskIndex(id)
		if got := append(predecessors(d, id), m.Resources[m.Tasks[task].Demands[0].Resource].ID, m.Node(m.Tasks[task].Parent).ID); !reflect.DeepEqual(got, want) {
			t.Errorf("%s names %v, want %v", id, got, want)
		}
	}
	if reopened := mustParse(t, canonical(d)); !reflect.DeepEqual(reopened.Model(), m) || d.Edition() != 2 {
		t.Errorf("edition %d reopens as %s", d.Edition(), canonical(reopened))
	}
}

func TestAModeAddsToItsTask(t *testing.T) {
	m := mustParse(t, sites).Model()
	task, _ := m.TaskIndex("north/lift")
	crane, hand := m.Tasks[task].Modes[0], m.Tasks[task].Modes[1]
	got := []any{crane.Duration, crane.Demands, crane.Spends, hand.Duration, hand.Demands, hand.Spends}
	want := []any{1, []Demand{{0, One}, {2, 2 * One}}, Spends{{0, 3 * One}}, 4, []Demand{{2, One}}, Spends{{0, One}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLinksGoWithWhatTheyName(t *testing.T) {
	d := mustParse(t, sites)
	must := func(next *Document, err error) *Document {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return next
	}
	for _, c := range []struct {
		document *Document
		node     string
		want     []string
	}{
		{must(d.CloseSubproject("north")), "opening", []string{"south"}},
		{must(d.CloseSubproject("north")), "south", nil},
		{must(d.DefineSubproject("north", []byte(`{"tasks": {"lift": {"duration": 1}}}`))), "opening", []string{"north/lift", "south"}},
		{must(d.DefineSubproject("north", []byte(`{"tasks": {"dig": {"duration": 1, "after": ["survey"]}}}`))), "north/dig", []string{"survey"}},
		{must(d.PatchSubproject("north", []byte(`{"tasks": {"survey": null}}`))), "north/dig", nil},
		{must(d.Patch([]byte(`{"tasks": {"survey": null}}`))), "north/dig", []string{"north/survey"}},
		{must(d.Patch([]byte(`{"tasks": {"survey": null}}`))), "south/dig", nil},
		{must(d.PatchSubproject("south", []byte(`{"tasks": {"3": {"duration": 1}, "dig": {"after": [3.0]}}}`))), "south/dig", []string{"south/3"}},
		{d, "opening", []string{"north/dig", "north/lift", "south"}},
	} {
		if got := predecessors(c.document, c.node); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s follows %v, want %v, in %s", c.node, got, c.want, canonical(c.document))
		}
	}
}

func TestMistakesInAPortfolioAreNamedWhereTheyWereMade(t *testing.T) {
	d := mustParse(t, sites)
	for patch, want := range map[string]string{
		`{"tasks": {"lift": {"mode": "crnae"}}}`:                            `unknown_reference subprojects.north.tasks.lift.mode: the task has no mode "crnae"; did you mean "crane"?`,
		`{"tasks": {"lift": {"modes": {"hand": {"duration": null}}}}}`:      `invalid subprojects.north.tasks.lift.modes.hand.duration: is required, as the task has none`,
		`{"tasks": {"lift": {"modes": {"hand": {"spends": {"mony": 1}}}}}}`: `unknown_reference subprojects.north.tasks.lift.modes.hand.spends.mony: there is no budget "mony"; did you mean "money"?`,
		`{"tasks": {"lift": {"modes": {"hand": {"after": []}}}}}`:           `invalid subprojects.north.tasks.lift.modes.hand.after: unknown field`,
		`{"tasks": {"lift": {"modes": {"hand": {"calendar": "nights"}}}}}`:  `invalid subprojects.north.tasks.lift.modes.hand.calendar: is only for a project with calendar.hours`,
		`{"tasks": {"lift": {"parent": "east"}}}`:                           `invalid subprojects.north.tasks.lift.parent: "east" is outside the subproject`,
		`{"tasks": {"lift": {"after": ["south/lift"]}}}`:                    `unknown_reference subprojects.north.tasks.lift.after[0]: there is no task "south/lift"`,
		`{"tasks": {"shell": {"duration": 1}}}`:                             `invalid subprojects.north.summaries.shell: a task has this id too`,
		`{"tasks": {"` + strings.Repeat("x", 255) + `": {"duration": 1}}}`:  `too_large subprojects.north.tasks."xxx`,
		`{"after": ["south"]}`:                                              `cycle `,
		`{"after": [{"task": "survey", "type": "FF"}]}`:                     `invalid subprojects.north.after[0]: a link into a summary must be FS or SS`,
		`{"budgets": {"steel": {}}}`:                                        `invalid subprojects.north.budgets.steel.total: is required`,
		`{"budgets": {"steel": {"total": -1}}}`:                             `invalid subprojects.north.budgets.steel.total: must be 0 or more`,
		`{"tasks": null}`:                                                   `invalid subprojects.north.tasks: is required`,
		`{"now": 3}`:                                                        `invalid subprojects.north.now: only the portfolio has this`,
		`null`:                                                              `invalid subprojects.north: must be an object, not null`,
		`{} {}`:                                                             `malformed subprojects.north: more text follows`,
	} {
		if _, err := d.PatchSubproject("north", []byte(patch)); err == nil || !strings.HasPrefix(string(AsFault(err).Code)+" "+err.Error(), want) {
			t.Errorf("%.80s:\n got %v\nwant %s", patch, err, want)
		}
	}
	for patch, want := range map[string]string{
		`{"subprojects": {"nort": {"due": 4}}}`:          `subprojects.nort.tasks: is required for a new subproject; did you mean "north"?`,
		`{"resources": {"north/crew": {"capacity": 1}}}`: `subprojects.north.resources.crew: has the same full id, "north/crew", as resources."north/crew"`,
		`{"summaries": {"south": {}}}`:                   `subprojects.south: has the same full id, "south", as summaries.south`,
		`{"budgets": null}`:                              `subprojects.north.tasks.lift.modes.crane.spends.money: there is no budget "money"; remove what tasks spend of it in the patch that removes it`,
	} {
		if _, err := d.Patch([]byte(patch)); err == nil || err.Error() != want {
			t.Errorf("%s:\n got %v\nwant %s", patch, err, want)
		}
	}
}
