//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"evenkeel/internal/format/event"
)

// usage is summed over all replicas.
type usage struct {
	seconds, cpu     float64
	read, resident   float64 // bytes
	plans, schedules float64
	wanted, granted  float64 // seconds of the searches' budgets
}

// under sends events evenly, and gives what the replicas used until the last was committed.
func (r *rig) under(ctx context.Context, events []event.Event, lasts time.Duration) (used usage, err error) {
	if err := used.add(ctx, r.replicas, -1); err != nil {
		return used, err
	}
	began := time.Now()
	err = errors.Join(r.sendEvenly(ctx, events, lasts), r.drained(ctx))
	used.seconds, used.resident = time.Since(began).Seconds(), 0
	return used, errors.Join(err, used.add(ctx, r.replicas, 1))
}

func (u *usage) add(ctx context.Context, replicas []*replica, sign float64) error {
	for _, p := range replicas {
		page, pageErr := p.get(ctx, "/metrics")
		transfers, ioErr := os.ReadFile(fmt.Sprintf("/proc/%d/io", p.process.Process.Pid))
		read, err := numberAfter("rchar:", transfers) // sockets too
		if err := errors.Join(pageErr, ioErr, err); err != nil {
			return err
		}
		u.read += sign * read
		for name, sum := range map[string]*float64{
			"process_cpu_seconds_total": &u.cpu, "process_resident_memory_bytes": &u.resident,
			"evenkeel_plans_total": &u.plans, "evenkeel_search_schedules_total": &u.schedules,
			"evenkeel_search_budget_wanted_seconds_total": &u.wanted, "evenkeel_search_budget_granted_seconds_total": &u.granted,
		} {
			for _, series := range regexp.MustCompile(`(?m)^`+name+`(?:\{.*\})? (\S+)$`).FindAllSubmatch(page, -1) {
				value, err := strconv.ParseFloat(string(series[1]), 64)
				if err != nil {
					return err
				}
				*sum += sign * value
			}
		}
	}
	return nil
}
