package simulate

import (
	"encoding/json"
)

// object is a JSON object, and at the top a merge patch.
type object map[string]any

// at returns the object under a path, and adds what is missing of it.
func (o object) at(path ...string) object {
	for _, key := range path {
		inner, ok := o[key].(object)
		if !ok {
			inner = object{}
			o[key] = inner
		}
		o = inner
	}
	return o
}

func (o object) task(id string) object { return o.at("tasks", id) }

// encode panics on what JSON cannot hold, which only a bug can put in.
func (o object) encode() []byte {
	data, err := json.Marshal(o)
	if err != nil {
		panic(err)
	}
	return data
}
