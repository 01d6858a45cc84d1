package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

var firstDay = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)

// workday is the date of the n-th day from Monday to Friday.
func workday(n int) string { return firstDay.AddDate(0, 0, n/5*7+n%5).Format(time.DateOnly) }

var officeHours = object{"start": workday(0), "hours": []string{"08:00-12:00", "13:00-17:00"}}

// otherCalendars all share some hours with each other and with officeHours.
var otherCalendars = []object{
	{"workdays": []string{"mon", "tue", "wed", "thu"}},
	{"hours": []string{"07:00-15:00"}},
	{"hours": []string{"10:00-18:00"}},
	{"workdays": []string{"mon", "tue", "wed", "thu", "fri", "sat"}},
	{"workdays": []string{"tue", "wed", "thu", "fri", "sat"}},
	{"hours": []string{"06:00-18:00"}},
	{"hours": []string{"09:00-13:00", "14:00-18:00"}},
	{"hours": object{"mon": []string{"08:00-17:00"}, "tue": []string{"08:00-17:00"}, "wed": []string{"08:00-17:00"}, "thu": []string{"08:00-17:00"}, "fri": []string{"08:00-13:00"}}},
	{"hours": []string{"07:00-19:00"}, "workdays": []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"}},
}

func patched(document *project.Document, patch object) (*project.Document, error) {
	text, err := json.Marshal(patch)
	if err != nil {
		return nil, err
	}
	return document.Patch(text)
}

// inHours is a project of days on one calendar with hours.
func inHours(document *project.Document) (*project.Document, error) {
	tasks := object{}
	for _, task := range document.Model().Tasks {
		if task.Due != project.Unset {
			tasks[task.ID] = object{"due": workday(max(0, task.Due-1))}
		}
	}
	return patched(document, object{"calendar": officeHours, "tasks": tasks})
}

// minutesADay is what a sender that has no calendar, and counts minutes, multiplies its days by.
const minutesADay = 480

// inMinutes is a project of durations and due dates with both so multiplied.
func inMinutes(document *project.Document) (*project.Document, error) {
	tasks := object{}
	for _, task := range document.Model().Tasks {
		fields := object{"duration": task.Duration * minutesADay}
		if task.Due != project.Unset {
			fields["due"] = task.Due * minutesADay
		}
		tasks[task.ID] = fields
	}
	return patched(document, object{"tasks": tasks})
}

// withCalendars gives the resources so many other calendars in turn, and each three spells of leave in every so many days.
func withCalendars(document *project.Document, calendars, days int) (*project.Document, error) {
	random, named, resources := rand.New(rand.NewPCG(1, 1)), object{}, object{}
	for i, resource := range document.Model().Resources {
		var leave []object
		for range 3 * max(1, days/260) {
			from := random.IntN(days)
			leave = append(leave, object{"from": workday(from), "to": workday(from + random.IntN(5))})
		}
		name := fmt.Sprint("c", i%calendars)
		named[name], resources[resource.ID] = otherCalendars[i%calendars], object{"calendar": name, "leave": leave}
	}
	return patched(document, object{"calendars": named, "resources": resources})
}

func hoursCommand(s *solver) *cobra.Command {
	hours := sampleCommand("hours", "Projects of 120 tasks in days, in minutes, in hours, and with five calendars and leave", func(cmd *cobra.Command, samples []sample) error {
		samples, err := withTasks(samples, 120)
		if err != nil {
			return err
		}
		var rates, shortest, tardiness [4]float64
		for _, sample := range samples {
			scaled, err := inMinutes(sample.document)
			if err != nil {
				return err
			}
			timed, err := inHours(sample.document)
			if err != nil {
				return err
			}
			days, _ := pareto.Bounds(sample.reference)
			paused, err := withCalendars(timed, 4, int(days[pareto.Makespan]))
			if err != nil {
				return err
			}
			for i, document := range []*project.Document{sample.document, scaled, timed, paused} {
				result, err := s.solve(cmd.Context(), document.Model(), nil)
				if err != nil {
					return fmt.Errorf("%s: %w", sample.name, err)
				}
				best, _ := pareto.Bounds(result.vectors)
				length, late := float64(best[pareto.Makespan]), float64(best[pareto.Tardiness])
				if calendar := document.Model().Calendar; calendar != nil {
					length = float64(calendar.Working.Before(int(length))) / float64(calendar.DayLength)
				} else if document == scaled {
					length, late = length/minutesADay, late/minutesADay
				}
				tardiness[i] += late
				rates[i] += float64(result.Schedules) / result.elapsed.Seconds() / float64(s.threads*len(samples))
				shortest[i] += length / float64(len(samples))
			}
		}
		out := cmd.OutOrStdout()
		report.Header(out, "the project", "schedules a second a core", "of that in days", "shortest plan, in working days", "least tardiness, of that in days")
		for i, name := range []string{"in days", fmt.Sprint("all times × ", minutesADay), "in hours, on one calendar", "with five calendars, and leave on each resource"} {
			late := "" // with hours it counts nights too
			if i < 2 && tardiness[0] > 0 {
				late = fmt.Sprintf("%.3f", tardiness[i]/tardiness[0])
			}
			report.Row(out, "%s | %.0f | %.2f | %.1f | %s", name, rates[i], rates[i]/rates[0], shortest[i], late)
		}
		fmt.Fprintf(out, "\nMeans over %d projects (%v).\n", len(samples), s)
		return nil
	})
	hours.AddCommand(restateCommand())
	return hours
}

func restateCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restate FILE", Short: "Print a project of days with hours, five calendars and leave in its first year", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			document, err := readProject(args[0])
			if err == nil {
				document, err = inHours(document)
			}
			if err == nil {
				document, err = withCalendars(document, 4, 260)
			}
			if err != nil {
				return err
			}
			return json.NewEncoder(cmd.OutOrStdout()).Encode(document)
		},
	}
}

// programme is a timed project of about three years at 10,000 tasks. It has a summary for every
// ten tasks: areas of nine phases that follow each other. Fifty resources have ten calendars.
func programme(tasks int) (*project.Document, error) {
	const resourceCount, years = 50, 3
	random, resources, summaries, rows := rand.New(rand.NewPCG(2, 2)), object{}, object{}, object{}
	for r := range resourceCount {
		resources[fmt.Sprint("r", r)] = object{"capacity": max(2, tasks/2500)}
	}
	for task := range tasks {
		area, step := task/100, task%100
		areaID, phase := fmt.Sprint("area", area), step*9/100
		summaries[areaID] = object{"due": workday(260 + random.IntN(260*(years-1))), "order": area}
		phaseID := fmt.Sprint(areaID, "-phase", phase)
		if summaries[phaseID] = (object{"parent": areaID, "order": phase}); phase > 0 {
			summaries[phaseID].(object)["after"] = []string{fmt.Sprint(areaID, "-phase", phase-1)}
		}
		row := object{
			"parent": phaseID, "duration": fmt.Sprintf("%dh", 4+random.IntN(60)),
			"demand": object{fmt.Sprint("r", random.IntN(resourceCount)): 1 + random.IntN(2), fmt.Sprint("r", random.IntN(resourceCount)): 1},
		}
		if before := task - 1 - random.IntN(6); before >= task-step {
			row["after"] = []string{fmt.Sprint("t", before)}
		}
		rows[fmt.Sprint("t", task)] = row
	}
	text, err := json.Marshal(object{"calendar": officeHours, "resources": resources, "summaries": summaries, "tasks": rows})
	if err != nil {
		return nil, err
	}
	document, err := project.Parse(text)
	if err != nil {
		return nil, err
	}
	return withCalendars(document, len(otherCalendars), 260*years)
}
