package sgs

import "evenkeel/internal/engine/problem"

// Genes describe a schedule for the serial scheme. Only Order is required.
type Genes struct {
	// Order holds every free task once, predecessors first.
	Order []int32
	// Delays, by task, are waits beyond what the release and the links allow.
	Delays []int32
	// NotBefore, by task, holds a task back until a period.
	NotBefore []int32
	// Modes are by task. Decoding changes one in which its task has no room left.
	Modes []problem.Mode
	// Ceilings, by resource and in its units, limit use below the capacity. Decoding lifts those that a mode needs.
	Ceilings []int64
}
