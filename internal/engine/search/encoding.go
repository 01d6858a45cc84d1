package search

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// A stored population is the magic, a format version, a body of unsigned varints,
// and a CRC-32 of all that. The body lists the task ids and the resource ids, then
// the members: for each task start+1 and delay, then for each resource the ceiling.
// Format 2 is written only where there are modes. It adds each task's mode ids after the resource ids,
// and to each member, after the ceilings, the index of the mode of each task that has some.
const (
	populationMagic = "EKP"
	plainFormat     = 1
	modesFormat     = 2
)

// ErrCorrupt says that bytes are no population. A search can start cold without them.
var ErrCorrupt = errors.New("the population is corrupt")

// MarshalBinary returns the population as ReadPopulation reads it.
func (pop *Population) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, 3*len(pop.members)*(len(pop.tasks)+len(pop.resources)))
	if data = append(append(data, populationMagic...), plainFormat); pop.modes != nil {
		data[len(populationMagic)] = modesFormat
	}
	for _, ids := range append([][]string{pop.tasks, pop.resources}, pop.modes...) {
		data = binary.AppendUvarint(data, uint64(len(ids)))
		for _, id := range ids {
			data = append(binary.AppendUvarint(data, uint64(len(id))), id...)
		}
	}
	data = binary.AppendUvarint(data, uint64(len(pop.members)))
	for _, m := range pop.members {
		for task, start := range m.starts {
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(start+1)), uint64(m.delays[task]))
		}
		for _, ceiling := range m.ceilings {
			data = binary.AppendUvarint(data, uint64(ceiling))
		}
		for task, ids := range pop.modes {
			if len(ids) > 0 {
				data = binary.AppendUvarint(data, uint64(m.modes[task]))
			}
		}
	}
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// ReadPopulation reads what MarshalBinary wrote.
func ReadPopulation(data []byte) (*Population, error) {
	header, end := len(populationMagic)+1, len(data)-crc32.Size
	if end < header || string(data[:header-1]) != populationMagic {
		return nil, ErrCorrupt
	}
	format := data[header-1]
	if format != plainFormat && format != modesFormat {
		return nil, fmt.Errorf("the population has format %d, and this release reads up to %d", format, modesFormat)
	}
	if binary.BigEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, ErrCorrupt
	}
	r := &reader{rest: data[header:end]}
	pop := &Population{}
	pop.tasks = r.ids()
	pop.resources = r.ids()
	for i := 0; i < len(pop.tasks) && format == modesFormat; i++ {
		pop.modes = append(pop.modes, r.ids())
	}
	for range r.number(maxMembers) {
		if !r.failed {
			pop.members = append(pop.members, r.member(pop))
		}
	}
	if r.failed || len(r.rest) > 0 {
		return nil, ErrCorrupt
	}
	return pop, nil
}

// reader gives zeros once it has failed.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number(most uint64) uint64 {
	value, size := binary.Uvarint(r.rest)
	if size <= 0 || value > most {
		r.rest, r.failed = nil, true
		return 0
	}
	r.rest = r.rest[size:]
	return value
}

// count reads the number of items that follow, each of at least a byte.
func (r *reader) count() int {
	n := int(r.number(math.MaxInt32))
	if n > len(r.rest) {
		r.rest, r.failed = nil, true
		return 0
	}
	return n
}

func (r *reader) ids() []string {
	ids := make([]string, r.count())
	for i := range ids {
		size := r.count()
		ids[i], r.rest = string(r.rest[:size]), r.rest[size:]
	}
	return ids
}

func (r *reader) member(pop *Population) member {
	tasks, resources := len(pop.tasks), len(pop.resources)
	m := member{make([]int32, tasks), make([]int32, tasks), make([]project.Amount, resources), nil}
	if pop.modes != nil {
		m.modes = make([]problem.Mode, tasks)
	}
	for task := range tasks {
		m.starts[task] = int32(r.number(project.MaxHorizon+1)) - 1
		m.delays[task] = int32(r.number(project.MaxHorizon))
	}
	for i := range resources {
		m.ceilings[i] = project.Amount(r.number(math.MaxInt64))
	}
	for task, ids := range pop.modes {
		if len(ids) > 0 {
			m.modes[task] = problem.Mode(r.number(uint64(problem.NoMode)))
		}
	}
	return m
}
