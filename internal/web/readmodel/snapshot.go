package readmodel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/store"
)

// Why a project has no Snapshot. Any other error may pass.
var (
	ErrUnknown = errors.New("no plan has been published for the project")
	ErrClosed  = errors.New("the project is closed")
)

// publishWait is far longer than the usual gap between recording a plan and publishing it.
const publishWait = 3 * time.Second

var errLoading = errors.New("the published plans are still being read")

// Store holds each project's document together with its last message. A *store.Store is one.
type Store interface {
	Latest(ctx context.Context, id string) (*store.Record, error)
	Sync(ctx context.Context, id string) error
}

// Snapshot is a published version of a project, whole.
type Snapshot struct {
	replan.State
	ID      string
	Updated time.Time
	Data    json.RawMessage // of the plan, as published
}

// Plan parses Data.
func (s *Snapshot) Plan() (*plan.Plan, error) {
	parsed := new(plan.Plan)
	return parsed, json.Unmarshal(s.Data, parsed)
}

// Open gives the summary of a project that has a plan, or says why there is none.
func (m *Model) Open(id string) (Summary, error) {
	loading := m.loading()
	summary, ok := m.Summary(id)
	switch {
	case !ok && loading:
		return summary, errLoading
	case !ok:
		return summary, ErrUnknown
	case summary.Status == Closed:
		return summary, ErrClosed
	}
	return summary, nil
}

func (m *Model) loading() bool {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.behind > 0
}

// Snapshot fetches a version no older than the project's Summary. A plan is
// recorded before it is published, so it may have to wait for that.
func (m *Model) Snapshot(ctx context.Context, id string) (*Snapshot, error) {
	summary, err := m.Open(id)
	if err != nil {
		return nil, err
	}
	record, err := m.recordSince(ctx, id, summary.Version)
	if err != nil {
		return nil, fmt.Errorf("reading the project's state: %w", err)
	}
	if err := m.awaitVersion(ctx, id, record.Version()); err != nil {
		return nil, fmt.Errorf("waiting for version %d to be published: %w", record.Version(), err)
	}
	if record.Project.Closed() {
		return nil, ErrClosed
	}
	var message struct {
		Time time.Time       `json:"time"`
		Data json.RawMessage `json:"data"`
	}
	if err := json.Unmarshal(record.Message, &message); err != nil {
		return nil, fmt.Errorf("reading the recorded plan: %w", err)
	}
	return &Snapshot{State: record.Project, ID: id, Updated: message.Time, Data: message.Data}, nil
}

func (m *Model) recordSince(ctx context.Context, id string, version int64) (*store.Record, error) {
	recent := func(record *store.Record) bool { return record != nil && record.Version() >= version }
	record, err := m.store.Latest(ctx, id)
	if err != nil || recent(record) {
		return record, err
	}
	if err := m.store.Sync(ctx, id); err != nil {
		return nil, err
	}
	if record, err = m.store.Latest(ctx, id); err == nil && !recent(record) {
		err = fmt.Errorf("it does not hold the published version %d", version)
	}
	return record, err
}

func (m *Model) awaitVersion(ctx context.Context, id string, version int64) error {
	ctx, cancel := context.WithTimeout(ctx, publishWait)
	defer cancel()
	changed, stop := m.Watch(id)
	defer stop()
	for {
		if summary, _ := m.Summary(id); summary.Version >= version {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
