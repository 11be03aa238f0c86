// Command report measures Tousle and rewrites the tables and plots of a page in docs. Run it from the module's root:
//
//	go run ./internal/lab/report validation [TABLE...]
//	go run ./internal/lab/report models
//	go run ./internal/lab/report performance
package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/formats/atomicfile"
)

// kernelVariable is the environment variable that chooses the kernels of new worlds.
const kernelVariable = "TOUSLE_KERNEL"

func main() {
	var err error
	switch args := os.Args[1:]; {
	case len(args) > 0 && args[0] == "validation":
		err = validate(args[1:])
	case len(args) == 1 && args[0] == "models":
		err = compare()
	case len(args) == 1 && args[0] == "performance":
		err = profile()
	default:
		err = fmt.Errorf("want validation [TABLE...], models or performance, not %q", args)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "report:", err)
		os.Exit(1)
	}
}

// fill prints text and puts it into the section of that name in a page of docs.
func fill(page, section, text string) error {
	fmt.Println(text)
	path := filepath.Join("docs", page)
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	filled, err := replace(string(old), section, text)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return save(path, filled)
}

// replace returns the page with text between the comments that open and close a section.
func replace(page, section, text string) (string, error) {
	opening, closing := "<!-- "+section+" -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(page, opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		return "", fmt.Errorf("no section is marked %q", section)
	}
	return before + opening + text + closing + after, nil
}

func save(path, text string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// table is a table in Markdown, whose first row is its heading.
type table struct{ strings.Builder }

func (t *table) row(cells ...string) {
	heading := t.Len() == 0
	t.WriteString("| " + strings.Join(cells, " | ") + " |\n")
	if heading {
		t.WriteString(strings.Repeat("|---", len(cells)) + "|\n")
	}
}
