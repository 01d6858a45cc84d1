package browsertest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// vastProject has 10,000 tasks in ten chains of over 1,000,000 working days, on 20 resources.
func vastProject() string {
	var resources, tasks []string
	for r := range 20 {
		resources = append(resources, fmt.Sprintf(`"r%d":{"name":"Crew %d","capacity":40}`, r, r))
	}
	for i := range 10_000 {
		after := ""
		if i >= 10 {
			after = fmt.Sprintf(`"t%d"`, i-10)
		}
		tasks = append(tasks, fmt.Sprintf(`"t%d":{"name":"Task %d","duration":%d,"due":%d,"demand":{"r%d":%d},"after":[%s]}`,
			i, i, 600+i*37%811, 1000+i*101, i*7%20, 1+i%4, after))
	}
	return fmt.Sprintf(`{"calendar":{"start":"2027-03-01"},"resources":{%s},"tasks":{%s}}`, strings.Join(resources, ","), strings.Join(tasks, ","))
}

func TestAVastProjectDrawsOnlyWhatIsInSight(t *testing.T) {
	p, solved := solve(t, vastProject(), 4)
	if solved.Objectives.Makespan < 1_000_000 {
		t.Fatalf("the project is only %v periods long", solved.Objectives.Makespan)
	}
	const few = `all("#chart *").length < 2000`
	p.expect(few)
	p.photograph("vast")
	p.click(`row("Task 0")`)
	p.press(kb.End, kb.Enter)
	p.expect(few + ` && one("[aria-selected=true]").ariaPosInSet === "10000"`)
	p.photograph("vast-zoomed")
	p.search("task 7777")
	p.press(kb.Enter, strings.Repeat("+", 25))
	start := solved.Tasks["t7777"].StartDate
	p.awaitText("#axis", start[:4])
	p.expect(few + ` && row("Task 7777").ariaLabel.includes("` + start[:4] + ` to")`)
}

// BenchmarkFrames prints how long the page works to answer one input at 10,000
// tasks and 1,000,000 periods: script, layout and paint on the page's main thread.
func BenchmarkFrames(b *testing.B) {
	p, _ := solve(b, vastProject(), 4)
	key := func(name string) string {
		return fmt.Sprintf(`one("#rows").dispatchEvent(new KeyboardEvent("keydown", {key: %s}))`, name)
	}
	fmt.Printf("\n| input | median ms | 95th percentile ms |\n| --- | --- | --- |\n")
	for _, input := range [][2]string{
		{"scroll by a page", `one("#rows").scrollTop += 500, one("#rows").dispatchEvent(new Event("scroll"))`},
		{"zoom", key(`i % 40 < 20 ? "+" : "-"`)},
		{"select the next task", key(`"ArrowDown"`)},
		{"type in the search", `one("#search").value = "task " + i, one("#search").dispatchEvent(new Event("input"))`},
	} {
		// The first callback of a frame starts the clock, so the wait for that frame does not count.
		took := value[[]float64](p, `await (async () => {
			const took = [];
			for (let i = 0; i < 120; i++) {
				let drawing;
				requestAnimationFrame(() => (drawing = performance.now()));
				const began = performance.now();
				`+input[1]+`;
				const handled = performance.now();
				await frame();
				took.push(handled - began + performance.now() - drawing);
			}
			return took;
		})()`)
		slices.Sort(took)
		fmt.Printf("| %s | %.1f | %.1f |\n", input[0], took[len(took)/2], took[len(took)*95/100])
	}
}
