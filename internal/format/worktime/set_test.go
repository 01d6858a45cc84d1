package worktime

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

const days = 30

// drawn is a calendar beside the same minutes one by one.
type drawn struct {
	*Set
	worked []bool
}

func drawHours(rng *rand.Rand) *Hours {
	var hours Hours
	for day := range hours {
		for range rng.IntN(3) {
			from := 30 * rng.IntN(48)
			hours[day] = Merge(append(hours[day], Span{from, from + 30*(1+rng.IntN(20))}))
		}
	}
	return &hours
}

func draw(rng *rand.Rand, first time.Weekday) drawn {
	rules := []Rule{{-1, drawHours(rng)}}
	for day := rng.IntN(4); day < days-5; day += 1 + rng.IntN(9) {
		rules = append(rules, Rule{day, []*Hours{rules[0].Hours, {}, drawHours(rng)}[rng.IntN(3)]})
	}
	d, rule := drawn{Calendar(first, rules), make([]bool, days*Day)}, 0
	for day := -1; day < days; day++ {
		if rule+1 < len(rules) && rules[rule+1].Day == day {
			rule++
		}
		for _, span := range rules[rule].Hours[(int(first)+day+7)%7] {
			for minute := max(0, day*Day+span.From); minute < min(len(d.worked), day*Day+span.To); minute++ {
				d.worked[minute] = true
			}
		}
	}
	return d
}

func check(t *testing.T, what string, s *Set, worked []bool) {
	t.Helper()
	spanned, count, last := make([]bool, len(worked)), 0, -1
	for span := range s.Spans(0, len(worked)) {
		if span.From <= last {
			t.Fatalf("%s: the span %v touches the one before", what, span)
		}
		for last = span.From; last < span.To; last++ {
			spanned[last] = true
		}
	}
	if !slices.Equal(spanned, worked) {
		t.Fatalf("%s: the spans differ from the periods", what)
	}
	for period, works := range worked {
		if s.Before(period) != count || works && s.Period(count) != period {
			t.Fatalf("%s: period %d has %d before it, not %d; or is not %d", what, period, count, s.Before(period), s.Period(count))
		}
		if works {
			count++
		}
	}
}

func TestEveryOperationAgreesWithAListOfMinutes(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 1))
		first := time.Weekday(rng.IntN(7))
		a, b := draw(rng, first), draw(rng, first)
		leave := Span{30 * rng.IntN(700), 30 * (700 + rng.IntN(200))}
		either, both, present := slices.Clone(a.worked), slices.Clone(a.worked), slices.Clone(a.worked)
		origin := 30 * rng.IntN(300)
		var along []bool
		for i := range either {
			either[i], both[i] = either[i] || b.worked[i], both[i] && b.worked[i]
			present[i] = present[i] && (i < leave.From || i >= leave.To)
			if either[i] && i >= origin && i%30 == 0 {
				along = append(along, present[i])
			}
		}
		check(t, "calendar", a.Set, a.worked)
		check(t, "tabled", a.Tabled(9*Day), a.worked)
		check(t, "union", Union(a.Set, b.Set), either)
		check(t, "common", Common(a.Set, b.Set), both)
		check(t, "without", a.Without([]Span{leave}), present)
		ticks := a.Without([]Span{leave}).Along(Union(a.Set, b.Set), origin)
		if ticks.Grain()%30 != 0 {
			t.Fatalf("seed %d: the grain is %d", seed, ticks.Grain())
		}
		check(t, "along", ticks.Coarse(30), along)
		slices.Reverse(along)
		check(t, "mirror", ticks.Coarse(30).Mirror(len(along)), append(along, true, true))
	}
}

func TestWorkBeyondTheLastHourIsNeverDone(t *testing.T) {
	s := (*Set)(nil).Without([]Span{{10, Never}})
	if s.Endless() || s.Finish(4, 6) != 10 || s.Finish(4, 7) != Never || s.First(10) != Never || s.Usual() != nil {
		t.Errorf("got %v, %d, %d, %d", s.Endless(), s.Finish(4, 6), s.Finish(4, 7), s.First(10))
	}
}
