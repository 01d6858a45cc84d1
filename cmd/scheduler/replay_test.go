package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/wiring/cli"
)

func eventLine(project, id string, kind event.Type, data string) string {
	return string(event.Encode(event.Event{Source: "erp", ID: id, Type: kind, Project: project, Data: []byte(data)})) + "\n"
}

// gist is what tells one of replay's messages from another.
func gist(t *testing.T, line string) string {
	t.Helper()
	message, err := event.ReadMessage([]byte(line))
	switch {
	case err != nil:
		t.Fatalf("%v: %s", err, line)
	case message.Rejection != nil:
		return fmt.Sprintf("%s at line %d", message.Rejection.Code, message.Rejection.Original.Offset)
	case message.Plan != nil:
		return fmt.Sprintf("%s ends at %s, warm %v", message.ID, message.Plan.Objectives.Makespan, message.Plan.Search.Warm)
	}
	return message.ID + " closed"
}

func TestReplayPrintsAMessageForEachEventButADuplicate(t *testing.T) {
	input := eventLine("barn", "1", event.ProjectDefined, `{"tasks":{"a":{"duration":2}}}`) +
		eventLine("silo", "1", event.ProjectDefined, `{"tasks":{"a":{"duration":7}}}`) +
		"\r\n{not json\n" +
		eventLine("barn", "2", event.ProjectChanged, `{"tasks":{"a":{"duration":30}}}`) +
		eventLine("barn", "2", event.ProjectChanged, `{"tasks":{"a":{"duration":4}}}`) +
		eventLine("silo", "3", event.ProjectClosed, `{}`) +
		eventLine("silo", "4", event.ProjectChanged, `{}`)
	stdout, stderr, err := execute(t.Context(), input, "replay", "--max-schedules", "50", "-")
	var got []string
	for line := range strings.Lines(stdout) {
		got = append(got, gist(t, line))
	}
	want := []string{
		"barn/1 ends at 2, warm false", "silo/1 ends at 7, warm false", "malformed at line 4",
		"barn/2 ends at 30, warm true", "silo/2 closed", "unknown_project at line 8",
	}
	if err != nil || stderr != "" || !slices.Equal(got, want) {
		t.Errorf("got %q, %v %s\nwant %q", got, err, stderr, want)
	}
}

func TestReplayAnswersEachLineAtOnceAndStopsWaitingWhenInterrupted(t *testing.T) {
	input, feed := io.Pipe()
	defer feed.Close()
	answers, output := io.Pipe()
	root := rootCommand()
	root.SetArgs([]string{"replay", "--max-schedules", "10", "-"})
	root.SetIn(input)
	root.SetOut(output)
	root.SetErr(io.Discard)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	done := make(chan error, 1)
	go func() { done <- cli.Run(ctx, root); output.Close() }()

	if _, err := io.WriteString(feed, eventLine("barn", "1", event.ProjectDefined, `{"tasks":{}}`)); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(answers).ReadString('\n')
	if got := gist(t, line); got != "barn/1 ends at 0, warm false" {
		t.Errorf("got %s", got)
	}
	interrupt()
	if err := <-done; !errors.Is(err, cli.ErrInterrupted) {
		t.Errorf("got %v", err)
	}
}
