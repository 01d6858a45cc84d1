package main

import (
	"github.com/spf13/cobra"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

func instanceCommand() *cobra.Command {
	var recipe generate.Recipe
	var from string
	cmd := &cobra.Command{
		Use:   "instance",
		Short: "Print a random project, or add due dates to a benchmark file",
		Long: `Print a project document drawn as in the paper's study. Durations are 1 to 10
periods and capacities 10 to 30. The same flags always give the same project.

With --from, take the tasks and resources from a file and draw only due dates.`,
		Example: `  generator instance --jobs 120 --dr 0.8 --seed 7 > project.json
  generator instance --from j301_1.sm --dp 0.5`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("nc") {
				recipe.NC = generate.PaperNC(recipe.Jobs)
			}
			document, err := drawInstance(cmd, recipe, from)
			if err != nil {
				return err
			}
			text, err := documentLine(document)
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&recipe.Jobs, "jobs", 30, "number of tasks")
	flags.IntVar(&recipe.Resources, "resources", generate.PaperResources, "number of resources")
	flags.Float64Var(&recipe.NC, "nc", 0, "links per task, none redundant (default 1 at 30 jobs, rising to 2.33 at 150)")
	flags.Float64Var(&recipe.DR, "dr", 0.6, "share of task and resource pairs that have a demand")
	flags.Float64Var(&recipe.DF, "df", 0.7, "largest demand, as a share of the capacity")
	flags.Float64Var(&recipe.DP, "dp", 0.5, "share of tasks that are due at their earliest finish")
	flags.Int64Var(&recipe.Seed, "seed", 1, "seed of the random choices")
	flags.StringVar(&from, "from", "", "a PSPLIB .sm or Patterson .rcp `file`, or a project document; - for standard input")
	for _, drawn := range []string{"jobs", "resources", "nc", "dr", "df"} {
		cmd.MarkFlagsMutuallyExclusive("from", drawn)
	}
	return cmd
}

func drawInstance(cmd *cobra.Command, recipe generate.Recipe, from string) (*project.Document, error) {
	if !cmd.Flags().Changed("from") {
		return recipe.Generate()
	}
	document, err := cli.ReadProject(cmd, from)
	if err == nil {
		document, err = document.WithoutSubprojects()
	}
	if err != nil {
		return nil, err
	}
	return generate.WithDueDates(document, recipe.DP, recipe.Seed)
}

func documentLine(document *project.Document) ([]byte, error) {
	text, err := document.MarshalJSON()
	return append(text, '\n'), err
}
