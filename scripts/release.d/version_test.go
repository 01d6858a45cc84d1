package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

func TestOnlyACleanTaggedCheckoutGetsAPlainVersion(t *testing.T) {
	root := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(root, chartFolder), 0o755))
	must(t, os.WriteFile(filepath.Join(root, chartFolder, "Chart.yaml"), []byte("appVersion: 1.2.0"), 0o644))
	for _, step := range []struct{ commands, want string }{
		{"true", `1\.2\.0-dev`},
		{"git init", `1\.2\.0-dev`},
		{"git add . && git -c user.name=test -c user.email=test@example.com commit -m first", `1\.2\.0-dev\.g[0-9a-f]{7}`},
		{"git tag nightly && git tag v1.3.0+meta", `1\.2\.0-dev\.g[0-9a-f]{7}`},
		{"git tag v1.3.0-rc.1", `1\.3\.0-rc\.1`},
		{"git tag v1.3.0", `1\.3\.0`},
		{"touch new.go", `1\.2\.0-dev\.g[0-9a-f]{7}\.dirty`},
	} {
		shell := exec.Command("sh", "-c", step.commands)
		shell.Dir, shell.Env = root, append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull)
		must(t, shell.Run())
		if r, err := identify(root); err != nil || !regexp.MustCompile("^"+step.want+"$").MatchString(r.version) {
			t.Errorf("after %q the version is %q (%v), want %s", step.commands, r.version, err, step.want)
		}
	}
}
