package mspdi

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// The fields of the XML types keep the schema's order, on which MS Project insists.

type projectXML struct {
	XMLName                                 xml.Name `xml:"http://schemas.microsoft.com/project Project"`
	SaveVersion                             int
	Title                                   string `xml:",omitempty"`
	ScheduleFromStart                       bit
	StartDate, FinishDate                   string
	CalendarUID                             int
	MinutesPerDay                           int
	HonorConstraints, SplitsInProgressTasks bit
	StatusDate                              string          `xml:",omitempty"`
	ExtendedAttributes                      []fieldXML      `xml:"ExtendedAttributes>ExtendedAttribute"`
	Calendars                               []*calendarXML  `xml:"Calendars>Calendar"`
	Tasks                                   []*taskXML      `xml:"Tasks>Task"`
	Resources                               []resourceXML   `xml:"Resources>Resource"`
	Assignments                             []assignmentXML `xml:"Assignments>Assignment"`
}

type fieldXML struct {
	FieldID          int
	FieldName, Alias string `xml:",omitempty"`
	Value            string `xml:",omitempty"`
}

// The text fields that hold a task's id where that is not its UID, its mode, and what it spends.
const text1, text2, text3 = 188743731, 188743734, 188743737

type resourceXML struct {
	UID, ID             int
	Name                string
	Type                int
	MaxUnits            string
	CalendarUID         int
	AvailabilityPeriods *struct{ AvailabilityPeriod []availabilityXML }
}

type availabilityXML struct{ AvailableFrom, AvailableTo, AvailableUnits string }

type bit bool

func (b bit) MarshalText() ([]byte, error) {
	if b {
		return []byte("1"), nil
	}
	return []byte("0"), nil
}

type writer struct {
	*project.Model
	plan *plan.Plan
	out  projectXML
	// days is how many the calendars cover.
	days          int
	calendarUIDs  map[*worktime.Set]int
	calendarNames draft.IDs
	uids          []int // by node
	resourceUIDs  []int
}

// maxYears bounds an export, whose calendars are written day by day.
const maxYears = 100

// Exportable says why a plan cannot be written, if it cannot.
func Exportable(model *project.Model, p *plan.Plan) error {
	if model.Calendar == nil {
		return project.Faultf(project.Invalid, "calendar: MS Project needs dates, and the project has no calendar")
	}
	if model.Calendar.Time(max(p.Objectives.End(), p.Now)).Year()-model.Calendar.Time(0).Year() > maxYears {
		return project.Faultf(project.TooLarge, "the plan is longer than the %d years that an export can hold", maxYears)
	}
	return nil
}

// Write exports a plan so that its dates hold when MS Project recalculates.
func Write(out io.Writer, model *project.Model, p *plan.Plan) error {
	if err := Exportable(model, p); err != nil {
		return err
	}
	model = p.InModes(model)
	const project2010, daysBeyond = 14, 2 * 366
	end := p.Objectives.End()
	start := max(p.Now, end)
	for _, task := range p.Tasks {
		start = min(start, task.Start)
	}
	w := &writer{Model: model, plan: p, calendarUIDs: map[*worktime.Set]int{}, calendarNames: draft.IDs{}}
	w.days = int(model.Calendar.Time(max(end, p.Now)).Sub(model.Calendar.Time(0)).Hours()/24) + daysBeyond
	w.out = projectXML{
		SaveVersion: project2010, Title: model.Name, ScheduleFromStart: true, StartDate: w.begin(start), FinishDate: w.end(max(start, end)),
		MinutesPerDay: w.minutes(model.Calendar.DayLength), HonorConstraints: true, SplitsInProgressTasks: true,
		ExtendedAttributes: []fieldXML{{FieldID: text1, FieldName: "Text1", Alias: "Evenkeel id"}},
	}
	if model.HasModes() {
		w.out.ExtendedAttributes = append(w.out.ExtendedAttributes, fieldXML{FieldID: text2, FieldName: "Text2", Alias: "Evenkeel mode"})
	}
	if len(model.Budgets) > 0 {
		w.out.ExtendedAttributes = append(w.out.ExtendedAttributes, fieldXML{FieldID: text3, FieldName: "Text3", Alias: "Evenkeel spending"})
	}
	if w.out.CalendarUID = w.baseCalendar("Standard", model.Calendar.Working); p.Now > start {
		w.out.StatusDate = w.begin(p.Now)
	}
	w.uids = uidsOf(model.Nodes(), func(node int) string { return model.Node(node).ID })
	w.resourceUIDs = uidsOf(len(model.Resources), func(i int) string { return model.Resources[i].ID })
	for i := range model.Resources {
		w.addResource(i)
	}
	w.addTasks()
	if _, err := io.WriteString(out, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "\t")
	return encoder.Encode(w.out)
}

// uidsOf keeps the ids that can be UIDs, as those from MS Project are, and numbers the others.
func uidsOf(count int, idOf func(int) string) []int {
	const maxUID = 1<<21 - 1
	uids, taken, next := make([]int, count), map[int]bool{}, 1
	for i := range uids {
		if uid, _ := strconv.Atoi(idOf(i)); uid > 0 && uid <= maxUID && strconv.Itoa(uid) == idOf(i) {
			uids[i], taken[uid] = uid, true
		}
	}
	for i := range uids {
		for ; uids[i] == 0; next++ {
			if !taken[next] {
				uids[i] = next
			}
		}
	}
	return uids
}

const stampLayout = "2006-01-02T15:04:05"

// begin and end give a period as the start of work, and as its finish.
func (w *writer) begin(period int) string {
	if w.Timed() {
		return w.Calendar.Time(period).Format(stampLayout)
	}
	return w.Calendar.Time(period).Add(8 * time.Hour).Format(stampLayout)
}

func (w *writer) end(period int) string {
	if w.Timed() || period == 0 {
		return w.begin(period)
	}
	return w.Calendar.Time(period - 1).Add(17 * time.Hour).Format(stampLayout)
}

func (w *writer) minutes(periods int) int {
	if w.Timed() {
		return periods
	}
	return periods * officeDay
}

func spellDuration(minutes float64) string {
	seconds := int64(minutes*60 + 0.5)
	return fmt.Sprintf("PT%dH%dM%dS", seconds/3600, seconds/60%60, seconds%60)
}

// resourceName has none of the characters that MS Project reads as a list of assignments.
// It tells resources apart by name, and several subprojects may each have a "Crew".
func resourceName(r *project.Resource) string {
	name := cmp.Or(r.Name, r.ID)
	if r.Name != "" && r.Subproject != "" {
		name = r.Subproject + "/" + name
	}
	return strings.NewReplacer(",", " ", ";", " ", "[", "(", "]", ")").Replace(name)
}

func (w *writer) addResource(i int) {
	r := &w.Resources[i]
	out := resourceXML{UID: w.resourceUIDs[i], ID: i + 1, Name: resourceName(r), Type: 1, MaxUnits: r.Capacity.String(), CalendarUID: w.resourceCalendar(r)}
	if levels := r.Levels(); len(levels) > 1 {
		out.AvailabilityPeriods = &struct{ AvailabilityPeriod []availabilityXML }{}
		// Its periods are whole days: a level holds from the first day that begins within it.
		from, last := firstDay, lastDays[1]
		for j, level := range levels {
			to := last
			if j+1 < len(levels) {
				to = min(last, draft.DayOf(w.Calendar.Time(levels[j+1].From).Add(-time.Minute).Date()))
			}
			if from <= to {
				period := availabilityXML{from.String() + "T00:00:00", to.String() + "T23:59:00", level.Capacity.String()}
				out.AvailabilityPeriods.AvailabilityPeriod, from = append(out.AvailabilityPeriods.AvailabilityPeriod, period), to+1
			}
		}
	}
	w.out.Resources = append(w.out.Resources, out)
}
