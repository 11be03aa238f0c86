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

// Shared returns a path in ../shared, which holds other people's files and is no part of the repository. Without that
// folder the test is skipped. With it, the test is [Missing] something if the file is not there.
func Shared(t testing.TB, name string) string {
	t.Helper()
	folder := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("needs ../shared/%s", name)
	}
	path := filepath.Join(folder, name)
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

// Missing skips a test for want of something, or fails it if TOUSLE_NO_SKIP is set, as it is in CI.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("TOUSLE_NO_SKIP") != "" {
		t.Fatalf("needs %s, and TOUSLE_NO_SKIP is set", what)
	}
	t.Skipf("needs %s", what)
}
