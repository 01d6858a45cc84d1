package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestAPlanIsAdoptedByMouseThoughTheProjectMovedOnAndGivenUpAgain(t *testing.T) {
	d, p := openLive(t, yards)
	p.click(`one("#front-next")`)
	p.click(`one("#front-next")`)
	p.awaitText("#preview", "changes 1 mode")
	d.send("p", "changed", `{"name":"Yards"}`)
	p.awaitText("#preview", "Version 2 has arrived")
	p.photograph("adopt")
	p.click(`one("#adopt")`)
	p.awaitText("#adopted", "A plan of version 1 was adopted")
	p.awaitText("#bars", "Ours, was Rented")
	p.await(`one("#front .adopted") && one("#preview").hidden && one("#adoption-status").hidden`)
	p.photograph("adopted")
	p.click(`one("#unadopt")`)
	p.awaitText("#bars", "Rented, was Ours")
	p.await(`one("#adopted").hidden && one("#adoption-status").hidden && !one("#front .adopted")`)
}

func TestAPlanIsAdoptedAndGivenUpByKeyboard(t *testing.T) {
	_, p := openLive(t, yards)
	p.tabTo("#front")
	p.press(kb.End)
	p.tabTo("#adopt")
	p.press(kb.Enter)
	p.awaitText("#adopted", "was adopted")
	p.await(`document.activeElement.id === "front"`)
	p.tabTo("#unadopt")
	p.press(kb.Enter)
	p.await(`one("#adopted").hidden && document.activeElement.id === "front"`)
}

func TestAnAdoptionThatFailsSaysWhyAndKeepsThePreview(t *testing.T) {
	d, p := openLive(t, yards)
	p.click(`one("#front-next")`)
	d.stop()
	p.click(`one("#adopt")`)
	p.awaitText("#adoption-status", "Your choice was not taken")
	p.expect(`!one("#preview").hidden`)
}

func TestTheFrozenStretchIsDrawnAndNamedAsAReason(t *testing.T) {
	d, p := openLive(t, strings.Replace(chain(4), "{", `{"calendar":{"start":"2027-03-01"},"options":{"freeze":5},`, 1))
	d.send("p", "changed", `{"tasks":{"t0":{"duration":1}}}`)
	p.awaitText("#title", "version 2", "frozen to 5 Mar")
	p.click(`row("t1")`)
	p.awaitText("#details", "is frozen")
	p.awaitText("#legend", "Frozen")
	// The stretch is five days wide, and t0 one.
	p.expect(`Math.abs(one("#bars .frozen").getBBox().width - 5 * one("#bars .bar").getBBox().width) < 1 && one("#axis .frozen")`)
	p.photograph("frozen")
}

func TestFloatLeadsToTheChainThatDrivesALateDate(t *testing.T) {
	p, _ := solve(t, `{"calendar":{"start":"2027-03-01"},"tasks":{"dig":{"duration":3},"pour":{"duration":4,"after":["dig"]},"order":{"duration":1},
		"open":{"duration":1,"after":["pour","order"],"due":6},"sweep":{"duration":1}}}`, 50)
	p.click(`row("order")`)
	p.awaitText("#details", "Float", "+4 d")
	p.click(`row("dig")`)
	p.awaitText("#bars", "float −2 d")
	p.click(`one("#details [data-filter]")`)
	p.expect(rowNames + ` === "dig,pour,open" && one("#filter").value === "driving"`)
	p.photograph("float")
	p.choose("#filter", "all")
	p.choose("#order", "float")
	p.expect(rowNames + ` === "dig,pour,open,order,sweep"`)
}
