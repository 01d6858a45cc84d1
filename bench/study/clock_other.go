//go:build !linux

package main

import "time"

var started = time.Now()

// threadTime falls back on the wall clock, so the machine should be quiet.
func threadTime() time.Duration { return time.Since(started) }
