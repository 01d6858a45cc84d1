package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"evenkeel/internal/engine/advise"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/web/api"
	"evenkeel/internal/wiring/cli"
)

type solveFlags struct {
	*searchFlags
	json, advise, ignoreCapacities bool
	html, mspdi                    string
	importing                      draft.Options
}

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Plan one project and print its schedule",
		Long: `Solve plans the project in FILE: a project document (.json), MS Project XML, a
Primavera XER, or a PSPLIB (.sm, .mm) or Patterson (.rcp) instance.
If FILE is -, it reads standard input.
Ctrl-C ends the search and prints the best plan so far.

Flags that are given override the options in the document.`,
		Example: `  scheduler solve project.json
  scheduler solve --advise project.json
  scheduler solve --mspdi levelled.xml plan.xer
  scheduler solve --budget 10s --html plan.html project.json
  scheduler solve --weights 1,0,0 --max-schedules 50000 --json j1201_1.sm`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error { return flags.solve(cmd, args[0]) },
	}
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the plan as JSON, with its whole front, instead of tables")
	cmd.Flags().BoolVar(&flags.advise, "advise", false, "also find the single changes that would help most, in four more budgets")
	cmd.Flags().StringVar(&flags.html, "html", "", "also write the plan as a self-contained page to `OUT.html`")
	cmd.Flags().StringVar(&flags.mspdi, "mspdi", "", "also write the plan as MS Project XML to `OUT.xml`")
	cmd.Flags().BoolVar(&flags.ignoreCapacities, "ignore-capacities", false, "give the earliest dates by links, calendars and constraints alone, as a planning tool does")
	cmd.MarkFlagsMutuallyExclusive("advise", "ignore-capacities")
	addImportFlags(cmd, &flags.importing)
	flags.searchFlags = addSearchFlags(cmd)
	return cmd
}

func (f *solveFlags) solve(cmd *cobra.Command, name string) error {
	planner, err := f.planner(cmd)
	if err != nil {
		return err
	}
	for flag, path := range map[string]string{"html": f.html, "mspdi": f.mspdi} {
		if cli.SameFile(name, path) {
			return fmt.Errorf("--%s: would overwrite the project's file", flag)
		}
	}
	imported, err := cli.Import(cmd, name, f.importing)
	if err != nil {
		return err
	}
	model := imported.Document.Model()
	if f.mspdi != "" {
		if err := mspdi.Exportable(model, &plan.Plan{}); err != nil {
			return fmt.Errorf("--mspdi: %w", err)
		}
	}
	p, err := f.plan(cmd, planner, imported)
	if err != nil {
		return err
	}
	if f.json {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(p)
	} else {
		err = printPlan(cmd.OutOrStdout(), comparison(imported.Stored, p, f.ignoreCapacities), model, p)
	}
	if err != nil {
		return err
	}
	return errors.Join(
		writeFile(f.html, func(w io.Writer) error { return api.WriteHTML(w, projectID(name), imported.Document, p) }),
		writeFile(f.mspdi, func(w io.Writer) error { return mspdi.Write(w, model, p) }),
	)
}

func (f *solveFlags) plan(cmd *cobra.Command, planner replan.Planner, imported draft.Imported) (_ *plan.Plan, err error) {
	document := imported.Document
	if f.ignoreCapacities { // every order then gives the earliest starts
		if document, err = document.WithoutCapacities(); err != nil {
			return nil, err
		}
		planner.Overrides.Algorithm, planner.Overrides.MaxSchedules = new(project.DefaultOptions().Algorithm), new(int64(1))
	}
	var wipeProgress func()
	planner.Progress, wipeProgress = progressOn(cmd.ErrOrStderr(), document.Model(), planner.Options(document.Model()))
	result, err := planner.Solve(cmd.Context(), document, imported.Notes...)
	if wipeProgress(); err != nil || !f.advise {
		return result.Plan, err
	}
	advice, err := advise.Find(cmd.Context(), planner, result)
	if errors.Is(err, context.Canceled) { // Ctrl-C still prints the plan
		return result.Plan, nil
	}
	result.Plan.Advice = advise.Describe(advice)
	return result.Plan, err
}

func projectID(file string) string {
	if file == "-" {
		return "project"
	}
	return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
}

// writeFile does nothing without a path, and leaves an old file alone if write fails.
func writeFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
