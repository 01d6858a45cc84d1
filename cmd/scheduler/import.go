package main

import (
	"crypto/rand"
	"fmt"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/event"
	"evenkeel/internal/wiring/cli"
)

func addImportFlags(cmd *cobra.Command, options *draft.Options) {
	cmd.Flags().StringVar(&options.Encoding, "encoding", "", "the code `page` of an XER, such as windows-1251 (default UTF-8, or else windows-1252)")
	cmd.Flags().StringVar(&options.Project, "project", "", "take only the project with this `ID` from an XER that has several")
	cmd.Flags().StringVar(&options.Now, "now", "", "move work that the file leaves before this `date` up to it")
}

func importCommand() *cobra.Command {
	var options draft.Options
	var projectID string
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Print an MS Project XML or Primavera XER file as a project document",
		Long: `Import prints the project document of FILE, or of standard input for -.
What it changed or left out goes to standard error.`,
		Example: `  scheduler import plan.xer > project.json
  scheduler import --event depot plan.xml | kcat -P -b 127.0.0.1:9092 -t project-events -k depot`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			imported, err := cli.Import(cmd, args[0], options)
			if err != nil {
				return err
			}
			cli.PrintNotes(cmd, imported.Notes)
			text, err := imported.Document.MarshalJSON()
			if err != nil {
				return err
			}
			if projectID != "" {
				text = event.Encode(event.Event{Source: "evenkeel-import", ID: rand.Text(), Type: event.ProjectDefined, Project: projectID, Data: text})
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n", text)
			return err
		},
	}
	cmd.Flags().StringVar(&projectID, "event", "", "print a project.defined event for the project with this `ID`, on one line")
	addImportFlags(cmd, &options)
	return cmd
}
