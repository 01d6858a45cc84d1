package readmodel

import "sync"

// Watch signals when a project, or for "" any project, has a new version or
// rejection, and when the Feed changes. Signals that are not taken merge into
// one, so a slow reader costs nothing. Call stop when done.
func (m *Model) Watch(project string) (changed <-chan struct{}, stop func()) {
	signal := make(chan struct{}, 1)
	m.watchers.add(project, signal)
	return signal, func() { m.watchers.remove(project, signal) }
}

type watchers struct {
	mu        sync.Mutex
	byProject map[string]map[chan struct{}]bool
}

func (w *watchers) add(project string, signal chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byProject == nil {
		w.byProject = map[string]map[chan struct{}]bool{}
	}
	if w.byProject[project] == nil {
		w.byProject[project] = map[chan struct{}]bool{}
	}
	w.byProject[project][signal] = true
}

func (w *watchers) remove(project string, signal chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.byProject[project], signal)
	if len(w.byProject[project]) == 0 {
		delete(w.byProject, project)
	}
}

func (w *watchers) wake(project string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	nudge(w.byProject[""])
	if project != "" {
		nudge(w.byProject[project])
	}
}

func (w *watchers) wakeAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, signals := range w.byProject {
		nudge(signals)
	}
}

func nudge(signals map[chan struct{}]bool) {
	for signal := range signals {
		select {
		case signal <- struct{}{}:
		default:
		}
	}
}
