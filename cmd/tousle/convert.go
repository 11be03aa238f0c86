package main

import (
	"fmt"
	"os"

	"github.com/tousle/tousle/assets"
)

// spaceFlags override what a groom file declares, or what would be inferred.
type spaceFlags struct {
	Unit assets.Unit `placeholder:"METRES" help:"The length of the file's unit: a number of metres, or m, dm, cm, mm, in or ft."`
	Up   assets.Axis `placeholder:"AXIS" help:"The file's up axis: x, y or z; for a negative one write --up=-y."`
}

type convertCommand struct {
	In  string `arg:"" help:"A groom: .abc, .usd, .usda, .usdc, .usdz, .hair, .tfx, .data or .obj."`
	Out string `arg:"" help:"The file to write: .hair, .tfx, .obj or .usda."`
	spaceFlags
	Fit bool `help:"Write the groom as it sits on the standard head, in metres with Y up, and not with its own coordinates."`
}

func (c *convertCommand) Run() error {
	source, err := assets.ConvertGroom(c.In, c.Out, &assets.Placement{Unit: c.Unit, Up: c.Up, Fit: c.Fit})
	if err != nil {
		return err
	}
	for _, warning := range source.Warnings {
		fmt.Fprintf(os.Stderr, "tousle: warning: %s: %s\n", c.In, warning)
	}
	if c.Fit {
		_, err = fmt.Printf("%v\nwrote %s in metres with y up\n", source, c.Out)
		return err
	}
	source.Fitted = false
	_, err = fmt.Printf("%v\nwrote %s with the same coordinates\n", source, c.Out)
	return err
}
