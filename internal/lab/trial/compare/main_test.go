package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle/internal/lab/testenv"
)

func TestManualHasEveryRowAndColumnThatIsPrinted(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "models.md"))
	if err != nil {
		t.Fatal(err)
	}
	table, err := comparison(8)
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range []string{table, stableSteps()} {
		if strings.Contains(table, "NaN") || strings.Contains(table, "unstable") {
			t.Errorf("a model has failed:\n%s", table)
		}
		for i, line := range strings.Split(table, "\n") {
			if cells := strings.SplitAfter(line, " | "); i > 0 {
				line = cells[0]
			}
			if strings.HasPrefix(line, "|") && !strings.Contains(string(manual), line) {
				t.Errorf("docs/models.md lacks %q", line)
			}
		}
	}
}
