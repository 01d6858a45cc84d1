package view

import (
	"strconv"

	"evenkeel/internal/project"
)

const (
	// maxDatedPeriods bounds the table of months. A longer project is shown in periods.
	maxDatedPeriods = 2_000_000
	// margin dates the axis a little beyond the last finish.
	margin = 60
)

// Month dates a run of periods: the n-th set bit of Days is the day of period First + n.
type Month struct {
	First int    `json:"first"`
	Month string `json:"month"` // as 2027-03
	Days  uint32 `json:"days"`  // bit 1 is the first of the month
}

func months(calendar *project.Calendar, horizon int) []Month {
	if horizon > maxDatedPeriods {
		return nil
	}
	var table []Month
	for period := range horizon + horizon/5 + margin {
		date := calendar.Date(period)
		month, dayText := date[:len(date)-len("-00")], date[len(date)-len("00"):]
		day, err := strconv.Atoi(dayText)
		if err != nil {
			return nil
		}
		if len(table) == 0 || table[len(table)-1].Month != month {
			table = append(table, Month{First: period, Month: month})
		}
		table[len(table)-1].Days |= 1 << day
	}
	return table
}
