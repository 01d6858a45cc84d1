package project

import (
	"fmt"
	"slices"
	"strings"
)

// checkCycles refuses a cycle that can be reached from the relinked tasks, which are
// sorted. The walk keeps its own stack, as a chain may be MaxTasks deep.
func checkCycles(tasks []Task, relinked []int) error {
	if len(relinked) == 0 {
		return nil
	}
	const cleared = -1
	// progress is 0 for a task not yet met, and on the path one more than the links followed.
	progress := make([]int32, len(tasks))
	var path []int
	for _, root := range relinked {
		if progress[root] == 0 {
			progress[root], path = 1, append(path, root)
		}
		for len(path) > 0 {
			task := path[len(path)-1]
			if int(progress[task]) > len(tasks[task].After) {
				progress[task], path = cleared, path[:len(path)-1]
				continue
			}
			next := tasks[task].After[progress[task]-1].Task
			progress[task]++
			if progress[next] == 0 {
				progress[next], path = 1, append(path, next)
			} else if progress[next] != cleared {
				return cycleFault(tasks, path[slices.Index(path, next):], relinked)
			}
		}
	}
	return nil
}

// cycleFault names a cycle in the order of work, from a task whose links just changed.
// In cycle, each task comes after the next.
func cycleFault(tasks []Task, cycle, relinked []int) *Fault {
	first := max(0, slices.IndexFunc(cycle, func(task int) bool {
		_, found := slices.BinarySearch(relinked, task)
		return found
	}))
	const shownAtEachEnd = 8
	var steps []string
	for i := 0; i <= len(cycle); i++ {
		if hidden := len(cycle) + 1 - 2*shownAtEachEnd; i == shownAtEachEnd && hidden > 1 {
			steps = append(steps, fmt.Sprintf("(%d more)", hidden))
			i += hidden
		}
		steps = append(steps, label(tasks[cycle[(first+len(cycle)-i)%len(cycle)]].ID))
	}
	return Faultf(Cycle, "tasks.%s.after: %s", steps[0], strings.Join(steps, " → "))
}
