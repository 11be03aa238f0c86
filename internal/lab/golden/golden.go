// Package golden holds tests to what earlier releases wrote and read, which is kept in testdata/released/NAME.
// The files of a release never change: if a test fails on one, the program is wrong. CONTRIBUTING.md says how a new
// release adds its own.
package golden

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/tousle/tousle/internal/lab/testenv"
)

var recording = flag.String("golden", "", "record the release `NAME` in testdata/released")

// A Release is the folder of one release's files.
type Release struct {
	Folder    string
	Recording bool // the files are to be written, and not checked
}

// Releases runs a subtest for each release, or only for the one that is being recorded.
func Releases(t *testing.T, test func(*testing.T, Release)) {
	root := filepath.Join(testenv.Root(t), "testdata", "released")
	if *recording != "" {
		must(t, os.MkdirAll(filepath.Join(root, *recording), 0o777))
		test(t, Release{filepath.Join(root, *recording), true})
		return
	}
	folders, err := os.ReadDir(root)
	must(t, err)
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) { test(t, Release{Folder: filepath.Join(root, folder.Name())}) })
	}
}

// Path returns that of one of the release's files.
func (r Release) Path(name string) string { return filepath.Join(r.Folder, name) }

// Grooms returns the paths of the release's groom files.
func (r Release) Grooms(t *testing.T) []string {
	files, _ := filepath.Glob(r.Path("groom*"))
	if len(files) == 0 {
		t.Fatal(r.Folder, "has no grooms")
	}
	return files
}

// Holds checks that a value, as JSON, has all that the release recorded under a name. It may have more fields.
func (r Release) Holds(t *testing.T, name string, value any) {
	t.Helper()
	text, err := json.Marshal(value)
	must(t, err)
	file := r.Path(filepath.Join("expected", name+".json"))
	if r.Recording {
		must(t, os.MkdirAll(filepath.Dir(file), 0o777))
		must(t, os.WriteFile(file, append(text, '\n'), 0o666))
	}
	recorded, err := os.ReadFile(file)
	must(t, err)
	var want, got any
	must(t, json.Unmarshal(recorded, &want))
	must(t, json.Unmarshal(text, &got))
	const mostShown = 10
	all := differences(name, want, got)
	for _, line := range all[:min(len(all), mostShown)] {
		t.Error(line)
	}
}

// differences lists where one decoded JSON value lacks or contradicts another.
func differences(path string, want, got any) (list []string) {
	const rounding, nothing = 1e-4, 2e-6 // relative and absolute: processors round float32 differently
	switch want := want.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(want)) {
			if value, ok := fields[key]; ok {
				list = append(list, differences(path+"."+key, want[key], value)...)
			} else {
				list = append(list, path+"."+key+" is lost")
			}
		}
		return list
	case []any:
		items, _ := got.([]any)
		if len(items) != len(want) {
			return []string{fmt.Sprintf("%s has %d items, want %d", path, len(items), len(want))}
		}
		for i := range want {
			list = append(list, differences(fmt.Sprintf("%s[%d]", path, i), want[i], items[i])...)
		}
		return list
	case float64:
		if number, ok := got.(float64); ok && math.Abs(number-want) <= nothing+rounding*math.Abs(want) {
			return nil
		}
	case nil:
		if items, ok := got.([]any); ok && len(items) == 0 {
			return nil
		}
	}
	if !reflect.DeepEqual(got, want) {
		list = append(list, fmt.Sprintf("%s is %.200s, want %v", path, fmt.Sprint(got), want))
	}
	return list
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
