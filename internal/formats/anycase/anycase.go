// Package anycase finds files as Windows and macOS do, where the case of a name does not matter.
package anycase

import (
	"errors"
	"io/fs"
	"path"
	"strings"
)

// Find returns a path as it is spelt in fsys. It reports false if no file matches, or several do and none exactly.
func Find(fsys fs.FS, name string) (string, bool) {
	if _, err := fs.Stat(fsys, name); err == nil || path.Dir(name) == name || !errors.Is(err, fs.ErrNotExist) {
		return name, err == nil
	}
	dir, ok := Find(fsys, path.Dir(name))
	if !ok {
		return "", false
	}
	if info, err := fs.Stat(fsys, dir); err != nil || !info.IsDir() {
		return "", false
	}
	entries, _ := fs.ReadDir(fsys, dir)
	var matches []string
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), path.Base(name)) {
			matches = append(matches, path.Join(dir, entry.Name()))
		}
	}
	if len(matches) != 1 {
		return "", false
	}
	return matches[0], true
}
