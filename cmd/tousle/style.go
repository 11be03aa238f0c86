package main

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/tousle/tousle/assets/styles"
)

type styleCommand struct {
	Name string `arg:"" optional:"" help:"A built-in style, whose recipe is printed to start from; or a recipe file, which is checked and printed."`
}

func (c *styleCommand) Run() error {
	if c.Name != "" {
		recipe, err := styles.Load(c.Name)
		if err != nil {
			return err
		}
		// Some faults, such as a region with no skin in it, only show in growing.
		if _, err := recipe.Grow(nil); err != nil {
			return err
		}
		_, err = fmt.Print(recipe)
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, name := range styles.Names() {
		recipe, err := styles.Load(name)
		if err != nil {
			return err
		}
		_, _ = fmt.Fprintf(table, "%s\t%s\n", name, recipe.About()) // Flush reports a failure
	}
	return table.Flush()
}
