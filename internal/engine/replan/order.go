package replan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// maxSources is how many senders' sequences a project remembers.
const maxSources = 256

// Sequences holds the last sequence applied from each source, the latest last. It is immutable.
type Sequences []Sequence

// Sequence is a sender's position.
type Sequence struct {
	Source string `json:"source"`
	Last   string `json:"last"`
}

// check refuses an event of an ordered project that is not the newest from its source.
func (s Sequences) check(e event.Event) error {
	if e.Sequence == "" {
		return project.Faultf(project.Invalid, "sequence: is required with options.ordered, as a number or text of at most %d bytes", event.MaxAttributeBytes)
	}
	for _, known := range s {
		if known.Source == e.Source && compareSequences(e.Sequence, known.Last) <= 0 {
			return project.Faultf(project.Stale, "sequence: %s is not above %s, the last applied from %s",
				project.Quote(e.Sequence), project.Quote(known.Last), project.Quote(e.Source))
		}
	}
	return nil
}

func (s Sequences) with(e event.Event) Sequences {
	if e.Sequence == "" {
		return s
	}
	others := slices.DeleteFunc(slices.Clone(s), func(known Sequence) bool { return known.Source == e.Source })
	return append(others[max(0, len(others)+1-maxSources):], Sequence{e.Source, e.Sequence})
}

// compareSequences compares digits as numbers, of any length, and other text as text.
func compareSequences(a, b string) int {
	if strings.Trim(a+b, "0123456789") != "" {
		return strings.Compare(a, b)
	}
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(len(a)-len(b), strings.Compare(a, b))
}

func ordered(document *project.Document) bool {
	return document != nil && document.Model().Options.Ordered
}

// recentEvents is how many of a project's latest events must share a partition.
const recentEvents = 20

// Arrivals says on which partitions a project's events have come. It is immutable.
type Arrivals struct {
	Partition int `json:"partition"` // of the latest
	// Other is the partition before that one. It stays among the recent events for another Lasts of them.
	Other int `json:"other,omitempty"`
	Lasts int `json:"lasts,omitempty"`
}

func (a *Arrivals) with(partition int) *Arrivals {
	switch {
	case a != nil && a.Partition != partition:
		return &Arrivals{partition, a.Partition, recentEvents - 1}
	case a != nil && a.Lasts > 1:
		return &Arrivals{partition, a.Other, a.Lasts - 1}
	}
	return &Arrivals{Partition: partition}
}

func (a *Arrivals) warnings() []project.Warning {
	if a == nil || a.Lasts == 0 {
		return nil
	}
	return []project.Warning{{Code: project.SeveralPartitions, Field: "key", Message: fmt.Sprintf(
		"recent events came on partitions %d and %d, and so perhaps out of order; key each record by the project's id, which a CloudEvents SDK takes from partitionkey",
		a.Other, a.Partition)}}
}
