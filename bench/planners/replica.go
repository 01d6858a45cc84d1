package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"evenkeel/internal/dev/embedded"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/retry"
)

// replica is a `scheduler serve` process with actions on. Its broker and cache are embedded in this process, on loopback.
type replica struct {
	url, metricsURL string
	topics          config.Kafka
	kafka           *kafka.Client
	plans           chan struct{} // signalled by each plan that is not a refined version
	events          int
}

// withReplica gives up after ten minutes, and leaves nothing running.
func withReplica(ctx context.Context, measure func(context.Context, *replica) error) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	dir, err := os.MkdirTemp("", "evenkeel-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", dir, "./cmd/scheduler").CombinedOutput(); err != nil {
		return fmt.Errorf("building the scheduler: %w\n%s", err, output)
	}
	broker, cache, stopServers, err := embedded.Start(0)
	if err != nil {
		return err
	}
	defer stopServers()
	web, ops, err := freeAddresses()
	if err != nil {
		return err
	}

	serve := exec.CommandContext(ctx, filepath.Join(dir, "scheduler"), "serve")
	serve.Stderr, serve.Env = os.Stderr, []string{
		"EVENKEEL_KAFKA_BROKERS=" + broker.Brokers[0], "EVENKEEL_REDIS_URL=" + cache.URL, "EVENKEEL_KAFKA_PARTITIONS=3", "EVENKEEL_LOG_LEVEL=error",
		"GOMAXPROCS=" + os.Getenv("GOMAXPROCS"), "EVENKEEL_OPS_ADDR=" + ops, "EVENKEEL_WEB_ADDR=" + web, "EVENKEEL_WEB_ACTIONS=true",
	}
	r := &replica{url: "http://" + web + "/api/v1/projects/", metricsURL: "http://" + ops + "/metrics", plans: make(chan struct{}, 1)}
	if r.topics, err = config.LoadKafka(serve.Env); err != nil {
		return err
	}
	if r.kafka, err = kafka.New(r.topics, nil); err != nil {
		return err
	}
	defer r.kafka.Close()
	if err := r.kafka.EnsureTopics(ctx); err != nil {
		return err
	}
	tail, err := r.kafka.Tail(ctx, r.topics.PlansTopic, 0)
	if err != nil {
		return err
	}
	if err := serve.Start(); err != nil {
		return err
	}
	defer func() { cancel(); _ = serve.Wait() }()
	go tail.Run(ctx, func(record event.Record) {
		if !bytes.Contains(record.Value, []byte(`"events":[]`)) {
			r.plans <- struct{}{}
		}
	}, nil)
	return measure(ctx, r)
}

func freeAddresses() (first, second string, err error) {
	for _, address := range []*string{&first, &second} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", "", err
		}
		defer listener.Close()
		*address = listener.Addr().String()
	}
	return first, second, nil
}

// plan sends an event and waits for its plan.
func (r *replica) plan(ctx context.Context, kind event.Type, id string, data []byte) (time.Duration, error) {
	r.events++
	sent, e := time.Now(), event.Event{Source: "bench", ID: fmt.Sprint(r.events), Type: kind, Project: id, Data: data}
	if err := r.kafka.Send(ctx, r.topics.EventsTopic, event.Record{Key: []byte(id), Value: event.Encode(e)}); err != nil {
		return 0, err
	}
	select {
	case <-r.plans:
		return time.Since(sent), nil
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

// define returns once the API knows a generated project.
func (r *replica) define(ctx context.Context, id string, seed uint64, tasks int) (ids []string, err error) {
	document, err := generated(seed, tasks)
	if err != nil {
		return nil, err
	}
	for _, task := range document.Model().Tasks {
		ids = append(ids, task.ID)
	}
	// A bound on schedules gives two definitions of one project the same plan.
	if document, err = document.Patch([]byte(`{"options":{"max_schedules":100000}}`)); err != nil {
		return nil, err
	}
	data, _ := document.MarshalJSON() // which cannot fail
	if _, err := r.plan(ctx, event.ProjectDefined, id, data); err != nil {
		return nil, err
	}
	for retry.Pause(ctx, 50*time.Millisecond) {
		if status, _, _ := r.post(ctx, id+"/what-if", `{"options":{"max_schedules":1}}`); status == http.StatusOK {
			break
		}
	}
	return ids, ctx.Err()
}

var client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 1024}}

func (r *replica) post(ctx context.Context, path, body string) (status int, answer []byte, err error) {
	return call(ctx, http.MethodPost, r.url+path, body)
}

func call(ctx context.Context, method, url, body string) (status int, answer []byte, err error) {
	request, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := client.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	answer, err = io.ReadAll(response.Body)
	return response.StatusCode, answer, err
}

// newDuration is the nth of a series of patches, each on another task.
func newDuration(tasks []string, n int, options string) string {
	return fmt.Sprintf(`{"tasks":{%q:{"duration":%d}},"options":{%s}}`, tasks[n*7%len(tasks)], 1+n%9, options)
}
