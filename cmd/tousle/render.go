package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/internal/app/studio"
)

type renderCommand struct {
	Scene string `arg:"" optional:"" help:"A scene file, drawn with its own colliders. Without one, the built-in figure wears the hair."`
	Out   string `short:"o" required:"" placeholder:"OUT.png|OUT.gif|DIR" help:"A still, an animation, or a folder for frame_00000.png onward."`

	Style     string       `group:"Hair" placeholder:"NAME" help:"A built-in style (see tousle style) or a recipe file. Join several with commas: crop,beard,eyebrows. By default wavy."`
	Length    float32      `group:"Hair" placeholder:"METRES" help:"The style's length."`
	Curl      float32      `group:"Hair" placeholder:"AMOUNT" help:"From -1, ironed straight, to 1, much curlier than the style is."`
	Seed      uint64       `group:"Hair" placeholder:"N" help:"Picks another head of the same style."`
	Groom     string       `group:"Hair" placeholder:"FILE" help:"A groom file, in place of a style."`
	Unit      assets.Unit  `group:"Hair" placeholder:"UNIT" help:"Metres per unit of the character, or else of the groom, or m, cm, mm, in, ft. By default it is inferred."`
	Up        assets.Axis  `group:"Hair" placeholder:"AXIS" help:"Its up axis: x, y, z, -x, -y or -z. By default it is inferred."`
	Turn      float32      `group:"Hair" placeholder:"DEGREES" help:"Turns it about the vertical: 180 if it faces backwards."`
	Color     studio.Color `group:"Hair" aliases:"colour" placeholder:"COLOR" help:"white, platinum, blond, ginger, auburn, brown, black, or a dye such as 3aa0d8."`
	Character string       `group:"Hair" placeholder:"FILE" help:"A glTF, GLB, VRM or OBJ character to wear it."`
	Figure    string       `group:"Hair" placeholder:"NAME" help:"The built-in figure's build: slim or broad. By default it suits the style."`
	Outfit    int          `group:"Hair" placeholder:"1-5" help:"The built-in figure's skin and clothes."`

	rigFlags

	Motion    string         `group:"Motion" placeholder:"NAME" help:"still, turn, shake, toss, walk, run or jump. By default still for a PNG, else shake."`
	Animation string         `group:"Motion" placeholder:"NAME" help:"The character's animation, by name or number, or none."`
	Wind      float32        `group:"Motion" placeholder:"M/S" help:"The speed of a gusty wind."`
	WindFrom  studio.Bearing `group:"Motion" placeholder:"DIRECTION" help:"Where it blows from, as for --view. By default the front."`
	Seconds   *float64       `group:"Motion" placeholder:"S" help:"The length of a film, or the moment of a still. By default it suits the motion."`
	FPS       float64        `group:"Motion" default:"25" help:"Frames a second. It does not change the motion."`

	Size        studio.Size     `group:"Picture" placeholder:"WxH" help:"In pixels. By default 64x64 for pixel art or a sheet, 900x900 for a PNG, else 480x480."`
	View        *studio.Bearing `group:"Picture" placeholder:"DIRECTION" help:"Where the camera stands: front, left, back, right, or degrees from the front towards the subject's left."`
	Elevation   *float32        `group:"Picture" placeholder:"DEGREES" help:"How far the camera is above the horizon."`
	Zoom        float32         `group:"Picture" default:"1" help:"1 just holds the hair; 0.3 shows the whole figure."`
	Quality     string          `group:"Picture" placeholder:"LEVEL" help:"lowest, low, medium, high or best. By default best for a PNG, else high."`
	Transparent bool            `group:"Picture" help:"Leave the background transparent."`
	Shading     string          `group:"Picture" placeholder:"NAME" help:"lit (the default), toon, or pixel for pixel art."`
	Palette     string          `group:"Picture" placeholder:"COLORS|FILE" help:"For toon and pixel: sRGB hex colours from dark to light, separated by commas, or a palette file from Lospec or Aseprite."`
	NoOutline   bool            `group:"Picture" help:"For toon and pixel: leave the outline out."`
	HairOnly    bool            `group:"Picture" help:"Draw only the hair. The body still hides what is behind it."`
	Sheet       bool            `group:"Picture" help:"Bake the motion into a looping sprite sheet: OUT.png, and OUT.json in Aseprite's layout. --size is that of a frame."`
	Quiet       bool            `short:"q" help:"Show no progress bar."`
}

func (c *renderCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once

	const steps = 1000
	pause := 5 * time.Second // between updates, so as not to flood a log
	if info, err := os.Stderr.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
		pause = 100 * time.Millisecond
	}
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetVisibility(!c.Quiet),
		progressbar.OptionSetDescription("rendering"), progressbar.OptionThrottle(pause))
	err := studio.Shoot(ctx, studio.Options{
		Out: c.Out, Scene: c.Scene, Character: c.Character, Groom: c.Groom, Rigging: c.rigging(c.Unit, c.Up, c.Turn),
		Style: c.Style, Length: c.Length, Curl: c.Curl, Seed: c.Seed, Color: c.Color, Figure: c.Figure, Outfit: c.Outfit,
		Motion: c.Motion, Animation: c.Animation, Wind: c.Wind, WindFrom: c.WindFrom, Seconds: c.Seconds, FPS: c.FPS,
		Size: c.Size, View: c.View, Elevation: c.Elevation, Zoom: c.Zoom, Quality: c.Quality, Transparent: c.Transparent,
		Look: studio.Look{Shading: c.Shading, Palette: c.Palette, NoOutline: c.NoOutline, HairOnly: c.HairOnly}, Sheet: c.Sheet,
		Progress: func(done float64) { _ = bar.Set(int(done * (steps - 1))) },
		Warn: func(line string) {
			_ = bar.Clear()
			fmt.Fprintln(os.Stderr, "tousle:", line)
		},
	})
	_ = bar.Clear()
	if err == nil {
		fmt.Println("wrote", c.Out)
	}
	return err
}
