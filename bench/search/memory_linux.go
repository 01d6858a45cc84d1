package main

import (
	"fmt"
	"os"
	"syscall"
)

// peakMiB is an ended process's largest resident set. Linux counts it from the
// fork, so it is never below what this process held then.
func peakMiB(state *os.ProcessState) string {
	return fmt.Sprint(state.SysUsage().(*syscall.Rusage).Maxrss / 1024)
}
