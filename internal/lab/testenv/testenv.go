// Package testenv finds what tests need from outside the module: the sample files and a display.
package testenv

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// FindRoot returns the folder that holds go.mod.
func FindRoot() (string, error) {
	dir, err := os.Getwd()
	for ; err == nil; dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			err = errors.New("no go.mod above the working directory")
		}
	}
	return "", err
}

// Root is [FindRoot] for a test.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := FindRoot()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// Sample returns the path of a file in ../shared/files.
func Sample(t testing.TB, name string) string {
	t.Helper()
	return Shared(t, "files/"+name)
}

// Shared returns a path in ../shared, which holds other people's files and is no part of the repository. Without the
// file, the test is [Missing] something.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "../shared/"+name)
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

// Missing skips a test for want of something. .ci/run lists such tests, and fails on them where ../shared exists.
func Missing(t testing.TB, what string) {
	t.Helper()
	t.Skipf("needs %s", what)
}
