package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/generate"
)

func suiteCommand() *cobra.Command {
	var seed int64
	cmd := &cobra.Command{
		Use:   "suite [FOLDER]",
		Short: "Write the 1,350 instances of the paper's study",
		Long: `Write the 1,350 instances of the paper's study into FOLDER (default: suite).

g120-012-07.json has 120 jobs, and is the seventh with DP, DR and DF at their
levels 0, 1 and 2. DP is 0.3, 0.5 or 0.7; DR 0.4, 0.6 or 0.8; DF 0.5, 0.7 or 0.9.
A file that is there with other content is never overwritten.`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, cases := append(args, "suite")[0], generate.Suite(seed)
			if err := writeSuite(cmd.Context(), folder, cases); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "%d instances are in %s\n", len(cases), folder)
			return err
		},
	}
	cmd.Flags().Int64Var(&seed, "seed", 1, "seed of the whole suite; the study uses 1")
	return cmd
}

func writeSuite(ctx context.Context, folder string, cases []generate.Case) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, c := range cases {
		if err := ctx.Err(); err != nil {
			return err
		}
		document, err := c.Generate()
		if err != nil {
			return err
		}
		text, err := documentLine(document)
		if err != nil {
			return err
		}
		path := filepath.Join(folder, c.Name()+".json")
		// A beginning of the right text is what an interrupted run leaves.
		if present, err := os.ReadFile(path); err == nil && !bytes.HasPrefix(text, present) {
			return fmt.Errorf("%s is there with other content; remove it or name another folder", path)
		}
		if err := os.WriteFile(path, text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
