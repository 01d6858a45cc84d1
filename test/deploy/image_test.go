package deploy

import (
	"debug/elf"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/moby/patternmatcher"
	"github.com/moby/patternmatcher/ignorefile"
)

const imageVersion = "v0.0.0-image"

// binaries is the folder of what the Dockerfile's build command made.
var binaries string

func TestMain(m *testing.M) {
	context, err := os.MkdirTemp("", "evenkeel-image")
	if err == nil {
		err = buildImage(context)
	}
	status := 1
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(context)
	os.Exit(status)
}

// instructions gives the arguments of the Dockerfile's instructions of one kind.
func instructions(kind string) []string {
	text, _ := os.ReadFile(repository + "/Dockerfile") // with no file, every test misses its instruction
	var found []string
	for line := range strings.Lines(strings.ReplaceAll(string(text), "\\\n", " ")) {
		if arguments, ok := strings.CutPrefix(line, kind+" "); ok {
			found = append(found, strings.TrimSpace(arguments))
		}
	}
	return found
}

// buildImage runs the Dockerfile's build command on the files that .dockerignore lets through.
func buildImage(context string) error {
	if err := copyContext(context); err != nil {
		return err
	}
	steps := instructions("RUN")
	build := exec.Command("sh", "-c", steps[len(steps)-1])
	build.Dir, build.Env = context, append(os.Environ(), "VERSION="+imageVersion, "TARGETOS=", "TARGETARCH=")
	binaries = filepath.Join(context, "bin")
	_, err := run(build)
	return err
}

func copyContext(context string) error {
	rules, err := os.Open(repository + "/.dockerignore")
	if err != nil {
		return err
	}
	defer rules.Close()
	patterns, err := ignorefile.ReadAll(rules)
	if err != nil {
		return err
	}
	matcher, err := patternmatcher.New(patterns)
	if err != nil {
		return err
	}
	files := os.DirFS(repository)
	return fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if ignored, err := matcher.MatchesOrParentMatches(path); ignored || err != nil {
			return err
		}
		data, err := fs.ReadFile(files, path)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Join(context, filepath.Dir(path)), 0o700); err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(context, path), data, 0o600)
	})
}

func binary(name string) string { return filepath.Join(binaries, name) }

func TestTheImagesBinariesAreStaticAndKnowTheirVersion(t *testing.T) {
	for _, name := range []string{"scheduler", "generator"} {
		file, err := elf.Open(binary(name))
		must(t, err)
		defer file.Close()
		if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
			t.Errorf("%s needs a dynamic loader, which the image lacks", name)
		}
		if version := mustRun(t, command(nil, binary(name), "--version")); !strings.Contains(version, imageVersion) {
			t.Errorf("%s --version gives %q", name, version)
		}
	}
}

func TestTheImageIsBuiltWithTheModulesGo(t *testing.T) {
	version := regexp.MustCompile(`(?m)^go (\S+)`).FindStringSubmatch(read(t, repository+"/go.mod"))[1]
	if builder := instructions("FROM")[0]; !strings.Contains(builder, " golang:"+version+"-") {
		t.Errorf("go.mod asks for Go %s, the Dockerfile has %s", version, builder)
	}
}

func TestTheImageAndTheChartNameTheSameUser(t *testing.T) {
	pod := render(t).deployment(t).Spec.Template.Spec.SecurityContext
	want := fmt.Sprintf("%d:%d", *pod.RunAsUser, *pod.RunAsGroup)
	if users := instructions("USER"); *pod.RunAsUser == 0 || !slices.Equal(users, []string{want}) {
		t.Errorf("the image runs as %v, the chart as %s", users, want)
	}
}
