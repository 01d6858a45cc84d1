package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is for builds without a Git checkout: -ldflags "-X evenkeel/internal/wiring/cli.release=v1.2.3".
var release string

// Release names the build: the one given to the linker, else the tag or
// pseudo-version that Go took from Git, else "devel".
func Release() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Version is the release with the toolchain and platform, for --version.
func Version() string {
	return fmt.Sprintf("%s (%s, %s/%s)", Release(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
