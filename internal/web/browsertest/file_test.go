package browsertest

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

type objectives struct{ Makespan, Tardiness, Imbalance float64 }

type member struct {
	Objectives       objectives
	Lorenz, Eligible bool
}

type plan struct {
	Objectives objectives
	Tasks      map[string]struct {
		Name       string
		StartDate  string `json:"start_date"`
		FinishDate string `json:"finish_date"`
	}
	Front     struct{ Plans []member }
	Resources map[string]struct{ Peak float64 }
}

func depot(t testing.TB) string {
	t.Helper()
	document, err := os.ReadFile("testdata/depot.json")
	must(t, err)
	return string(document)
}

// solve opens the file that `scheduler solve --html` writes, and gives the plan that it printed.
func solve(t testing.TB, document string, schedules int) (*tab, plan) {
	t.Helper()
	input, output := filepath.Join(t.TempDir(), "project.json"), filepath.Join(t.TempDir(), "plan.html")
	must(t, os.WriteFile(input, []byte(document), 0o644))
	command := exec.Command(scheduler, "solve", "--json", "--max-schedules", fmt.Sprint(schedules), "--html", output, input)
	command.Stderr = os.Stderr
	printed, err := command.Output()
	must(t, err)
	var solved plan
	must(t, json.Unmarshal(printed, &solved))
	p := open(t, "file://"+output)
	p.await(`one("#title h1")?.checkVisibility()`)
	return p, solved
}

func TestTheFileShowsThePlanAndFetchesNothing(t *testing.T) {
	p, solved := solve(t, depot(t), 3000)
	p.click(`row("Pour the slab")`)
	p.photograph("file")
	for _, task := range solved.Tasks {
		start, _ := time.Parse(time.DateOnly, task.StartDate)
		finish, _ := time.Parse(time.DateOnly, task.FinishDate)
		p.expect(fmt.Sprintf("row(%q).ariaLabel.includes(%q)", task.Name, start.Format("2 Jan 2006")+" to "+finish.Format("2 Jan 2006")))
	}
	p.awaitText("#alerts", "1 blocked task", "Lift in the wash plant: needs 2", "Site crew is over capacity from 11 Mar 2027 to 12 Mar 2027", "past its deadline")
	p.awaitText("#lanes", "overload 4 of 3", fmt.Sprintf("peak %v of 3", solved.Resources["fitters"].Peak))
	p.awaitText("#axis", "Mar 2027", "Now")
	for _, mark := range []string{".bar.done", ".bar.running", ".outline", ".late", ".due", ".deadline.missed", ".now"} {
		p.expect(fmt.Sprintf(`one("#bars %s")`, mark))
	}
	p.expect(`one("#lanes .late") && performance.getEntriesByType("resource").length === 0`)
}

func TestASelectedTaskShowsItsLinksAndLeadsToThem(t *testing.T) {
	p, _ := solve(t, depot(t), 300)
	p.click(`row("Erect the frame")`)
	p.awaitText("#details", "Erect the frame", "6 working days", "1 × Mobile crane", "Pour the slab +2 d", "Fit the roof")
	p.expect(`all("#bars .link-line").length === 2 && all("#lanes .share").length === 2`)
	p.click(`one("#details [data-task=roof]")`)
	p.awaitText("#details h2", "Fit the roof")
	p.click(`one("#alerts [data-task=washer]")`)
	p.awaitText("#details", "Blocked: needs 2")
}

func TestClickingAPointOfTheFrontPreviewsThatPlanAndWhatItTrades(t *testing.T) {
	p, solved := solve(t, strings.Replace(depot(t), "{", `{"options":{"stretch":10,"lateness":"any"},`, 1), 3000)
	lorenz := 0
	for _, member := range solved.Front.Plans {
		if member.Lorenz {
			lorenz++
		}
	}
	// There are two plots, and the compromise is a Lorenz plan with a mark of its own.
	p.expect(fmt.Sprintf(`all("#front .compromise").length === 2 && all("#front .lorenz").length === %d && all("#front .point").length === %d`,
		2*(lorenz-1), 2*(len(solved.Front.Plans)-lorenz)))

	published := value[string](p, `one("#labels").innerText`)
	p.click(`one("#front .point, #front .lorenz")`)
	p.awaitText("#trade", "better", "worse")
	shown := value[[]float64](p, `all("#trade tbody tr").slice(1, 3).map((each) => Number(each.cells[2].textContent))`)
	if !slices.ContainsFunc(solved.Front.Plans, func(m member) bool { return m.Objectives.Tardiness == shown[0] && m.Objectives.Imbalance == shown[1] }) {
		t.Errorf("no plan of the front has the tardiness and imbalance %v", shown)
	}
	if by := shown[1] - solved.Objectives.Imbalance; by != 0 {
		p.awaitText("#preview", fmt.Sprintf("%s imbalance by %v", map[bool]string{true: "raises", false: "cuts"}[by > 0], math.Abs(by)))
	}
	p.expect(fmt.Sprintf(`one("#bars .earlier") && one("#labels").innerText !== %q`, published))
	p.click(`one("#theme")`)
	p.click(`one("#theme")`)
	p.expect(`getComputedStyle(document.body).backgroundColor === "rgb(16, 20, 25)"`)
	p.photograph("preview-dark")

	p.click(`one("#preview-end")`)
	p.expect(fmt.Sprintf(`one("#preview").hidden && one("#labels").innerText === %q`, published))
}

func TestTheKeyboardAloneSearchesSelectsZoomsAndPreviews(t *testing.T) {
	p, _ := solve(t, depot(t), 3000)
	p.search("LAY")
	p.press(kb.Enter)
	p.awaitText("#count", "2 of 15")
	p.awaitText("#details h2", "Lay drains")
	p.press(kb.ArrowDown)
	p.awaitText("#details h2", "Lay track")
	p.expect(`one("#" + document.activeElement.getAttribute("aria-activedescendant")) === row("Lay track")`)

	const width = `one("#bars .bar").getBBox().width`
	fitted := value[float64](p, width)
	p.press("+")
	p.expect(fmt.Sprintf(`all("#axis text").length > 10 && one("#pan").scrollWidth > one("#pan").clientWidth && %s !== %v`, width, fitted))
	p.press("0")
	p.expect(fmt.Sprintf("%s === %v", width, fitted))

	p.tabTo("#front")
	p.press(kb.ArrowRight)
	p.awaitText("#preview", "Preview of the compromise")
	p.press(kb.End)
	p.expect(`one("#front").ariaValueNow === one("#front").ariaValueMax && one("#front").ariaValueNow > 1`)
	p.press(kb.Escape, kb.Escape)
	p.expect(`one("#preview").hidden && !one("[aria-selected=true]")`)
	p.press("?")
	p.awaitText("#help", "Lorenz plan")
}

func TestTheWheelADragAndTheScrollBarMoveTheTimeline(t *testing.T) {
	p, _ := solve(t, chain(40), 10)
	const left = `one("#bars .bar").getBBox().x`
	fitted := value[float64](p, left)
	p.expect(`!one("#sheet").dispatchEvent(new WheelEvent("wheel", {ctrlKey: true, deltaY: -200, clientX: 0, cancelable: true}))`)
	p.await(`one("#pan").scrollWidth > 2 * one("#pan").clientWidth`)
	p.do(chromedp.DragAndDropXY(800, 400, 780, 400, 2))
	p.expect(fmt.Sprintf(`Math.round(%v - %s) === 20 && !one("[aria-selected=true]")`, fitted, left))
	p.expect(`one("#pan").scrollLeft = 1e6`)
	p.awaitText("#axis", "80")
}

func TestFiltersOrderAndUnitsChangeTheRows(t *testing.T) {
	p, _ := solve(t, depot(t), 300)
	const names = `all(".row .name").map((each) => each.textContent)`
	p.choose("#filter", "running")
	p.expect(names + `.join() === "Dig inspection pits"`)
	p.choose("#order", "name")
	p.click(`all(".lane").find((each) => each.innerText.includes("Fitters"))`)
	p.expect(names + `.join() === "Connect to the grid,Hang the lights,Pull cables"`)
	p.choose("#units", "periods")
	p.expect(`row("Connect to the grid").ariaLabel.includes("period 25 to period 27")`)
	p.search("nothing like it")
	p.awaitText("#no-rows", "No task matches")
}

func TestANarrowScreenNeedsNoSidewaysScroll(t *testing.T) {
	p, _ := solve(t, depot(t), 300)
	p.resize(375, 1500)
	p.click(`row("Lay drains")`)
	p.awaitText("#details h2", "Lay drains")
	p.photograph("narrow")
	p.expect(`document.documentElement.scrollWidth <= 375 && one("#bars").clientWidth > 180`)
}

func TestEmptyBlockedAndFinishedProjectsReadSensibly(t *testing.T) {
	for name, c := range map[string]struct{ document, selector, says string }{
		"empty":    {`{"tasks":{}}`, "#no-rows", "no tasks yet"},
		"blocked":  {`{"resources":{"r":{"capacity":0}},"tasks":{"a":{"duration":1,"demand":{"r":1}},"b":{"duration":1,"after":["a"]}}}`, "#alerts", "2 blocked tasks"},
		"finished": {`{"calendar":{"start":"2027-03-01"},"now":400,"tasks":{"a":{"duration":2,"actual_finish":2,"due":0}}}`, "#figures", "1 of 1"},
	} {
		t.Run(name, func(t *testing.T) {
			p, _ := solve(t, c.document, 10)
			p.awaitText(c.selector, c.says)
			p.photograph(name)
			p.click(`one("#front-next")`)
			p.click(`one("#rows")`)
			p.press(kb.Home, kb.Enter, "n", "+", kb.ArrowRight)
			p.expect(`!/NaN|undefined|Infinity|null/.test(one("#project").outerHTML)`)
		})
	}
}

// markup would add an element or end the script if it were ever taken for HTML.
const markup = `</script><!--<img src=x>"'&amp;`

func markupProject() string {
	return fmt.Sprintf(`{"name":%[1]q,"resources":{%[1]q:{"name":%[1]q,"capacity":1}},"tasks":{
		%[1]q:{"name":%[1]q,"duration":2,"deadline":1,"demand":{%[1]q:1}},
		"__proto__":{"duration":1,"after":[%[1]q]},"constructor":{"duration":1,"demand":{%[1]q:2}}}}`, markup)
}

func TestNamesStayTextInTheFile(t *testing.T) {
	p, _ := solve(t, markupProject(), 10)
	p.click(`row("__proto__")`)
	for _, selector := range []string{"h1", "#alerts", "#labels", "#details", "#lanes"} {
		p.awaitText(selector, markup)
	}
	p.expect(`!one("img")`)
}

func TestWarningsAndEligiblePlansAreShown(t *testing.T) {
	p, solved := solve(t, strings.Replace(depot(t), `"name": "Fence the yard",`, `"name": "Fence the yard", "weight": 3,`, 1), 3000)
	p.awaitText("#alerts", "1 warning", "tasks.fence.weight", "no effect without a due date")
	ineligible := len(slices.DeleteFunc(solved.Front.Plans, func(m member) bool { return m.Eligible }))
	if ineligible == 0 {
		t.Fatal("every plan is eligible")
	}
	p.expect(fmt.Sprintf(`document.querySelectorAll("#front .ineligible").length === %d`, 2*ineligible))
}
