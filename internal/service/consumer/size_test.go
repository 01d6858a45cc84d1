package consumer_test

import (
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
	"evenkeel/internal/testkit/stacktest"
)

// limited is a world whose topic with the given suffix takes less than the service expects.
func limited(t *testing.T, suffix string, bytes int) *world {
	t.Helper()
	t.Parallel()
	return worldOn(t, stacktest.New(t, "EVENKEEL_KAFKA_COMPRESSION=none"), func(topic *kafka.Topic) {
		if strings.HasSuffix(topic.Name, suffix) {
			topic.Configs["max.message.bytes"] = strconv.Itoa(bytes)
		}
	})
}

// noise does not compress to less than three quarters.
func noise(length int) string {
	raw := make([]byte, length*3/4)
	_, _ = rand.NewChaCha8([32]byte{}).Read(raw) // never fails
	return base64.StdEncoding.EncodeToString(raw)
}

// bulky adds a task whose meta is in both the state and the plan.
func bulky(project, id string) event.Record {
	return newEvent(event.ProjectChanged, project, id, `{"tasks":{"`+id+`":{"duration":1,"meta":"`+noise(40_000)+`"}}}`)
}

func TestTenThousandTasksMakeTheRoundTrip(t *testing.T) {
	w := newWorld(t)
	var tasks []string
	for i := range 10_000 {
		after := ""
		if i >= 100 {
			after = fmt.Sprintf(`,"after":["task-%d"]`, i-100)
		}
		tasks = append(tasks, fmt.Sprintf(`"task-%d":{"name":"Section %d","duration":%d,"demand":{"crew":1}%s}`, i, i, 1+i%7, after))
	}
	document := `{"options":{"max_schedules":4},"resources":{"crew":{"capacity":80}},"tasks":{` + strings.Join(tasks, ",") + `}}`
	w.send(newEvent(event.ProjectDefined, "dam", "define", document))
	first := w.start()
	w.awaitCommitted()
	first.stop()

	w.start()
	w.send(addTask("dam", "a"))
	if p := w.audit().last("dam").Plan; len(p.Tasks) != 10_001 {
		t.Errorf("the plan has %d tasks", len(p.Tasks))
	}
}

func TestOnlyTheEventThatMakesAProjectTooLargeForTheBrokerIsRejected(t *testing.T) {
	t.Parallel()
	for _, topic := range []string{"plans", "state"} {
		t.Run(topic, func(t *testing.T) {
			w := limited(t, topic, 20_000)
			w.send(define("bridge"), addTask("bridge", "a"), bulky("bridge", "bulky"), addTask("bridge", "b"))
			w.start()
			w.wantRejections(w.audit(), map[string]project.Code{"bulky": project.TooLarge})
		})
	}
}

func TestARefusedPlanIsTakenBackEvenIfItsWriterDied(t *testing.T) {
	w := limited(t, "plans", 20_000)
	first := w.start()
	w.send(define("bridge"))
	w.awaitCommitted()
	first.stop()
	w.send(addTask("bridge", "a"), bulky("bridge", "bulky"))
	w.startChild(script{KillAt: beforePlan}).awaitKill()

	w.start()
	w.wantRejections(w.audit(), map[string]project.Code{"bulky": project.TooLarge})
}

func TestAFrontIsThinnedUntilTheBrokerTakesThePlan(t *testing.T) {
	document := projecttest.New(3, projecttest.Shape{Tasks: 40, Resources: 4, Longest: 9, Plain: true}).Definition()
	whole := planAlone(t, document)
	w := limited(t, "plans", whole.bytes-200)
	w.send(newEvent(event.ProjectDefined, "bridge", "define", string(document)))
	w.start()
	o := w.audit()
	w.wantRejections(o, nil)
	if members := len(o.last("bridge").Plan.Front.Plans); members >= whole.members {
		t.Errorf("the front has %d of its %d members", members, whole.members)
	}
}

type planSize struct{ bytes, members int }

// planAlone measures the plan that a replica of these tests makes of a document.
func planAlone(t *testing.T, data []byte) planSize {
	t.Helper()
	document := fixture.Parse(t, data)
	options := project.DefaultOptions()
	options.MaxSchedules = 200
	result, err := replan.Planner{Defaults: options}.Solve(t.Context(), document)
	if err != nil {
		t.Fatal(err)
	}
	return planSize{len(event.Updated("bridge", result.Plan, time.Now())), len(result.Plan.Front.Plans)}
}

func TestARejectionLeavesOutWhatTheBrokerRefuses(t *testing.T) {
	w := limited(t, "rejections", 5_000)
	w.send(bulky("unknown", "bulky"), event.Record{Key: []byte(noise(20_000)), Value: []byte("?")}, define("bridge"))
	w.start()
	o := w.audit()
	w.wantRejections(o, map[string]project.Code{"bulky": project.UnknownProject, "": project.Malformed})
	for _, rejection := range o.rejections {
		if len(rejection.Original.Omitted) == 0 {
			t.Errorf("the rejection for %s says that nothing is left out", rejection.Code)
		}
	}
}

func TestATopicThatTakesNothingJamsNoPartition(t *testing.T) {
	t.Parallel()
	for topic, rejections := range map[string]int{"rejections": 0, "plans": 2, "state": 2} {
		t.Run(topic, func(t *testing.T) {
			w := limited(t, topic, 260) // room for the layout record alone
			w.send(define("bridge"), addTask("unknown", "a"))
			w.start()
			w.awaitCommitted()
			if got := len(w.read(w.topics.RejectionsTopic)); got != rejections {
				t.Errorf("%d rejections, want %d", got, rejections)
			}
		})
	}
}
