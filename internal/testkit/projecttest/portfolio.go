package projecttest

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Portfolio is a Real project whose tasks have modes and spend of budgets. In one seed of two,
// its outermost summaries are subprojects, some with a resource and a budget of their own.
type Portfolio struct {
	*Real
	// home gives the subproject that a task or summary lies in, or is.
	home map[string]string
}

// NewPortfolio makes a portfolio of so many tasks.
func NewPortfolio(seed uint64, tasks int) *Portfolio {
	p := &Portfolio{Real: NewReal(seed, tasks), home: map[string]string{}}
	document := decode(p.definition)
	nodes := maps.Clone(document["summaries"].(object))
	maps.Copy(nodes, document["tasks"].(object))
	for id := range nodes {
		top := id
		for nodes[top].(object)["parent"] != nil {
			top = nodes[top].(object)["parent"].(string)
		}
		if seed%2 == 1 && slices.Contains(p.summaries, top) {
			p.home[id] = top
		}
	}
	for _, id := range p.tasks {
		if !p.oneIn(3) {
			maps.Copy(nodes[id].(object), p.modes())
		}
	}
	document["budgets"] = object{"money": p.budget(), "steel": p.budget()}
	p.moveIntoSubprojects(document)
	for _, id := range p.summaries {
		if p.home[id] == id && !p.oneIn(3) {
			subproject := part(part(document, "subprojects"), id)
			subproject["resources"], subproject["budgets"] = object{"r1": p.resource(), "r2": p.resource(), "r3": p.resource()}, object{"money": p.budget(), "steel": p.budget()}
			if p.oneIn(2) {
				subproject["resources"], subproject["budgets"] = object{"r1": p.resource()}, object{"money": p.budget()}
			}
		}
	}
	p.definition = encode(document)
	return p
}

// Change returns a merge patch that is valid after the definition and all earlier changes.
func (p *Portfolio) Change() []byte {
	var patch object
	switch p.rng.IntN(8) {
	case 0:
		patch = onTask(pick(&p.Source, p.tasks), p.modes())
	case 1:
		patch = object{"budgets": object{"money": p.budget()}}
	default:
		patch = decode(p.Real.Change())
	}
	p.moveIntoSubprojects(patch)
	return encode(patch)
}

func (p *Portfolio) budget() object { return object{"total": p.between(0, 2*len(p.tasks))} }

func (p *Portfolio) modes() object {
	modes := object{"c": nil}
	for _, id := range []string{"a", "b", "c"}[:p.between(2, 3)] {
		mode := object{"demand": object{pick(&p.Source, p.resources): p.between(0, 1)}, "spends": object{"money": p.between(0, 4), "steel": float64(p.between(0, 4)) / 2}}
		p.addSome(mode, 2, "duration")
		p.addSome(mode, 4, "calendar")
		modes[id] = mode
	}
	return object{"modes": modes, "mode": pick(&p.Source, []any{"b", nil, nil, nil, nil, nil}), "spends": object{"money": p.between(0, 1)}}
}

func (p *Portfolio) moveIntoSubprojects(document object) {
	for _, kind := range []string{"tasks", "summaries"} {
		nodes, _ := document[kind].(object)
		for id, value := range nodes {
			node, home := value.(object), p.home[id]
			links, _ := node["after"].([]any)
			for _, link := range links {
				before := link.(object)["task"].(string)
				if owner := p.home[before]; owner != "" && owner != before && (owner != home || home == id) {
					link.(object)["task"] = owner + "/" + before
				}
			}
			if home == "" {
				continue
			}
			subproject := part(part(document, "subprojects"), home)
			if delete(nodes, id); home == id {
				maps.Copy(subproject, node)
				part(subproject, "tasks")
			} else if part(subproject, kind)[id] = node; node["parent"] == home {
				delete(node, "parent")
			}
		}
	}
}

func part(holder object, name string) object {
	if holder[name] == nil {
		holder[name] = object{}
	}
	return holder[name].(object)
}

func decode(text []byte) (decoded object) {
	if err := json.Unmarshal(text, &decoded); err != nil {
		panic(err)
	}
	return decoded
}

// TinyWithModes defines three tasks that each have the modes "a" and "b", few enough to enumerate.
func TinyWithModes(seed uint64) []byte {
	s, tasks := &Source{rng: rand.New(rand.NewPCG(seed, 0x6d6f6465))}, object{}
	for i, id := range []string{"x", "y", "z"} {
		mode := func() object {
			return object{"duration": s.between(0, 3), "demand": object{pick(s, []string{"r1", "r2"}): s.between(1, 2)}, "spends": object{"money": s.between(0, 3)}}
		}
		task := object{"modes": object{"a": mode(), "b": mode()}, pick(s, []string{"due", "due", "deadline", "release"}): s.between(0, 3)}
		if tasks[id] = task; i > 0 && s.oneIn(2) {
			task["after"] = []object{{"task": "x", "type": pick(s, []string{"FS", "SS", "FF", "SF"}), "lag": s.between(-1, 1)}}
		}
	}
	return encode(object{"resources": object{"r1": object{"capacity": 2}, "r2": object{"capacity": 3}}, "budgets": object{"money": object{"total": s.between(1, 7)}}, "tasks": tasks})
}

// Budgeted defines a project whose tasks are each quick and dear, middling, or slow and cheap, under budgets that allow few to be quick.
func Budgeted(seed uint64, count int) []byte {
	s, tasks := &Source{rng: rand.New(rand.NewPCG(seed, 0x62756467))}, object{}
	for i := range count {
		modes, after := object{}, []string{}
		for rank, id := range []string{"quick", "middling", "slow"} {
			modes[id] = object{
				"duration": s.between(1, 3) + 3*rank, "demand": object{"r1": s.between(1, 9-2*rank), "r2": s.between(1, 9-2*rank)},
				"spends": object{"money": s.between(1, 4) + 6 - 3*rank, "steel": s.between(1, 4) + 6 - 3*rank},
			}
		}
		for len(after) < 2 && i >= 10 {
			after = append(after, strconv.Itoa(s.between(max(0, i-25), i-5)))
		}
		tasks[strconv.Itoa(i)] = object{"modes": modes, "after": after}
	}
	supply, total := object{"capacity": 40}, object{"total": 9 * count / 2}
	return encode(object{"resources": object{"r1": supply, "r2": supply}, "budgets": object{"money": total, "steel": total}, "tasks": tasks})
}
