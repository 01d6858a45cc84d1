package project

// safeHorizon returns the last period up to which the tardiness cannot overflow,
// and refuses a project whose schedules could reach beyond it.
func safeHorizon(m *Model) (int, error) {
	serial := serialLength(m)
	if serial > MaxHorizon {
		return 0, Faultf(TooLarge, "tasks: durations and lags add up to %d periods; the limit is %d", serial, MaxHorizon)
	}
	var weights Amount
	for i := range m.Tasks {
		if m.Tasks[i].Due != Unset {
			weights += m.Tasks[i].Weight
		}
	}
	horizon := min(MaxHorizon, maxObjective/int64(max(weights, 1)))
	if horizon < min(MaxHorizon, horizonRoom*serial) {
		return 0, Faultf(TooLarge, "tasks: weights that add up to %s could overflow the tardiness over %d periods; scale them down", weights, serial)
	}
	return int(horizon), nil
}

// serialLength is when the project ends if its tasks run one at a time, after
// every release, pin and window.
func serialLength(m *Model) int64 {
	latest, work := m.Now+1, int64(0)
	for i := range m.Tasks {
		task, lag := &m.Tasks[i], 0
		for _, link := range task.After {
			lag = max(lag, link.Lag)
		}
		latest = max(latest, task.Release, task.Pinned)
		work += int64(task.Duration + lag)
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
