package main

import (
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/bench/internal/journal"
	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/search/nsga"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// The paper's M1 to M4, and the tuned search, as indexes into methods.
const (
	m1 = iota
	m2
	m3
	m4
	auto
)

var methods = [...]project.Algorithm{project.NSGA2, project.LNSGA2, project.NSGA3, project.LNSGA3, project.Auto}

// outcome is what is kept of one method's run on one instance.
type outcome struct {
	Front       []pareto.Vector `json:"front"`           // the Pareto front of the last population
	First       []pareto.Vector `json:"first,omitempty"` // its first front by the method's own dominance
	Schedules   int64           `json:"schedules"`
	Generations int             `json:"generations,omitempty"`
	CPU         time.Duration   `json:"cpu_ns,omitempty"`
}

// results holds a journal for each method, so that one can be run again alone.
type results [len(methods)]*journal.Journal[outcome]

func openResults(folder string) (r results, err error) {
	for m, method := range methods {
		if r[m], err = journal.Open[outcome](filepath.Join(folder, string(method)+".jsonl")); err != nil {
			return r, errors.Join(err, r.close())
		}
	}
	return r, nil
}

func (r results) close() (err error) {
	for _, j := range r {
		if j != nil {
			err = errors.Join(err, j.Close())
		}
	}
	return err
}

// complete runs what is missing of the first so many methods, instance by instance.
func (r results) complete(ctx context.Context, cases []generate.Case, upTo, workers int) error {
	bar := report.Progress(len(cases), "instances")
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for _, c := range cases {
		group.Go(func() error {
			if err := r.completeCase(running, c, upTo); err != nil {
				return err
			}
			return bar.Add(1)
		})
	}
	return group.Wait()
}

func (r results) completeCase(ctx context.Context, c generate.Case, upTo int) error {
	var compiled *problem.Problem
	var schedules int64
	for m, method := range methods[:upTo] {
		o, err := r[m].Once(c.Name(), func() (outcome, error) {
			if err := ctx.Err(); err != nil {
				return outcome{}, err
			}
			if compiled == nil {
				document, err := c.Generate()
				if err != nil {
					return outcome{}, err
				}
				compiled = problem.Compile(document.Model())
			}
			if m == auto {
				return runAuto(ctx, compiled, c.Seed, schedules/auto)
			}
			return runPaper(compiled, paperConfig(c, method)), nil
		})
		if err != nil {
			return err
		}
		schedules += o.Schedules
	}
	return nil
}

// paperConfig gives the methods one seed, so that they start from the same population.
func paperConfig(c generate.Case, method project.Algorithm) nsga.Config {
	config := nsga.PaperConfig(method, c.Jobs)
	config.Seed = ^c.Seed // the instance was drawn with c.Seed
	return config
}

func runPaper(p *problem.Problem, config nsga.Config) outcome {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	began := threadTime()
	result := nsga.Run(p, config, nil, nil)
	o := outcome{CPU: threadTime() - began, Front: problem.ObjectivesOf(result.Front), Schedules: result.Schedules, Generations: result.Generations}
	for _, i := range result.Population {
		if i.Rank == 0 {
			o.First = append(o.First, i.Objectives)
		}
	}
	o.First = pareto.Select(o.First, pareto.Pareto(o.First))
	return o
}

// runAuto gives the tuned search the mean of the schedules that the four methods decoded.
func runAuto(ctx context.Context, p *problem.Problem, seed, schedules int64) (outcome, error) {
	options := project.DefaultOptions()
	options.Seed, options.MaxSchedules = seed, schedules
	result := search.Run(ctx, search.Request{Problem: p, Options: options, Limit: stop.Limit{Schedules: schedules}, Threads: 1})
	return outcome{Front: problem.ObjectivesOf(result.Front), Schedules: result.Schedules}, ctx.Err()
}
