package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// versionTag leaves out build metadata, as an image's tag cannot hold a plus.
var versionTag = regexp.MustCompile(`(?m)^v(\d+\.\d+\.\d+(?:-[0-9A-Za-z.-]+)?)$`)

var appVersion = regexp.MustCompile(`(?m)^appVersion: "?(\d+\.\d+\.\d+)`)

// identify takes the version from a tag such as v1.2.3 on a clean checkout.
// Anything else is a pre-release of the chart's appVersion, such as 1.2.3-dev.g0123abc.dirty.
func identify(root string) (release, error) {
	chart, err := os.ReadFile(filepath.Join(root, chartFolder, "Chart.yaml"))
	coming := appVersion.FindSubmatch(chart)
	if coming == nil {
		return release{}, errors.Join(errors.New("the chart has no appVersion such as 1.2.3"), err)
	}
	// Zip knows no earlier date.
	r := release{root: root, version: string(coming[1]) + "-dev", date: time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)}
	git := func(args ...string) string {
		output, _ := exec.Command("git", append([]string{"-C", root}, args...)...).Output()
		return strings.TrimSpace(string(output))
	}
	// Sources that were unpacked inside another repository must not take its version.
	if _, err := os.Stat(filepath.Join(root, ".git")); err == nil {
		r.commit = git("rev-parse", "--verify", "HEAD")
	}
	if r.commit == "" {
		return r, nil
	}
	r.version += ".g" + r.commit[:7]
	if git("status", "--porcelain") != "" {
		r.version += ".dirty"
	} else if tag := versionTag.FindStringSubmatch(git("-c", "versionsort.suffix=-", "tag", "--points-at", "HEAD", "--sort=-version:refname")); tag != nil {
		r.version = tag[1]
	}
	committed, err := time.Parse(time.RFC3339, git("log", "-1", "--no-show-signature", "--format=%cI"))
	r.date = committed.UTC()
	return r, err
}
