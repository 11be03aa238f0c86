// Command tousle plays, simulates, renders, inspects and converts hair.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/alecthomas/kong"
)

type commands struct {
	Play    playCommand    `cmd:"" default:"withargs" help:"Open the playable scene (the default)."`
	Sim     simCommand     `cmd:"" help:"Simulate a scene with no display and write its guides as OBJ frames."`
	Render  renderCommand  `cmd:"" help:"Draw hair with no display into a PNG, a GIF or numbered frames."`
	Style   styleCommand   `cmd:"" help:"List the built-in styles, or print one's recipe."`
	Info    infoCommand    `cmd:"" help:"Describe a groom, a character or a scene."`
	Convert convertCommand `cmd:"" help:"Convert a groom to another format."`
	Bench   benchCommand   `cmd:"" help:"Time the reference scene."`
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		// The library's errors already start with its name.
		line := strings.TrimPrefix(strings.ReplaceAll(err.Error(), "\n", "; "), "tousle: ")
		fmt.Fprintln(os.Stderr, "tousle:", line)
		os.Exit(1)
	}
}

func run(args []string) error {
	parser, err := kong.New(&commands{}, kong.Name("tousle"), kong.Description("Real-time strand hair for Go games."),
		kong.WithHyphenPrefixedParameters(true))
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return fmt.Errorf("%w (see tousle --help)", err)
	}
	return command.Run()
}
