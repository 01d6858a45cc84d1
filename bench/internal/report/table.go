// Package report presents benchmarks: Markdown tables, SVG plots and progress.
package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"evenkeel/internal/wiring/cli"
)

// Header starts a Markdown table.
func Header(w io.Writer, columns ...string) {
	fmt.Fprintf(w, "| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

// Row adds a row, whose format parts the cells with " | ".
func Row(w io.Writer, format string, values ...any) {
	fmt.Fprintf(w, "| "+format+" |\n", values...)
}

// Progress returns a bar on standard error, which shows only on a terminal.
func Progress(steps int, label string) *progressbar.ProgressBar {
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetVisibility(cli.IsTerminal(os.Stderr)),
		progressbar.OptionSetDescription(label), progressbar.OptionShowCount(),
		progressbar.OptionThrottle(200*time.Millisecond), progressbar.OptionClearOnFinish())
}
