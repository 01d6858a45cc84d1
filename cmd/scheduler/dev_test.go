package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"regexp"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/cli"
)

// devOutput runs dev until the test ends, and returns a function that reads on to
// the next line that matches a pattern, and gives the pattern's groups.
func devOutput(t *testing.T, args ...string) func(pattern string) []string {
	t.Setenv("EVENKEEL_DEFAULT_MAX_SCHEDULES", "100")
	reader, writer := io.Pipe()
	root := rootCommand()
	root.SetArgs(append([]string{"dev"}, args...))
	root.SetOut(writer)
	root.SetErr(t.Output())
	ctx, cancel := context.WithTimeout(t.Context(), stacktest.Patience)
	done := make(chan error)
	go func() {
		err := cli.Run(ctx, root)
		_ = writer.Close()
		done <- err
	}()
	t.Cleanup(func() {
		cancel()
		_ = reader.Close()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	lines := bufio.NewScanner(reader)
	return func(pattern string) []string {
		t.Helper()
		for wanted := regexp.MustCompile(pattern); lines.Scan(); {
			if found := wanted.FindStringSubmatch(lines.Text()); found != nil {
				return found[1:]
			}
		}
		t.Fatalf("no line matches %s", pattern)
		return nil
	}
}

// followTheExample sends the event that dev suggests, and returns a way to send more.
func followTheExample(t *testing.T, next func(string) []string) func(key, value string) {
	example, kcat := next(`echo '(.*)' \|`)[0], next(`kcat -P -b (127\.0\.0\.1:\d+) -t (\S+) -k (\S+)`)
	settings, err := config.LoadKafka([]string{"EVENKEEL_KAFKA_BROKERS=" + kcat[0]})
	if err != nil {
		t.Fatal(err)
	}
	client, err := kafka.New(settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	send := func(key, value string) {
		if err := client.Send(t.Context(), kcat[1], event.Record{Key: []byte(key), Value: []byte(value)}); err != nil {
			t.Fatal(err)
		}
	}
	if kcat[2] != "shed" {
		next(kcat[2] + ` v1 .* 0/50 done; finish \w+ \d+ \w+ 2027 \d\d:\d\d`)
	}
	send(kcat[2], example)
	return send
}

func TestDevStreamsTheSampleAndItsExampleChangesIt(t *testing.T) {
	next := devOutput(t, "--kafka-port=0", "--web-port=0", "--pace=100ms")
	next("Not for production")
	followTheExample(t, next)
	next(`/51 done.*warm`)
}

func TestDevAvoidsTakenDefaultPortsAndTheSettingsOfADeployment(t *testing.T) {
	for _, port := range []string{"9092", "8080"} {
		if taken, err := net.Listen("tcp", "127.0.0.1:"+port); err == nil { // or else it is taken already
			defer taken.Close()
		}
	}
	for name, value := range map[string]string{"KAFKA_BROKERS": "127.0.0.1:1", "KAFKA_TLS_ENABLED": "true", "REDIS_MODE": "cluster", "WEB_ADDR": ":0"} {
		t.Setenv("EVENKEEL_"+name, value)
	}
	next := devOutput(t, "--no-sample")
	next(`page +http://127\.0\.0\.1:\d+/`)
	send := followTheExample(t, next)
	next(`shed v1  now 0, 0/2 done; makespan 5, tardiness 0, imbalance 0; 0 moved; cold`)
	send("a\x1b[2J\nb", `{"specversion":"1.0","id":"2","source":"me","type":"project.changed","data":{}}`)
	next(`^[ -~]+ rejected as \w+: [ -~]+$`)
	send("shed", `{"specversion":"1.0","id":"3","source":"me","type":"project.closed"}`)
	next(`shed v2  closed`)
}

func TestDevRefusesAChosenPortThatIsTaken(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, stderr, err := execute(t.Context(), "", "dev", fmt.Sprint("--kafka-port=", taken.Addr().(*net.TCPAddr).Port))
	if err == nil || !strings.Contains(stderr, "--kafka-port") {
		t.Errorf("got %v: %s", err, stderr)
	}
}

func TestServeNeverFallsBackToTheEmbeddedPair(t *testing.T) {
	t.Setenv("EVENKEEL_KAFKA_BROKERS", "")
	t.Setenv("EVENKEEL_REDIS_URL", "")
	_, stderr, err := execute(t.Context(), "", "serve")
	if err == nil || !strings.Contains(stderr, "EVENKEEL_KAFKA_BROKERS: required") || !strings.Contains(stderr, "EVENKEEL_REDIS_URL: required") {
		t.Errorf("got %v: %s", err, stderr)
	}
}
