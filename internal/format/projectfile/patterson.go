package projectfile

import "evenkeel/internal/format/project"

// readPatterson reads the counts of jobs and resources, the capacities, and for
// each job its duration, demands and successors. Line breaks carry no meaning.
func readPatterson(text string) (*classic, error) {
	in := &numbers{rest: text, line: 1}
	c := &classic{jobs: make([]job, in.next("the number of jobs", 1, maxJobs))}
	c.capacities = make([]int, in.next("the number of resources", 0, project.MaxResources))
	c.readCapacities(in)
	for number := 1; number <= len(c.jobs) && in.fault == nil; number++ {
		c.readWork(in, number)
		c.readSuccessors(in, number)
	}
	in.end("the last job")
	return c, in.err()
}
