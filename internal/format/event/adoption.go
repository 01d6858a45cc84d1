package event

import (
	"encoding/json"
	"maps"
	"math"
	"slices"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Adoption is the data of a plan.adopted event.
type Adoption struct {
	Version int64 `json:"version,omitempty"`
	// Plan is an index into that version's front. With nil the compromise rules again.
	Plan *int `json:"plan"`
	// These spell the plan out, so that it can be adopted after the project has moved on. The maps are by task id.
	Objectives *plan.Objectives  `json:"objectives,omitempty"`
	Starts     map[string]int    `json:"starts,omitzero"`
	Modes      map[string]string `json:"modes,omitempty"`
}

// AdoptionOf spells out one plan of a message's front.
func AdoptionOf(p *plan.Plan, index int) (Adoption, error) {
	if index < 0 || index >= len(p.Front.Plans) {
		return Adoption{}, project.Faultf(project.Invalid, "plan: version %d has the plans 0 to %d, not %d", p.Version, len(p.Front.Plans)-1, index)
	}
	member := &p.Front.Plans[index]
	a := Adoption{Version: p.Version, Plan: &index, Objectives: &member.Objectives, Starts: map[string]int{}, Modes: map[string]string{}}
	for i, id := range p.Front.Tasks {
		if a.Starts[id] = int(member.Starts[i]); member.Modes != nil && member.Modes[i] != nil {
			a.Modes[id] = *member.Modes[i]
		}
	}
	return a, nil
}

var adoptionFields = []string{"version", "plan", "objectives", "starts", "modes"}

// ReadAdoption checks all that it can without the project. Its error is a *project.Fault.
func ReadAdoption(data []byte) (Adoption, error) {
	text := charset.UTF8(data)
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		if !json.Valid(text) {
			return Adoption{}, project.Faultf(project.Malformed, "data: is not JSON: %v", err)
		}
		return Adoption{}, project.Faultf(project.Invalid, `data: must be an object such as {"version": 7, "plan": 3}`)
	}
	var a Adoption
	var version, index json.Number // which may be quoted, as numbers may anywhere
	targets := map[string]struct {
		value any
		kind  string
	}{
		"version": {&version, "a whole number"}, "plan": {&index, "a whole number or null"}, "objectives": {&a.Objectives, "the plan's three objectives"},
		"starts": {&a.Starts, "an object of periods by task id"}, "modes": {&a.Modes, "an object of mode ids by task id"},
	}
	wrong := func(field string) (Adoption, error) {
		return Adoption{}, project.Faultf(project.Invalid, "%s: must be %s", field, targets[field].kind)
	}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		target, known := targets[field]
		if !known {
			return Adoption{}, project.Faultf(project.Invalid, "%s: unknown field; %s", project.Quote(field), project.Choices(field, adoptionFields))
		}
		if json.Unmarshal(fields[field], target.value) != nil {
			return wrong(field)
		}
	}
	if fields["plan"] == nil {
		return wrong("plan")
	}
	if index == "" {
		return Adoption{}, nil
	}
	number, ok := whole(index)
	if a.Plan = new(int(number)); !ok {
		return wrong("plan")
	}
	if a.Version, ok = whole(version); !ok || a.Version == 0 {
		return wrong("version")
	}
	if o := a.Objectives; o != nil && slices.Contains([]json.Number{o.Makespan, o.Tardiness, o.Imbalance}, "") {
		return wrong("objectives")
	}
	for _, start := range a.Starts {
		if start < 0 || start > project.MaxHorizon {
			return wrong("starts")
		}
	}
	return a, nil
}

// whole takes 3.0 for 3, as some serialisers write it.
func whole(text json.Number) (int64, bool) {
	number, err := text.Float64()
	return int64(number), err == nil && number >= 0 && number < 1<<53 && number == math.Trunc(number)
}
