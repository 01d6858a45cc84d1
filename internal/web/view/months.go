package view

import "evenkeel/internal/format/project"

const (
	// maxDatedPeriods bounds the table of months. A longer project is shown in periods.
	maxDatedPeriods = 2_000_000
	// margin dates the axis a little beyond the last finish.
	margin = 100
)

// Month dates a run of periods: the n-th set bit of Days is the day of period First + n.
type Month struct {
	First int    `json:"first"`
	Year  int    `json:"year"`
	Month int    `json:"month"` // from 1
	Days  uint32 `json:"days"`  // bit 1 is the first of the month
}

func months(calendar *project.Calendar, horizon int) []Month {
	if horizon > maxDatedPeriods {
		return nil
	}
	var table []Month
	for period := range horizon + horizon/4 + margin {
		year, month, day := calendar.Time(period).Date()
		if last := len(table) - 1; last < 0 || table[last].Year != year || table[last].Month != int(month) {
			table = append(table, Month{First: period, Year: year, Month: int(month)})
		}
		table[len(table)-1].Days |= 1 << day
	}
	return table
}
