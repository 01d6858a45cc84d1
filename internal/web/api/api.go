package api

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"evenkeel/internal/web/readmodel"
)

const (
	defaultLimit = 50
	maxLimit     = 500
)

// handlers answers from a read model.
type handlers struct {
	projects *readmodel.Model
	logger   *slog.Logger
	pacer    pacer
	cache    *cache
	warned   atomic.Int64 // the minute of the last warning

	actions          *Actions // nil while they are off
	searches, writes places
}

func newHandlers(b *readmodel.Model, actions *Actions, logger *slog.Logger) *handlers {
	return &handlers{
		projects: b, logger: logger, pacer: newPacer(), cache: newCache(cacheBytes),
		actions: actions, searches: make(places, maxActions), writes: make(places, maxActions),
	}
}

func (a *handlers) listProjects(w http.ResponseWriter, r *http.Request) {
	query, err := projectQuery(r)
	if err != nil {
		refuse(w, http.StatusBadRequest, "invalid", err.Error())
		return
	}
	var page readmodel.Page
	list := func() error { page = a.projects.Projects(query); return nil }
	if query.Filters() {
		err = a.pacer.do(r.Context(), list)
	} else {
		err = list()
	}
	if err != nil {
		a.fail(w, err)
		return
	}
	sendJSON(w, http.StatusOK, struct {
		readmodel.Page
		Feed readmodel.Feed `json:"feed"`
	}{page, a.projects.Feed()})
}

func projectQuery(r *http.Request) (readmodel.Query, error) {
	values := r.URL.Query()
	query := readmodel.Query{After: values.Get("after"), Text: values.Get("q"), Status: readmodel.Status(values.Get("status"))}
	if query.Status != "" && !slices.Contains(readmodel.Statuses, query.Status) {
		return query, fmt.Errorf("status: must be one of %v", readmodel.Statuses)
	}
	var err error
	query.Limit, err = limitOf(r)
	return query, err
}

func limitOf(r *http.Request) (int, error) {
	given := r.URL.Query().Get("limit")
	if given == "" {
		return defaultLimit, nil
	}
	limit, err := strconv.Atoi(given)
	if err != nil || limit < 1 || limit > maxLimit {
		return 0, fmt.Errorf("limit: must be a whole number from 1 to %d", maxLimit)
	}
	return limit, nil
}

func (a *handlers) getProject(w http.ResponseWriter, id string) {
	summary, err := a.projects.Open(id)
	if err != nil && !errors.Is(err, readmodel.ErrClosed) {
		a.fail(w, err)
		return
	}
	sendJSON(w, http.StatusOK, summary)
}

func (a *handlers) listRejections(w http.ResponseWriter, r *http.Request) {
	limit, err := limitOf(r)
	if err != nil {
		refuse(w, http.StatusBadRequest, "invalid", err.Error())
		return
	}
	sendJSON(w, http.StatusOK, map[string]any{"rejections": a.projects.Rejections(r.URL.Query().Get("project"), limit)})
}

// fail keeps the cause of an outage for the log, as it may name brokers.
func (a *handlers) fail(w http.ResponseWriter, err error) {
	switch {
	case errors.Is(err, readmodel.ErrUnknown):
		refuse(w, http.StatusNotFound, "unknown_project", "No plan has been published for this project.")
	case errors.Is(err, readmodel.ErrClosed):
		refuse(w, http.StatusGone, "closed", "The project is closed.")
	case errors.As(err, new(notExportable)):
		refuse(w, http.StatusConflict, "not_exportable", err.Error())
	default:
		a.warn(err)
		refuse(w, http.StatusServiceUnavailable, "unavailable", "The plan cannot be read from Kafka at present.")
	}
}

// warn logs once a minute, since every open page tries again and again.
func (a *handlers) warn(err error) {
	if minute := time.Now().Unix() / 60; !errors.Is(err, context.Canceled) && a.warned.Swap(minute) != minute {
		a.logger.Warn("the page cannot show a plan", "error", err)
	}
}
