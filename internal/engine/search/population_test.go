package search

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func stored(t *testing.T, pop *Population) *Population {
	t.Helper()
	data, err := pop.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	read, err := ReadPopulation(data)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestAfterAnyChangesEveryRepairedChromosomeIsFeasible(t *testing.T) {
	for seed := range 30 {
		source := projecttest.New(uint64(seed), projecttest.Shape{Tasks: 20, Resources: 3, Longest: 6})
		document := fixture.Parse(t, source.Definition())
		var pop *Population
		for step := range 6 {
			p := problem.Compile(document.Model())
			repaired, decoder := pop.repair(p), sgs.NewDecoder(p)
			if step > 0 && len(repaired) == 0 {
				t.Fatalf("seed %d: nothing to repair", seed)
			}
			for _, genes := range repaired {
				if !slices.Equal(slices.Sorted(slices.Values(genes.Order)), slices.Sorted(slices.Values(p.Free))) {
					t.Fatalf("seed %d: order %v for the tasks %v", seed, genes.Order, p.Free)
				}
				s := problem.Solution{Starts: p.NewStarts()}
				genes.NotBefore = nil
				s.Score = decoder.Decode(genes, s.Starts)
				mustVerify(t, p, s)
			}
			r := bounded(p, 300)
			r.Warm, r.Options.Algorithm = pop, algorithms[(seed+step)%len(algorithms)]
			result := Run(t.Context(), r)
			if mustBeAFront(t, r, result); result.Warm != (step > 0) {
				t.Fatalf("seed %d, step %d: warm is %v", seed, step, result.Warm)
			}
			pop = stored(t, result.Population)
			for range 1 + seed%4 {
				var err error
				if document, err = document.Patch(source.Change()); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestAWarmStartOnAnUnchangedProjectLosesNoPlan(t *testing.T) {
	for seed := range 6 {
		r := bounded(randomProblem(t, seed, projecttest.Shape{Tasks: 40, Resources: 3, Longest: 6, Plain: seed%2 == 0}), 12_000)
		cold := Run(t.Context(), r)
		r.Warm, r.Limit.Schedules, r.Options.Seed = stored(t, cold.Population), int64(12*len(cold.Front)), 2
		warm := Run(t.Context(), r)
		for _, old := range cold.Front {
			if !slices.ContainsFunc(warm.Front, func(s problem.Solution) bool {
				return s.CompareRank(old.Score) < 0 || s.CompareRank(old.Score) == 0 && s.Objectives.Covers(old.Objectives)
			}) {
				t.Fatalf("seed %d: %v is lost", seed, old.Score)
			}
		}
	}
}

func TestASearchThatIsCutShortPassesItsPopulationOn(t *testing.T) {
	r := bounded(randomProblem(t, 1, projecttest.Shape{Tasks: 40, Resources: 3, Longest: 6, Plain: true}), 8000)
	full := Run(t.Context(), r)
	r.Warm, r.Limit.Schedules = full.Population, 1
	r.Warm, r.Limit.Schedules = stored(t, Run(t.Context(), r).Population), int64(12*len(full.Front))
	again := problem.ObjectivesOf(Run(t.Context(), r).Front)
	for _, old := range full.Front {
		if !slices.ContainsFunc(again, func(v pareto.Vector) bool { return v.Covers(old.Objectives) }) {
			t.Errorf("%v is lost", old.Objectives)
		}
	}
}

func TestGenesFollowTheirTaskWhenIndexesShift(t *testing.T) {
	pop := &Population{
		tasks: []string{"b", "c", "gone"}, resources: []string{"crew"},
		members: []member{{starts: []int32{5, 2, 0}, delays: []int32{0, 2, 9}, ceilings: []project.Amount{3000}}},
	}
	p := problem.Compile(fixture.Parse(t, `{"resources":{"crane":{"capacity":1},"crew":{"capacity":9}},"tasks":{
		"a":{"duration":1,"demand":{"crew":2.5}},"b":{"duration":1,"after":["a"],"demand":{"crew":1}},"c":{"duration":3,"demand":{"crew":1}}}}`).Model())
	// The new task goes just before its successor, and the ceiling of 3 is 6 halves.
	want := sgs.Genes{Order: []int32{2, 0, 1}, Delays: []int32{0, 0, 2}, NotBefore: []int32{-1, 5, 2}, Ceilings: []int64{0, 6}}
	if diff := cmp.Diff([]sgs.Genes{want}, pop.repair(p)); diff != "" {
		t.Fatal(diff)
	}
}

// formatOne is a population as format 1 stores it. It must open in every release.
const formatOne = "454b5001020364696704706f7572010463726577010000820102c4135a12e202"

func seal(body []byte) []byte { return binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(body)) }

func TestFormatOneStaysAsItIs(t *testing.T) {
	want := &Population{
		tasks: []string{"dig", "pour"}, resources: []string{"crew"},
		members: []member{{starts: []int32{problem.Blocked, 129}, delays: []int32{0, 2}, ceilings: []project.Amount{2500}}},
	}
	golden, err := hex.DecodeString(formatOne)
	if err != nil {
		t.Fatal(err)
	}
	got, err := ReadPopulation(golden)
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(Population{}, member{})); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if written, _ := want.MarshalBinary(); !bytes.Equal(written, golden) {
		t.Fatalf("wrote %x", written)
	}
	for i := range golden {
		damaged := bytes.Clone(golden)
		damaged[i] ^= 4
		if _, err := ReadPopulation(damaged); err == nil {
			t.Errorf("a flipped bit in byte %d went unnoticed", i)
		}
		if _, err := ReadPopulation(golden[:i]); err == nil {
			t.Errorf("a cut after %d bytes went unnoticed", i)
		}
	}
}

// The fuzzer writes the body and the test seals it, or the checksum would stop every input.
func FuzzAnyPopulationThatOpensWarmsASearch(f *testing.F) {
	golden, _ := hex.DecodeString(formatOne)
	f.Add(golden[:len(golden)-crc32.Size])
	f.Add([]byte("EKP\x01\x01\x03dig\x00\x01\x81\xca\xb5\xee\x01\x80\xca\xb5\xee\x01"))
	f.Add([]byte("EKP\x01\xff\xff\xff\xff\x07"))
	p := problem.Compile(fixture.Parse(f, `{"resources":{"crew":{"capacity":3}},"tasks":{"dig":{"duration":2,"demand":{"crew":2}},
		"form":{"duration":1,"demand":{"crew":1}},"pour":{"duration":3,"after":["dig"],"demand":{"crew":2}}}}`).Model())
	f.Fuzz(func(t *testing.T, body []byte) {
		pop, err := ReadPopulation(seal(body))
		if err != nil {
			return
		}
		for _, algorithm := range algorithms[:2] {
			r := bounded(p, 40)
			r.Warm, r.Options.Algorithm = pop, algorithm
			result := Run(t.Context(), r)
			if mustBeAFront(t, r, result); result.Front[0].Blocked > 0 {
				t.Fatal("a cached gene blocked a task")
			}
		}
	})
}

func TestModesFollowTheirIDsThroughAStoredPopulation(t *testing.T) {
	compile := func(modes string) *problem.Problem {
		return problem.Compile(fixture.Parse(t, []byte(`{"tasks": {"t": {"duration": 9`+modes+`}}}`)).Model())
	}
	pop := stored(t, Run(t.Context(), bounded(compile(`, "modes": {"slow": {}, "swift": {"duration": 1}}`), 50)).Population)
	if p := compile(`, "modes": {"a": {}, "b": {}, "swift": {}}`); p.ModeID(pop.repair(p)[0].Modes, 0) != "swift" {
		t.Errorf("after the modes changed places: %v", pop.repair(p)[0].Modes)
	}
	held := stored(t, Run(t.Context(), bounded(compile(`, "mode": "slow", "modes": {"slow": {}, "swift": {"duration": 1}}`), 50)).Population)
	if p := compile(`, "modes": {"a": {}, "slow": {}}`); held.repair(p)[0].Modes[0] != 1 {
		t.Errorf("after the mode was fixed: %v", held.repair(p)[0].Modes)
	}
	plain := stored(t, Run(t.Context(), bounded(compile(``), 50)).Population)
	for _, warm := range []*Population{pop, plain} {
		r := bounded(compile(`, "modes": {"a": {}, "b": {"duration": 2}}`), 50)
		r.Warm = warm
		if result := Run(t.Context(), r); !result.Warm || result.Front[0].End != 2 {
			t.Errorf("from modes that are gone, or none: warm %v, front %v", result.Warm, result.Front)
		}
	}
}
