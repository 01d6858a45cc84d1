package browsertest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// tab is one window with its own storage. A script error or a breach of the
// content security policy in it fails the test.
type tab struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, address string) *tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithNewBrowserContext())
	messages := chromedp.Console(ctx)
	var reading sync.WaitGroup
	reading.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			// Tests bring about refusals and outages on purpose.
			if text := fmt.Sprint(message); !strings.Contains(text, "Failed to load resource") {
				t.Errorf("the console says: %s", text)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		reading.Wait()
	})
	p := &tab{t, ctx}
	p.resize(1440, 900)
	p.do(chromedp.Navigate(address))
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(p.t, chromedp.Do(ctx, steps...))
}

// helpers are in scope in every expression.
const helpers = `
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const row = (name) => all(".row").find((each) => each.querySelector(".name").textContent === name);
const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));`

// value evaluates an expression once the page has drawn what it was about to.
func value[T any](p *tab, expression string) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	script := fmt.Sprintf("(async () => {%s\nawait frame(); return (%s); })()", helpers, expression)
	result, err := chromedp.Run(ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return result
}

// expect fails the test unless an expression is true now.
func (p *tab) expect(expression string) {
	p.t.Helper()
	if !value[bool](p, "Boolean("+expression+")") {
		p.t.Errorf("not true: %s", expression)
	}
}

// await waits for an expression to become true.
func (p *tab) await(expression string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !value[bool](p, "Boolean("+expression+")"); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) || p.t.Failed() {
			p.t.Fatalf("never true: %s\nThe page says:\n%s", expression, value[string](p, "document.body.innerText"))
		}
	}
}

// awaitText waits until an element is in sight and shows each of the texts.
func (p *tab) awaitText(selector string, texts ...string) {
	p.t.Helper()
	for _, text := range texts {
		p.await(fmt.Sprintf("one(%[1]q)?.checkVisibility() && (one(%[1]q).innerText ?? one(%[1]q).textContent).includes(%[2]q)", selector, text))
	}
}

// click presses the mouse on the middle of the element that an expression gives.
func (p *tab) click(element string) {
	p.t.Helper()
	p.await(element)
	box := value[struct{ X, Y, Width, Height float64 }](p,
		fmt.Sprintf("(%[1]s.scrollIntoView({block: 'nearest'}), (({x, y, width, height}) => ({X: x, Y: y, Width: width, Height: height}))(%[1]s.getBoundingClientRect()))", element))
	p.do(chromedp.MouseClickXY(box.X+box.Width/2, box.Y+box.Height/2))
}

func (p *tab) press(keys ...string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(strings.Join(keys, "")))
}

// search types in the search field. The driver types the shortcut too, though the page has taken that key.
func (p *tab) search(text string) {
	p.t.Helper()
	p.press("/", kb.Backspace, text)
}

// choose picks an option; headless Chromium opens no menu to click in.
func (p *tab) choose(selector, option string) {
	p.t.Helper()
	p.expect(fmt.Sprintf("(one(%[1]q).value = %[2]q, one(%[1]q).dispatchEvent(new Event('change')), one(%[1]q).value === %[2]q)", selector, option))
}

// tabTo presses Tab until an element has the focus, and fails if it never does.
func (p *tab) tabTo(selector string) {
	p.t.Helper()
	for range 60 {
		if value[bool](p, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
		p.press(kb.Tab)
	}
	p.t.Fatalf("Tab does not lead to %s", selector)
}

// fill types over what a field holds.
func (p *tab) fill(selector, text string) {
	p.t.Helper()
	p.click(fmt.Sprintf("one(%q)", selector))
	p.expect(`(document.activeElement.select(), true)`)
	p.press(text)
}

func (p *tab) resize(width, height int64) {
	p.t.Helper()
	p.do(chromedp.EmulateViewport(width, height))
}

// photograph saves a screenshot if EVENKEEL_TEST_SCREENSHOTS names a folder.
func (p *tab) photograph(name string) {
	p.t.Helper()
	if folder := os.Getenv("EVENKEEL_TEST_SCREENSHOTS"); folder != "" {
		p.expect("true")
		image, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		must(p.t, err)
		must(p.t, os.WriteFile(filepath.Join(folder, name+".png"), image, 0o644))
	}
}
