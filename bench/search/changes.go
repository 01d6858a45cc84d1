package main

import (
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

type object = map[string]any

// situation is a planned project, and the task on which a change falls.
type situation struct {
	model    *project.Model
	compiled *problem.Problem
	starts   []int32 // the compromise
	makespan int
	task     int // it has a demand
	random   *rand.Rand
}

// changes are the kinds of change after which a warm start is measured, as merge patches.
var changes = []struct {
	name  string
	patch func(situation) object
}{
	{"a task takes twice as long", func(s situation) object {
		return s.setTask(object{"duration": 2 * s.model.Tasks[s.task].Duration})
	}},
	{"a task needs a third less", func(s situation) object {
		resource, demand := s.demand()
		return s.setTask(object{"demand": object{resource.ID: 2 * demand / 3}})
	}},
	{"a due date moves 10 periods out", func(s situation) object {
		return s.setTask(object{"due": s.model.Tasks[s.task].Due + 10})
	}},
	{"a task is added", func(s situation) object {
		task := s.model.Tasks[s.task]
		resource, demand := s.demand()
		added := object{"duration": 5, "after": []string{task.ID}, "due": task.Due + 5, "demand": object{resource.ID: demand}}
		return object{"tasks": object{"added": added}}
	}},
	{"a task is removed", func(s situation) object { return s.setTask(nil) }},
	{"a link is added against the plan", situation.addLink},
	{"a capacity grows by a fifth", func(s situation) object {
		resource, _ := s.demand()
		return object{"resources": object{resource.ID: object{"capacity": (6*resource.Capacity/project.One + 4) / 5}}}
	}},
	{"a resource is out for 5 periods", func(s situation) object {
		resource, _ := s.demand()
		outage := object{"from": s.starts[s.task], "to": s.starts[s.task] + 5, "capacity": 0}
		return object{"resources": object{resource.ID: object{"windows": []object{outage}}}}
	}},
	{"a tenth of the plan is carried out", situation.progress},
}

func (s situation) finish(task int) int { return int(s.compiled.Finish(int32(task), s.starts[task])) }

func (s situation) setTask(fields any) object {
	return object{"tasks": object{s.model.Tasks[s.task].ID: fields}}
}

func (s situation) demand() (project.Resource, project.Amount) {
	demand := s.model.Tasks[s.task].Demands[0]
	return s.model.Resources[demand.Resource], demand.Amount / project.One
}

// addLink makes a task wait for one that now runs beside it. With
// finish-to-start links neither can depend on the other, so no cycle arises.
func (s situation) addLink() object {
	tasks := s.model.Tasks
	for _, waiting := range s.random.Perm(len(tasks)) {
		for _, other := range s.random.Perm(len(tasks)) {
			if start := s.starts[other]; other != waiting && start >= s.starts[waiting] && int(start) < s.finish(waiting) {
				after := []string{tasks[other].ID}
				for _, link := range tasks[waiting].After {
					after = append(after, tasks[link.Task].ID)
				}
				return object{"tasks": object{tasks[waiting].ID: object{"after": after}}}
			}
		}
	}
	return object{}
}

func (s situation) progress() object {
	now, tasks := s.makespan/10, object{}
	for i, task := range s.model.Tasks {
		if start := int(s.starts[i]); s.finish(i) <= now {
			tasks[task.ID] = object{"actual_start": start, "actual_finish": s.finish(i)}
		} else if start < now {
			tasks[task.ID] = object{"actual_start": start}
		}
	}
	return object{"now": now, "tasks": tasks}
}

// drawTask moves on to a random task with a demand, and reports whether there is one.
func (s *situation) drawTask() bool {
	order := s.random.Perm(len(s.model.Tasks))
	at := slices.IndexFunc(order, func(task int) bool { return len(s.model.Tasks[task].Demands) > 0 })
	s.task = order[max(at, 0)]
	return at >= 0
}
