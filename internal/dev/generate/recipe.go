// Package generate draws projects as the paper of Wang, Yalaoui and Dugardin does.
package generate

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"evenkeel/internal/format/project"
)

// What Wang, Yalaoui and Dugardin leave open is drawn much as in PSPLIB.
const (
	PaperResources = 4
	longestJob     = 10
	leastCapacity  = 10
	mostCapacity   = 30
)

// Recipe holds the parameters of a random instance.
type Recipe struct {
	Jobs, Resources int

	NC float64 // net complexity: links per job, none of them implied by others
	DR float64 // demand rate: the share of job and resource pairs with a demand
	DF float64 // demand factor: the largest demand, as a share of the capacity
	DP float64 // delay proportion: the share of jobs due at their earliest finish

	Seed int64
}

// generatedTask is the part of a task that a recipe decides.
type generatedTask struct {
	Duration int            `json:"duration"`
	Demand   map[string]int `json:"demand,omitempty"`
	After    []string       `json:"after,omitempty"`
}

// Generate draws the recipe's project. Counts are met exactly, up to rounding,
// and the same recipe always gives the same project.
func (r Recipe) Generate() (*project.Document, error) {
	if err := r.validate(); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(uint64(r.Seed), 0))
	tasks, byID := make([]generatedTask, r.Jobs), map[string]*generatedTask{}
	for job, predecessors := range randomNetwork(random, r.Jobs, portion(r.NC, r.Jobs)) {
		tasks[job] = generatedTask{Duration: 1 + random.IntN(longestJob), Demand: map[string]int{}}
		for _, predecessor := range predecessors {
			tasks[job].After = append(tasks[job].After, r.jobID(predecessor))
		}
		byID[r.jobID(job)] = &tasks[job]
	}
	resources := r.drawResources(random, tasks)
	text, err := json.Marshal(map[string]any{"resources": resources, "tasks": byID})
	if err != nil {
		return nil, err
	}
	document, err := project.Parse(text)
	if err != nil {
		return nil, err
	}
	return WithDueDates(document, r.DP, r.Seed)
}

// drawResources returns the resources, and gives the tasks their demands.
func (r Recipe) drawResources(random *rand.Rand, tasks []generatedTask) map[string]map[string]int {
	ids, resources := make([]string, r.Resources), map[string]map[string]int{}
	for k := range ids {
		ids[k] = "R" + strconv.Itoa(k+1)
		resources[ids[k]] = map[string]int{"capacity": leastCapacity + random.IntN(mostCapacity-leastCapacity+1)}
	}
	pairs := r.Jobs * r.Resources
	for pair, chosen := range draw(random, pairs, portion(r.DR, pairs)) {
		if id := ids[pair%r.Resources]; chosen {
			const roundOff = 1e-9 // 0.7 × 30 is just below 21
			largest := int(r.DF*float64(resources[id]["capacity"]) + roundOff)
			tasks[pair/r.Resources].Demand[id] = 1 + random.IntN(max(largest, 1))
		}
	}
	return resources
}

// jobID pads the number, so that ids sort as the jobs do.
func (r Recipe) jobID(job int) string {
	return fmt.Sprintf("t%0*d", len(strconv.Itoa(r.Jobs)), job+1)
}

func (r Recipe) validate() error {
	links := min(r.Jobs*r.Jobs/4, project.MaxLinks)
	switch {
	case r.Jobs < 1 || r.Jobs > project.MaxTasks:
		return fmt.Errorf("jobs: %d is not between 1 and %d", r.Jobs, project.MaxTasks)
	case r.Resources < 0 || r.Resources > project.MaxResources:
		return fmt.Errorf("resources: %d is not between 0 and %d", r.Resources, project.MaxResources)
	case !(r.NC >= 0):
		return fmt.Errorf("nc: %v is not 0 or more", r.NC)
	case math.Round(r.NC*float64(r.Jobs)) > float64(links):
		return fmt.Errorf("nc: %v is too high: %d jobs can have at most %d links, as none may be redundant", r.NC, r.Jobs, links)
	case !(r.DR >= 0 && r.DR <= 1):
		return fmt.Errorf("dr: %v is not between 0 and 1", r.DR)
	case portion(r.DR, r.Jobs*r.Resources) > project.MaxDemands:
		return fmt.Errorf("dr: %v makes more than %d demands", r.DR, project.MaxDemands)
	case !(r.DF > 0 && r.DF <= 1):
		return fmt.Errorf("df: %v is not above 0 and at most 1", r.DF)
	}
	return nil
}

func portion(rate float64, of int) int { return int(math.Round(rate * float64(of))) }

// draw marks exactly count of n places, each as likely as any other.
func draw(random *rand.Rand, n, count int) []bool {
	chosen := make([]bool, n)
	for i := range chosen {
		if random.IntN(n-i) < count {
			chosen[i] = true
			count--
		}
	}
	return chosen
}
