//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
)

type faults struct {
	events, projects, tasks, replicas int
	folder                            string
}

func faultsCommand() *cobra.Command {
	var f faults
	cmd := benchmark("faults", "Count lost and doubled events through crashes, outages, quotas and replaced topics", len(brokerNames), f.measure,
		fmt.Sprint("EVENKEEL_KAFKA_SESSION_TIMEOUT=", sessionTimeout), "EVENKEEL_DEFAULT_MAX_SCHEDULES=300")
	cmd.Flags().IntVar(&f.events, "events", 100_000, "valid events to send")
	cmd.Flags().IntVar(&f.projects, "projects", 100, "projects that they are spread over")
	cmd.Flags().IntVar(&f.tasks, "tasks", 30, "tasks of each")
	cmd.Flags().IntVar(&f.replicas, "replicas", 3, "replicas that run at once")
	cmd.Flags().StringVar(&f.folder, "out", ".cache/faults", "the `folder` for events.jsonl, messages.jsonl and the replicas' logs")
	return cmd
}

func (f *faults) measure(ctx context.Context, r *rig, out io.Writer) error {
	valid, err := workload(0, f.projects, f.tasks, f.events)
	if err != nil {
		return err
	}
	sent, invalid := withNoise(valid)
	crew := &crew{rig: r, running: make([]*replica, f.replicas)}
	if err := crew.replaceAll(ctx); err != nil {
		return err
	}
	err = crew.play(ctx, sent)
	var books ledger
	if err == nil {
		books, err = awaitIdle(ctx, crew, sent)
	}
	if err := errors.Join(err, f.save(ctx, r, books)); err != nil {
		return err
	}
	holding, err := recheck(valid, books.messages)
	report.Header(out, "records sent", "events planned", "rejected", "versions", "that hold", "delivered again", "lost", "doubled", "missing versions", "versions that differ", "keys left stale")
	report.Row(out, "%d | %d | %d | %d | %d | %d | %d | %d | %d | %d | %d", len(sent), books.planned, books.rejected,
		books.versions, holding, books.repeats, books.lost, books.doubled, books.gaps, books.conflicts, books.staleKeys)
	if !books.sound() || books.planned != len(valid) || books.rejected != invalid || holding != books.versions {
		return errors.Join(errors.New("a promise was broken"), err, crew.unnoticed)
	}
	return crew.unnoticed
}

// withNoise adds an invalid event and a duplicate to about every hundred.
func withNoise(valid []event.Event) (sent []event.Event, invalid int) {
	for i, e := range valid {
		sent = append(sent, e)
		switch i % 101 {
		case 50:
			e.ID, e.Type, e.Data = e.ID+"-invalid", event.ProjectChanged, []byte(`{"now":"soon"}`)
			sent, invalid = append(sent, e), invalid+1
		case 100:
			sent = append(sent, valid[i/2])
		}
	}
	return sent, invalid
}

// awaitIdle waits for the last commit and for the repair of late writes, and stops the replicas.
func awaitIdle(ctx context.Context, crew *crew, sent []event.Event) (ledger, error) {
	if err := crew.rig.drained(ctx); err != nil {
		return ledger{}, err
	}
	if err := simulate.Sleep(ctx, round); err != nil {
		return ledger{}, err
	}
	for _, replica := range crew.running {
		if err := replica.stop(); err != nil {
			return ledger{}, fmt.Errorf("a replica did not live to a clean stop: %w", err)
		}
	}
	return crew.rig.audit(ctx, sent)
}

// save writes the logs first, as they matter most when the run has failed.
func (f *faults) save(ctx context.Context, r *rig, books ledger) error {
	err := os.MkdirAll(f.folder, 0o755)
	write := func(name string, data []byte) {
		err = errors.Join(err, os.WriteFile(filepath.Join(f.folder, name), data, 0o644))
	}
	for _, replica := range r.replicas {
		log, _ := os.ReadFile(replica.log)
		write(filepath.Base(replica.log), log)
	}
	events, readErr := r.everWritten(ctx, r.topics.EventsTopic)
	write("events.jsonl", jsonLines(events))
	write("messages.jsonl", jsonLines(books.messages))
	return errors.Join(err, readErr)
}

func jsonLines(records []event.Record) []byte {
	var lines bytes.Buffer
	for _, record := range records {
		lines.Write(record.Value)
		lines.WriteByte('\n')
	}
	return lines.Bytes()
}
