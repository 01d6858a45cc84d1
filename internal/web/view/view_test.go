package view

import (
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func solve(t *testing.T, document []byte) (*project.Model, *plan.Plan) {
	t.Helper()
	doc := fixture.Parse(t, document)
	options := project.DefaultOptions()
	options.MaxSchedules = 40
	result, err := replan.Planner{Defaults: options, Threads: 1}.Solve(t.Context(), doc)
	if err != nil {
		t.Fatal(err)
	}
	return doc.Model(), result.Plan
}

// lookUp reads the table as the page does.
func lookUp(table []Month, period int) string {
	for _, month := range table {
		for day, at := 1, month.First; day <= 31; day++ {
			if month.Days&(1<<day) == 0 {
				continue
			}
			if at++; at-1 == period {
				return fmt.Sprintf("%04d-%02d-%02d", month.Year, month.Month, day)
			}
		}
	}
	return "not in the table"
}

func TestTheMonthsGiveEveryTaskItsPublishedDates(t *testing.T) {
	var tasks, endingDays int
	for seed := range uint64(40) {
		model, p := solve(t, projecttest.New(seed, projecttest.Shape{Tasks: 10, Resources: 2}).Definition())
		v := New("p", model, p)
		for _, task := range v.Tasks {
			if model.Calendar == nil || task.Status == Blocked {
				continue
			}
			first := task.Start
			if tasks++; task.EndsDay && task.Length == 0 {
				first = max(0, first-1)
				endingDays++
			}
			start, finish := lookUp(v.Months, first), lookUp(v.Months, max(first, task.Start+task.Length-1))
			if want := p.Tasks[task.ID]; start != want.StartDate || finish != want.FinishDate {
				t.Errorf("seed %d: %+v is dated %s to %s, want %+v", seed, task, start, finish, want)
			}
		}
	}
	if tasks == 0 || endingDays == 0 {
		t.Errorf("only %d dated tasks and %d linked milestones were met", tasks, endingDays)
	}
}

func TestWhereWindowsOverlapTheLastSetsTheCapacity(t *testing.T) {
	got := capacitySteps(project.Resource{Capacity: 5, Windows: []project.Window{
		{From: 2, To: 10, Capacity: 3}, {From: 4, To: 6, Capacity: 0}, {From: 8, To: 12, Capacity: 5},
	}})
	if want := []Step{{0, 5}, {2, 3}, {4, 0}, {6, 3}, {8, 5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFarDueDateKeepsItsDateAndLeavesTheMonthsShort(t *testing.T) {
	model, p := solve(t, []byte(`{"calendar":{"start":"2027-03-01"},"tasks":{"a":{"duration":1,"due":"9999-12-31"}}}`))
	if v := New("p", model, p); v.Tasks[0].Due.Date != "9999-12-31" || len(v.Months) > 12 {
		t.Errorf("due %+v with %d months", v.Tasks[0].Due, len(v.Months))
	}
}
