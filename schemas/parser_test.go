package schemas

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// everyField leaves room for any single value to change without a conflict
// between fields, which a schema cannot see.
const everyField = `{"name":"n","meta":1,"now":1,
	"calendar":{"start":"2027-03-01","workdays":["mon"],"holidays":["2027-03-08"]},
	"resources":{"r":{"name":"n","meta":1,"capacity":1,"weight":1,"windows":[{"from":0,"to":0,"capacity":1}]}},
	"tasks":{"a":{"duration":1},"b":{"duration":1,"actual_start":1},
		"c":{"name":"n","meta":1,"duration":1,"demand":{"r":1},"after":["a",{"task":"b","type":"SS","lag":1}],
			"release":1,"due":1,"weight":1,"deadline":1,"pinned":1,"actual_finish":1}},
	"options":{"algorithm":"auto","budget_ms":1,"max_schedules":1,"seed":1,"stretch":1,"lateness":1,"stability":1,"freeze":1,"ordered":true,"refine_ms":1,
		"weights":{"makespan":1,"tardiness":1,"imbalance":1}}}`

// everyTimedField adds what pauses work, counts in hours or makes an outline.
const everyTimedField = `{"now":"2027-03-01T08:00","fixed_now":true,
	"calendar":{"start":"2027-03-01","hours":["08:00-12:00"],"exceptions":[{"from":"2027-03-02","to":"2027-03-02","hours":["08:00-09:00"]}]},
	"calendars":{"a":{"workdays":["mon"],"hours":{"mon":["22:00-06:00"]},"holidays":["2027-03-08"],"exceptions":[]}},
	"resources":{"r":{"capacity":1,"calendar":"a","leave":[{"from":"2027-03-02","to":"2027-03-02"}]}},
	"summaries":{"s":{},"t":{"name":"n","meta":1,"parent":"s","order":1,"after":["b"],"release":"2027-03-02","due":"2027-03-02","weight":1,"deadline":"2027-03-02"}},
	"tasks":{"b":{"duration":1},"c":{"duration":"4h","parent":"t","order":1,"calendar":"a","after":[{"task":"b","lag":"1h","calendar":"always"}],
		"remaining":1,"resume":"2027-03-02","paused":false,"as_late_as_possible":true,"ignore_resource_calendars":true,"at_work_start":true,"level_of_effort":false}}}`

// everyPortfolioField adds modes, budgets and subprojects.
const everyPortfolioField = `{"resources":{"r":{"capacity":1}},"budgets":{"m":{"name":"n","meta":1,"total":1}},
	"tasks":{"a":{"duration":1,"spends":{"m":1},"mode":"x","modes":{"x":{"name":"n","meta":1,"duration":1,"demand":{"r":1},"spends":{"m":1}}}},
		"b":{"modes":{"x":{"duration":1}}}},
	"subprojects":{"s":{"name":"n","meta":1,"order":1,"after":["a"],"release":1,"due":1,"weight":1,"deadline":1,
		"resources":{"r":{"capacity":1}},"budgets":{"m":{"total":1}},"summaries":{"u":{}},"tasks":{"c":{"duration":1}}}}}`

var probes = strings.Fields(`null true [] {} [null] {"unknown":1} "" "a" "x"
	0 -0 3 3.0 3e0 2.5 -1 5000000 5000001 -5000001 1000000001 1e13 1e30
	"0" "-0" "3" "\u00203.0\t" "+03" "3e0" "2.5" ".5" "-1" "1,5" "NaN"
	"2027-03-02" "2027/3/2" "2027-03-02T23:00:00.5-05:00" "2027-03-02\u002008:00" "03/04/2027" "2027-13-01" "2027-03-02T25:00"
	"any" "ANY" "00000000" "0000-00-00" "0001-01-01T00:00:00Z" "fs" "Sf" "FX" "Monday" "THUR" "mo" "mondays" "L-nsga2" "nsga4"
	false "TRUE" "90m" "1.5D" "1d4h" "-2h" "PT4H30M" "P" "4w" "8:00-24:00" "08:00-25:00"`)

// eachPlace calls visit with the path of every value and a way to replace it.
func eachPlace(path string, value any, visit func(path string, set func(any))) {
	try := func(path string, child any, set func(any)) {
		visit(path, set)
		set(child)
		eachPlace(path, child, visit)
	}
	switch holder := value.(type) {
	case object:
		for _, key := range slices.Sorted(maps.Keys(holder)) {
			try(path+"."+key, holder[key], func(v any) { holder[key] = v })
		}
	case []any:
		for i := range holder {
			try(fmt.Sprintf("%s[%d]", path, i), holder[i], func(v any) { holder[i] = v })
		}
	}
}

func spansFields(schema string, err error) bool {
	causes := []string{" is before ", "has no calendar", "calendar.hours", "calendar.zone", "after calendar.start", " minutes; "}
	if schema == "patch" { // the modes that stand in for a duration, or the subprojects for tasks, may be in the document
		causes = append(causes, "duration: is required", "tasks: is required")
	}
	return err != nil && (project.AsFault(err).Code == project.UnknownReference ||
		slices.ContainsFunc(causes, func(cause string) bool { return strings.Contains(err.Error(), cause) }))
}

func TestSchemasAndParserAgreeOnEveryValueInEveryPlace(t *testing.T) {
	agreeOn(t, everyField)
	agreeOn(t, everyTimedField)
	agreeOn(t, everyPortfolioField)
}

func agreeOn(t *testing.T, document string) {
	base, err := project.Parse([]byte(document))
	var tree any
	if err != nil || json.Unmarshal([]byte(document), &tree) != nil {
		t.Fatal(err)
	}
	accepted := 0
	eachPlace("", tree, func(path string, set func(any)) {
		for _, probe := range probes {
			set(json.RawMessage(probe))
			text, _ := json.Marshal(tree)
			for schema, read := range map[string]func([]byte) (*project.Document, error){"project": project.Parse, "patch": base.Patch} {
				_, parserErr := read(text)
				if schemaErr := validate(t, schema, text); (parserErr == nil) != (schemaErr == nil) && !spansFields(schema, parserErr) {
					t.Errorf("%s%s = %s: the parser says %v, the schema %v", schema, path, probe, parserErr, schemaErr)
				}
				if parserErr == nil {
					accepted++
				}
			}
		}
	})
	if accepted < 500 {
		t.Errorf("only %d variants were accepted", accepted)
	}
}

func TestEventSchemasAndDecoderAgree(t *testing.T) {
	for _, kind := range strings.Fields("project.defined project.changed project.closed subproject.defined subproject.changed subproject.closed plan.adopted") {
		data := object{"tasks": object{}}
		if kind == "plan.adopted" {
			data = object{"plan": nil}
		}
		for _, field := range []string{"specversion", "id", "source", "subject", "subproject", "sequence", "nulls", "traceparent", "extension"} {
			for _, probe := range strings.Fields(`null true {} "" "x" 7 "1.0" 1.0 "0.3"`) {
				text, _ := json.Marshal(object{
					"specversion": "1.0", "id": "1", "source": "erp", "type": kind, "data": data, "subproject": "s",
					field: json.RawMessage(probe),
				})
				_, decoderErr := event.Decode(event.Record{Key: []byte("p"), Value: text})
				if schemaErr := validate(t, schemaOfType(kind), text); (decoderErr == nil) != (schemaErr == nil) {
					t.Errorf("%s: the decoder says %v, the schema %v", text, decoderErr, schemaErr)
				}
			}
		}
	}
}
