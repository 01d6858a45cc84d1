package project

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Choices ends a message about a word that is not among the known ones: with the
// word probably meant, or else with the list.
func Choices(word string, known []string) string {
	if meant, ok := nearest(word, slices.Values(known)); ok {
		return "did you mean " + Quote(meant) + "?"
	}
	return "expected one of " + strings.Join(known, ", ")
}

// hint suggests a near miss among ids, which are too many to list.
func hint(id string, known iter.Seq[string]) string {
	if meant, ok := nearest(id, known); ok {
		return "; did you mean " + Quote(meant) + "?"
	}
	return ""
}

// nearest returns the first of the closest known words, if it is within a slip of the hand.
func nearest(word string, known iter.Seq[string]) (meant string, found bool) {
	if len(word) > MaxIDBytes {
		return "", false
	}
	word = fold(word)
	best := min(3, (len(word)+3)/4, len(word)/3) + 1
	for candidate := range known {
		if d := distance(word, fold(candidate), best); d < best {
			meant, found, best = candidate, true, d
		}
	}
	return meant, found
}

// fold drops case and separators, so that actualStart finds actual_start.
func fold(word string) string {
	return strings.Map(func(c rune) rune {
		if c == '_' || c == '-' || unicode.IsSpace(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, word)
}

// distance counts edits, two swapped neighbours as one. It may stop at giveUp.
func distance(a, b string, giveUp int) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	const longest = 32 // keeps a search through every task id quick
	switch {
	case len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]:
		return 1
	case len(a) > longest || len(a)-len(b) >= giveUp || len(b)-len(a) >= giveUp:
		return giveUp
	}
	return levenshtein.ComputeDistance(a, b)
}
