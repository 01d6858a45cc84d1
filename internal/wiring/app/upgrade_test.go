//go:build upgrade

package app_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

// firstRelease stored format 1. Building it needs the repository's history, hence the tag.
const firstRelease = "bc10486"

func buildFirstRelease(t *testing.T) string {
	folder := t.TempDir()
	build := exec.Command("sh", "-c", `git archive "$1" | tar -xC "$2" && cd "$2" && go build -o scheduler ./cmd/scheduler`, "sh", firstRelease, folder)
	build.Dir = "../../.."
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(folder, "scheduler")
}

func serve(t *testing.T, binary string, stack *stacktest.Stack) (output *logs, stop func()) {
	process, output := exec.Command(binary, "serve"), &logs{}
	process.Env, process.Stdout, process.Stderr = append(slices.Clone(stack.Environ), "EVENKEEL_OPS_ADDR=127.0.0.1:0"), output, output
	must(t, process.Start())
	stop = sync.OnceFunc(func() {
		must(t, process.Process.Signal(syscall.SIGTERM))
		_ = process.Wait()
	})
	t.Cleanup(stop)
	return output, stop
}

// erp sends changes to one project after another, and reads what is stored for them.
type erp struct {
	t      *testing.T
	client *kafka.Client
	topics config.Kafka
}

func (e erp) send(id, project string, kind event.Type, data string) {
	sent := event.Event{Source: "erp", ID: id, Type: kind, Project: project, Data: []byte(data)}
	must(e.t, e.client.Send(e.t.Context(), e.topics.EventsTopic, event.Record{Key: []byte(project), Value: event.Encode(sent)}))
}

func (e erp) last(topic, project string) (last event.Record) {
	records, err := e.client.ReadAll(e.t.Context(), topic)
	must(e.t, err)
	for _, record := range records {
		if string(record.Key) == project {
			last = record
		}
	}
	return last
}

// await waits for a version, and holds it to having taken in one event.
func (e erp) await(project string, version int64, id string) (found *plan.Plan) {
	e.t.Helper()
	stacktest.Eventually(e.t, func() error {
		message, err := event.ReadMessage(e.last(e.topics.PlansTopic, project).Value)
		if found = message.Plan; err == nil && message.Version() < version {
			err = fmt.Errorf("%s is at version %d", project, message.Version())
		}
		return err
	})
	if found.Version != version || len(found.Events) != 1 || found.Events[0].ID != id || len(found.Moved) > 0 {
		e.t.Fatalf("%s: version %d has the events %v and moves %v; want version %d with %s", project, found.Version, found.Events, found.Moved, version, id)
	}
	return found
}

func (e erp) format(project string) string {
	headers := e.last(e.topics.StateTopic, project).Headers
	return string(headers[slices.IndexFunc(headers, func(h event.Header) bool { return h.Key == "evenkeel-format" })].Value)
}

// newer uses what the first release does not know, one kind each.
var newer = []string{
	`{"options":{"lateness":0.5}}`,
	`{"resources":{"r":{"capacity":1,"leave":[{"from":1,"to":2}]}}}`,
	`{"tasks":{"a":{"duration":2,"actual_start":0,"remaining":1}}}`,
	`{"summaries":{"s":{}}}`,
	`{"calendar":{"start":"2027-03-01","hours":["08:00-16:00"]}}`,
	`{"tasks":{"a":{"modes":{"quick":{"duration":1},"slow":{"duration":2}}}}}`,
	`{"budgets":{"money":{"total":1}}}`,
	`{"subprojects":{"s":{"tasks":{}}}}`,
	`{"options":{"refine_ms":1}}`,
}

func TestTheFirstReleaseAndThisOneShareTheirProjects(t *testing.T) {
	binary, stack := buildFirstRelease(t), stacktest.New(t).CreateTopics()
	e := erp{t, stack.Kafka(), stack.Config.Kafka}
	projects := []string{"a", "b", "c", "d", "e", "f"}
	// rename changes every project after a duplicate, and reports which release planned it.
	rename := func(version int64) (byOld, byNew int) {
		for _, project := range projects {
			e.send("1", project, event.ProjectChanged, `{"tasks":{"base":null}}`)
			e.send(fmt.Sprint(version), project, event.ProjectChanged, fmt.Sprintf(`{"name":"%d"}`, version))
			if p := e.await(project, version, fmt.Sprint(version)); !p.Search.Warm || e.format(project) != "1" {
				t.Fatalf("%s/%d: warm %v, format %s", project, version, p.Search.Warm, e.format(project))
			} else if p.Options.Stretch == 0.2 {
				byOld++
			} else {
				byNew++
			}
		}
		return byOld, byNew
	}

	_, stopOld := serve(t, binary, stack)
	for _, project := range projects {
		e.send("1", project, event.ProjectDefined, shed)
		e.await(project, 1, "1")
	}
	current, version := start(t, stack), int64(2)
	current.reports("")
	stacktest.Eventually(t, func() error {
		byOld, byNew := rename(version)
		if version++; byOld == 0 || byNew == 0 {
			return fmt.Errorf("the old release planned %d projects and the new one %d", byOld, byNew)
		}
		return nil
	})
	stopOld()
	rename(version)
	for i, patch := range newer {
		project := fmt.Sprint("newer-", i)
		e.send("1", project, event.ProjectDefined, `{"tasks":{}}`)
		e.await(project, 1, "1")
		e.send("2", project, event.ProjectChanged, patch)
		if e.await(project, 2, "2"); e.format(project) != "2" {
			t.Fatalf("%s is stored in format %s", patch, e.format(project))
		}
	}

	// After a rollback the old release goes on with what it knows, and leaves the rest alone.
	must(t, current.stop())
	output, stopOld := serve(t, binary, stack)
	before := e.last(e.topics.StateTopic, "newer-0")
	e.send("3", "newer-0", event.ProjectChanged, `{"name":"waits"}`)
	rename(version + 1)
	stacktest.Eventually(t, func() error {
		if !strings.Contains(output.String(), "newer format") {
			return fmt.Errorf("the old release logged %s", output)
		}
		return nil
	})
	if stopOld(); e.last(e.topics.StateTopic, "newer-0").Offset != before.Offset {
		t.Fatal("the old release wrote over format 2")
	}
	start(t, stack)
	if p := e.await("newer-0", 3, "3"); p.Options.Lateness != 0.5 {
		t.Errorf("the lateness is %v", p.Options.Lateness)
	}
	e.send("4", "newer-0", event.ProjectChanged, `{"options":null}`)
	if e.await("newer-0", 4, "4"); e.format("newer-0") != "1" {
		t.Error("a project that no longer uses anything new stays closed to the old release")
	}
}
