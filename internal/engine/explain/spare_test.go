package explain

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpareAgreesWithAnArrayOfPeriods(t *testing.T) {
	const periods = 2000
	rng := rand.New(rand.NewPCG(1, 2))
	amounts, steps := slices.Repeat([]int64{50}, periods), newSpare([]level{{capacity: 50}})
	for range 3000 {
		from := rng.Int32N(periods - 1)
		to := from + 1 + rng.Int32N(min(periods-from, 1<<rng.IntN(12)))
		amount := rng.Int64N(7) - 3
		steps.add(from, to, amount)
		for period := from; period < to; period++ {
			amounts[period] += amount
		}

		from, amount = rng.Int32N(to), amounts[from]-rng.Int64N(20)
		want := from
		for want < to && amounts[want] >= amount {
			want++
		}
		if got := steps.roomUntil(from, to, amount); got != want {
			t.Fatalf("room for %d in [%d, %d) ends at %d, want %d", amount, from, to, got, want)
		}
	}
	if len(steps.chunks) < 10 {
		t.Errorf("only %d chunks were in play", len(steps.chunks))
	}
}
