// Package readmodel is the read model behind the page. Any replica builds it by
// following the published plans and rejections; planning never waits for it.
package readmodel

import (
	"log/slog"
	"sync"

	"evenkeel/internal/service/kafka"
)

// Topics names what a read model follows.
type Topics struct {
	Plans, Rejections string
}

// Model holds a small summary of each project and the latest rejections. It is
// safe for concurrent use.
type Model struct {
	client *kafka.Client
	store  Store
	topics Topics
	logger *slog.Logger

	watchers watchers

	mu          sync.RWMutex
	projects    index
	rejections  rejections
	behind      int // topics not yet read to their end
	unreachable bool
}

// New makes an empty Model, which Run fills.
func New(client *kafka.Client, store Store, topics Topics, logger *slog.Logger) *Model {
	return &Model{client: client, store: store, topics: topics, logger: logger, behind: len(topics.sources())}
}

// Feed says how current a read model is.
type Feed string

// The states of the feed.
const (
	Loading Feed = "loading" // still reading what was published before the start
	Live    Feed = "live"
	Stale   Feed = "stale" // Kafka does not answer
)

// Feed says how current the read model is.
func (m *Model) Feed() Feed {
	m.mu.RLock()
	defer m.mu.RUnlock()
	switch {
	case m.unreachable:
		return Stale
	case m.behind > 0:
		return Loading
	}
	return Live
}

// Summary gives the highest published version of a project.
func (m *Model) Summary(id string) (Summary, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.projects.get(id)
}

// Projects gives one page of summaries, in the order of their ids.
func (m *Model) Projects(query Query) Page {
	m.mu.Lock()
	m.projects.merge()
	m.mu.Unlock()
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.projects.page(query)
}

// Rejections gives up to limit rejections, newest first, of one project or, for "", of all.
func (m *Model) Rejections(project string, limit int) []Rejection {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.rejections.latest(project, limit)
}

// change runs edit under the lock, and reports whether it changed anything.
func (m *Model) change(edit func() bool) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return edit()
}
