//go:build !amd64 || purego

package sgs

import "evenkeel/internal/engine/problem"

const hasVectors = false

// newVector falls back on packed words, which hold all that vectors can.
func newVector(p *problem.Problem) Scheme { return newPacked(p) }

func newMasked(p *problem.Problem) Scheme { return newSparse(p) }
