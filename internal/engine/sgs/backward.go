package sgs

import "evenkeel/internal/engine/problem"

// Backward is the serial scheme from the end of the project: the forward one, on the mirrored problem.
type Backward struct {
	forward, Mirror *problem.Problem
	End             int32
	// Genes, which the caller sets, and Starts are in the mirror's time.
	Genes
	Starts  []int32
	decoder *Decoder
}

// NewBackward returns a scheme that packs tasks towards end.
func NewBackward(p *problem.Problem, end int32) *Backward {
	decoder := NewDecoder(p.Mirror(end))
	m := decoder.Problem
	return &Backward{forward: p, Mirror: m, End: end, Genes: Genes{Order: make([]int32, len(p.Free))}, Starts: m.NewStarts(), decoder: decoder}
}

// Place makes one pass.
func (b *Backward) Place() { b.decoder.Place(b.Genes, b.Starts) }

// Scheme is for a caller that makes its own pass over Mirror.
func (b *Backward) Scheme() Scheme { return b.decoder.scheme }

// Reflect turns a start into the mirror's.
func (b *Backward) Reflect(task, start int32) int32 {
	return max(0, b.End-b.forward.Finish(task, start))
}

// Start is where the last pass has put a task, in forward time.
func (b *Backward) Start(task int32) int32 {
	return max(0, b.End-b.Mirror.Finish(task, b.Starts[task]))
}
