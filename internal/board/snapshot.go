package board

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"evenkeel/internal/plan"
	"evenkeel/internal/project"
	"evenkeel/internal/state"
)

// Why a project has no Snapshot. Any other error may pass.
var (
	ErrUnknown = errors.New("no plan has been published for the project")
	ErrClosed  = errors.New("the project is closed")
)

// publishWait is far longer than the usual gap between recording a plan and publishing it.
const publishWait = 3 * time.Second

var errLoading = errors.New("the published plans are still being read")

// Store holds each project's document together with its last message. A *state.Store is one.
type Store interface {
	Latest(ctx context.Context, id string) (*state.Record, error)
	Sync(ctx context.Context, id string) error
}

// Snapshot is a published version of a project, whole.
type Snapshot struct {
	ID       string
	Version  int64
	Updated  time.Time
	Document *project.Document
	Data     json.RawMessage // of the plan, as published
}

// Plan parses Data.
func (s *Snapshot) Plan() (*plan.Plan, error) {
	parsed := new(plan.Plan)
	return parsed, json.Unmarshal(s.Data, parsed)
}

// Open gives the summary of a project that has a plan, or says why there is none.
func (b *Board) Open(id string) (Summary, error) {
	loading := b.loading()
	summary, ok := b.Summary(id)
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

func (b *Board) loading() bool {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.behind > 0
}

// Snapshot fetches a version no older than the project's Summary. A plan is
// recorded before it is published, so it may have to wait for that.
func (b *Board) Snapshot(ctx context.Context, id string) (*Snapshot, error) {
	summary, err := b.Open(id)
	if err != nil {
		return nil, err
	}
	record, err := b.recordSince(ctx, id, summary.Version)
	if err != nil {
		return nil, fmt.Errorf("reading the project's state: %w", err)
	}
	if err := b.awaitVersion(ctx, id, record.Version()); err != nil {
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
	return &Snapshot{ID: id, Version: record.Version(), Updated: message.Time, Document: record.Project.Document, Data: message.Data}, nil
}

func (b *Board) recordSince(ctx context.Context, id string, version int64) (*state.Record, error) {
	recent := func(record *state.Record) bool { return record != nil && record.Version() >= version }
	record, err := b.store.Latest(ctx, id)
	if err != nil || recent(record) {
		return record, err
	}
	if err := b.store.Sync(ctx, id); err != nil {
		return nil, err
	}
	if record, err = b.store.Latest(ctx, id); err == nil && !recent(record) {
		err = fmt.Errorf("it does not hold the published version %d", version)
	}
	return record, err
}

func (b *Board) awaitVersion(ctx context.Context, id string, version int64) error {
	ctx, cancel := context.WithTimeout(ctx, publishWait)
	defer cancel()
	changed, stop := b.Watch(id)
	defer stop()
	for {
		if summary, _ := b.Summary(id); summary.Version >= version {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
