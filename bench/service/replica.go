//go:build linux

package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"time"

	"evenkeel/internal/service/health"
)

// replica is one `scheduler serve` process.
type replica struct {
	process *exec.Cmd
	log     string
	ops     string
}

// launch starts a replica and does not wait for it.
func (r *rig) launch() (*replica, error) {
	log, err := os.Create(filepath.Join(r.dir, fmt.Sprintf("replica-%d.log", len(r.replicas))))
	if err != nil {
		return nil, err
	}
	defer log.Close()
	process := exec.Command(filepath.Join(r.dir, "scheduler"), "serve")
	process.Env, process.Stderr = r.environ, log
	process.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := process.Start(); err != nil {
		return nil, err
	}
	started := &replica{process: process, log: log.Name()}
	r.replicas = append(r.replicas, started)
	return started, nil
}

// start returns a replica that is ready.
func (r *rig) start(ctx context.Context) (*replica, error) {
	started, err := r.launch()
	if err != nil {
		return nil, err
	}
	return started, started.ready(ctx)
}

var opsLine = regexp.MustCompile(`"ops port open","addr":"([^"]+)"`)

func (p *replica) ready(ctx context.Context) error {
	return until(ctx, func() error {
		log, _ := os.ReadFile(p.log)
		found := opsLine.FindSubmatch(log)
		if found == nil {
			return fmt.Errorf("the replica has not started: %s", log)
		}
		p.ops = string(found[1])
		_, err := health.Probe(ctx, p.ops)
		return err
	})
}

func (p *replica) kill() {
	_ = p.process.Process.Kill()
	_ = p.process.Wait()
}

// stop fails unless the replica answers SIGTERM by exiting with status 0.
func (p *replica) stop() error {
	if err := p.process.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	return p.process.Wait()
}

// cpu is known once the replica has ended.
func (p *replica) cpu() time.Duration {
	return p.process.ProcessState.UserTime() + p.process.ProcessState.SystemTime()
}

// resident reads VmRSS, or its peak VmHWM, in bytes.
func (p *replica) resident(field string) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.process.Process.Pid))
	if err != nil {
		return 0, err
	}
	kibibytes, err := numberAfter(field+":", status)
	return kibibytes * 1024, err
}

// liveHeap is the heap's size in bytes after two collections; the second empties the pools.
func (p *replica) liveHeap(ctx context.Context) (float64, error) {
	var profile []byte
	for range 2 {
		var err error
		if profile, err = p.get(ctx, "/debug/pprof/heap?gc=1&debug=1"); err != nil {
			return 0, err
		}
	}
	return numberAfter("# HeapAlloc =", profile)
}

// profile saves a CPU profile of the coming seconds, unless path is empty.
func (p *replica) profile(ctx context.Context, path string) error {
	if path == "" {
		return nil
	}
	data, err := p.get(ctx, "/debug/pprof/profile?seconds=10")
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

func (p *replica) get(ctx context.Context, path string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+p.ops+path, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return io.ReadAll(response.Body)
}

func numberAfter(label string, text []byte) (float64, error) {
	found := regexp.MustCompile(regexp.QuoteMeta(label) + `\s*(\d+)`).FindSubmatch(text)
	if found == nil {
		return 0, fmt.Errorf("no %q in %.200q", label, text)
	}
	return strconv.ParseFloat(string(found[1]), 64)
}
