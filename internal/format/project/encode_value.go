package project

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// The canonical form is written by hand because each patch measures what it
// changed. Every helper leaves out an absent value and ends on a comma.

func closeWith(text []byte, bracket byte) []byte {
	if last := len(text) - 1; text[last] == ',' {
		text = text[:last]
	}
	return append(text, bracket)
}

func appendEnd(text []byte, bracket byte) []byte { return append(closeWith(text, bracket), ',') }

func appendQuoted(text []byte, value string) []byte {
	text, _ = jsontext.AppendQuote(text, value) // the reader let in only valid Unicode
	return text
}

func appendKey(text []byte, key string) []byte { return append(appendQuoted(text, key), ':') }

func appendOpen(text []byte, key string, bracket byte) []byte {
	return append(appendKey(text, key), bracket)
}

func appendText(text []byte, key, value string) []byte {
	if value == "" {
		return text
	}
	return append(appendQuoted(appendKey(text, key), value), ',')
}

func appendRaw(text []byte, key string, value []byte) []byte {
	if len(value) == 0 {
		return text
	}
	return append(append(appendKey(text, key), value...), ',')
}

func appendInt(text []byte, key string, value int64) []byte {
	return append(strconv.AppendInt(appendKey(text, key), value, 10), ',')
}

func appendAmount(text []byte, key string, value Amount) []byte {
	if value == Unset {
		return text
	}
	return append(value.append(appendKey(text, key)), ',')
}

func appendMoment(text []byte, key string, value moment) []byte {
	switch value.kind {
	case inPeriods:
		return appendInt(text, key, int64(value.value))
	case asDate, asLocalTime, withOffset:
		return appendText(text, key, value.String())
	}
	return text
}

func appendRatio(text []byte, key string, value *float64) []byte {
	if value == nil {
		return text
	}
	return append(jsontext.AppendFloat(appendKey(text, key), *value, 64), ',')
}

func appendFlag(text []byte, key string, value bool) []byte {
	if !value {
		return text
	}
	return append(appendKey(text, key), "true,"...)
}

func appendTable[T interface{ appendRow([]byte, string) []byte }](text []byte, key string, rows table[T]) []byte {
	if len(rows) == 0 && key != tasksPart {
		return text
	}
	text = appendOpen(text, key, '{')
	for _, row := range rows {
		text = row.value.appendRow(text, row.id)
	}
	return appendEnd(text, '}')
}
