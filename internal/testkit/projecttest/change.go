package projecttest

import "slices"

// Change returns the data of a project.changed event: a merge patch that is
// valid after the definition and all earlier changes.
func (s *Source) Change() []byte {
	if len(s.tasks) == 0 {
		return encode(s.addTask())
	}
	changes := []func() object{s.addTask, s.removeTask, s.resize, s.relink, s.redemand, s.retarget, s.recapacitate}
	if !s.shape.Plain {
		changes = append(changes, s.passTime, s.report, s.report, s.toggleField, s.toggleField, s.rewindow)
	}
	if s.dated {
		changes = append(changes, func() object { return object{"calendar": s.calendar()} })
	}
	return encode(pick(s, changes)())
}

func onTask(id string, patch any) object { return object{"tasks": object{id: patch}} }

func (s *Source) onSomeTask(field string, value any) object {
	return onTask(pick(s, s.tasks), object{field: value})
}

func (s *Source) onSomeResource(field string, value any) object {
	return object{"resources": object{pick(s, s.resources): object{field: value}}}
}

func (s *Source) addTask() object { return onTask(s.newTask()) }

func (s *Source) removeTask() object {
	id := pick(s, s.tasks)
	s.forget(id)
	return onTask(id, nil)
}

func (s *Source) relink() object {
	id := pick(s, s.tasks)
	return onTask(id, object{"after": s.links(slices.Index(s.tasks, id))})
}

func (s *Source) resize() object       { return s.onSomeTask("duration", s.duration()) }
func (s *Source) redemand() object     { return s.onSomeTask("demand", s.demand()) }
func (s *Source) retarget() object     { return s.onSomeTask("due", s.optional("due")) }
func (s *Source) recapacitate() object { return s.onSomeResource("capacity", s.capacity()) }
func (s *Source) rewindow() object     { return s.onSomeResource("windows", s.windows()) }

func (s *Source) toggleField() object {
	field := pick(s, optionalFields)
	if s.oneIn(3) {
		return s.onSomeTask(field, nil)
	}
	return s.onSomeTask(field, s.optional(field))
}

func (s *Source) passTime() object {
	s.now += s.between(1, 2)
	return object{"now": s.beginning(s.now)}
}

func (s *Source) report() object {
	id := pick(s, s.tasks)
	return onTask(id, s.advance(id))
}
