package simulate

import (
	"slices"
	"strings"

	"evenkeel/internal/format/project"
)

const reworkSuffix = "-rework"

// addRework may follow a finished task with one that needs the same resources.
// What waited for the task's finish, and has not started, then waits for both.
func (s *site) addRework(id string) {
	task, reworkID := s.task(id), id+reworkSuffix
	if task == nil || strings.HasSuffix(id, reworkSuffix) || len(reworkID) > project.MaxIDBytes || s.task(reworkID) != nil {
		return
	}
	hour := s.spell().hour()
	duration := hour * s.luck.rework(id, task.Duration/hour)
	if duration == 0 {
		return
	}
	s.report.at("tasks")[reworkID] = s.spell().sequel(task, "Rework: "+title(task), duration)
	s.news = true
	s.summary.Reworks++
	for _, j := range s.waiting {
		if next := s.task(j.id); next != nil && s.waitsForFinish(next, id) {
			links, changed := s.report.task(j.id)["after"].([]any)
			if !changed {
				links = s.spell().links(next)
			}
			s.report.task(j.id)["after"] = append(links, reworkID)
		}
	}
}

func (s *site) waitsForFinish(task *project.Task, id string) bool {
	return slices.ContainsFunc(task.After, func(link project.Link) bool {
		return link.Type == project.FinishToStart && s.document.Model().Node(link.Task).ID == id
	})
}
