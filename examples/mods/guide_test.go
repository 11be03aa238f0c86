package mods_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func guide(t *testing.T) string {
	return strings.ReplaceAll(string(must(os.ReadFile(filepath.Join(testenv.Root(t), "docs", "modding.md")))), "\r", "")
}

func words(text string) string { return strings.Join(strings.Fields(text), " ") }

// A block with no language is output, which an example has in a comment.
func TestGuideQuotesOnlyCodeAndOutputThatIsHere(t *testing.T) {
	var source string
	for _, file := range must(filepath.Glob("*_test.go")) {
		source += string(must(os.ReadFile(file)))
	}
	code, output := words(source), words(strings.ReplaceAll(source, "//", ""))
	quoted := 0
	for _, block := range regexp.MustCompile("(?s)```(\\w*)\n(.*?)```").FindAllStringSubmatch(guide(t), -1) {
		here, checked := map[string]string{"go": code, "": output}[block[1]]
		if !checked {
			continue
		}
		for part := range strings.SplitSeq(block[2], "\n\n") {
			if quoted++; !strings.Contains(here, words(part)) {
				t.Errorf("no example has:\n%s", part)
			}
		}
	}
	if quoted == 0 {
		t.Error("the guide quotes nothing")
	}
}

func TestGuideListsEachSystemInItsStageWithWhatItReadsAndWrites(t *testing.T) {
	world, _ := lock(nil)
	defer world.Close()
	text := guide(t)
	for _, info := range world.Schedule().AppendSystems(nil) {
		row := regexp.MustCompile(fmt.Sprintf("(?m)^\\| `%s` \\|.*`%s`.*?\\|(.*?)\\|(.*?)\\|", info.Stage, info.Name)).FindStringSubmatch(text)
		if row == nil {
			t.Errorf("no row has %s in %s", info.Name, info.Stage)
			continue
		}
		declarer, ok := world.Schedule().System(info.Name).(engine.Declarer)
		if !ok {
			continue
		}
		access := declarer.Access()
		// What a system reads may come from one before it in the same stage.
		for cell, types := range map[string][]engine.Type{row[1] + row[2]: access.Reads, row[2]: append(access.Writes, access.Adds...)} {
			for _, of := range types {
				if name := strings.TrimPrefix(of.String(), "components."); !strings.Contains(cell, "`"+name+"`") {
					t.Errorf("the row of %s lacks %s, which %s declares", info.Stage, name, info.Name)
				}
			}
		}
	}
}

func TestExampleModsAreUnderEightyLines(t *testing.T) {
	mods := must(filepath.Glob("*/main.go"))
	for _, file := range mods {
		if lines := bytes.Count(must(os.ReadFile(file)), []byte("\n")); lines >= 80 {
			t.Errorf("%s has %d lines", file, lines)
		}
	}
	if len(mods) < 3 {
		t.Errorf("the mods are %v", mods)
	}
}
