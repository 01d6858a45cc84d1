package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"evenkeel/internal/format/draft"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/projectfile"
)

// Open opens a file, or standard input for "-". Reads fail once the command
// is interrupted, so that Ctrl-C also ends a wait for input.
func Open(cmd *cobra.Command, name string) (io.ReadCloser, error) {
	source := io.NopCloser(cmd.InOrStdin())
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		source = file
	}
	reader, writer := io.Pipe()
	stop := context.AfterFunc(cmd.Context(), func() { writer.CloseWithError(ErrInterrupted) })
	go func() {
		defer source.Close()
		defer stop()
		_, err := io.Copy(writer, source)
		writer.CloseWithError(err)
	}()
	return reader, nil
}

// ErrInterrupted says that a signal ended a command before its input did.
var ErrInterrupted = errors.New("interrupted")

// ReadProject reads any project file.
func ReadProject(cmd *cobra.Command, name string) (*project.Document, error) {
	imported, err := Import(cmd, name, draft.Options{})
	PrintNotes(cmd, imported.Notes)
	return imported.Document, err
}

// Import is ReadProject with choices, and leaves the notes to its caller. Its errors name the file.
func Import(cmd *cobra.Command, name string, options draft.Options) (draft.Imported, error) {
	input, err := Open(cmd, name)
	if err != nil {
		return draft.Imported{}, err
	}
	defer input.Close()
	imported, err := projectfile.Open(name, input, options)
	if err != nil {
		return imported, fmt.Errorf("%s: %w", name, err)
	}
	return imported, nil
}

// PrintNotes writes an import's notes to standard error.
func PrintNotes(cmd *cobra.Command, notes []project.Warning) {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", Safe(note.Message))
	}
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
