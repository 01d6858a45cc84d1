package explain

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// Slack returns, by task, how many periods it may be delayed (a running task:
// may overrun) without moving the makespan, breaking a rule, or deepening a
// missed deadline or link into a pinned task. Other planned tasks may be pushed
// later to make way. Done and blocked tasks have none.
//
// Each figure has a witness. The free tasks slide later one by one, last first,
// and every position on the way is a feasible schedule. Tasks that run side by
// side compete for the same room, so each is also measured before its
// neighbours take it.
func (s *Schedule) Slack() []int32 {
	slider := newSlider(s)
	var open []int32
	for task := range int32(len(s.starts)) {
		if s.open(task) {
			open = append(open, task)
			slider.measure(task)
		}
	}
	finish := func(task int32) int32 { return s.problem.Finish(task, s.starts[task]) }
	slices.SortFunc(open, func(a, b int32) int { return cmp.Compare(finish(b), finish(a)) })

	waiting := open
	for _, task := range slices.Backward(s.problem.OrderBy(s.starts)) {
		if s.starts[task] == problem.Blocked {
			continue
		}
		for ; len(waiting) > 0 && finish(waiting[0]) > s.starts[task]; waiting = waiting[1:] {
			if waiting[0] != task {
				slider.measure(waiting[0])
			}
		}
		slider.slide(task, slider.measure(task))
	}
	for _, task := range open {
		if s.problem.Tasks[task].State.Fixed() {
			slider.measure(task)
		}
	}
	return slider.slack
}

// slider moves tasks later while keeping the schedule feasible.
type slider struct {
	*Schedule
	late      []int32 // the starts as they have slid so far
	slack     []int32
	spare     *problem.Bookings // as the tasks have slid
	followers [][]follower
}

// follower is a link seen from its predecessor.
type follower struct {
	task int32
	link project.Link
}

func newSlider(s *Schedule) *slider {
	n := len(s.starts)
	slider := &slider{Schedule: s, late: slices.Clone(s.starts), spare: s.problem.Booked(s.starts), slack: make([]int32, n), followers: make([][]follower, n)}
	for task := range int32(n) {
		if s.open(task) {
			for _, link := range s.problem.Model.Tasks[task].After {
				slider.followers[link.Task] = append(slider.followers[link.Task], follower{task, link})
			}
		}
	}
	return slider
}

// measure returns how far a task could slide from where it is, and credits its slack.
func (s *slider) measure(task int32) int32 {
	finish := s.problem.Finish(task, s.late[task])
	until := finish + s.timeToSpare(task, finish)
	slid := s.late[task] - s.starts[task]
	for _, d := range s.problem.Tasks[task].Demands {
		if until > finish {
			until = s.spare.Timelines[d.Resource].RoomUntil(finish, until, d.Units)
		}
	}
	s.slack[task] = max(s.slack[task], slid+until-finish)
	return until - finish
}

// timeToSpare is the delay that the makespan, the deadline and the links allow.
func (s *slider) timeToSpare(task, finish int32) int32 {
	delay := s.makespan - finish
	if deadline := s.problem.Model.Tasks[task].Deadline; deadline != project.Unset {
		delay = min(delay, int32(deadline)-finish)
	}
	started := s.problem.Tasks[task].State == problem.Running
	for _, f := range s.followers[task] {
		leeway := s.problem.Leeway(f.link, f.task, s.late)
		outOfSequence := leeway < 0 && s.problem.Tasks[f.task].State == problem.Running
		if !outOfSequence && (!started || f.link.Type.FromFinish()) {
			delay = min(delay, leeway)
		}
	}
	return max(delay, 0)
}

func (s *slider) slide(task, delay int32) {
	if delay == 0 {
		return
	}
	s.spare.Remove(task, s.late[task])
	s.late[task] += delay
	s.spare.Place(task, s.late[task])
}
