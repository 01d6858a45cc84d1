package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/web/api"
	"evenkeel/internal/wiring/cli"
)

type solveFlags struct {
	*searchFlags
	json bool
	html string
}

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Plan one project and print its schedule",
		Long: `Solve plans the project in FILE: a project document (.json), a PSPLIB instance
(.sm) or a Patterson instance (.rcp). If FILE is - it reads standard input.
Ctrl-C ends the search and prints the best plan so far.

Flags that are given override the options in the document.`,
		Example: `  scheduler solve project.json
  scheduler solve --budget 10s --html plan.html project.json
  scheduler solve --weights 1,0,0 --max-schedules 50000 --json j1201_1.sm`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error { return flags.solve(cmd, args[0]) },
	}
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the plan as JSON, with its whole front, instead of tables")
	cmd.Flags().StringVar(&flags.html, "html", "", "also write the plan as a self-contained page to `OUT.html`")
	flags.searchFlags = addSearchFlags(cmd)
	return cmd
}

func (f *solveFlags) solve(cmd *cobra.Command, name string) error {
	planner, err := f.planner(cmd)
	if err != nil {
		return err
	}
	if cli.SameFile(name, f.html) {
		return errors.New("--html: would overwrite the project's file")
	}
	document, err := cli.ReadProject(cmd, name)
	if err != nil {
		return err
	}
	var wipeProgress func()
	planner.Progress, wipeProgress = progressOn(cmd.ErrOrStderr(), document.Model(), planner.Options(document.Model()))
	result, err := planner.Solve(cmd.Context(), document)
	wipeProgress()
	if err != nil {
		return err
	}
	if f.json {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(result.Plan)
	} else {
		err = printPlan(cmd.OutOrStdout(), document.Model(), result.Plan)
	}
	if err != nil || f.html == "" {
		return err
	}
	return writePage(f.html, name, document, result.Plan)
}

func writePage(path, source string, document *project.Document, p *plan.Plan) error {
	id := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))
	if source == "-" {
		id = "project"
	}
	var page bytes.Buffer
	if err := api.WriteHTML(&page, id, document, p); err != nil {
		return err
	}
	return os.WriteFile(path, page.Bytes(), 0o666)
}
