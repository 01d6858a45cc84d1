package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
)

func sitesCommand(s *solver) *cobra.Command {
	var sites, tasks, changes int
	cmd := &cobra.Command{
		Use: "sites", Short: "How soon a portfolio is replanned when one subproject changes, and what else moves", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			out := cmd.OutOrStdout()
			report.Header(out, "subprojects on one crane", "document, KiB", "plan, KiB", "first plan, ms", "its tardiness", "slowest change, ms", "tasks moved: in the changed one", "in others on its crane", "elsewhere")
			for _, sharing := range []int{1, 5, sites} {
				document, err := portfolioOf(sites, tasks, sharing, s.Seed)
				if err != nil {
					return err
				}
				memory, id := replan.Planner{Defaults: s.Options, Threads: s.threads}.InMemory(), 0
				var moved [3]float64
				var took []time.Duration
				take := func(kind event.Type, subproject string, data []byte) (replan.Result, error) {
					id++
					began := time.Now()
					defer func() { took = append(took, time.Since(began)) }()
					return memory.Take(cmd.Context(), event.Event{Source: "bench", ID: fmt.Sprint(id), Type: kind, Project: "sites", Subproject: subproject, Data: data})
				}
				first, err := take(event.ProjectDefined, "", document)
				if err != nil {
					return err
				}
				size := 0
				for change := range changes {
					site := change * 7 % sites
					result, err := take(event.SubprojectChanged, siteID(site), fmt.Appendf(nil, `{"tasks": {"t%0*d": {"duration": 20}}}`, len(fmt.Sprint(tasks)), tasks/10+change))
					if err != nil {
						return err
					}
					size = max(size, len(event.Updated("sites", result.Plan, time.Time{})))
					for task := range result.Plan.Moved {
						var other int
						if _, err := fmt.Sscanf(task, "site-%d/", &other); err != nil {
							return err
						}
						moved[slices.Index([]bool{other == site, other/sharing == site/sharing, true}, true)] += 1 / float64(changes)
					}
				}
				report.Row(out, "%d | %d | %d | %d | %s | %d | %.0f | %.0f | %.0f", sharing, len(document)>>10, size>>10, took[0].Milliseconds(),
					first.Plan.Objectives.Tardiness, slices.Max(took[1:]).Milliseconds(), moved[0], moved[1], moved[2])
			}
			return nil
		},
	}
	cmd.Flags().IntVar(&sites, "subprojects", 50, "in the portfolio")
	cmd.Flags().IntVar(&tasks, "tasks", 200, "in each subproject")
	cmd.Flags().IntVar(&changes, "changes", 5, "each lengthens a task of another subproject")
	return cmd
}

func siteID(site int) string { return fmt.Sprint("site-", site) }

// portfolioOf gives each generated project its own resources. One task in fifty also needs a crane, which so many projects share.
func portfolioOf(sites, tasks, sharing int, seed int64) ([]byte, error) {
	subprojects, cranes := object{}, object{}
	for site := range sites {
		document, err := generate.Recipe{Jobs: tasks, Resources: 4, NC: generate.PaperNC(tasks), DR: 0.5, DF: 0.7, DP: 0.5, Seed: seed + int64(site)}.Generate()
		if err != nil {
			return nil, err
		}
		text, _ := document.MarshalJSON() // which cannot fail
		var subproject object
		if err := json.Unmarshal(text, &subproject); err != nil {
			return nil, err
		}
		crane := fmt.Sprint("crane-", site/sharing)
		for id, task := range subproject["tasks"].(object) {
			if demand, has := task.(object)["demand"].(object); has && (strings.HasSuffix(id, "25") || strings.HasSuffix(id, "75")) {
				demand[crane] = 1
			}
		}
		subprojects[siteID(site)], cranes[crane] = subproject, object{"capacity": 1 + sharing/25}
	}
	return json.Marshal(object{"resources": cranes, "subprojects": subprojects})
}
