package mspdi

import (
	"fmt"
	"regexp"
	"strings"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// element is one row of the file, or a part of one, with only what the import uses.
type element struct {
	name, text string
	line       int
	children   []*element
	// fault is the row's first bad value, so that its reader need not check each.
	fault *error
}

func names(list string) map[string]string {
	set := map[string]string{}
	for name := range strings.FieldsSeq(list) {
		set[name] = name
	}
	return set
}

var (
	groups = names(`PredecessorLink WeekDays WeekDay WorkingTimes WorkingTime TimePeriod Exceptions Exception WorkWeeks WorkWeek AvailabilityPeriods AvailabilityPeriod`)
	values = names(`UID Name Title IsNull Active Manual Type WBS OutlineLevel Start Finish Duration DurationFormat Resume Milestone Priority
		IsSubproject ExternalTask PercentComplete ActualStart ActualFinish ActualDuration RemainingDuration ConstraintType ConstraintDate Deadline
		CalendarUID IgnoreResourceCalendar LevelingDelay PredecessorUID LinkLag LagFormat
		IsCostResource IsBudget MaxUnits AvailableFrom AvailableTo AvailableUnits TaskUID ResourceUID Units Work WorkContour Delay
		BaseCalendarUID DayType DayWorking FromTime ToTime FromDate ToDate EnteredByOccurrences Occurrences Period DaysOfWeek MonthItem MonthPosition Month MonthDay
		StartDate StatusDate ScheduleFromStart HonorConstraints`)
)

// read takes in the element just opened. budget bounds the parts of a row.
func (s *scanner) read(name string, fault *error, budget *int) (e *element, err error) {
	e = &element{name: name, line: s.line, fault: fault}
	if *budget--; *budget < 0 {
		return nil, draft.TooMany(s.line, "parts of one row")
	}
	if values[name] != "" {
		e.text, err = s.value()
		return e, err
	}
	for {
		tag, err := s.next()
		if tag == nil {
			return e, err
		}
		known := values[string(tag)]
		if known == "" {
			known = groups[string(tag)]
		}
		var child *element
		if known == "" {
			err = s.skip()
		} else if child, err = s.read(known, fault, budget); err == nil {
			e.children = append(e.children, child)
		}
		if err != nil {
			return nil, err
		}
	}
}

// child returns an empty element for one that is absent.
func (e *element) child(name string) *element {
	for _, child := range e.children {
		if child.name == name {
			return child
		}
	}
	return absent
}

var absent = &element{}

func (e *element) all(name string) (found []*element) {
	for _, child := range e.children {
		if child.name == name {
			found = append(found, child)
		}
	}
	return found
}

func (e *element) check(err error) {
	if err != nil && *e.fault == nil {
		*e.fault = draft.At(e.line, e.name, err)
	}
}

func (e *element) string(name string) string { return e.child(name).text }

func (e *element) number(name string, otherwise float64) float64 {
	child := e.child(name)
	if child.text == "" {
		return otherwise
	}
	number, err := draft.ParseNumber(child.text)
	child.check(err)
	return number
}

func (e *element) whole(name string, otherwise int) int {
	return int(e.number(name, float64(otherwise)))
}

func (e *element) flag(name string, otherwise bool) bool {
	switch child := e.child(name); strings.ToLower(child.text) {
	case "":
		return otherwise
	case "1", "true":
		return true
	case "0", "false":
	default:
		child.check(fmt.Errorf("%s is not 0 or 1", project.Quote(child.text)))
	}
	return false
}

func (e *element) time(name string) draft.Time {
	child := e.child(name)
	t, err := draft.ParseTime(child.text)
	child.check(err)
	return t
}

var duration = regexp.MustCompile(`^(-?)P(?:0Y)?(?:0M)?(?:([\d.,]+)D)?(?:T(?:(-?[\d.,]+)H)?(?:(-?[\d.,]+)M)?(?:(-?[\d.,]+)S)?)?$`)

// minutes reads a duration such as PT16H0M0S. It is -1 if absent, and else 0 or more.
func (e *element) minutes(name string) (minutes float64) {
	child := e.child(name)
	if child.text == "" {
		return -1
	}
	parts := duration.FindStringSubmatch(child.text)
	if parts == nil {
		child.check(fmt.Errorf("%s is not a duration like PT16H0M0S", project.Quote(child.text)))
		return 0
	}
	for i, size := range []float64{24 * 60, 60, 1, 1.0 / 60} {
		if part := parts[i+2]; part != "" && parts[1] == "" {
			number, err := draft.ParseNumber(part)
			child.check(err)
			minutes += number * size
		}
	}
	return max(0, minutes)
}
