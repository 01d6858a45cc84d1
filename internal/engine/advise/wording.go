package advise

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

const hour = 60

// wording says times as planners do, and rounds them to what planners would say.
type wording struct {
	calendar *project.Calendar // may be nil
	now      int
}

func (w wording) timed() bool { return w.calendar != nil && w.calendar.Timed }

// working is the project's own time. Without hours every period is.
func (w wording) working() *worktime.Set {
	if w.timed() {
		return w.calendar.Working
	}
	return nil
}

// step is the least amount of time that a change is trimmed to.
func (w wording) step() int {
	if w.timed() {
		return hour
	}
	return 1
}

// inHours rounds working minutes down to hours, if there is a whole one.
func (w wording) inHours(periods int) int {
	if periods > w.step() {
		periods -= periods % w.step()
	}
	return periods
}

// inDays rounds them further to days, if there is a whole one.
func (w wording) inDays(periods int) int {
	if w.timed() && periods > w.calendar.DayLength {
		periods -= periods % max(w.calendar.DayLength, 1)
	}
	return w.inHours(periods)
}

// wholeDays widens a span to midnights.
func (w wording) wholeDays(span worktime.Span) worktime.Span {
	if w.timed() {
		span.From, span.To = span.From/worktime.Day*worktime.Day, (span.To+worktime.Day-1)/worktime.Day*worktime.Day
	}
	return span
}

// length words working time by its two largest units, and never as more than it is: "2 days 4 hours".
func (w wording) length(periods int) string {
	switch {
	case w.calendar == nil:
		return count(periods, "period")
	case !w.timed():
		return count(periods, "day")
	}
	day := max(w.calendar.DayLength, 1)
	var parts []string
	for i, n := range []int{periods / day, periods % day / hour, periods % day % hour} {
		if n > 0 && len(parts) < 2 {
			parts = append(parts, count(n, []string{"day", "hour", "minute"}[i]))
		}
	}
	return strings.Join(parts, " ")
}

// during words a span by its first and last day: "from 8 to 19 March". A year is named unless it is now's.
func (w wording) during(span worktime.Span) string {
	if w.calendar == nil {
		return fmt.Sprintf("from period %d to %d", span.From, span.To)
	}
	first, last := w.calendar.Time(span.From), w.calendar.Time(span.To-1)
	from, to := "2", "2 January"
	if last.Year() != w.calendar.Time(w.now).Year() {
		to += " 2006"
	}
	switch {
	case first.Year() != last.Year():
		from = "2 January 2006"
	case first.Month() != last.Month():
		from = "2 January"
	case first.Day() == last.Day():
		return "on " + last.Format(to)
	}
	return "from " + first.Format(from) + " to " + last.Format(to)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// commonNoun matches a name that reads well after "one more", as a plural or a proper name does not.
var commonNoun = regexp.MustCompile(`^[a-z]+[a-rt-z]$`)

func more(resource string, extra project.Amount) string {
	if extra == project.One && commonNoun.MatchString(resource) {
		return "One more " + resource
	}
	return fmt.Sprintf("Raise the capacity of %s by %v", resource, extra)
}

// name sets a name of several words apart from the sentence, and tells apart the like names of subprojects.
func name(model *project.Model, node int) string {
	source := model.Node(node)
	words := cmp.Or(source.Name, source.ID)
	if strings.Contains(words, " ") {
		words = "“" + words + "”"
	}
	if subproject, within := model.NodeIndex(source.Subproject); within && source.Name != "" && subproject != node {
		words += " in " + name(model, subproject)
	}
	return words
}
