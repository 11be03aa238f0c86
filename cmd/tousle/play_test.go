package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// Ebitengine looks for a display once in a process, so this test runs itself again without one.
func TestPlayWithNoDisplayNamesACommandThatNeedsNone(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems always have a display")
	}
	const again = "TOUSLE_TEST_NO_DISPLAY"
	if os.Getenv(again) == "" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), again+"=1", "DISPLAY=", "WAYLAND_DISPLAY=")
		if out, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return
	}
	t.Chdir(t.TempDir())
	err := run([]string{"--style", "fur"})
	if err == nil || !strings.HasPrefix(err.Error(), "no display") || strings.Contains(err.Error(), "\n") {
		t.Fatalf("got %v, want one line about the display", err)
	}
	_, advice, _ := strings.Cut(err.Error(), ": tousle ")
	if err := run(append(strings.Fields(advice), "--size", "32x32")); err != nil || !strings.Contains(advice, "fur") {
		t.Fatalf("the advice %q gives %v", advice, err)
	}
	if _, err := os.Stat("hair.png"); err != nil {
		t.Error(err)
	}
}
