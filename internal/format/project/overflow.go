package project

const minutesPerYear = MaxMinute / 100

// safeHorizon returns the last period up to which the tardiness cannot overflow,
// and refuses a project whose schedules could reach beyond it.
func safeHorizon(m *Model) (int, error) {
	serial := serialLength(m)
	if serial > MaxHorizon && m.Timed() {
		return 0, Faultf(TooLarge, "tasks: one after another they would take %d years; the limit is %d", serial/minutesPerYear, MaxHorizon/minutesPerYear)
	}
	if serial > MaxHorizon {
		return 0, Faultf(TooLarge, "tasks: durations and lags add up to %d periods; the limit is %d", serial, MaxHorizon)
	}
	var weights Amount
	for node := range m.Nodes() {
		if m.Node(node).Due != Unset {
			weights += m.Node(node).Weight
		}
	}
	horizon := min(MaxHorizon, maxObjective/int64(max(weights, 1)))
	if horizon < min(MaxHorizon, horizonRoom*serial) {
		return 0, Faultf(TooLarge, "tasks: weights that add up to %s could overflow the tardiness over %d periods; scale them down", weights, serial)
	}
	return int(horizon), nil
}

// serialLength is when the project ends at the latest if its tasks run one at a time,
// after every release, pin, window and irregular day.
func serialLength(m *Model) int64 {
	latest, work := m.Now+1, int64(0)
	for node := range m.Nodes() {
		task, lag := m.Node(node), 0
		for _, link := range task.After {
			if link.Lag > 0 {
				latest, lag = max(latest, link.Calendar.Steady()), max(lag, link.Calendar.Longest(link.Lag))
			}
		}
		latest = max(latest, task.Release, task.Pinned, task.Resume, task.Working.Steady())
		if m.Timed() { // its now may be fixed
			latest = max(latest, task.ActualStart, task.ActualFinish)
		}
		if task.AtWork && (!m.Timed() || !task.Finished()) {
			work += int64(task.Working.Longest(max(task.Duration, task.Remaining)))
		}
		work += int64(lag)
	}
	for i := range m.Resources {
		for _, window := range m.Resources[i].Windows {
			latest = max(latest, window.To)
		}
	}
	return int64(latest) + work
}

// checkImbalance refuses a project whose imbalance could overflow if all its tasks ran at once.
func checkImbalance(m *Model) error {
	peaks := make([]Amount, len(m.Resources))
	for i := range m.Tasks {
		for _, demand := range m.Tasks[i].Demands {
			peaks[demand.Resource] += demand.Amount
		}
	}
	room := Amount(maxObjective)
	for i, peak := range peaks {
		resource := &m.Resources[i]
		if peak > 0 && resource.Weight > room/peak {
			return Faultf(TooLarge, "resources.%s: weight %s on demands that add up to %s could overflow the imbalance; scale them down",
				label(resource.ID), resource.Weight, peak)
		}
		room -= resource.Weight * peak
	}
	return nil
}
