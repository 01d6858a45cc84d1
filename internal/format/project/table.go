package project

import (
	"iter"
	"slices"
	"strings"
)

// table is an immutable JSON object keyed by id, sorted by id.
type table[T any] []row[T]

type row[T any] struct {
	id    string
	value T
}

func (t table[T]) find(id string) (int, bool) {
	return slices.BinarySearchFunc(t, id, func(r row[T], id string) int { return strings.Compare(r.id, id) })
}

func (t table[T]) has(id string) bool {
	_, found := t.find(id)
	return found
}

// get returns a row's value, or the zero value.
func (t table[T]) get(id string) (value T) {
	if at, found := t.find(id); found {
		value = t[at].value
	}
	return value
}

func (t table[T]) ids() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, r := range t {
			if !yield(r.id) {
				return
			}
		}
	}
}

// equal reports whether both tables have the same ids, with values that are alike.
func (t table[T]) equal(other table[T], alike func(a, b T) bool) bool {
	return slices.EqualFunc(t, other, func(a, b row[T]) bool { return a.id == b.id && alike(a.value, b.value) })
}

// differences returns the ids that only one table has, or whose values are not alike.
func (t table[T]) differences(other table[T], alike func(a, b T) bool) (ids []string) {
	for len(t)+len(other) > 0 {
		switch {
		case len(other) == 0 || len(t) > 0 && t[0].id < other[0].id:
			ids, t = append(ids, t[0].id), t[1:]
		case len(t) == 0 || other[0].id < t[0].id:
			ids, other = append(ids, other[0].id), other[1:]
		default:
			if !alike(t[0].value, other[0].value) {
				ids = append(ids, t[0].id)
			}
			t, other = t[1:], other[1:]
		}
	}
	return ids
}

func (t table[T]) sameIDs(other table[T]) bool {
	return t.equal(other, func(_, _ T) bool { return true })
}

// edited returns the table with the written rows and without the removed ids. It sorts written.
func (t table[T]) edited(written table[T], removed map[string]bool) table[T] {
	slices.SortFunc(written, func(a, b row[T]) int { return strings.Compare(a.id, b.id) })
	if len(t) == 0 {
		return written
	}
	merged := make(table[T], 0, len(t)+len(written))
	for _, next := range written {
		at, found := t.find(next.id)
		merged = append(append(merged, t[:at]...), next)
		if found {
			at++
		}
		t = t[at:]
	}
	merged = append(merged, t...)
	if len(removed) == 0 {
		return merged
	}
	return slices.DeleteFunc(merged, func(r row[T]) bool { return removed[r.id] })
}

// sumAmounts makes a table of rows in any order, in their own memory, and adds up those of one id.
func sumAmounts(rows []row[Amount]) table[Amount] {
	slices.SortFunc(rows, func(a, b row[Amount]) int { return strings.Compare(a.id, b.id) })
	sums := rows[:0]
	for _, next := range rows {
		if last := len(sums) - 1; last >= 0 && sums[last].id == next.id {
			sums[last].value += next.value
		} else {
			sums = append(sums, next)
		}
	}
	return sums
}
