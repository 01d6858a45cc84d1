package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/wiring/cli"
)

func (f *simulateFlags) print(w io.Writer, s simulate.Summary, complete bool) error {
	if f.json {
		return json.NewEncoder(w).Encode(struct {
			Project  string `json:"project"`
			Seed     int64  `json:"seed"`
			Complete bool   `json:"complete"`
			simulate.Summary
		}{f.project, f.scenario.Seed, complete, s})
	}
	state, last := "", "realised"
	if !complete {
		state, last = ", stopped before the end", "by the last plan"
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s, seed %d%s\n", cli.Safe(f.project), f.scenario.Seed, state)
	fmt.Fprintf(table, "  tasks\t%d finished, %d blocked\n", s.Finished, s.Blocked)
	fmt.Fprintf(table, "  news\toverruns %d, early finishes %d, reworks %d, outages %d\n", s.Overruns, s.Early, s.Reworks, s.Outages)
	fmt.Fprintf(table, "  makespan\t%s planned, %s %s\n", f.makespan(s.Planned), f.makespan(s.Realised), last)
	fmt.Fprintf(table, "  tardiness\t%s planned, %s %s\n", f.periods(s.Planned.Tardiness), f.periods(s.Realised.Tardiness), last)
	fmt.Fprintf(table, "  plans\t%d, of which %d moved nothing\n", s.Plans, s.CalmPlans)
	fmt.Fprintf(table, "  moves\t%d, with a total shift of %s\n", s.Moves, f.periods(float64(s.Shift)))
	return table.Flush()
}

func (f *simulateFlags) makespan(outcome simulate.Outcome) string {
	if model := f.scenario.Document.Model(); model.Timed() {
		return cli.Instant(model.Stamp(int(outcome.Makespan)), true)
	}
	if calendar := f.scenario.Document.Model().Calendar; calendar != nil {
		return fmt.Sprintf("%s (%s)", decimal(outcome.Makespan), calendar.Date(int(outcome.Makespan)-1))
	}
	return decimal(outcome.Makespan)
}

func (f *simulateFlags) periods(periods float64) string {
	if f.scenario.Document.Model().Timed() {
		return cli.Elapsed(periods)
	}
	return decimal(periods)
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
