package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/app/bench"
)

type benchCommand struct {
	Scene    string `default:"reference" placeholder:"NAME" help:"What to time. By default the reference scene."`
	Workers  *int   `placeholder:"N" help:"Goroutines that share a step. By default 1."`
	Guides   *int   `placeholder:"N" help:"Simulated strands. The reference scene has 1024."`
	Segments *int   `placeholder:"N" help:"Segments in each strand. The reference scene has 16."`
	Steps    *int   `placeholder:"N" help:"Steps to time. The reference scene takes 400."`
	Paced    bool   `help:"Sleep between steps, as a game does at 60 frames a second."`
	JSON     bool   `name:"json" help:"Print JSON."`
}

// Help is what kong prints under the command's summary.
func (*benchCommand) Help() string { return "Scenes: " + strings.Join(bench.Scenes(), ", ") + "." }

func (c *benchCommand) Run() error {
	o := bench.Options{Paced: c.Paced}
	for _, flag := range []struct {
		name        string
		given, to   *int
		least, most int
	}{
		{"workers", c.Workers, &o.Workers, 1, 256},
		{"guides", c.Guides, &o.Guides, 1, 200_000},
		{"segments", c.Segments, &o.Segments, components.MinSegments, components.MaxSegments},
		{"steps", c.Steps, &o.Steps, 1, 100_000},
	} {
		if flag.given == nil {
			continue
		}
		if *flag.to = *flag.given; *flag.to < flag.least || *flag.to > flag.most {
			return fmt.Errorf("--%s must be from %d to %d, not %d", flag.name, flag.least, flag.most, *flag.to)
		}
	}
	figures, err := bench.Run(c.Scene, o)
	if err != nil {
		return err
	}
	if c.JSON {
		return json.NewEncoder(os.Stdout).Encode(figures)
	}
	_, err = fmt.Println(figures)
	return err
}
