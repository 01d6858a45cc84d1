package project

import "time"

// MaxHorizon bounds every period of every schedule, with room to add two in 32 bits.
const MaxHorizon = 500_000_000

// The limits of a document, whether it comes whole or grows by patches. They may
// rise but never fall: stored documents must open in every later release.
const (
	MaxBytes     = 16 << 20 // of a document or patch as UTF-8, and of the canonical form
	MaxTasks     = 25_000
	MaxResources = 500
	MaxLinks     = 500_000 // of all tasks together
	MaxDemands   = 500_000 // of all tasks together
	MaxWindows   = 100_000 // of all resources together
	MaxHolidays  = 20_000
	MaxIDBytes   = 256
	MaxMetaBytes = 1 << 20
	MaxMetaDepth = 32

	// MaxPeriod bounds times, durations and lags. It takes in 9999-12-31, which
	// ERPs write for "no end", on any calendar.
	MaxPeriod = 5_000_000

	MaxAmount = 1_000_000_000 * One
)

const (
	maxObjective = 1 << 62
	maxRatio     = 1e12

	// maxBudget stands in for longer budgets, which a time.Duration may not hold.
	maxBudget = 365 * 24 * time.Hour

	// horizonRoom is how many times the length of a serial schedule must stay safe
	// from overflow, since levelling delays tasks on purpose.
	horizonRoom = 8
)

// tally adds up what the limits bound.
type tally struct {
	bytes, links, demands, windows int
}

func (t tally) check() error {
	switch {
	case t.links > MaxLinks:
		return Faultf(TooLarge, "the project has more than %d links", MaxLinks)
	case t.demands > MaxDemands:
		return Faultf(TooLarge, "the project has more than %d demands", MaxDemands)
	case t.windows > MaxWindows:
		return Faultf(TooLarge, "the project has more than %d windows", MaxWindows)
	case t.bytes > MaxBytes:
		return Faultf(TooLarge, "the project would take %d bytes; the limit is %d", t.bytes, MaxBytes)
	}
	return nil
}

func (d *Document) checkSize() error {
	frame := *d
	frame.tasks, frame.resources = nil, nil
	total := tally{bytes: len(frame.encode())}
	if len(d.resources) > 0 {
		total.bytes += len(`"resources":{},`)
	}
	for _, task := range d.tasks {
		total.bytes += task.value.bytes
		total.links += len(task.value.after)
		total.demands += len(task.value.demand)
	}
	for _, resource := range d.resources {
		total.bytes += resource.value.bytes
		total.windows += len(resource.value.windows)
	}
	if err := total.check(); err != nil {
		return within(wholeDocument, err)
	}
	return nil
}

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
