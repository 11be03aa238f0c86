package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/tousle/tousle/internal/app/reference"
)

type benchCommand struct {
	Workers  int  `default:"1" help:"Goroutines that share a step."`
	Guides   int  `default:"1024" help:"Simulated strands."`
	Segments int  `default:"16" help:"Segments in each strand."`
	Steps    int  `default:"400" help:"Steps to time."`
	JSON     bool `name:"json" help:"Print JSON."`
}

func (c *benchCommand) Run() error {
	for _, flag := range []struct {
		name        string
		value, most int
	}{{"workers", c.Workers, 256}, {"guides", c.Guides, 200_000}, {"steps", c.Steps, 100_000}} {
		if flag.value < 1 || flag.value > flag.most {
			return fmt.Errorf("--%s must be from 1 to %d, not %d", flag.name, flag.most, flag.value)
		}
	}
	f, err := reference.Measure(c.Guides, c.Segments, c.Workers, c.Steps)
	if err != nil {
		return err
	}
	if c.JSON {
		return json.NewEncoder(os.Stdout).Encode(f)
	}
	fmt.Printf("%d guides of %d segments, %s kernels, workers: %d\n", f.Guides, f.Segments, f.Kernel, f.Workers)
	fmt.Printf("step       %7.3f ms  (median of %d; 99th percentile %.3f ms)\n", f.Step, f.Steps, f.P99)
	var parts []string
	for i, system := range f.Order {
		if ms := f.Systems[system.Name]; ms > 0 {
			parts = append(parts, fmt.Sprintf("%s %.3f", system.Name, ms))
		}
		if i+1 == len(f.Order) || f.Order[i+1].Stage != system.Stage {
			fmt.Printf("%-10s %7.3f ms  (%s)\n", system.Stage, f.Stages[string(system.Stage)], strings.Join(parts, ", "))
			parts = nil
		}
	}
	fmt.Printf("%g allocations a step, %.0f bytes a segment, %.0f neighbours a particle\n", f.Allocs, f.BytesPerSegment, f.Neighbours)
	return nil
}
