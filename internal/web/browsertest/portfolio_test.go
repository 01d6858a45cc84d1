package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// The front has the plan in which south hires a crane, and the more even one in which it waits for the shared one.
const yards = `{"calendar":{"start":"2027-03-01"},"resources":{"crane":{"name":"Crane","capacity":1},"hired":{"name":"Hired crane","capacity":1,"weight":3}},"subprojects":{
	"north":{"name":"North","due":3,"resources":{"crew":{"name":"Crew","capacity":2}},"tasks":{"lift":{"name":"Lift","duration":3,"demand":{"crane":1,"crew":1}}}},
	"south":{"name":"South","due":2,"budgets":{"cash":{"name":"Cash","total":2000}},"resources":{"crew":{"name":"Crew","capacity":2}},"tasks":{
		"lift":{"name":"Lift","modes":{"own":{"name":"Ours","duration":1,"demand":{"crane":1}},"rent":{"name":"Rented","duration":2,"demand":{"hired":1},"spends":{"cash":1800}}}}}}}}`

func TestAPortfolioShowsModesAndBudgetsAndAPreviewHasItsOwn(t *testing.T) {
	p, _ := solve(t, yards, 500)
	p.expect(rowNames + ` === "South,Lift,North,Lift"`)
	p.awaitText("#budgets", "Cash (South)", "1,800 of 2,000")
	p.awaitText("#lanes", "Crew (North)", "Crew (South)")
	p.click(`row("Lift")`)
	p.awaitText("#details", "Rented", "1 × Hired crane", "1,800 of Cash", "Ours: 1 working day, 1 × Crane")
	p.photograph("portfolio")

	p.click(`one("#front")`)
	p.press(kb.End)
	p.awaitText("#preview", "changes 1 mode")
	p.awaitText("#budgets", "0 of 2,000")
	p.awaitText("#trade", "−1,800 less")
	p.awaitText("#details", "Ours, was Rented", "1 × Crane")
	p.expect(`all(".lane").find((each) => each.innerText.includes("Hired")).innerText.includes("peak 0 of 1")`)

	p.click(`one(".lane")`)
	p.awaitText("#details", "2 tasks", "North 75% of its work", "South 25% of its work", "Lift (North)", "Lift (South)")
	p.photograph("agenda")
	p.press(kb.Escape)
	p.awaitText("#details", "North 100% of its work")
	p.expect(rowNames + ` === "North,Lift"`)

	p.click(`one("#budgets button")`)
	p.expect(rowNames + ` === "South,Lift"`)
	p.choose("#filter", "subproject:north")
	p.expect(rowNames + ` === "North,Lift" && all(".lane .name").map((each) => each.textContent).join() === "Crane,Crew (North)" && one("#budgets").hidden`)
	p.choose("#filter", "all")
	p.choose("#order", "name")
	p.expect(rowNames + ` === "Lift (North),Lift (South)" && !/NaN|undefined|Infinity|null/.test(one("#project").outerHTML)`)
}

func TestAChangedModeAndAnOverspentBudgetAreShown(t *testing.T) {
	d := startDev(t, "--no-sample")
	d.send("yards", "defined", yards)
	p := open(t, d.page+"#project=yards")
	p.awaitText("#bars", "Rented")
	d.send("yards", "changed", `{"subprojects":{"south":{"budgets":{"cash":{"total":100}},"tasks":{"lift":{"spends":{"cash":100.5}}}}}}`)
	p.awaitText("#alerts", "Cash (South) is overspent by 0.5.")
	p.awaitText("#budgets", "100.5 of 100, 0.5 over")
	p.awaitText("#bars", "Ours, was Rented")
	p.photograph("overspent")
	p.resize(375, 1500)
	p.expect(`document.documentElement.scrollWidth <= 375`)
}
