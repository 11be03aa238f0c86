package main

import (
	"fmt"
	"os"

	"github.com/tousle/tousle/internal/app/sim"
)

type simCommand struct {
	Scene   string  `arg:"" help:"A scene file."`
	Seconds float64 `required:"" placeholder:"S" help:"How long to simulate."`
	FPS     float64 `name:"fps" default:"60" help:"Frames to write for each second. It does not change the motion."`
	Out     string  `required:"" placeholder:"DIR" help:"A folder for frame_00000.obj onward, or one time-sampled .usda file."`
}

func (c *simCommand) Run() error {
	frames, err := sim.Record(c.Scene, c.Out, c.Seconds, c.FPS, func(line string) {
		fmt.Fprintln(os.Stderr, "tousle: warning:", line)
	})
	if err != nil {
		return err
	}
	_, err = fmt.Printf("wrote %d frames to %s\n", frames, c.Out)
	return err
}
