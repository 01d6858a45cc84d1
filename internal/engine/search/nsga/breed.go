package nsga

import "slices"

// breed adds N children to the pool.
func (r *run) breed() {
	parents := r.pool
	var father, mother *Individual
	var from, to int
	for n := range r.Size {
		if r.mustStop() {
			return
		}
		if father, mother = mother, father; n%2 == 0 {
			father, mother, from, to = r.tournament(parents), r.tournament(parents), 0, 0
			if r.random.Float64() < r.Crossover {
				from, to = r.crossoverPoints()
			}
		}
		child := r.newIndividual()
		r.cross(child.Genes, father.Genes, mother.Genes, from, to)
		if r.random.Float64() < r.Mutation {
			r.mutate(child.Genes)
		}
		if !child.inherit(father) && !child.inherit(mother) {
			r.decode(child)
		}
		r.pool = append(r.pool, child)
	}
	r.generations++
}

// tournament picks the better ranked of two. All four methods mate this way, so
// that they differ in survival alone.
func (r *run) tournament(parents []*Individual) *Individual {
	a, b := parents[r.random.IntN(len(parents))], parents[r.random.IntN(len(parents))]
	if b.Rank < a.Rank {
		return b
	}
	return a
}

// inherit takes over the parent's schedule if their genes are equal.
func (i *Individual) inherit(parent *Individual) bool {
	if !slices.Equal(i.Order, parent.Order) || !slices.Equal(i.Delays, parent.Delays) || !slices.Equal(i.Genes.Modes, parent.Genes.Modes) {
		return false
	}
	copy(i.Starts, parent.Starts)
	i.Score = parent.Score
	return true
}
