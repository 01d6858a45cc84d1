package plan

import "encoding/json"

// Advice is one change that would help a project, with the schedule that proves it.
type Advice struct {
	Text       string            `json:"text"`
	Patch      json.RawMessage   `json:"patch"`
	Objectives Objectives        `json:"objectives"`
	Starts     map[string]int    `json:"starts"`          // for a paused task, where it resumes
	Modes      map[string]string `json:"modes,omitempty"` // of the tasks that have one
}

// AsAdvice returns the schedule of a plan, which was made for a project with the patch, as the proof of a text.
func (p *Plan) AsAdvice(text string, patch []byte) Advice {
	advice := Advice{Text: text, Patch: patch, Objectives: p.Objectives, Starts: make(map[string]int, len(p.Front.Tasks)), Modes: map[string]string{}}
	for _, id := range p.Front.Tasks {
		task := p.Tasks[id]
		if advice.Starts[id] = task.Start; task.Resume != nil {
			advice.Starts[id] = *task.Resume
		}
		if task.Mode != "" {
			advice.Modes[id] = task.Mode
		}
	}
	return advice
}
