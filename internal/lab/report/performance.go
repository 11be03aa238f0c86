package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/app/bench"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

// rounds is how often everything is timed, by turns, so that a change in the machine's speed touches all alike.
const rounds = 9

// setup is a size of the reference scene and a way to run it.
type setup struct {
	form                      simd.Form
	guides, segments, workers int
	paced                     bool
}

// browserGo is the first Go that assembles WebAssembly's vectors. The go command fetches it.
const browserGo = "go1.27.3"

// run times a setup once. The WebAssembly form runs under Node.
func (s setup) run() (figures *bench.StepFigures, err error) {
	const swing = 40 // steps, of the head
	steps := 10 * swing
	switch {
	case s.guides > reference.Guides || s.form == simd.Portable:
		steps = swing
	case s.paced || s.form == simd.SIMD128:
		steps = 3 * swing
	}
	if err := os.Setenv(kernelVariable, s.form.String()); err != nil {
		return nil, err
	}
	if s.form != simd.SIMD128 {
		return bench.Reference(bench.Options{Guides: s.guides, Segments: s.segments, Workers: s.workers, Steps: steps, Paced: s.paced})
	}
	out, err := output("env", "GOTOOLCHAIN="+browserGo, "GOOS=js", "GOARCH=wasm",
		"go", "run", "-exec", "node game/web/node.js", "./cmd/tousle", "bench", "--json", "--steps", fmt.Sprint(steps))
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(out, &figures)
	return figures, err
}

func (s setup) asInAGame() setup {
	s.paced = true
	return s
}

// timings holds each round's figures.
type timings map[setup][]*bench.StepFigures

func profile() error {
	forms := simd.Available()
	slices.Reverse(forms)
	sized := func(guides, workers int) setup { return setup{forms[0], guides, reference.Segments, workers, false} }
	one, two, film := sized(reference.Guides, 1), sized(reference.Guides, 2), setup{forms[0], 10000, 24, 2, false}
	columns, sizes := []setup{one, two}, []int{256, reference.Guides, 4096, 10240}
	for _, form := range append(forms[1:], simd.SIMD128) {
		columns = append(columns, setup{form, one.guides, one.segments, 1, false})
	}
	all := append(slices.Clone(columns), film, one.asInAGame(), two.asInAGame())
	for _, guides := range sizes {
		all = append(all, sized(guides, 1), sized(guides, 2))
	}
	othersLoad := watchOthers()
	scenes, t := otherScenes(), timings{}
	costs, err := otherCosts()
	if err != nil {
		return err
	}
	for round := range rounds {
		if err := t.measure(all, round); err != nil {
			return err
		}
	}

	chart := plot{title: "Cost of a step against guides", x: "guides of 16 segments", y: "ms"}
	for i, name := range []string{"one worker", "two workers"} {
		line := series{name: name, colour: i}
		for _, guides := range sizes {
			line.points = append(line.points, point{X: float64(guides), Y: t.median(sized(guides, i+1)).Step})
		}
		chart.series = append(chart.series, line, series{colour: i, dots: true, points: line.points})
	}
	return errors.Join(
		fill("performance.md", "stages", t.stages(columns)),
		fill("performance.md", "scaling", t.scaling(columns, sized(10240, 1), film, othersLoad())),
		fill("performance.md", "scenes", scenes),
		fill("performance.md", "costs", costs),
		chart.save("cost"),
	)
}

// measure takes one round.
func (t timings) measure(setups []setup, round int) error {
	for _, s := range setups {
		if len(t[s]) > round {
			continue
		}
		figures, err := s.run()
		if err != nil {
			return err
		}
		t[s] = append(t[s], figures)
	}
	return nil
}

// median returns the round whose step took the median time.
func (t timings) median(s setup) *bench.StepFigures {
	return slices.SortedFunc(slices.Values(t[s]), func(a, b *bench.StepFigures) int { return cmp.Compare(a.Step, b.Step) })[rounds/2]
}

// ratio compares the steps of two setups within each round, and returns the median.
func (t timings) ratio(of, to setup) float64 {
	var ratios [rounds]float64
	for round := range ratios {
		ratios[round] = t[of][round].Step / t[to][round].Step
	}
	slices.Sort(ratios[:])
	return ratios[rounds/2]
}

func (t timings) stages(columns []setup) string {
	var out table
	line := func(name string, cell func(*bench.StepFigures) string) {
		cells := []string{name}
		for _, s := range columns {
			cells = append(cells, cell(t.median(s)))
		}
		out.row(cells...)
	}
	line("ms", func(f *bench.StepFigures) string { return fmt.Sprintf("%s, workers: %d", f.Kernel, f.Workers) })
	for _, stage := range slices.CompactFunc(slices.Clone(t.median(columns[0]).Order), func(a, b engine.SystemInfo) bool { return a.Stage == b.Stage }) {
		line(string(stage.Stage), func(f *bench.StepFigures) string { return fmt.Sprintf("%.2f", f.Stages[string(stage.Stage)]) })
	}
	line("**step, median**", func(f *bench.StepFigures) string { return fmt.Sprintf("**%.2f**", f.Step) })
	line("step, 99th percentile", func(f *bench.StepFigures) string { return fmt.Sprintf("%.2f", f.P99) })
	return out.String()
}

func (t timings) scaling(columns []setup, large, film setup, othersLoad string) string {
	var out table
	out.row("figure", "measured")
	figure := func(name string, value float64) { out.row(name, fmt.Sprintf("%.3g", value)) }
	one := t.median(columns[0])
	figure("speed of two workers over one", t.ratio(columns[0], columns[1]))
	figure("the same with `--paced`", t.ratio(columns[0].asInAGame(), columns[1].asInAGame()))
	for _, s := range columns[2:] {
		figure(fmt.Sprintf("time of %s over %s", s.form, one.Kernel), t.ratio(s, columns[0]))
	}
	if avx2 := slices.IndexFunc(columns, func(s setup) bool { return s.form == simd.AVX2 }); avx2 > 0 {
		figure("time of simd128 over avx2", t.ratio(columns[len(columns)-1], columns[avx2]))
	}
	figure("time of 10,240 guides over 1,024", t.ratio(large, columns[0]))
	figure("steps a second for 10,000 guides of 24 segments, two workers", 1000/t.median(film).Step)
	figure("bytes a segment, the whole world's heap included", one.BytesPerSegment)
	figure("the same for 10,240 guides", t.median(large).BytesPerSegment)
	figure("allocations a step", one.Allocs)
	figure("neighbours of a hair particle, over a swing", one.Neighbours)
	out.row("cores that other programs kept busy meanwhile; two workers need this near 0", othersLoad)
	return out.String()
}

// otherScenes returns what the bench prints for each of them.
func otherScenes() string {
	var out strings.Builder
	for _, name := range bench.Scenes() {
		if name != "reference" {
			fmt.Fprintf(&out, "```\n$ go run ./cmd/tousle bench --scene %s\n%s\n```\n", name, strings.TrimSpace(lab.Must(bench.Run(name, bench.Options{})).String()))
		}
	}
	return out.String()
}
