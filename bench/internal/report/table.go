// Package report presents benchmarks: Markdown tables, SVG plots and progress.
package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"evenkeel/internal/cli"
)

// Header starts a Markdown table.
func Header(w io.Writer, columns ...string) {
	fmt.Fprintf(w, "| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

// Row adds a row, whose format parts the cells with " | ".
func Row(w io.Writer, format string, values ...any) {
	fmt.Fprintf(w, "| "+format+" |\n", values...)
}

// Mean is the mean of a measure over the items.
func Mean[T any](items []T, measure func(T) float64) float64 {
	sum := 0.0
	for _, item := range items {
		sum += measure(item)
	}
	return sum / float64(len(items))
}

// Average is the mean of the values.
func Average(values []float64) float64 { return Mean(values, func(v float64) float64 { return v }) }

// Progress returns a bar on standard error, which shows only on a terminal.
func Progress(steps int, label string) *progressbar.ProgressBar {
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetVisibility(cli.IsTerminal(os.Stderr)),
		progressbar.OptionSetDescription(label), progressbar.OptionShowCount(),
		progressbar.OptionThrottle(200*time.Millisecond), progressbar.OptionClearOnFinish())
}
