package project

import (
	"iter"
	"slices"
	"strings"
)

// EachMode yields the task in each mode that it may take, or else as it is.
func (t *Task) EachMode() iter.Seq[*Task] {
	return func(yield func(*Task) bool) {
		if t.Modes == nil {
			yield(t)
		}
		for i := 0; i < len(t.Modes) && yield(&t.Modes[i]); i++ {
		}
	}
}

// ModeIndex finds a mode among those that the task may choose from.
func (t *Task) ModeIndex(id string) (int, bool) {
	return slices.BinarySearchFunc(t.Modes, id, func(mode Task, id string) int { return strings.Compare(mode.Mode, id) })
}

// HasModes reports whether any task is in a mode, by choice or not.
func (m *Model) HasModes() bool {
	return slices.ContainsFunc(m.Tasks, func(t Task) bool { return t.Mode != "" })
}

// InModes returns the model with some choices made. mode is asked about each task that has a choice, and
// leaves it open by naming none of its modes. A task that has started has no choice left, and then takes its first.
func (m *Model) InModes(mode func(task int) string) *Model {
	if !m.HasModes() {
		return m
	}
	decided := *m
	decided.Tasks, decided.Now = slices.Clone(m.Tasks), m.statedNow
	for i := range decided.Tasks {
		task := &decided.Tasks[i]
		if task.Modes != nil {
			if at, found := task.ModeIndex(mode(i)); found {
				*task = task.Modes[at]
			} else if task.Started() {
				*task = task.Modes[0]
			}
		}
		decided.Now = max(decided.Now, task.reached)
	}
	return &decided
}

// inMode returns what a task states in one of its modes.
func (t *taskSpec) inMode(mode *taskSpec) *taskSpec {
	merged := *t
	if mode.duration.given {
		merged.duration = mode.duration
	}
	if mode.calendar != "" {
		merged.calendar = mode.calendar
	}
	merged.demand, merged.spends = sumAmounts(slices.Concat(t.demand, mode.demand)), sumAmounts(slices.Concat(t.spends, mode.spends))
	return &merged
}

// taskWithModes resolves every mode, so that a mistake shows before the choice falls on it.
func (r *resolver) taskWithModes(task *Task, id string, spec *taskSpec) error {
	fixed, found := spec.modes.find(spec.mode)
	switch {
	case spec.mode != "" && !found:
		return Faultf(UnknownReference, "mode: the task has no mode %s%s", Quote(spec.mode), hint(spec.mode, spec.modes.ids()))
	case spec.levelOfEffort && len(spec.modes)+len(spec.spends) > 0:
		return Faultf(Invalid, "level_of_effort: such a task binds nothing, so it can have no modes and spend nothing")
	case len(spec.modes) == 0:
		return r.task(task, id, spec)
	}
	modes := make([]Task, len(spec.modes))
	for i, row := range spec.modes {
		if err := r.checkMode(row.value); err != nil {
			return under(modesPart+"."+label(row.id), err)
		}
		if err := r.task(&modes[i], id, spec.inMode(row.value)); err != nil {
			return err
		}
		modes[i].Mode, modes[i].ModeName = row.id, row.value.name
	}
	if *task = modes[fixed]; !found && len(modes) > 1 {
		task.Modes = modes
	}
	return nil
}

// checkMode finds the names that name nothing while it is still known that they are the mode's.
func (r *resolver) checkMode(mode *taskSpec) error {
	if _, err := r.calendarNamed(mode.calendar); err != nil {
		return err
	}
	return r.demands(&Task{}, mode)
}
