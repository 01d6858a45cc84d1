// Package browsertest drives the real binary's page in headless Chromium. It is a
// module of its own, so that the product does not depend on a browser driver.
package browsertest

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience bounds each wait. It is long because test machines are often overloaded.
const patience = 2 * time.Minute

var (
	scheduler string          // the path of the binary
	browser   context.Context // of the one Chromium that all tests share
)

func TestMain(m *testing.M) {
	code, err := run(m)
	if err != nil {
		log.Fatal(err)
	}
	os.Exit(code)
}

func run(m *testing.M) (int, error) {
	folder, err := os.MkdirTemp("", "evenkeel-browser")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(folder)
	scheduler = filepath.Join(folder, "scheduler")
	build := exec.Command("go", "build", "-o", scheduler, "./cmd/scheduler")
	build.Dir = "../../.."
	if output, err := build.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("building the scheduler: %w\n%s", err, output)
	}

	allocator, stopChromium := chromedp.NewExecAllocator(context.Background(), chromiumOptions(filepath.Join(folder, "profile"))...)
	defer stopChromium()
	var closeBrowser func()
	browser, closeBrowser = chromedp.NewContext(allocator)
	defer closeBrowser()
	if err := chromedp.Do(browser); err != nil {
		return 0, fmt.Errorf("starting Chromium (put it on PATH, or set EVENKEEL_TEST_CHROMIUM): %w", err)
	}
	return m.Run(), nil
}

// chromiumOptions keep the browser off the network.
func chromiumOptions(profile string) []chromedp.ExecAllocatorOption {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(cmp.Or(os.Getenv("EVENKEEL_TEST_CHROMIUM"), "chromium")),
		chromedp.UserDataDir(profile),
		chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("hide-scrollbars", false),
		// Chromium does not start as root with its sandbox.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
	for _, flag := range []string{"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	return options
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
