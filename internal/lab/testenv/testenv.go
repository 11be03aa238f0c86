// Package testenv finds what tests need from outside the module: the sample files and a display.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Sample returns the path of a file in ../shared/files. Without it, the test is [Missing] something.
func Sample(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", "files", name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the sample file "+name)
	}
	return path
}

// Display stops a test that has no X display.
func Display(t testing.TB) {
	t.Helper()
	if os.Getenv("DISPLAY") == "" {
		Missing(t, "a display")
	}
}

// Missing skips a test for want of something, or fails it if TOUSLE_NO_SKIP is set, as it is in CI.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("TOUSLE_NO_SKIP") != "" {
		t.Fatalf("needs %s, and TOUSLE_NO_SKIP is set", what)
	}
	t.Skipf("needs %s", what)
}
