package api

import (
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"time"

	"evenkeel/internal/format/project"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

// Bounds on what planners can take from the process that plans.
const (
	maxActions = 2 // searches in progress, and as many adoptions
	// placeWait lets a request follow one that was just abandoned, and slows a client that ignores Retry-After.
	placeWait = 300 * time.Millisecond
	// Reading, compiling and explaining do not give way to events as searching does. So a request keeps
	// its place for some twenty times what they cost, however soon it is answered.
	leastHold   = 250 * time.Millisecond
	holdPerTask = time.Millisecond
	holdPerByte = time.Microsecond
)

// act is the handler of an action's route. projectOf finds the project's id in a request.
func (a *handlers) act(guard guard, route string, c action, projectOf func(*http.Request) string) http.Handler {
	if a.actions == nil {
		return guard.checkToken(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			refuse(w, http.StatusForbidden, "actions_off", "This server only reads. Its operator can set EVENKEEL_WEB_ACTIONS=true.")
		}))
	}
	limit := a.searches
	if c.writes {
		limit = a.writes
	}
	return a.actions.Telemetry.Serving(route, checkOrigin(guard.checkToken(checkJSON(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !limit.await(r.Context(), placeWait) {
			refuse(w, http.StatusTooManyRequests, "busy", fmt.Sprintf("The server takes %d such requests at a time.", maxActions))
			return
		}
		began, hold := time.Now(), leastHold
		defer func() { limit.leaveIn(hold - time.Since(began)) }()
		if err := a.perform(w, r, c, projectOf(r), &hold); err != nil && r.Context().Err() == nil {
			a.failAction(w, r, err)
		}
	})))))
}

// perform answers unless it fails, and raises hold to suit the size of the work.
func (a *handlers) perform(w http.ResponseWriter, r *http.Request, c action, id string, hold *time.Duration) error {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, c.maxBytes))
	if err != nil {
		return unread{err}
	}
	*hold = max(*hold, time.Duration(len(body))*holdPerByte)
	fetching, cancel := context.WithTimeout(r.Context(), fetchTimeout)
	defer cancel()
	snapshot, err := a.projects.Snapshot(fetching, id)
	if err != nil {
		a.fail(w, err)
		return nil
	}
	*hold = max(*hold, time.Duration(snapshot.Document.Model().Nodes())*holdPerTask)

	// The operator's ceiling bounds a search, and may be longer than writeTimeout.
	control := http.NewResponseController(w)
	_ = control.SetWriteDeadline(time.Time{})
	value, err := c.do(a.actions, r.Context(), snapshot, body)
	_ = control.SetWriteDeadline(time.Now().Add(writeTimeout))
	if err != nil || r.Context().Err() != nil {
		return err
	}
	return c.answer(w, r, value)
}

// unread says why a request's body did not arrive whole.
type unread struct{ error }

// failAction keeps the broker's own words for the log, as they may name hosts.
func (a *handlers) failAction(w http.ResponseWriter, r *http.Request, err error) {
	switch err := err.(type) { //nolint:errorlint // perform wraps none of these
	case unread:
		if tooLarge, ok := errors.AsType[*http.MaxBytesError](err.error); ok {
			refuse(w, http.StatusRequestEntityTooLarge, string(project.TooLarge), fmt.Sprintf("The body may have %d bytes at most.", tooLarge.Limit))
		} else {
			refuse(w, http.StatusBadRequest, string(project.Malformed), "The body did not arrive whole.")
		}
	case unsent:
		a.logger.WarnContext(r.Context(), "an adoption was not sent", "error", err.error)
		switch {
		case errors.Is(err.error, store.ErrTooLarge):
			refuse(w, http.StatusRequestEntityTooLarge, string(project.TooLarge), "The event is larger than the events topic takes.")
		case errors.Is(err.error, retry.ErrRefused):
			refuse(w, http.StatusServiceUnavailable, "refused", "Kafka refuses the event. The service's login needs an ACL that allows Write on the events topic; its log has the broker's answer.")
		default:
			refuse(w, http.StatusServiceUnavailable, "unavailable", "Kafka did not acknowledge the event, which may or may not have been stored.")
		}
	default:
		if fault, ok := errors.AsType[*project.Fault](err); ok {
			refuse(w, http.StatusUnprocessableEntity, string(fault.Code), fault.Message)
			return
		}
		a.logger.ErrorContext(r.Context(), "a planner's request failed", "error", err)
		refuse(w, http.StatusInternalServerError, "failed", "Planning failed through a fault of the service; its log has the cause.")
	}
}

// checkOrigin refuses what a browser says comes from another origin, if only by its port.
func checkOrigin(next http.Handler) http.Handler {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		refuse(w, http.StatusForbidden, "foreign_origin", "A page from another origin may not call this route.")
	}))
	return protection.Handler(next)
}

// checkJSON also stops a browser too old to name the origin: it sends these types
// to another origin only after a preflight request, which is never granted.
func checkJSON(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if given, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); given != jsonType && given != "application/merge-patch+json" {
			refuse(w, http.StatusUnsupportedMediaType, "not_json", "Send the header Content-Type: application/json.")
			return
		}
		next.ServeHTTP(w, r)
	})
}
