package browsertest

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/segmentio/kafka-go"
)

// process is a running scheduler.
type process struct {
	t    testing.TB
	log  string // the file that takes its output
	stop func()
}

// start passes on none of the caller's settings, which may point at real servers.
func start(t testing.TB, settings []string, arguments ...string) *process {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "output"))
	must(t, err)
	defer log.Close()
	ctx, interrupt := context.WithCancel(context.Background())
	command := exec.CommandContext(ctx, scheduler, arguments...)
	command.Env = append([]string{"EVENKEEL_DEFAULT_MAX_SCHEDULES=1000"}, settings...)
	command.Stdout, command.Stderr = log, log
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, patience
	p := &process{t, log.Name(), sync.OnceFunc(func() {
		interrupt()
		_ = command.Wait() // it reports the interrupt
	})}
	t.Cleanup(p.stop)
	must(t, command.Start())
	return p
}

func (p *process) output() string {
	p.t.Helper()
	text, err := os.ReadFile(p.log)
	must(p.t, err)
	return string(text)
}

func (p *process) await(what string, holds func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("waited in vain for %s:\n%s", what, p.output())
		}
	}
}

// printed waits for output that matches, and gives the pattern's group.
func (p *process) printed(pattern string) string {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	p.await(pattern, func() bool { return expression.MatchString(p.output()) })
	return expression.FindStringSubmatch(p.output())[1]
}

// dev is `scheduler dev`, and a sender of events to it.
type dev struct {
	*process
	page, broker, cache string
	events              int
}

func startDev(t testing.TB, arguments ...string) *dev {
	t.Helper()
	p := start(t, nil, slices.Concat([]string{"dev", "--kafka-port", "0", "--web-port", "0"}, arguments)...)
	return &dev{process: p, page: p.printed(`page +(http://\S+)\s`), broker: p.printed(`Kafka +(127\S+)\s`), cache: p.printed(`(redis://\S+)\s`)}
}

func (d *dev) send(project, kind, data string) {
	d.t.Helper()
	d.events++
	writer := &kafka.Writer{
		Addr: kafka.TCP(d.broker), Topic: "project-events", Balancer: kafka.Murmur2Balancer{},
		RequiredAcks: kafka.RequireAll, BatchSize: 1, Transport: &kafka.Transport{},
	}
	defer writer.Close()
	value := fmt.Sprintf(`{"specversion":"1.0","source":"erp","id":"e%d","type":"project.%s","data":%s}`, d.events, kind, data)
	must(d.t, writer.WriteMessages(d.t.Context(), kafka.Message{Key: []byte(project), Value: []byte(value)}))
}

// replica starts `scheduler serve` on dev's broker and cache, with the page at an address.
func (d *dev) replica(address string, settings ...string) *process {
	d.t.Helper()
	p := start(d.t, append(settings, "EVENKEEL_KAFKA_BROKERS="+d.broker, "EVENKEEL_REDIS_URL="+d.cache, "EVENKEEL_WEB_ADDR="+address), "serve")
	p.await("the page's port", func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil
	})
	return p
}

func freeAddress(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

// chain is a project of tasks t0, t1… that follow one another, each two periods long.
func chain(tasks int) string {
	parts := []string{`"t0":{"duration":2}`}
	for i := 1; i < tasks; i++ {
		parts = append(parts, fmt.Sprintf(`"t%d":{"duration":2,"after":["t%d"]}`, i, i-1))
	}
	return `{"tasks":{` + strings.Join(parts, ",") + `}}`
}
