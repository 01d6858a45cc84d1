package api

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"evenkeel/internal/web/readmodel"
)

const (
	// updateGap is the least time between two updates; all changes within it become one.
	updateGap = 500 * time.Millisecond
	// heartbeat lets a page tell a quiet project from a dead connection.
	heartbeat = 15 * time.Second
)

// update tells a viewer to look again.
type update struct {
	Feed    readmodel.Feed `json:"feed"`
	Version int64          `json:"version,omitempty"` // of the project, if one was named and it has any
	Actions bool           `json:"actions,omitempty"`
}

// streamUpdates sends server-sent events: one at once, and one after each change.
func (a *handlers) streamUpdates(w http.ResponseWriter, r *http.Request) {
	project := r.URL.Query().Get("project")
	changed, stop := a.projects.Watch(project)
	defer stop()
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	if r.Method == http.MethodHead {
		return
	}
	for text := a.updateEvent(project); flush(w, text) == nil; {
		select {
		case <-r.Context().Done():
			return
		case <-time.After(updateGap):
		}
		select {
		case <-r.Context().Done():
			return
		case <-changed:
			text = a.updateEvent(project)
		case <-time.After(heartbeat - updateGap):
			text = ":\n\n"
		}
	}
}

func (a *handlers) updateEvent(project string) string {
	summary, _ := a.projects.Summary(project)
	data, _ := json.Marshal(update{Feed: a.projects.Feed(), Version: summary.Version, Actions: a.actions != nil}) // plain values
	return fmt.Sprintf("data: %s\n\n", data)
}

// flush gives each write its own deadline, so a stream lasts as long as it is read.
func flush(w http.ResponseWriter, text string) error {
	control := http.NewResponseController(w)
	if err := control.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	if _, err := io.WriteString(w, text); err != nil {
		return err
	}
	return control.Flush()
}
