package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/layout"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/validate"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var sample = release{root: "../..", version: "1.2.3", date: time.Date(2026, time.March, 1, 12, 0, 0, 0, time.UTC)}

// packed is a release of stand-in programs, each of which holds the name of its platform.
func packed(t *testing.T) files {
	t.Helper()
	platforms, err := parsePlatforms(allPlatforms)
	must(t, err)
	var builds []build
	for _, target := range platforms {
		builds = append(builds, build{target, files{"scheduler": {[]byte(target.os + "/" + target.arch), true}}, files{"LICENSE": {}}})
	}
	artefacts, err := sample.pack(builds)
	must(t, err)
	return artefacts
}

func untar(t *testing.T, from io.Reader) files {
	t.Helper()
	content, archive := files{}, tar.NewReader(from)
	for header, err := archive.Next(); !errors.Is(err, io.EOF); header, err = archive.Next() {
		must(t, err)
		if header.Typeflag == tar.TypeReg {
			data, err := io.ReadAll(archive)
			must(t, err)
			content[header.Name] = file{data, header.Mode == 0o755}
		}
	}
	return content
}

func untarGz(t *testing.T, archive file) files {
	t.Helper()
	compressed, err := gzip.NewReader(bytes.NewReader(archive.data))
	must(t, err)
	return untar(t, compressed)
}

func TestAReleaseHasEveryFileAndTheSameBytesEachTime(t *testing.T) {
	first := packed(t)
	want := []string{
		"checksums.txt", "evenkeel-1.2.3.tgz", "evenkeel_1.2.3_darwin_amd64.tar.gz", "evenkeel_1.2.3_darwin_arm64.tar.gz",
		"evenkeel_1.2.3_linux_amd64.tar.gz", "evenkeel_1.2.3_linux_arm64.tar.gz", "evenkeel_1.2.3_oci.tar", "evenkeel_1.2.3_windows_amd64.zip",
	}
	if !slices.Equal(first.names(), want) {
		t.Errorf("the release has %v", first.names())
	}
	time.Sleep(time.Second) // so that a date from the clock would differ
	if second := packed(t); !reflect.DeepEqual(first, second) {
		t.Errorf("two runs differ:\n%s\n%s", first[checksums].data, second[checksums].data)
	}
}

func TestEachArchiveHoldsItsOwnProgramsAndTheManual(t *testing.T) {
	artefacts := packed(t)
	mac := untarGz(t, artefacts["evenkeel_1.2.3_darwin_arm64.tar.gz"])
	if program := mac["scheduler"]; string(program.data) != "darwin/arm64" || !program.executable || len(mac["docs/start.md"].data) == 0 {
		t.Errorf("the archive for macOS has the program %+v among %v", program, mac.names())
	}
	data := artefacts["evenkeel_1.2.3_windows_amd64.zip"].data
	windows, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	if program, err := fs.ReadFile(windows, "scheduler"); string(program) != "windows/amd64" {
		t.Errorf("the archive for Windows has the program %q: %v", program, err)
	}
}

func TestTheChartIsWholeAndHasTheReleasesVersion(t *testing.T) {
	chart := untarGz(t, packed(t)["evenkeel-1.2.3.tgz"])
	sources, err := readFiles(filepath.Join(sample.root, "charts"), "evenkeel/[^.]*")
	must(t, err)
	if !slices.Equal(chart.names(), sources.names()) {
		t.Errorf("the chart has %v, its folder %v", chart.names(), sources.names())
	}
	if description := string(chart["evenkeel/Chart.yaml"].data); !strings.Contains(description, "\nversion: 1.2.3\nappVersion: 1.2.3\n") {
		t.Errorf("Chart.yaml is:\n%s", description)
	}
}

func TestTheImageIsValidAndEqualsTheDockerfilesOnBothProcessors(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, sample.tree(untar(t, bytes.NewReader(packed(t)["evenkeel_1.2.3_oci.tar"].data)))))
	archive, err := layout.ImageIndexFromPath(folder)
	must(t, err)
	must(t, validate.Index(archive))
	named, err := archive.IndexManifest()
	must(t, err)
	index, err := archive.ImageIndex(named.Manifests[0].Digest)
	must(t, err)
	platforms, err := index.IndexManifest()
	must(t, err)
	if len(platforms.Manifests) != 2 {
		t.Fatalf("the image has %d platforms", len(platforms.Manifests))
	}
	for _, entry := range platforms.Manifests {
		image, err := index.Image(entry.Digest)
		must(t, err)
		content := untar(t, mutate.Extract(image))
		if program := content["usr/local/bin/scheduler"]; string(program.data) != entry.Platform.String() || !program.executable {
			t.Errorf("%s has the program %+v", entry.Platform, program)
		}
		if !x509.NewCertPool().AppendCertsFromPEM(content["etc/ssl/certs/ca-certificates.crt"].data) {
			t.Errorf("%s trusts no authority", entry.Platform)
		}
		config, err := image.ConfigFile()
		must(t, err)
		expectDockerfile(t, config.Config)
	}
}

func expectDockerfile(t *testing.T, c v1.Config) {
	t.Helper()
	dockerfile, err := os.ReadFile(filepath.Join(sample.root, "Dockerfile"))
	must(t, err)
	ports := strings.ReplaceAll(strings.Join(slices.Sorted(maps.Keys(c.ExposedPorts)), " "), "/tcp", "")
	want := fmt.Sprintf("\nENV %s\nUSER %s\nEXPOSE %s\nENTRYPOINT %q\nCMD %q\n", strings.Join(c.Env, " "), c.User, ports, c.Entrypoint, c.Cmd)
	if !bytes.HasSuffix(dockerfile, []byte(want)) {
		t.Errorf("the Dockerfile does not end with the image's settings:%s", want)
	}
}

func TestSavingReplacesOnlyTheEarlierRelease(t *testing.T) {
	folder := t.TempDir()
	must(t, save(folder, files{"old.tar.gz": {}, "notes.txt": {}, checksums: {data: []byte("00  old.tar.gz\n")}}))
	must(t, save(folder, files{"new.tar.gz": {}, checksums: {}}))
	left, err := readFiles(folder, "*")
	must(t, err)
	if !slices.Equal(left.names(), []string{checksums, "new.tar.gz", "notes.txt"}) {
		t.Errorf("the folder holds %v", left.names())
	}
}

func TestAWrongPlatformIsRefusedByName(t *testing.T) {
	if _, err := parsePlatforms("linux/amd64,windows"); err == nil || !strings.Contains(err.Error(), `"windows"`) {
		t.Errorf("got %v", err)
	}
}
