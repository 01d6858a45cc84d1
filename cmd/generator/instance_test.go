package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/format/project"
)

func runInstance(input string, args ...string) (*project.Model, error) {
	var out bytes.Buffer
	cmd := instanceCommand()
	cmd.SilenceUsage = true
	cmd.SetArgs(args)
	cmd.SetIn(strings.NewReader(input))
	cmd.SetOut(&out)
	cmd.SetErr(io.Discard)
	if err := cmd.Execute(); err != nil {
		return nil, err
	}
	document, err := project.Parse(out.Bytes())
	if err != nil {
		return nil, err
	}
	return document.Model(), nil
}

func TestInstanceFollowsItsFlags(t *testing.T) {
	m, err := runInstance("", "--jobs=40", "--resources=5", "--nc=0", "--dr=0.25", "--df=0.01", "--dp=0.1")
	if err != nil {
		t.Fatal(err)
	}
	var links, tight int
	var demand project.Amount
	for _, task := range m.Tasks {
		if links += len(task.After); task.Due == task.Duration {
			tight++
		}
		for _, d := range task.Demands {
			demand += d.Amount
		}
	}
	if len(m.Tasks) != 40 || links != 0 || demand != 50*project.One || tight != 4 {
		t.Errorf("%d tasks, %d links, a demand of %v, %d tight due dates", len(m.Tasks), links, demand, tight)
	}
}

func TestInstanceAddsDueDatesToAPattersonFile(t *testing.T) {
	m, err := runInstance("4 1\n5\n0 0 1 2\n3 2 1 3\n4 5 1 4\n0 0 0\n", "--from=-", "--dp=1")
	if err != nil {
		t.Fatal(err)
	}
	if len(m.Tasks) != 2 || m.Tasks[0].Due != 3 || m.Tasks[1].Due != 7 {
		t.Errorf("got %+v", m.Tasks)
	}
	if _, err := runInstance("", "--from=-", "--jobs=9"); err == nil || !strings.Contains(err.Error(), "jobs") {
		t.Errorf("--jobs cannot apply to a file, yet got %v", err)
	}
}

func TestSuiteCanBeRepeatedButOverwritesNothingElse(t *testing.T) {
	folder := t.TempDir()
	for range 2 {
		if err := writeSuite(t.Context(), folder, generate.Suite(1)[:5]); err != nil {
			t.Fatal(err)
		}
	}
	if err := writeSuite(t.Context(), folder, generate.Suite(2)[4:5]); err == nil {
		t.Error("another seed replaced a file")
	}
	text, err := os.ReadFile(filepath.Join(folder, "g150-000-01.json"))
	if err != nil {
		t.Fatal(err)
	}
	if document, err := project.Parse(text); err != nil || len(document.Model().Tasks) != 150 {
		t.Errorf("the fifth file is not a project of 150 tasks: %v", err)
	}
}
