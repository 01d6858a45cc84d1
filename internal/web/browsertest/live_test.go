package browsertest

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func link(words string) string {
	return fmt.Sprintf(`all("a").find((each) => each.checkVisibility() && each.textContent === %q)`, words)
}

func TestTheSampleOfDevComesToLife(t *testing.T) {
	d := startDev(t, "--pace", "100ms")
	p := open(t, d.page)
	p.click(link("Riverside health centre"))
	p.awaitText("#connection", "Live")
	p.await(`one("#bars .bar.done") && one("#bars .bar.running") && one("#front .compromise") && one("#lanes .use")`)
	p.click(link("Projects"))
	p.click(link("Steelwork sites"))
	p.awaitText("#budgets", "Hire and overtime (School sports hall)")
	p.photograph("sample-portfolio")
}

func TestTheListFollowsProjectsAndRejections(t *testing.T) {
	d := startDev(t, "--no-sample")
	p := open(t, d.page)
	p.awaitText("#list", "No plan has been published yet", "No event has been rejected")
	d.send("depot", "defined", depot(t))
	d.send("annex", "defined", `{"name":"Annex","calendar":{"start":"2027-03-01"},"tasks":{"a":{"duration":6,"due":4}}}`)
	d.send("annex", "changed", `{"tasks":{"a":{"duraton":2}}}`)
	d.send("barn", "defined", chain(3))
	d.send("barn", "closed", "null")
	p.awaitText("#list-projects", "Tram depot", "1 blocked, 2 violations", "Late", "8 Mar 2027", "Closed")
	p.awaitText("#list-rejections", "duraton", "e3 from erp")
	p.photograph("list")

	p.click(link("Annex"))
	p.awaitText("#alerts", "1 recently rejected event", "duraton")
	p.click(link("Projects"))
	p.click(link("barn"))
	p.awaitText("#notice", "This project is closed")
	d.send("barn", "defined", chain(3))
	p.await(`row("t2")?.checkVisibility()`)

	p.click(link("Projects"))
	for i := range 25 {
		d.send(fmt.Sprintf("site-%02d", i), "defined", chain(1))
	}
	p.awaitText("#list-total", "28")
	p.click(`one("#list-next")`)
	p.await(`all("#list-projects tbody tr").length === 3 && ` + link("site-24"))
	p.search("TRAM")
	p.await(`all("#list-projects tbody tr").length === 1 && ` + link("Tram depot"))
}

func TestAnUpdateKeepsScrollZoomSelectionAndFocus(t *testing.T) {
	d := startDev(t, "--no-sample")
	p := open(t, d.page+"#project=chain")
	p.awaitText("#notice", "No plan has been published")
	d.send("chain", "defined", chain(200))
	p.click(`row("t0")`)
	p.press(strings.Repeat(kb.PageDown, 4), strings.Repeat(kb.ArrowUp, 5), kb.Enter)
	const place = `[one("[aria-selected=true] .name").textContent, one("[aria-selected=true]").getBoundingClientRect().top,
		one("#axis").textContent, document.activeElement.id].join()`
	before := value[string](p, place)

	d.send("chain", "changed", `{"tasks":{"t0":{"duration":5},"above":{"duration":1}}}`)
	p.awaitText("#title", "version 2")
	if after := value[string](p, place); after != before {
		t.Errorf("the view was at %s and is at %s", before, after)
	}
	p.awaitText("#details", "3 periods later")
	p.awaitText("#figures", "199 tasks", "+3")
	p.expect(`one("#bars .earlier")`)
}

func TestAPreviewStaysUntilItIsLeft(t *testing.T) {
	d := startDev(t, "--no-sample")
	d.send("depot", "defined", depot(t))
	p := open(t, d.page+"#project=depot")
	p.awaitText("#title", "version 1")
	p.click(`one("#front-next")`)
	d.send("depot", "changed", `{"name":"Bus depot"}`)
	p.awaitText("#preview", "Version 2 has arrived")
	p.awaitText("#title h1", "Tram depot")
	p.press(kb.Escape)
	p.awaitText("#title", "Bus depot")
}

func TestAnyIDOpensAndNamesStayTextOnTheLivePage(t *testing.T) {
	d := startDev(t, "--no-sample")
	p := open(t, d.page)
	for _, id := range []string{"..", "a/b?c=d&e#f +%2F", "橋 🌉"} {
		d.send(id, "defined", chain(1))
		p.click(link(id))
		p.awaitText("#title", id)
		p.click(link("Projects"))
	}
	d.send(markup, "defined", markupProject())
	d.send(markup, "changed", `{"<img src=x>":1}`)
	p.awaitText("#list-rejections", markup, "<img src=x>")
	p.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("location.hash = %q", "project="+url.QueryEscape(markup))))
	p.awaitText("#title", markup)
	p.expect(`!one("img")`)
}

func TestAnotherReplicaAsksForItsTokenAndThePageOutlivesItsRestart(t *testing.T) {
	const token = "correct-horse-battery"
	d, address := startDev(t, "--no-sample"), freeAddress(t)
	d.send("chain", "defined", chain(3))
	d.printed(`chain (v1)`)
	replica := d.replica(address, "EVENKEEL_WEB_TOKEN="+token, "EVENKEEL_LOG_LEVEL=debug")
	p := open(t, "http://"+address+"/#project=chain")
	p.awaitText("#sign-in", "access token")
	p.press("wrong", kb.Enter)
	p.awaitText("#sign-in", "That is not the token")
	p.press(token, kb.Enter)
	p.awaitText("#title", "version 1")

	p.expect(`URL.createObjectURL = (file) => ((window.saved = file), "#project=chain"), HTMLAnchorElement.prototype.click = () => {}`)
	p.expect(`one("#xml").hidden`)
	p.click(`one("#csv")`)
	p.await(`(await window.saved?.text())?.includes("t2,,planned,4,6")`)
	p.expect(fmt.Sprintf(`![location.href, document.cookie, JSON.stringify(localStorage), ...performance.getEntries().map((each) => each.name)].join().includes(%q)`, token))

	replica.stop()
	p.awaitText("#connection", "Disconnected")
	p.awaitText("#trouble", "No updates since")
	p.photograph("disconnected")
	if strings.Contains(replica.output(), token) {
		t.Error("the token is in the log")
	}
	d.send("chain", "changed", `{"now":1}`)
	d.replica(address, "EVENKEEL_WEB_TOKEN="+token)
	p.awaitText("#title", "version 2")
	p.await(`one("#connection").innerText === "Live" && one("#trouble").hidden`)
}
