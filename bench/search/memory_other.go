//go:build !linux

package main

import "os"

func peakMiB(*os.ProcessState) string { return "measured on Linux only" }
