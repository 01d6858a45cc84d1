package stability

// fillTrough moves a task over periods in which a resource is used least.
func (s *searcher) fillTrough() {
	_, r := s.anyExtremes()
	if r == nil || len(r.troughs) == 0 {
		s.advance()
		return
	}
	trough := r.troughs[s.rng.IntN(len(r.troughs))]
	task := s.userNear(r, trough.From)
	start := s.current.Starts[task]
	switch {
	case start > trough.From && s.coin():
		s.pull(task, trough.From)
	case start > trough.From:
		s.squeezeTo(task, trough.From)
	case s.Problem.Finish(task, start) < trough.To:
		last := s.Problem.StartFor(task, trough.To)
		s.push(task, last, last)
	default: // it runs through the trough, and may be what keeps larger tasks out
		s.push(task, s.trial.NotBefore[task], trough.To+s.distance())
	}
}

// cutPeak lowers a resource's ceiling, and chooses which task leaves a peak.
func (s *searcher) cutPeak() {
	resource, r := s.anyExtremes()
	if r == nil || len(r.peaks) == 0 {
		s.advance()
		return
	}
	if len(r.peaks) == 1 || s.coin() {
		s.trial.Ceilings[resource] = max(s.current.levels[resource].High-1, s.Problem.Resources[resource].MinCeiling)
	}
	peak := r.peaks[s.rng.IntN(len(r.peaks))]
	for range 4 {
		task := s.userNear(r, peak.From)
		start := s.current.Starts[task]
		if start >= peak.To || s.Problem.Finish(task, start) <= peak.From {
			continue
		}
		if s.oneIn(3) {
			s.squeezeTo(task, s.Problem.StartFor(task, peak.From))
		} else {
			s.push(task, peak.To, peak.To)
		}
		return
	}
}

// nearTrough returns a task that starts around a resource's least use.
func (s *searcher) nearTrough() int32 {
	if _, r := s.anyExtremes(); r != nil && len(r.troughs) > 0 {
		return s.userNear(r, r.troughs[s.rng.IntN(len(r.troughs))].From)
	}
	return s.anyTask()
}

// changeCeiling cuts a resource's peak, or lets it grow.
func (s *searcher) changeCeiling() {
	if len(s.Problem.Resources) == 0 {
		s.advance()
		return
	}
	r := s.rng.IntN(len(s.Problem.Resources))
	resource, peak := &s.Problem.Resources[r], s.current.levels[r].High
	step := 1 + s.rng.Int64N(1+(resource.MaxCeiling-resource.MinCeiling)/8)
	if s.trial.Ceilings[r] == resource.MaxCeiling || s.coin() {
		s.trial.Ceilings[r] = max(peak-step, resource.MinCeiling)
	} else {
		s.trial.Ceilings[r] = min(s.trial.Ceilings[r]+2*step, resource.MaxCeiling)
	}
}
