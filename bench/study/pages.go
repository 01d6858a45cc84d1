package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
)

// example is the instance of the figure: the first of the middle subgroup at 120 jobs.
const example = "g120-111-01"

const tablesIntro = `# The study, subgroup by subgroup

Written by ` + "`go run ./bench/study`" + ` from %d instances. [method.md](method.md) has the method and the verdicts.

M1 is NSGA-II, M2 L-NSGA-II, M3 NSGA-III and M4 L-NSGA-III. A subgroup's digits are its levels of DP, DR and DF.
HV is the hypervolume: higher is better. "M1 by M2" is the share of M1's front that M2's dominates: lower is better for M1.
Cells are means over the subgroup. The best of each comparison, before rounding, is bold and is counted under "best".
`

// section is a table that has its place in method.md, between two marks.
type section struct {
	name   string
	write  func(io.Writer, []*trial)
	trials []*trial
}

// publish prints the summary, and writes the tables and the figure into folder.
// If method.md is there, it also brings that page's tables up to date.
func publish(out io.Writer, folder string, four, five []*trial) error {
	if len(four) == 0 {
		return errors.New("there are no results yet")
	}
	tables := bytes.NewBufferString(fmt.Sprintf(tablesIntro, len(four)))
	writeSubgroups(tables, four)
	files := map[string][]byte{"study.md": tables.Bytes(), "study.svg": figure(four)}
	page, err := os.ReadFile(filepath.Join(folder, "method.md"))
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	for _, s := range []section{{"verdicts", writeVerdicts, four}, {"effort", writeEffort, four}, {"auto", writeAuto, five}} {
		var table bytes.Buffer
		s.write(&table, s.trials)
		fmt.Fprintf(out, "%s\n", table.Bytes())
		if page != nil {
			if page, err = splice(page, s.name, table.Bytes()); err != nil {
				return err
			}
			files["method.md"] = page
		}
	}
	err = os.MkdirAll(folder, 0o755)
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), text, 0o644))
	}
	return err
}

func splice(page []byte, name string, table []byte) ([]byte, error) {
	opening, closing := []byte("<!-- "+name+" -->"), []byte("<!-- end of "+name+" -->")
	before, rest, _ := bytes.Cut(page, opening)
	_, after, found := bytes.Cut(rest, closing)
	if !found {
		return nil, fmt.Errorf("method.md lacks the marks %s and %s", opening, closing)
	}
	return slices.Concat(before, opening, []byte("\n\n"), table, []byte("\n"), closing, after), nil
}

// figure shows the fronts of NSGA-III and L-NSGA-III from three sides, after the paper's figure 8.
func figure(trials []*trial) []byte {
	t := trials[max(0, slices.IndexFunc(trials, func(t *trial) bool { return t.Name() == example }))]
	names := [...]string{"makespan", "tardiness", "imbalance"}
	var panels []report.Panel
	for _, axes := range [][2]int{{pareto.Makespan, pareto.Tardiness}, {pareto.Makespan, pareto.Imbalance}, {pareto.Tardiness, pareto.Imbalance}} {
		x, y := axes[0], axes[1]
		panel := report.Panel{X: names[x], Y: names[y], Series: []report.Series{{Name: "NSGA-III"}, {Name: "L-NSGA-III"}}}
		for i, m := range []int{m3, m4} {
			for _, v := range t.outcomes[m].Front {
				point := [2]float64{float64(v[x]) / float64(pareto.Unit[x]), float64(v[y]) / float64(pareto.Unit[y])}
				panel.Series[i].Points = append(panel.Series[i].Points, point)
			}
		}
		panels = append(panels, panel)
	}
	return report.Plot("Final fronts on "+t.Name()+", from three sides (lower is better)", panels...)
}
