package simulate

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
)

// Risks are chances, from 0 to 1. With none, all goes as planned.
type Risks struct {
	Overrun float64 // that a task takes up to half as long again
	Early   float64 // that a task which does not overrun ends up to a quarter sooner
	Rework  float64 // that a finished task leaves up to half its work to be done again
	Outage  float64 // each day, of news that a resource will be halved for a while
}

// DefaultRisks bring bad news about one task in four.
func DefaultRisks() Risks { return Risks{Overrun: 0.2, Early: 0.1, Rework: 0.05, Outage: 0.03} }

// The most notice that an outage gives, and the longest that it lasts, in days.
const (
	outageNotice = 5
	outageLength = 4
)

// luck draws each outcome from the seed and what it concerns, never from the
// order of asking. Runs that follow different plans so meet the same trouble.
type luck struct {
	Risks
	seed int64
}

func (l luck) dice(topic string, subject any) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%d/%s/%v", l.seed, topic, subject))))
}

// duration is how long a task really takes.
func (l luck) duration(task string, planned int) int {
	switch dice := l.dice("duration", task); {
	case planned == 0:
	case dice.Float64() < l.Overrun:
		return planned + 1 + dice.IntN((planned+1)/2)
	case dice.Float64() < l.Early && planned > 1:
		return planned - 1 - dice.IntN((planned+3)/4)
	}
	return planned
}

// rework is the duration of the work that a task leaves behind, mostly 0.
func (l luck) rework(task string, planned int) int {
	if dice := l.dice("rework", task); planned > 0 && dice.Float64() < l.Rework {
		return 1 + dice.IntN((planned+1)/2)
	}
	return 0
}

// outage is the one announced on a day, if any, in days from then.
func (l luck) outage(day, resources int) (resource, from, to int, ok bool) {
	dice := l.dice("outage", day)
	if resources == 0 || dice.Float64() >= l.Outage {
		return 0, 0, 0, false
	}
	from = dice.IntN(outageNotice + 1)
	return dice.IntN(resources), from, from + 1 + dice.IntN(outageLength), true
}
