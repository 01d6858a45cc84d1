package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/event"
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

// ReadProject reads a project document, PSPLIB or Patterson file. Its errors name the file.
func ReadProject(cmd *cobra.Command, name string) (*project.Document, error) {
	input, err := Open(cmd, name)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	data, err := io.ReadAll(io.LimitReader(input, event.MaxRecordBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > event.MaxRecordBytes {
		return nil, fmt.Errorf("%s: is larger than the limit of %d MiB", name, project.MaxBytes>>20)
	}
	document, err := projectfile.Read(name, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return document, nil
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
