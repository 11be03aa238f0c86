package game_test

import (
	"bufio"
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tousle/tousle/internal/lab/testenv"
)

// TestTheDemoRunsInChromium follows the steps of docs/demo.md. It builds for another platform, so it is opt-in.
func TestTheDemoRunsInChromium(t *testing.T) {
	if os.Getenv("TOUSLE_BROWSER") == "" {
		t.Skip("set TOUSLE_BROWSER to the command of a Chromium")
	}
	site, root := t.TempDir(), testenv.Root(t)
	steps := exec.Command("sh", "-ec", `GOOS=js GOARCH=wasm go build -o "$0/tousle.wasm" ./cmd/tousle
		cp game/web/index.html "$(go env GOROOT)/lib/wasm/wasm_exec.js" "$0"`, site)
	steps.Dir = root
	if out, err := steps.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	server := httptest.NewServer(http.FileServer(http.Dir(site)))
	defer server.Close()

	args := []string{
		"--headless", "--enable-logging=stderr", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--user-data-dir=" + filepath.Join(site, "profile"), server.URL + "/?frames=8&style=bob",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	running, stop := context.WithTimeout(t.Context(), 10*time.Minute)
	browser := exec.CommandContext(running, os.Getenv("TOUSLE_BROWSER"), args...)
	browser.Cancel = func() error { return browser.Process.Signal(os.Interrupt) }
	log, err := browser.StderrPipe()
	if err == nil {
		err = browser.Start()
	}
	defer func() {
		stop()
		_ = browser.Wait() // it was interrupted
	}()
	if err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if line := lines.Text(); strings.Contains(line, "CONSOLE") {
			if t.Log(line); strings.Contains(line, "frames a second") {
				return
			} else if strings.Contains(line, "tousle:") || strings.Contains(line, "panic") {
				break
			}
		}
	}
	t.Error("the demo did not play its frames")
}
