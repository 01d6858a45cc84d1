package explain

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// slider moves tasks later while keeping the schedule feasible. Its junctions
// stand at the latest time that their successors allow, not at their own.
type slider struct {
	*Schedule
	late      problem.Times     // as the tasks have slid so far
	spare     *problem.Bookings // likewise
	followers [][]follower
	// firstOf remembers, for a summary's start, a task that last kept it early enough.
	firstOf map[int32]int32
	// keepsDue makes due dates limits too.
	keepsDue bool
}

// follower is a link seen from its predecessor.
type follower struct {
	task int32
	link *project.Link
}

func newSlider(s *Schedule) *slider {
	return &slider{Schedule: s, late: slices.Clone(s.Times), spare: s.bookings.Clone(), followers: s.listFollowers(), firstOf: map[int32]int32{}}
}

// listFollowers gives, by predecessor, the links into what is still open.
func (s *Schedule) listFollowers() [][]follower {
	followers := make([][]follower, len(s.starts))
	for task := range int32(len(s.starts)) {
		for i, links := 0, s.problem.Links(task); i < len(links) && s.open(task); i++ {
			followers[links[i].Task] = append(followers[links[i].Task], follower{task, &links[i]})
		}
	}
	return followers
}

// limits returns the latest start and finish that the makespan, the dates and the links allow a task.
func (s *slider) limits(task int32) worktime.Span {
	p, own := s.problem, s.late[task]
	limits := worktime.Span{From: project.MaxHorizon, To: s.makespan}
	if p.Opens(task) {
		limits.To = project.MaxHorizon
	}
	due, deadline := p.Dates(task)
	if deadline != project.Unset {
		limits.To = min(limits.To, deadline)
	}
	if due != project.Unset && s.keepsDue && p.Tasks[task].Weight > 0 {
		limits.To = min(limits.To, due)
	}
	for _, f := range s.followers[task] {
		outOfSequence := f.task < p.FirstJunction && p.Tasks[f.task].State == problem.Running && p.Shortfall(*f.link, own, f.task, s.late[f.task]) > 0
		if !outOfSequence && !s.startsWithout(f.task, task) {
			late := s.late[f.task]
			if f.task >= p.FirstJunction && p.Tasks[f.task].State == problem.Running { // which has no turn to slide
				late = s.reach(f.task)
			}
			allowed := p.Allows(*f.link, f.task, late)
			limits = worktime.Span{From: min(limits.From, allowed.From), To: min(limits.To, allowed.To)}
		}
	}
	return worktime.Span{From: max(limits.From, own.From), To: max(limits.To, own.To)}
}

// startsWithout reports whether a junction is a summary's start that is early enough without one of its members.
func (s *slider) startsWithout(junction, member int32) bool {
	latest, is := s.problem.FirstOf(junction)
	if !is || latest <= s.late[junction].From {
		return is
	}
	serves := func(other int32) bool { return other != member && s.late[other].From <= s.late[junction].From }
	if known, found := s.firstOf[junction]; found && serves(known) {
		return true
	}
	for _, link := range s.problem.Links(junction) {
		if serves(int32(link.Task)) {
			s.firstOf[junction] = int32(link.Task)
			return true
		}
	}
	return false
}

// reach returns where a task could be after sliding on from where it is. A running task keeps its start.
func (s *slider) reach(task int32) worktime.Span {
	p, own, limits := s.problem, s.late[task], s.limits(task)
	if own.From == own.To {
		return s.lastInstant(task, limits)
	}
	running, finish := p.Tasks[task].State == problem.Running, p.Tick(own.To)
	until := p.Tick(limits.To)
	if !running {
		until = p.Finish(task, p.LatestIn(task, limits))
	}
	if until > finish {
		until = s.spare.RoomUntil(task, finish, until)
	}
	if working := p.Tasks[task].Working; working.Count(int(finish), int(until)) <= 0 {
		return own
	} else if running {
		return worktime.Span{From: own.From, To: p.End(int32(working.Reach(working.Before(int(until)))))}
	}
	return p.SpanAt(task, p.StartFor(task, until))
}

// lastInstant is the latest place within limits for what takes no time.
func (s *slider) lastInstant(task int32, limits worktime.Span) worktime.Span {
	at := min(limits.From, limits.To)
	if task < s.problem.FirstJunction {
		at = min(at, s.problem.Begin(s.problem.LatestIn(task, limits)))
	}
	at = max(at, s.late[task].From)
	return worktime.Span{From: at, To: at}
}

func (s *slider) move(task int32, to worktime.Span) {
	if from := s.late[task]; from != to && to.From < to.To {
		s.spare.Remove(task, s.problem.Tick(from.From))
		s.spare.Place(task, s.problem.Tick(to.From))
	}
	s.late[task] = to
}
