package plan

import (
	"bytes"
	"encoding/json"
	"strconv"

	"evenkeel/internal/front"
)

// ObjectivesOf spells a vector, or a difference of two, in exact decimals.
func ObjectivesOf(v front.Vector) Objectives {
	return Objectives{
		Makespan:  decimal(v[front.Makespan], front.Unit[front.Makespan]),
		Tardiness: decimal(v[front.Tardiness], front.Unit[front.Tardiness]),
		Imbalance: decimal(v[front.Imbalance], front.Unit[front.Imbalance]),
	}
}

// decimal is the shortest spelling of parts/perOne, where perOne is a power of ten.
func decimal(parts, perOne int64) json.Number {
	text := make([]byte, 0, 32)
	if parts < 0 {
		text, parts = append(text, '-'), -parts
	}
	text = strconv.AppendInt(text, parts/perOne, 10)
	if fraction := parts % perOne; fraction != 0 {
		// Adding perOne keeps the fraction's leading zeros, behind a 1 that becomes the point.
		point := len(text)
		text = bytes.TrimRight(strconv.AppendInt(text, perOne+fraction, 10), "0")
		text[point] = '.'
	}
	return json.Number(text)
}
