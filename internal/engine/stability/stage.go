package stability

import "time"

// stage is a part of the search: so many schedules, or a share of what is left.
type stage struct {
	clock         *clock
	first, length int64
	began         time.Time
	lasts         time.Duration // 0 keeps the wall clock out of it
}

func (c *clock) stage(schedules int64, share float64) stage {
	s := stage{clock: c, first: c.schedules, length: schedules, began: c.now}
	if c.limit.Schedules > 0 {
		s.length = max(1, min(schedules, int64(share*float64(c.limit.Schedules-c.schedules))))
	} else if deadline, ok := c.ctx.Deadline(); ok {
		s.lasts = max(1, time.Duration(share*float64(deadline.Sub(c.now))))
	}
	return s
}

// progress runs from 0 to 1 over the stage.
func (s *stage) progress() float64 {
	progress := float64(s.clock.schedules-s.first) / float64(s.length)
	if s.lasts > 0 {
		progress = max(progress, float64(s.clock.now.Sub(s.began))/float64(s.lasts))
	}
	return progress
}

// expected is the number of schedules that the stage will get at its pace so far.
func (s *stage) expected(progress float64) float64 {
	if progress == 0 {
		return 0
	}
	return float64(s.clock.schedules-s.first) / progress
}
