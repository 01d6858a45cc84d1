package instance

import "evenkeel/internal/project"

// readPatterson reads the counts of jobs and resources, the capacities, and for
// each job its duration, demands and successors. Line breaks carry no meaning.
func readPatterson(text string) (*network, error) {
	in := &numbers{rest: text, line: 1}
	n := &network{jobs: make([]job, in.next("the number of jobs", 1, maxJobs))}
	n.capacities = make([]int, in.next("the number of resources", 0, project.MaxResources))
	n.readCapacities(in)
	for number := 1; number <= len(n.jobs) && in.fault == nil; number++ {
		n.readWork(in, number)
		n.readSuccessors(in, number)
	}
	in.end("the last job")
	return n, in.err()
}
