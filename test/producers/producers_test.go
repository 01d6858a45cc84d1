package producers

import (
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"testing"
)

type object = map[string]any

// task is as a typed client has it, which writes what is unset as null.
type task struct {
	Name     *string `json:"name"`
	Duration *int    `json:"duration"`
}

func about(project, kind string, data any, extensions object) news {
	attributes := object{"id": rand.Text(), "source": "/erp", "type": prefix + kind, "subject": project}
	maps.Copy(attributes, extensions)
	return news{attributes, data}
}

func defined(project string, options, extensions object) news {
	return about(project, "project.defined", object{"options": options, "tasks": object{"dig": task{new("Aushub Süd"), new(1)}}}, extensions)
}

func lasts(project string, days int, extensions object) news {
	return about(project, "project.changed", object{"tasks": object{"dig": task{Duration: &days}}}, extensions)
}

func TestEventsFromTheSDKs(t *testing.T) {
	s := startService(t)
	for sdk, sender := range map[string]sender{"Go": sendFromGo, "Python": sendFromPython} {
		for _, mode := range []string{"binary", "structured"} {
			for name, check := range map[string]func(*testing.T, *service, func(...news)){
				"keyed": checkKeyed, "scattered": checkScattered, "ordered": checkOrdered,
			} {
				t.Run(fmt.Sprint(sdk, "/", mode, "/", name), func(t *testing.T) {
					check(t, s, func(events ...news) { sender(t, s.broker, mode, events) })
				})
			}
		}
	}
}

// With partitionkey events keep their order, and a typed client's nulls erase unless they are ignored.
func checkKeyed(t *testing.T, s *service, send func(...news)) {
	id := t.Name()
	keyed, careful := object{"partitionkey": id}, object{"partitionkey": id, "nulls": "ignore"}
	send(defined(id, nil, keyed), lasts(id, 2, careful), lasts(id, 3, careful))
	if p := s.await(t, id, 3); p.Tasks["dig"].Finish != 3 || p.Tasks["dig"].Name != "Aushub Süd" || p.Warnings != nil {
		t.Errorf("got %+v, and the rejections %v", p, s.codes[id])
	}
	send(lasts(id, 4, keyed))
	if p := s.await(t, id, 4); p.Tasks["dig"].Finish != 4 || p.Tasks["dig"].Name != "" {
		t.Errorf("got %+v", p)
	}
}

const changes = 16

func checkScattered(t *testing.T, s *service, send func(...news)) {
	id := t.Name()
	send(defined(id, nil, nil))
	s.await(t, id, 1)
	var events []news
	for days := range changes {
		events = append(events, lasts(id, days, nil))
	}
	send(events...)
	if p := s.await(t, id, 1+changes); len(p.Warnings) != 1 || p.Warnings[0].Code != "several_partitions" {
		t.Errorf("got %+v", p)
	}
}

// However the events scatter, an ordered project ends on the newest.
func checkOrdered(t *testing.T, s *service, send func(...news)) {
	id := t.Name()
	send(defined(id, object{"ordered": true}, object{"sequence": 0}))
	s.await(t, id, 1)
	var events []news
	for days := 1; days <= changes; days++ {
		events = append(events, lasts(id, days, object{"sequence": days}))
	}
	send(events...)
	s.await(t, id, 1+changes)
	send(lasts(id, 9, object{"sequence": "9"}))
	if p := s.await(t, id, 2+changes); p.Tasks["dig"].Finish != changes || !slices.Equal(slices.Compact(s.codes[id]), []string{"stale"}) {
		t.Errorf("got %+v, and the rejections %v", p, s.codes[id])
	}
}
