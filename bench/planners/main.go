// Planners measures advice, what-if, refinement and what they cost events. docs/planners.md and docs/refinement.md have the method.
package main

import (
	"github.com/spf13/cobra"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

func main() {
	root := &cobra.Command{Use: "planners", Short: "Measure advice, what-if and refinement. Run it from the repository's root"}
	root.AddCommand(adviceCommand(), claimsCommand(), whatIfCommand(), floodCommand(), refineCostCommand(), refineGainCommand())
	cli.Main(root)
}

// generated draws a late project by the paper's recipe, with scarcer or ampler resources and few or many due dates by the seed.
func generated(seed uint64, tasks int) (*project.Document, error) {
	return generate.Recipe{
		Jobs: tasks, Resources: generate.PaperResources, NC: 1.5, DR: 0.6, Seed: int64(seed),
		DF: []float64{0.4, 0.6, 0.8}[seed%3], DP: []float64{0.2, 0.6}[seed%2],
	}.Generate()
}
