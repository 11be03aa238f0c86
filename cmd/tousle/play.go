package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/game"
)

type playCommand struct {
	Scene     string `arg:"" optional:"" help:"A scene file, which is reloaded when it changes."`
	Groom     string `placeholder:"FILE" help:"Wear a groom: .abc, .usd, .usda, .usdc, .usdz, .hair, .tfx, .data or .obj."`
	Style     string `placeholder:"NAME" help:"A built-in style (see tousle style) or a recipe file. Join several with commas: crop,beard,eyebrows."`
	Figure    string `placeholder:"NAME" help:"The built-in figure's build: slim or broad. By default it suits the style."`
	Character string `placeholder:"FILE" help:"Play a character of your own: .gltf, .glb, .vrm or .obj."`
	Animation string `placeholder:"NAME" help:"The character's animation, by name or number. By default its speed chooses."`
	spaceFlags
	Turn float32 `placeholder:"DEGREES" help:"Turn a groom or a character that faces the wrong way."`
	rigFlags
	Quality    string `default:"auto" help:"auto, lowest, low, medium, high or best. The lowest two need no GPU."`
	Frames     int    `placeholder:"N" help:"Close after this many frames, and print the frame rate."`
	Screenshot string `placeholder:"OUT.png" help:"Write the last frame to a PNG file."`
	Stats      bool   `help:"Print the frame rate and the speed of the game every two seconds."`
}

func (c *playCommand) Run() error {
	err := game.Run(game.Options{
		Scene: c.Scene, Groom: c.Groom, Style: c.Style, Character: c.Character, Figure: c.Figure,
		Animation: c.Animation, Rigging: c.rigging(c.Unit, c.Up, c.Turn), Quality: c.Quality,
		Frames: c.Frames, Screenshot: c.Screenshot, Log: os.Stdout, Stats: c.Stats,
	})
	if errors.Is(err, game.ErrNoDisplay) {
		return fmt.Errorf("%w; this needs none: %s", err, c.withoutDisplay())
	}
	return err
}

// withoutDisplay returns a command that draws the same hair into a file.
func (c *playCommand) withoutDisplay() string {
	words := []string{"tousle", "render"}
	scene := c.Scene
	if !strings.EqualFold(filepath.Ext(scene), ".toml") {
		scene = "" // only play takes other files there
	}
	for _, flag := range [][2]string{{"", scene}, {"--groom ", c.Groom}, {"--style ", c.Style}, {"--character ", c.Character}} {
		if strings.ContainsAny(flag[1], " '()&;") {
			flag[1] = `"` + flag[1] + `"`
		}
		if flag[1] != "" && (scene == "" || flag[0] == "") {
			words = append(words, flag[0]+flag[1])
		}
	}
	return strings.Join(append(words, "--out hair.png"), " ")
}
