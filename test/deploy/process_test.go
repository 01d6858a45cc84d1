package deploy

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const repository = "../.."

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// command runs a program with only the given variables, as a container would.
func command(environ []string, args ...string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH")}, environ...)
	return cmd
}

// run gives a program's standard output, or an error with all that it said.
func run(cmd *exec.Cmd) (string, error) {
	var complaints strings.Builder
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", strings.Join(cmd.Args, " "), err, output, &complaints)
	}
	return string(output), nil
}

func mustRun(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	output, err := run(cmd)
	must(t, err)
	return output
}

// process is a server that lasts no longer than its test.
type process struct {
	cmd    *exec.Cmd
	exited chan struct{}
	err    error
}

func start(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	must(t, cmd.Start())
	p := &process{cmd: cmd, exited: make(chan struct{})}
	go func() {
		p.err = cmd.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		<-p.exited
		if t.Failed() {
			t.Logf("%s said:\n%.6000s", cmd.Args[0], read(t, log.Name()))
		}
	})
	return p
}

// await tries until attempt succeeds, and fails if the process ends first.
func (p *process) await(t *testing.T, attempt func() error) {
	t.Helper()
	timeout := time.After(3 * time.Minute)
	for err := attempt(); err != nil; err = attempt() {
		select {
		case <-p.exited:
			t.Fatalf("%s ended (%v) while: %v", p.cmd.Args[0], p.err, err)
		case <-timeout:
			t.Fatalf("timed out: %v", err)
		case <-time.After(200 * time.Millisecond):
		}
	}
}

// terminate stops the process as a container runtime would, and expects a clean exit.
func (p *process) terminate(t *testing.T, grace time.Duration) {
	t.Helper()
	must(t, p.cmd.Process.Signal(syscall.SIGTERM))
	select {
	case <-p.exited:
		must(t, p.err)
	case <-time.After(grace):
		t.Fatalf("%s outlasted its grace period of %v", p.cmd.Args[0], grace)
	}
}

// freeAddress is a loopback address that was free a moment ago.
func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

func get(url string) (status int, body string, err error) {
	response, err := http.Get(url)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return response.StatusCode, string(data), err
}

// answers is an attempt that succeeds once url gives the status and a body with the text.
func answers(url string, status int, text string) func() error {
	return func() error {
		got, body, err := get(url)
		if err == nil && (got != status || !strings.Contains(body, text)) {
			return fmt.Errorf("%s gives %d %.300q, want %d with %q", url, got, body, status, text)
		}
		return err
	}
}
