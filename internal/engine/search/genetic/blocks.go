package genetic

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/search/space"
)

// In a portfolio, the order of whole subprojects matters more than that of their tasks: two that share a
// resource evenly both end late. These operators treat each subproject's tasks as a block.

// blockShare of an island's children come from moving a block.
const blockShare = 0.3

type blockPlace struct {
	block int
	at    float64
}

func byPlace(a, b blockPlace) int { return cmp.Compare(a.at, b.at) }

// moveBlock decodes a plan in which one block is a little earlier or later, changes places with another, or goes past some.
func (b *Breeder) moveBlock(parent *space.Individual) {
	x, places := b.Trial.Set(parent), b.blockPlaces[:0]
	for block, tasks := range b.Blocks {
		var sum float64
		for _, task := range tasks {
			sum += float64(x.Starts[task])
		}
		places = append(places, blockPlace{block, sum / float64(len(tasks))})
	}
	slices.SortFunc(places, byPlace)
	copy(b.Keys, x.Starts)
	// A spread below 1 also draws the block's tasks together.
	move := func(from int, to, spread float64) {
		for _, task := range b.Blocks[places[from].block] {
			b.Keys[task] = int32(to + spread*(float64(x.Starts[task])-places[from].at))
		}
	}
	from, spread := b.Rand.IntN(len(places)), min(1, 2*b.Rand.Float64())
	to := min(max(from+int(math.Copysign(1+1.5*b.Rand.ExpFloat64(), b.Rand.Float64()-0.5)), 0), len(places)-1)
	switch draw := b.Rand.Float64(); {
	case from == to || draw < 0.2:
		move(from, places[from].at+2*b.Rand.NormFloat64()*float64(b.TypicalDuration), spread)
	case draw < 0.6:
		move(from, places[to].at, spread)
		move(to, places[from].at, spread)
	default:
		move(from, places[to].at, spread)
		for passed, step := to, cmp.Compare(from, to); passed != from; passed += step {
			move(passed, places[passed+step].at, 1)
		}
	}
	b.blockPlaces = places
	b.SortByKeys(x.Order)
	clear(x.Delays)
	b.Decode(x)
	b.DrawPricing()
	b.Polish(x)
}

// sequenceBlocks regroups an order block by block: first those that take least and are due soonest, for their weight.
func (b *Breeder) sequenceBlocks(order []int32, noise float64) {
	b.weigh(b.Open)
	places, byDue := b.blockPlaces[:0], b.Rand.Float64()
	for block, tasks := range b.Blocks {
		var load, weight float64
		due := b.Now
		for _, task := range tasks {
			if load += float64(b.loads[b.Variants[task]]); b.Tasks[task].Weight > 0 {
				weight, due = weight+float64(b.Tasks[task].Weight), max(due, b.Tasks[task].Due)
			}
		}
		places = append(places, blockPlace{block, (load + byDue*float64(due-b.Now)) * math.Exp(0.3*noise*b.Rand.NormFloat64()) / max(weight, 1)})
	}
	slices.SortFunc(places, byPlace)
	for rank, place := range places {
		for _, task := range b.Blocks[place.block] {
			b.Keys[task] = int32(rank)
		}
	}
	b.blockPlaces = places
	b.SortByKeys(order)
}
