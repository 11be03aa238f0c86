package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/tousle/tousle/game"
)

type playCommand struct {
	Scene     string `arg:"" optional:"" help:"A scene file, which is reloaded when it changes."`
	Groom     string `placeholder:"FILE" help:"Wear a groom: .hair, .tfx, .data, .obj or .usda."`
	Style     string `placeholder:"NAME" help:"Wear a built-in style: long, wavy, ringlets, coils, bob, ponytail or fur."`
	Character string `placeholder:"FILE" help:"Play a character of your own: .gltf, .glb or .obj."`
	spaceFlags
	Quality    string `default:"auto" help:"auto, lowest, low, medium, high or best. The lowest two need no GPU."`
	Frames     int    `placeholder:"N" help:"Close after this many frames, and print the frame rate."`
	Screenshot string `placeholder:"OUT.png" help:"Write the last frame to a PNG file."`
	Stats      bool   `help:"Print the frame rate and the speed of the game every two seconds."`
}

func (c *playCommand) Run() error {
	err := game.Run(game.Options{
		Scene: c.Scene, Groom: c.Groom, Style: c.Style, Character: c.Character, Unit: c.Unit, Up: c.Up, Quality: c.Quality,
		Frames: c.Frames, Screenshot: c.Screenshot, Log: os.Stdout, Stats: c.Stats,
	})
	if errors.Is(err, game.ErrNoDisplay) {
		return fmt.Errorf("%w; this needs none: tousle render --out hair.png", err)
	}
	return err
}
