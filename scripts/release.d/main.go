// Release is the program behind scripts/release. It is a module of its own, to keep
// the image's libraries out of the product.
//
// GoReleaser would make only the archives: its images need Docker or a base image.
package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	product   = "evenkeel"
	checksums = "checksums.txt"
)

// release says what is built. The same commit and toolchain give the same bytes.
type release struct {
	root    string // of the repository
	version string
	commit  string    // empty outside a clone
	date    time.Time // of every packed file
}

// files are contents by path, with forward slashes.
type files map[string]file

type file struct {
	data       []byte
	executable bool
}

func (f files) names() []string { return slices.Sorted(maps.Keys(f)) }

func main() {
	if err := run("../.."); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(root string) error {
	platforms, err := parsePlatforms(cmp.Or(os.Getenv("RELEASE_PLATFORMS"), allPlatforms))
	if err != nil {
		return err
	}
	r, err := identify(root)
	if err != nil {
		return err
	}
	builds := make([]build, len(platforms))
	for i, target := range platforms {
		fmt.Fprintf(os.Stderr, "release: building %s for %s/%s\n", r.version, target.os, target.arch)
		if builds[i], err = r.compile(target); err != nil {
			return err
		}
	}
	artefacts, err := r.pack(builds)
	if err != nil {
		return err
	}
	for _, name := range artefacts.names() {
		fmt.Println("dist/" + name)
	}
	return save(filepath.Join(root, "dist"), artefacts)
}

// pack gives all the files of the release.
func (r release) pack(builds []build) (files, error) {
	artefacts := files{}
	var err error
	add := func(name string, data []byte, failure error) {
		artefacts[name], err = file{data: data}, errors.Join(err, failure)
	}
	var linux []build
	for _, b := range builds {
		add(r.archive(b))
		if b.os == "linux" {
			linux = append(linux, b)
		}
	}
	if len(linux) > 0 {
		add(r.image(linux))
	}
	add(r.chart())
	var sums []byte
	for _, name := range artefacts.names() {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(artefacts[name].data), name)
	}
	add(checksums, sums, nil)
	return artefacts, err
}

// save replaces the release in folder, which is what its checksums name, and leaves other files alone.
func save(folder string, artefacts files) error {
	err := os.MkdirAll(folder, 0o755)
	earlier, _ := os.ReadFile(filepath.Join(folder, checksums))
	for line := range strings.Lines(string(earlier)) {
		if _, name, found := strings.Cut(strings.TrimSpace(line), "  "); found {
			_ = os.Remove(filepath.Join(folder, filepath.Base(name))) // it may be gone already
		}
	}
	for name, artefact := range artefacts {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), artefact.data, 0o644))
	}
	return err
}
