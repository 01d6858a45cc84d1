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
		var longest int64
		for task := range m.Node(node).EachMode() {
			steady, length := task.serial(m.Timed())
			latest, longest = max(latest, steady), max(longest, length)
		}
		work += longest
	}
	for i := range m.Resources {
		for _, window := range m.Resources[i].Windows {
			latest = max(latest, window.To)
		}
	}
	return int64(latest) + work
}

// serial returns the time after which nothing irregular holds a task back, and how long it then takes with its lags.
func (t *Task) serial(timed bool) (steady int, length int64) {
	steady = max(t.Release, t.Pinned, t.Resume, t.Working.Steady())
	for _, link := range t.After {
		if link.Lag > 0 {
			steady, length = max(steady, link.Calendar.Steady()), max(length, int64(link.Calendar.Longest(link.Lag)))
		}
	}
	if timed { // its now may be fixed
		steady = max(steady, t.ActualStart, t.ActualFinish)
	}
	if t.AtWork && (!timed || !t.Finished()) {
		length += int64(t.Working.Longest(max(t.Duration, t.Remaining)))
	}
	return steady, length
}

// checkSpending refuses a project whose spending could overflow.
func checkSpending(m *Model) error {
	room := Amount(maxObjective)
	for i := range m.Tasks {
		for task := range m.Tasks[i].EachMode() {
			for _, spending := range task.Spends {
				if room -= spending.Amount; room < 0 {
					return Faultf(TooLarge, "%s.spends: the tasks and their modes spend more than %s in all; scale the budgets down", m.Field(i), Amount(maxObjective))
				}
			}
		}
	}
	return nil
}

// checkImbalance refuses a project whose imbalance could overflow if all its tasks ran at once.
func checkImbalance(m *Model) error {
	peaks := make([]Amount, len(m.Resources))
	for i := range m.Tasks {
		for task := range m.Tasks[i].EachMode() {
			for _, demand := range task.Demands {
				peaks[demand.Resource] += demand.Amount
			}
		}
	}
	room := Amount(maxObjective)
	for i, peak := range peaks {
		resource := &m.Resources[i]
		if peak > 0 && resource.Weight > room/peak {
			return Faultf(TooLarge, "%s: weight %s on demands that add up to %s could overflow the imbalance; scale them down",
				resource.field(resourcesPart, resource.ID), resource.Weight, peak)
		}
		room -= resource.Weight * peak
	}
	return nil
}
