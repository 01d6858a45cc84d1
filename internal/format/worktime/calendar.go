package worktime

import "time"

// The clock counts minutes, and every day has as many.
const (
	Day  = 24 * 60
	Week = 7 * Day
)

// Hours are the minutes worked on each time.Weekday. A span past Day reaches into the next day.
type Hours [7][]Span

// LongestDay is the most minutes that any day has.
func (h *Hours) LongestDay() (longest int) {
	for _, spans := range h {
		minutes := 0
		for _, span := range spans {
			minutes += span.To - span.From
		}
		longest = max(longest, minutes)
	}
	return longest
}

// Rule gives the hours of the days from Day until the next rule.
type Rule struct {
	Day   int
	Hours *Hours
}

// Calendar returns the minutes that rules give. Day 0 is a first weekday, and the first rule is from day -1.
func Calendar(first time.Weekday, rules []Rule) *Set {
	s, known := &Set{}, map[[2]*Hours]*cycle{}
	follow := func(day int, yesterday, today *Hours) {
		key := [2]*Hours{yesterday, today}
		if known[key] == nil {
			known[key] = week(first, yesterday, today)
		}
		s.extend(max(0, day)*Day, known[key], max(0, day)*Day)
	}
	for i, rule := range rules {
		if i > 0 {
			follow(rule.Day, rules[i-1].Hours, rule.Hours)
		}
		follow(rule.Day+1, rule.Hours, rule.Hours)
	}
	return s.orAll()
}

// week is the cycle of days that have today's hours, and the rest of a night under yesterday's.
func week(first time.Weekday, yesterday, today *Hours) *cycle {
	var spans []Span
	for day := range 7 {
		midnight := day * Day
		for _, span := range today[(int(first)+day)%7] {
			spans = append(spans, Span{midnight + span.From, midnight + min(span.To, Day)})
		}
		for _, span := range yesterday[(int(first)+day+6)%7] {
			spans = append(spans, Span{midnight, midnight + span.To - Day})
		}
	}
	return newCycle(Week, spans)
}
