package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const allPlatforms = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"

var commands = []string{"./cmd/scheduler", "./cmd/generator"}

type platform struct{ os, arch string }

func parsePlatforms(list string) (platforms []platform, err error) {
	for name := range strings.SplitSeq(list, ",") {
		system, arch, _ := strings.Cut(strings.TrimSpace(name), "/")
		if system == "" || arch == "" {
			return nil, fmt.Errorf("RELEASE_PLATFORMS: %q is no OS/ARCH, such as linux/amd64", name)
		}
		if !slices.Contains(platforms, platform{system, arch}) {
			platforms = append(platforms, platform{system, arch})
		}
	}
	return platforms, nil
}

// build is the programs of one platform, and the licences that must go with them.
type build struct {
	platform
	programs, licences files
}

func (r release) compile(target platform) (build, error) {
	b := build{platform: target}
	folder, err := os.MkdirTemp("", "evenkeel-release")
	if err != nil {
		return b, err
	}
	defer os.RemoveAll(folder)
	link := "-ldflags=-s -w -X evenkeel/internal/wiring/cli.release=" + r.version
	if _, err := r.goCommand(target, slices.Concat([]string{"build", "-trimpath", "-buildvcs=false", link, "-o", folder}, commands)...); err != nil {
		return b, err
	}
	if b.programs, err = readFiles(folder, "*"); err != nil {
		return b, err
	}
	for name, program := range b.programs {
		b.programs[name] = file{data: program.data, executable: true}
	}
	if b.licences, err = readFiles(r.root, "LICENSE"); err != nil {
		return b, err
	}
	notices, err := r.thirdPartyLicences(target)
	b.licences["THIRD_PARTY_LICENSES"] = file{data: notices}
	return b, err
}

// goCommand builds for the oldest processors of a platform, whatever the caller's own settings are.
func (r release) goCommand(target platform, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = r.root, os.Stderr
	command.Env = append(os.Environ(), "GOOS="+target.os, "GOARCH="+target.arch, "GOAMD64=v1", "GOARM64=v8.0", "CGO_ENABLED=0", "GOWORK=off")
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s/%s: %w", args[0], target.os, target.arch, err)
	}
	return string(output), nil
}

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// thirdPartyLicences joins the licences of the modules that are linked in, as most of them ask.
// Go's own is that of the golang.org/x modules.
func (r release) thirdPartyLicences(target platform) (text []byte, err error) {
	const format = "-f={{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}"
	listed, err := r.goCommand(target, slices.Concat([]string{"list", "-deps", format}, commands)...)
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !licenceFile.MatchString(e.Name()) })
		if len(entries) == 0 {
			return nil, fmt.Errorf("%s has no licence, so it cannot be handed on", module)
		}
		for _, entry := range entries {
			licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "===== %s: %s =====\n\n%s\n\n", module, entry.Name(), licence)
		}
	}
	return text, nil
}
