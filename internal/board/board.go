// Package board is the read model behind the page. Any replica builds it by
// following the published plans and rejections; planning never waits for it.
package board

import (
	"log/slog"
	"sync"

	"evenkeel/internal/kafka"
)

// Topics names what a Board follows.
type Topics struct {
	Plans, Rejections string
}

// Board holds a small summary of each project and the latest rejections. It is
// safe for concurrent use.
type Board struct {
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

// New makes an empty Board, which Run fills.
func New(client *kafka.Client, store Store, topics Topics, logger *slog.Logger) *Board {
	return &Board{client: client, store: store, topics: topics, logger: logger, behind: len(topics.sources())}
}

// Feed says how current a Board is.
type Feed string

// The states of the feed.
const (
	Loading Feed = "loading" // still reading what was published before the start
	Live    Feed = "live"
	Stale   Feed = "stale" // Kafka does not answer
)

// Feed says how current the board is.
func (b *Board) Feed() Feed {
	b.mu.RLock()
	defer b.mu.RUnlock()
	switch {
	case b.unreachable:
		return Stale
	case b.behind > 0:
		return Loading
	}
	return Live
}

// Summary gives the highest published version of a project.
func (b *Board) Summary(id string) (Summary, bool) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.projects.get(id)
}

// Projects gives one page of summaries, in the order of their ids.
func (b *Board) Projects(query Query) Page {
	b.mu.Lock()
	b.projects.settle()
	b.mu.Unlock()
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.projects.page(query)
}

// Rejections gives up to limit rejections, newest first, of one project or, for "", of all.
func (b *Board) Rejections(project string, limit int) []Rejection {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.rejections.latest(project, limit)
}

// change runs edit under the lock, and reports whether it changed anything.
func (b *Board) change(edit func() bool) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return edit()
}
