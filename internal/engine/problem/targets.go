package problem

import (
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

func (p *Problem) collectTargets() {
	for task := range int32(len(p.Tasks)) {
		n := p.nodes[task]
		if n.deadline != project.Unset && p.Tasks[task].State != Done {
			p.addTarget(Target{Task: task}, worktime.Span{From: worktime.Never, To: n.deadline})
		}
		for i := 0; i < len(n.after) && p.Tasks[task].State == Pinned; i++ {
			link := &n.after[i]
			p.addTarget(Target{Task: int32(link.Task), pinned: task, link: link}, p.Allows(*link, task, n.span))
		}
	}
}

func (p *Problem) addTarget(target Target, limits worktime.Span) {
	switch state := p.Tasks[target.Task].State; {
	case state == Free:
		target.grace = p.remainder(min(limits.From, limits.To))
		p.Targets = append(p.Targets, target)
		added := len(p.Targets) - 1
		for range p.EachMode(target.Task) {
			if p.Targets[added].Latest = p.LatestIn(target.Task, limits); p.PossibleModes(target.Task) != nil {
				v := p.variant(target.Task, p.Modes[target.Task])
				v.targets = append(v.targets, latestStart{int32(added), p.Targets[added].Latest})
			}
		}
		p.plain = p.plain && (target.link == nil || !p.fromFact(*target.link))
	case state.Fixed():
		p.fixed.Missed += int64(p.missed(target, p.nodes[target.Task].span))
	}
}

// missed is by how much a task at a span of the clock misses a target.
func (p *Problem) missed(target Target, span worktime.Span) int {
	if target.link == nil {
		return max(0, span.To-p.nodes[target.Task].deadline)
	}
	return p.Shortfall(*target.link, span, target.pinned, p.nodes[target.pinned].span)
}
