//go:build !amd64 || purego

package schedule

const hasLanes = false

// newLanes falls back on words, which hold all that lanes can.
func newLanes(p *Problem) Profile { return newWords(p) }
