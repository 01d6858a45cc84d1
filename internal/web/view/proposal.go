package view

import "encoding/json"

// Proposals answer a planner's question. They carry the version that they were made against, which may be newer than the page's.
type Proposals struct {
	Published *View      `json:"published"`
	Proposals []Proposal `json:"proposals"`
}

// Proposal is a change that nobody has made, and the project as it would then be.
type Proposal struct {
	Text  string          `json:"text,omitempty"`
	Patch json.RawMessage `json:"patch,omitempty"`
	View  *View           `json:"view"`
}
