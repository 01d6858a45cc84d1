package view

import "evenkeel/internal/format/project"

// Mode is all that the choice of a mode decides about a task. A task without modes has one with no id.
type Mode struct {
	ID      string     `json:"id,omitempty"`
	Name    string     `json:"name,omitempty"`
	Work    int        `json:"work,omitempty"`
	Working int        `json:"working,omitempty"`
	Demands []Demand   `json:"demands,omitempty"`
	Spends  []Spending `json:"spends,omitempty"`
}

// Demand names a resource by its index.
type Demand struct {
	Resource int            `json:"resource"`
	Amount   project.Amount `json:"amount"`
}

// Spending names a budget by its index.
type Spending struct {
	Budget int            `json:"budget"`
	Amount project.Amount `json:"amount"`
}

// Budget is what may be spent. The page adds up what is, because that differs in each plan of the front.
type Budget struct {
	ID    string         `json:"id"`
	Name  string         `json:"name,omitempty"`
	Total project.Amount `json:"total"`
}

// newModes lists the planned mode first, and then those that the task could take instead.
func newModes(times *Times, planned, open *project.Task) []Mode {
	modes := []Mode{newMode(times, planned)}
	for other := range open.EachMode() {
		if other.Mode != planned.Mode && !planned.Started() {
			modes = append(modes, newMode(times, other))
		}
	}
	return modes
}

func newMode(times *Times, task *project.Task) Mode {
	mode := Mode{ID: task.Mode, Name: task.ModeName, Work: task.Duration, Working: times.index(task.Working)}
	for _, demand := range task.Demands {
		mode.Demands = append(mode.Demands, Demand(demand))
	}
	for _, spending := range task.Spends {
		mode.Spends = append(mode.Spends, Spending(spending))
	}
	return mode
}
