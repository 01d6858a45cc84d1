package browsertest

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// One fitter wires and then pipes, so the handover is three days late. 1 March 2027 is a Monday.
const shop = `{"name":"Shop","calendar":{"start":"2027-03-01"},
	"resources":{"fitter":{"name":"Fitter","capacity":1,"leave":[{"from":"2027-06-01","to":"2027-06-02"}]}},
	"tasks":{"wire":{"name":"Wire","duration":4,"demand":{"fitter":1}},"pipe":{"name":"Pipe","duration":3,"demand":{"fitter":1}},
		"paint":{"name":"Paint","duration":1},"hand":{"name":"Hand over","duration":1,"after":["wire","pipe"],"due":5}}}`

const noGarbage = `!/NaN|undefined|Infinity|null/.test(one("#project").outerHTML)`

func openLive(t *testing.T, document string) (*dev, *tab) {
	t.Helper()
	d := startDev(t, "--no-sample")
	d.send("p", "defined", document)
	p := open(t, d.page+"#project=p")
	p.awaitText("#title", "version 1")
	return d, p
}

func (p *tab) awaitPatch(patch string) {
	p.t.Helper()
	p.await(fmt.Sprintf(`one("#patch-text").checkVisibility() && one("#patch-text").value === %q`, patch))
}

func TestWhatIfPreviewsChangesAndOffersAPatchThatGivesTheSamePlan(t *testing.T) {
	d, p := openLive(t, shop)
	p.click(`row("Wire")`)
	p.click(`one("#what-if-open")`)
	p.fill("[name=span]", "1.5")
	p.click(`one("#what-if .primary")`)
	p.awaitText("#what-if-status", "tasks.wire.duration", "not a whole number")
	p.photograph("what-if-refused")
	p.fill("[name=span]", "2")
	p.click(`one("#what-if .primary")`)
	p.awaitText("#preview", "What if Wire takes 2 working days?", "finishes 2 working days sooner", "cuts tardiness by 2")
	p.awaitPatch(`{"tasks":{"wire":{"duration":2}}}`)
	p.expect(`one("#bars .earlier") && one("#adopt").hidden && ` + noGarbage)

	p.click(`one("#what-if-open")`)
	p.choose("[name=kind]", "leave")
	p.photograph("what-if-form")
	p.click(`one("#what-if .primary")`)
	p.awaitText("#preview", "And Fitter is on leave from 1 Mar 2027 to 5 Mar 2027?", "finishes 3 working days later")
	p.awaitPatch(`{"tasks":{"wire":{"duration":2}},"resources":{"fitter":{"leave":[{"from":"2027-06-01","to":"2027-06-02"},{"from":"2027-03-01","to":"2027-03-05"}]}}}`)
	p.expect(`one("#lanes .leave") && row("Hand over").ariaLabel.includes("15 Mar 2027")`)
	p.expect(`navigator.clipboard.writeText = async (text) => { window.copied = text; }`)
	p.click(`one("#patch-copy")`)
	p.awaitText("#patch-status", "Copied")
	p.photograph("what-if")

	p.click(`one("#preview-end")`)
	p.expect(`one("#patch").hidden && !one("#lanes .leave") && row("Hand over").ariaLabel.includes("10 Mar 2027")`)
	d.send("p", "changed", value[string](p, "window.copied"))
	p.awaitText("#title", "version 2")
	p.expect(`row("Hand over").ariaLabel.includes("15 Mar 2027")`)
}

func TestWhatIfWorksByKeyboardAndSaysWhatItBlocks(t *testing.T) {
	_, p := openLive(t, shop)
	p.tabTo("#what-if-open")
	p.press(kb.Enter)
	p.tabTo("[name=capacity]")
	p.press("2", kb.Enter)
	p.awaitText("#preview", "What if Fitter has a capacity of 2 from 1 Mar 2027 to 5 Mar 2027?", "finishes 3 working days sooner")
	p.awaitText("#lanes", "peak 2 of 2")
	p.tabTo("#patch-copy")
	p.press(kb.Escape)
	p.awaitText("#lanes", "peak 1 of 1")
	p.expect(`document.activeElement.id === "front"`)

	p.tabTo("#what-if-open")
	p.press(kb.Enter, kb.ArrowDown)
	p.tabTo("[name=capacity]")
	p.press("0", kb.Enter)
	p.awaitText("#preview", "has 3 more blocked tasks and moves no task.")
	p.expect(`!one("#trade .good")`)
	p.awaitText("#alerts", "In this preview: 3 blocked tasks")
	p.photograph("what-if-blocked")
	p.press(kb.Enter, kb.Escape) // opens and closes the form, and no more
	p.expect(`!one("#what-if").open && !one("#preview").hidden && ` + noGarbage)
	p.press(kb.Escape)
	p.expect(`one("#alerts").hidden`)
	p.resize(375, 1500)
	p.expect(`document.documentElement.scrollWidth <= 375`)
}

func TestWhatIfPatchesTheRightPlaceInEveryKindOfProject(t *testing.T) {
	for name, c := range map[string]struct{ document, task, span, says, patch string }{
		"a mode": {yards, "Lift", "9", "Ours, was Rented", `{"subprojects":{"south":{"tasks":{"lift":{"modes":{"rent":{"duration":9}}}}}}}`},
		"hours":  {studio, "Draw", "90m", "Draw needs another 90m", `{"tasks":{"draw":{"remaining":"90m","resume":null}}}`},
		"markup": {markupProject(), "__proto__", "3", "finishes 2 periods later", `{"tasks":{"__proto__":{"duration":3}}}`},
	} {
		t.Run(name, func(t *testing.T) {
			_, p := openLive(t, c.document)
			p.click(fmt.Sprintf("row(%q)", c.task))
			p.click(`one("#what-if-open")`)
			p.fill("[name=span]", c.span+kb.Enter)
			p.awaitPatch(c.patch)
			p.awaitText("#chart", c.says)
			p.click(`one("#what-if-open")`)
			p.choose("[name=kind]", "leave")
			p.click(`one("#what-if .primary")`)
			p.awaitText("#preview", "is on leave from")
			p.expect(`one("#lanes .leave") && !one("img") && ` + noGarbage)
		})
	}
}

func TestAdviceIsPreviewedAgainstTheVersionThatItWasFor(t *testing.T) {
	d, p := openLive(t, shop)
	p.click(`one("#advise")`)
	p.click(`one("#advice button")`)
	p.awaitText("#preview", value[string](p, `one("#advice button").textContent`), "cuts tardiness by 3")
	p.expect(`one("#advice [aria-pressed=true]") && one("#patch-text").value.includes("fitter") && !one("#bars .late")`)
	p.photograph("advice")
	p.press(kb.Escape)

	d.send("p", "changed", `{"tasks":{"extra":{"name":"Extra","duration":20}}}`)
	p.awaitText("#advice-status", "This was for version 1")
	p.tabTo("#advice button")
	p.press(kb.Enter)
	p.awaitText("#preview", "finishes 3 working days sooner", "Version 2 has arrived")
	p.expect(`!row("Extra")`)
	p.press(kb.Enter)
	p.await(`row("Extra") && one("#preview").hidden && document.activeElement.matches("#advice button")`)
	p.click(`one("#advice-hide")`)
	p.expect(`!one("#advice button") && document.activeElement.id === "advise"`)
}

func TestAnotherReplicaOffersActionsOnlyIfTheyAreOnAndTakesItsToken(t *testing.T) {
	d, _ := openLive(t, yards)
	address := freeAddress(t)
	replica := d.replica(address)
	p := open(t, "http://"+address+"/#project=p")
	p.awaitText("#title", "version 1")
	p.click(`one("#front-next")`)
	p.awaitText("#preview", "Preview of")
	p.expect(`one("#actions").hidden && one("#adopt").hidden`)

	const token = "correct-horse-battery"
	replica.stop()
	d.replica(address, "EVENKEEL_WEB_ACTIONS=true", "EVENKEEL_WEB_TOKEN="+token)
	p.awaitText("#sign-in", "access token")
	p.press(token, kb.Enter)
	p.awaitText("#actions", "What if")
	p.click(`one("#what-if-open")`)
	p.click(`one("#what-if .primary")`)
	p.awaitText("#preview", "What if Crane has a capacity of 1")
}
