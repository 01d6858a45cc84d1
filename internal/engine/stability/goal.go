package stability

import (
	"math"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// What a worse rank adds to a schedule's excess, in spans of the objectives.
const (
	missPenalty      = 0.2 // for any miss, and again for each tenth of the time left
	blockedPenalty   = 1.0 // for each task
	overspentPenalty = 1.0
)

// goal says which schedules may be published, and how far each has moved.
type goal struct {
	problem        *problem.Problem
	earlier        []int32
	earlierModes   []problem.Mode
	earlierLengths []int32
	front          []problem.Solution
	rank           problem.Score
	// near is the neighbourhood; exact has no tolerance, and only breaks ties.
	near, exact *pareto.Neighbourhood
	counted     []int32 // the free tasks that both plans place
	leastShift  int64
	end         int32   // the longest makespan to publish, in ticks
	lastStarts  []int32 // by task, the latest in a schedule that short
}

// judged is a schedule measured against the goal.
type judged struct {
	problem.Solution
	shift  int64
	excess float64 // 0 exactly when the schedule may be published
	regret float64 // how far it lies above the compromise
}

func (j *judged) calmerThan(other *judged) bool {
	return j.shift < other.shift || j.shift == other.shift && j.regret < other.regret
}

func newGoal(r Request, members []problem.Solution) goal {
	vectors := problem.ObjectivesOf(members)
	g := goal{
		problem: r.Problem, earlier: r.Earlier, earlierModes: r.EarlierModes, earlierLengths: r.EarlierLengths, front: members, rank: members[0].Score,
		near: r.Preference.Neighbourhood(vectors, r.Stability), exact: r.Preference.Neighbourhood(vectors, 0),
	}
	for _, task := range r.Problem.Free {
		if r.Earlier[task] != None && members[0].Starts[task] != problem.Blocked {
			g.counted = append(g.counted, task)
		}
	}
	g.end = r.Problem.Tick(int(min(g.near.Limits[pareto.Makespan], max(int64(r.Problem.Model.Horizon), g.near.Compromise[pareto.Makespan]))))
	r.Problem.Choose(g.keptModes())
	g.lastStarts = r.Problem.LastStarts(g.end)
	g.leastShift = g.shiftBound()
	return g
}

// shiftBound sums how far each task would have to move if it had the resources to itself.
func (g *goal) shiftBound() (bound int64) {
	bookings := problem.NewBookings(g.problem)
	for _, task := range g.counted {
		least := int64(math.MaxInt64)
		for range g.problem.EachMode(task) {
			least = min(least, int64(g.leastMove(bookings, task))+g.switchCost(task, g.problem.Modes))
		}
		bound += least
	}
	return bound
}

func (g *goal) leastMove(bookings *problem.Bookings, task int32) int32 {
	earlier, head, last := g.earlier[task], g.problem.Tasks[task].Head, g.lastStarts[task]
	if earlier <= head {
		return head - earlier
	}
	if g.problem.HasModes() { // its successors may take quicker ones
		last = max(last, g.problem.StartFor(task, g.end))
	}
	nearest := earlier - max(head, bookings.Latest(task, min(earlier, last)))
	if later := bookings.Earliest(task, earlier); later != problem.Blocked && later <= last {
		nearest = min(nearest, later-earlier)
	}
	return nearest
}

// keptModes are the last plan's, and where it has none those of the front.
func (g *goal) keptModes() []problem.Mode { return problem.Completed(g.earlierModes, g.front[0].Modes) }

// switchCost is what a task's mode adds to the shift.
func (g *goal) switchCost(task int32, modes []problem.Mode) int64 {
	if modes == nil || modes[task] == g.earlierModes[task] {
		return 0
	}
	return int64(g.earlierLengths[task])
}

func (g *goal) nearestMember() (nearest judged) {
	for _, member := range g.front {
		if !g.near.Contains(member.Objectives) {
			continue
		}
		j := judged{Solution: member}
		if g.judge(&j); nearest.Starts == nil || j.calmerThan(&nearest) {
			nearest = j
		}
	}
	return nearest
}

func (g *goal) judge(j *judged) {
	j.shift = 0
	for _, task := range g.counted {
		if start := j.Starts[task]; start != problem.Blocked {
			j.shift += int64(max(start-g.earlier[task], g.earlier[task]-start)) + g.switchCost(task, j.Modes)
		}
	}
	j.excess, j.regret = g.near.Excess(j.Objectives), 0
	if j.Objectives != g.near.Compromise { // which lies on exact's edge, where the test is slow
		j.regret = g.exact.Excess(j.Objectives)
	}
	if missed := j.Missed - g.rank.Missed; missed > 0 {
		left := max(1, g.rank.Objectives[pareto.Makespan]-int64(g.problem.Model.Now))
		j.excess += missPenalty * (1 + 10*float64(missed)/float64(left))
	}
	if j.Overspent > g.rank.Overspent {
		j.excess += overspentPenalty
	}
	if j.End > g.end { // where the tardiness may have overflowed
		j.excess = max(j.excess, math.SmallestNonzeroFloat64)
	}
	if g.problem.Scarce || j.Blocked != g.rank.Blocked {
		j.excess += blockedPenalty * float64(blockedDifferently(g.problem, j.Starts, g.front[0].Starts))
	}
}

func blockedDifferently(p *problem.Problem, a, b []int32) (tasks int) {
	for _, task := range p.Free {
		if (a[task] == problem.Blocked) != (b[task] == problem.Blocked) {
			tasks++
		}
	}
	return tasks
}
