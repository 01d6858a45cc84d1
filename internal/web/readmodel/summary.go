package readmodel

import (
	"encoding/json"
	"errors"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
)

const longestName = 200 // characters

// Summary is what the list shows of a project.
type Summary struct {
	ID      string    `json:"id"`
	Name    string    `json:"name,omitempty"`
	Status  Status    `json:"status"`
	Version int64     `json:"version"`
	Updated time.Time `json:"updated"`
	Plan    *Figures  `json:"plan,omitempty"` // nil when closed
}

// Figures sum up a plan.
type Figures struct {
	Objectives plan.Objectives `json:"objectives"`
	Unit       string          `json:"unit,omitempty"`
	FinishDate string          `json:"finish_date,omitempty"`
	Tasks      int             `json:"tasks"` // blocked ones too
	Done       int             `json:"done"`
	Blocked    int             `json:"blocked"`
	Violations int             `json:"violations"`
}

// Status is the most pressing thing to be said of a project.
type Status string

// The statuses. The first that applies is the project's.
const (
	Closed    Status = "closed"
	Blocked   Status = "blocked"
	Conflicts Status = "conflicts"
	Done      Status = "done"
	Late      Status = "late"
	OnTime    Status = "on_time"
)

// Statuses lists every Status.
var Statuses = []Status{Closed, Blocked, Conflicts, Done, Late, OnTime}

// digest is a published message without its bulk, the front.
type digest struct {
	Type    event.Type `json:"type"`
	Subject string     `json:"subject"`
	Time    time.Time  `json:"time"`
	Data    struct {
		Version    int64           `json:"version"`
		Name       string          `json:"name"`
		Unit       string          `json:"unit"`
		Objectives plan.Objectives `json:"objectives"`
		Tasks      map[string]struct {
			FinishDate string      `json:"finish_date"`
			Status     plan.Status `json:"status"`
		} `json:"tasks"`
		Blocked    map[string]string `json:"blocked"`
		Violations []struct{}        `json:"violations"`
	} `json:"data"`
}

func summarise(message []byte) (Summary, error) {
	var read digest
	if err := json.Unmarshal(message, &read); err != nil {
		return Summary{}, err
	}
	if read.Subject == "" || read.Data.Version < 1 || (read.Type != event.ScheduleUpdated && read.Type != event.ScheduleClosed) {
		return Summary{}, errors.New("it is not a version of a project's schedule")
	}
	summary := Summary{ID: read.Subject, Status: Closed, Version: read.Data.Version, Updated: read.Time}
	if read.Type == event.ScheduleUpdated {
		summary.Name, summary.Plan = shorten(read.Data.Name, longestName), read.figures()
		summary.Status = summary.Plan.status()
	}
	return summary, nil
}

func (o *digest) figures() *Figures {
	data := &o.Data
	f := &Figures{
		Objectives: data.Objectives, Unit: data.Unit, Tasks: len(data.Tasks) + len(data.Blocked),
		Blocked: len(data.Blocked), Violations: len(data.Violations),
	}
	for _, task := range data.Tasks {
		f.FinishDate = plan.Later(f.FinishDate, task.FinishDate)
		if task.Status == plan.Done {
			f.Done++
		}
	}
	return f
}

func (f *Figures) status() Status {
	tardiness, _ := f.Objectives.Tardiness.Float64() // 0 if absent
	switch {
	case f.Blocked > 0:
		return Blocked
	case f.Violations > 0:
		return Conflicts
	case f.Tasks > 0 && f.Done == f.Tasks:
		return Done
	case tardiness > 0:
		return Late
	}
	return OnTime
}

// shorten bounds what the read model keeps of a sender's text.
func shorten(text string, characters int) string {
	for offset := range text {
		if characters--; characters < 0 {
			return text[:offset] + "…"
		}
	}
	return text
}
