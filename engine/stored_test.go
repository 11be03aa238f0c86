package engine_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/engine"
)

var writeStored = flag.Bool("stored", false, "rewrite testdata/stored.txt")

// storedByTousle returns the types that a default world can save. Every system has asked for its own by then.
func storedByTousle(t *testing.T) []engine.Stored {
	w, err := tousle.NewWorld(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	return engine.StoredTypes(w.Engine())
}

func TestEveryStoredTypeOfTousleHasAStableName(t *testing.T) {
	for _, s := range storedByTousle(t) {
		if !s.Named || !strings.HasPrefix(s.Name, "tousle.") {
			t.Errorf(`snapshots store %v as %q: call engine.StoreAs[%s]("tousle.…") in an init function, or make its map Unsaved`, s.Type, s.Name, s.Type.Name())
		}
	}
}

// testdata/stored.txt has a line for each stored type: its name, and its fields. What is lost from it is lost from
// users' saves. After adding to it, or retiring a field on purpose, run
//
//	go test ./engine -run Stored -stored
func TestNoStoredNameIsLost(t *testing.T) {
	const file = "testdata/stored.txt"
	fields := map[string][]string{}
	var lines []string
	for _, s := range storedByTousle(t) {
		fields[s.Name], lines = s.Fields, append(lines, strings.TrimSpace(s.Name+" "+strings.Join(s.Fields, " "))+"\n")
	}
	if slices.Sort(lines); *writeStored {
		if err := os.WriteFile(file, []byte(strings.Join(lines, "")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	listed, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		words := strings.Fields(line)
		have, stored := fields[words[0]]
		if !stored {
			t.Errorf("nothing is stored as %s any more", words[0])
			continue
		}
		for _, field := range words[1:] {
			if !slices.Contains(have, field) {
				t.Errorf("%s has lost %s: if it is renamed, keep the old name in a `stored` tag", words[0], field)
			}
		}
	}
}
