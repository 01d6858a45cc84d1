package browsertest

import (
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// 1 March 2027 is a Monday.
const studio = `{"name":"Studio","now":"2027-03-02T10:00","calendar":{"start":"2027-03-01","hours":["08:00-12:00","13:00-17:00"]},
	"calendars":{"four":{"workdays":["mon","tue","wed","thu"]}},
	"resources":{"ann":{"name":"Ann","capacity":1,"calendar":"four","leave":[{"from":"2027-03-09","to":"2027-03-09"}]},"bo":{"name":"Bo","capacity":1}},
	"summaries":{"design":{"name":"Design","order":1,"due":"2027-03-08T13:00"},"build":{"name":"Build","order":2,"after":["design"]},"trim":{"name":"Trim","parent":"build","order":1},"none":{}},
	"tasks":{
		"draw":{"name":"Draw","parent":"design","order":2,"duration":6,"demand":{"ann":1},"actual_start":"2027-03-01"},
		"model":{"name":"Model","parent":"design","order":3,"duration":3,"demand":{"bo":1},"actual_start":"2027-03-01","remaining":"6h","paused":true},
		"rush":{"name":"Rush job","parent":"design","order":1,"duration":"3h","demand":{"bo":1},"deadline":"2027-03-02T14:00"},
		"paint":{"name":"Paint","parent":"trim","duration":"90m"},
		"open":{"name":"Open","order":3,"duration":0,"after":["build"]}}}`

const rowNames = `all(".row .name").map((each) => each.textContent).join()`

func TestATimedProjectReadsInHoursWithItsPausesAndLeave(t *testing.T) {
	p, _ := solve(t, studio, 300)
	p.awaitText("#figures", "Thu 11 Mar 2027 09:30", "2d 4h", "1 running, 1 paused")
	p.expect(`row("Design").ariaLabel.includes("Mon 1 Mar 2027 08:00 to Wed 10 Mar 2027 17:00, 2d 4h late")`)
	p.expect(`one("#bars .off") && one("#bars .phase") && all("#lanes .leave").length === 1 && one("#units").hidden`)
	p.click(`row("Model")`)
	p.awaitText("#details", "Paused", "24h of work", "6h of work", "Tue 2 Mar 2027 14:00", "Design")
	p.photograph("timed")

	// Each of the six days is a stretch of its own, as lunch is too short to draw.
	p.search("draw")
	p.expect(rowNames + ` === "Design,Draw" && all("#bars .bar.running").length === 6 && one("#bars .pause")`)
	p.press(kb.Enter)
	p.awaitText("#details h2", "Draw")
	p.press("n", "+", "+", "+", "+")
	p.awaitText("#axis", "Mar 2027", "12:00")
	p.photograph("hours")
	p.expect(`!/NaN|undefined|Infinity|null/.test(one("#project").outerHTML)`)
}

func TestTheOutlineFoldsAndKeepsTheDocumentsOrder(t *testing.T) {
	p, _ := solve(t, studio, 300)
	p.expect(rowNames + ` === "Design,Rush job,Draw,Model,Build,Trim,Paint,Open" && row("Paint").ariaLevel === "3"`)
	p.click(`row("Design").querySelector(".name")`)
	p.expect(rowNames + ` === "Design,Build,Trim,Paint,Open" && row("Design").ariaExpanded === "false"`)
	p.press(kb.ArrowDown, " ")
	p.expect(rowNames + ` === "Design,Build,Open"`)
	p.click(`one("#fold")`)
	p.click(`one("#fold")`)
	p.expect(rowNames + ` === "Design,Build,Open"`)
	p.choose("#order", "name")
	p.expect(rowNames + ` === "Draw,Model,Open,Paint,Rush job"`)
	p.click(`row("Paint")`)
	p.click(`one("#details [data-task=trim]")`)
	p.expect(rowNames + ` === "Design,Build,Trim,Open"`)
}

func TestAPreviewOfATimedPlanEndsWhenTheFrontSays(t *testing.T) {
	sample, err := os.ReadFile("../../dev/sample/health-centre.json")
	must(t, err)
	p, _ := solve(t, string(sample), 20000)
	p.photograph("sample")
	p.click(`one("#front-next")`)
	p.click(`one("#front")`)
	p.press(kb.End)
	p.search("handover")
	finish := value[string](p, `one("#trade tbody tr").cells[2].textContent`)
	p.expect(fmt.Sprintf(`row("Completion").querySelectorAll(".when")[1].textContent === %q && one("#bars .earlier")`, finish))
	p.photograph("timed-preview")
	p.resize(375, 1500)
	p.expect(`document.documentElement.scrollWidth <= 375`)
}

func TestTheAxisOfALongTimedProjectShowsYears(t *testing.T) {
	p, _ := solve(t, `{"calendar":{"start":"2027-03-15","hours":["08:00-16:00"]},"tasks":{"a":{"duration":2600}}}`, 10)
	p.awaitText("#axis", "2030", "2035")
	p.expect(`all("#bars .bar").length === 1`)
}

func TestAPrimaveraFileShowsWithItsLevelOfEffort(t *testing.T) {
	file, err := os.ReadFile("../../../examples/footbridge.xer")
	must(t, err)
	p, _ := solve(t, string(file), 300)
	p.click(`row("Supervision")`)
	p.awaitText("#details", "Level of effort", "Mon 1 Mar 2027 08:00 to", "Site possession")
	p.click(`one("#front-next")`)
	p.expect(`!/NaN|undefined|Infinity|null/.test(one("#project").outerHTML)`)
}
