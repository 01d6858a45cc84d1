package generate

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"evenkeel/internal/format/project"
)

func generate(t *testing.T, r Recipe) *project.Document {
	t.Helper()
	document, err := r.Generate()
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	return document
}

// countLinks fails on a link that another path implies. Generated ids sort in an order of the links.
func countLinks(t *testing.T, m *project.Model) (links int) {
	t.Helper()
	ancestors := make([]map[int]bool, len(m.Tasks))
	for i, task := range m.Tasks {
		ancestors[i] = map[int]bool{}
		for _, link := range task.After {
			for ancestor := range ancestors[link.Task] {
				ancestors[i][ancestor] = true
			}
		}
		for _, link := range task.After {
			if ancestors[i][link.Task] {
				t.Fatalf("the link from %s to %s is redundant", m.Tasks[link.Task].ID, task.ID)
			}
			ancestors[i][link.Task] = true
			links++
		}
	}
	return links
}

// countTight fails on a due date outside its range.
func countTight(t *testing.T, m *project.Model) (tight int) {
	t.Helper()
	finishes := make([]int, len(m.Tasks))
	for i, task := range m.Tasks {
		for _, link := range task.After {
			finishes[i] = max(finishes[i], finishes[link.Task])
		}
		finishes[i] += task.Duration
		if task.Due < finishes[i] || task.Due > finishes[i]+task.Duration {
			t.Fatalf("%s lasts %d and can finish at %d, yet is due at %d", task.ID, task.Duration, finishes[i], task.Due)
		}
		if task.Due == finishes[i] {
			tight++
		}
	}
	return tight
}

func demandShares(m *project.Model) (count int, mean, largest float64) {
	for _, task := range m.Tasks {
		for _, demand := range task.Demands {
			share := float64(demand.Amount) / float64(m.Resources[demand.Resource].Capacity)
			count, mean, largest = count+1, mean+share, max(largest, share)
		}
	}
	return count, mean / float64(count), largest
}

func TestGeneratedInstancesHaveTheFourParameters(t *testing.T) {
	for _, c := range Suite(1)[:135] {
		m, jobs := generate(t, c.Recipe).Model(), float64(c.Jobs)
		if len(m.Tasks) != c.Jobs || len(m.Resources) != c.Resources {
			t.Fatalf("%s has %d tasks and %d resources", c.Name(), len(m.Tasks), len(m.Resources))
		}
		demands, mean, largest := demandShares(m)
		for name, counts := range map[string][2]float64{
			"NC": {float64(countLinks(t, m)), c.NC * jobs},
			"DR": {float64(demands), c.DR * jobs * float64(c.Resources)},
			"DP": {float64(countTight(t, m)), c.DP * jobs},
		} {
			if math.Abs(counts[0]-counts[1]) > 0.5 {
				t.Errorf("%s: %s gives a count of %v, want %v", c.Name(), name, counts[0], counts[1])
			}
		}
		if largest > c.DF || largest < c.DF-0.15 || math.Abs(mean-c.DF/2) > 0.12 {
			t.Errorf("%s: DF is %v, but demands have mean %v and reach %v", c.Name(), c.DF, mean, largest)
		}
	}
}

func TestEveryPossibleNumberOfLinksIsReached(t *testing.T) {
	for _, jobs := range []int{1, 2, 5, 12} {
		for links := range jobs*jobs/4 + 1 {
			r := Recipe{Jobs: jobs, NC: float64(links) / float64(jobs), DF: 1}
			if got := countLinks(t, generate(t, r).Model()); got != links {
				t.Errorf("%d jobs have %d links, want %d", jobs, got, links)
			}
		}
		generate(t, Recipe{Jobs: jobs, NC: PaperNC(jobs), DF: 1})
	}
}

func TestTheSeedDecidesTheInstance(t *testing.T) {
	text := func(seed int64) []byte {
		data, err := generate(t, Suite(seed)[0].Recipe).MarshalJSON()
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if first := text(1); !bytes.Equal(first, text(1)) || bytes.Equal(first, text(2)) {
		t.Error("equal seeds must agree and others differ")
	}
}

func TestTheSuiteHasTenOfEachCombination(t *testing.T) {
	names, seeds, combinations := map[string]bool{}, map[int64]bool{}, map[Recipe]int{}
	for _, c := range Suite(1) {
		names[c.Name()], seeds[c.Seed] = true, true
		c.Seed = 0
		combinations[c.Recipe]++
	}
	if len(names) != 1350 || len(seeds) != 1350 || len(combinations) != 135 {
		t.Errorf("%d names, %d seeds, %d combinations", len(names), len(seeds), len(combinations))
	}
	for recipe, count := range combinations {
		if count != 10 {
			t.Errorf("%+v comes %d times", recipe, count)
		}
	}
}

func TestDueDatesFollowEveryKindOfLinkAndSkipMilestones(t *testing.T) {
	document, err := project.Parse([]byte(`{"tasks":{
		"a":{"duration":4,"release":2},
		"b":{"duration":3,"after":[{"task":"a","type":"SS","lag":1}]},
		"c":{"duration":2,"after":[{"task":"a","type":"FF","lag":3}]},
		"d":{"duration":0,"after":["c"]}}}`))
	if err != nil {
		t.Fatal(err)
	}
	if document, err = WithDueDates(document, 1, 1); err != nil {
		t.Fatal(err)
	}
	for i, want := range []int{6, 6, 9, project.Unset} {
		if task := document.Model().Tasks[i]; task.Due != want {
			t.Errorf("%s is due at %d, want %d", task.ID, task.Due, want)
		}
	}
}

func TestDueDatesAreOnTheClock(t *testing.T) {
	for text, want := range map[string]int{
		`{"tasks":{"a":{"duration":960}}}`: 960,
		`{"calendar":{"start":"2027-03-01","hours":["08:00-16:00"]},"tasks":{"a":{"duration":2}}}`: (24 + 16) * 60,
	} {
		document, err := project.Parse([]byte(text))
		if err == nil {
			document, err = WithDueDates(document, 1, 1)
		}
		if err != nil {
			t.Fatal(err)
		}
		if due := document.Model().Tasks[0].Due; due != want {
			t.Errorf("%s: due at %d, want %d", text, due, want)
		}
	}
}

func TestABadRecipeIsRefusedByName(t *testing.T) {
	for name, recipes := range map[string][]Recipe{
		"jobs":      {{DF: 1}, {Jobs: 1 << 40, DF: 1}},
		"resources": {{Jobs: 9, Resources: -1, DF: 1}},
		"nc":        {{Jobs: 4, NC: 1.25, DF: 1}, {Jobs: 4, NC: math.NaN(), DF: 1}, {Jobs: 4, NC: math.Inf(1), DF: 1}},
		"dr":        {{Jobs: 9, DR: 60, DF: 1}, {Jobs: 20_000, Resources: 500, DR: 1, DF: 1}},
		"df":        {{Jobs: 9}},
		"dp":        {{Jobs: 9, DF: 1, DP: -0.1}},
	} {
		for _, r := range recipes {
			if _, err := r.Generate(); err == nil || !strings.HasPrefix(err.Error(), name+": ") {
				t.Errorf("%+v: got %v, want an error about %s", r, err, name)
			}
		}
	}
}
