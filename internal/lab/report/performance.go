package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/app/bench"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/compute/simd"
)

// rounds is how often everything is timed, by turns, so that a change in the machine's speed touches all alike.
const rounds = 9

// setup is a size of the reference scene and a way to run it.
type setup struct {
	form                      simd.Form
	guides, segments, workers int
}

// timings holds each round's figures.
type timings struct {
	runs       map[setup][]*bench.StepFigures
	yardsticks map[string][]float64 // ms, by the first word of the name
}

func profile(yardsticks string) error {
	forms := simd.Available()
	slices.Reverse(forms)
	sized := func(guides, workers int) setup { return setup{forms[0], guides, reference.Segments, workers} }
	one, two, hadap := sized(reference.Guides, 1), sized(reference.Guides, 2), setup{forms[0], 10000, 30, 2}
	columns, sizes := []setup{one, two}, []int{256, reference.Guides, 4096, 10240}
	for _, form := range forms[1:] {
		columns = append(columns, setup{form, one.guides, one.segments, 1})
	}
	all := append(slices.Clone(columns), hadap)
	for _, guides := range sizes {
		all = append(all, sized(guides, 1), sized(guides, 2))
	}
	t := timings{map[setup][]*bench.StepFigures{}, map[string][]float64{}}
	for round := range rounds {
		if err := t.measure(yardsticks, all, round); err != nil {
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
		fill("performance.md", "goals", t.goals(columns, sized(10240, 1), hadap)),
		chart.save("cost"),
	)
}

// measure takes one round.
func (t timings) measure(yardsticks string, setups []setup, round int) error {
	if yardsticks != "" {
		out, err := exec.Command(yardsticks).Output()
		if err != nil {
			return fmt.Errorf("%s: %w", yardsticks, err)
		}
		for line := range strings.Lines(string(out)) {
			name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
			ms, err := strconv.ParseFloat(value, 64)
			if err != nil {
				return fmt.Errorf("%s: %w", yardsticks, err)
			}
			name, _, _ = strings.Cut(name, "_")
			t.yardsticks[name] = append(t.yardsticks[name], ms)
		}
	}
	for _, s := range setups {
		if len(t.runs[s]) > round {
			continue
		}
		steps := 400
		if s.guides > reference.Guides || s.form == simd.Portable {
			steps = 40 // one swing of the head
		}
		if err := os.Setenv("TOUSLE_KERNEL", s.form.String()); err != nil {
			return err
		}
		figures, err := bench.Reference(bench.Options{Guides: s.guides, Segments: s.segments, Workers: s.workers, Steps: steps})
		if err != nil {
			return err
		}
		t.runs[s] = append(t.runs[s], figures)
	}
	return nil
}

// median returns the round whose step took the median time.
func (t timings) median(s setup) *bench.StepFigures {
	return slices.SortedFunc(slices.Values(t.runs[s]), func(a, b *bench.StepFigures) int { return cmp.Compare(a.Step, b.Step) })[rounds/2]
}

// middle returns the median of a figure of each round.
func middle(figure func(round int) float64) float64 {
	var figures [rounds]float64
	for round := range figures {
		figures[round] = figure(round)
	}
	slices.Sort(figures[:])
	return figures[rounds/2]
}

// ratio compares the steps of two setups within each round.
func (t timings) ratio(of, to setup) float64 {
	return middle(func(round int) float64 { return t.runs[of][round].Step / t.runs[to][round].Step })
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

func (t timings) goals(columns []setup, large, hadap setup) string {
	var out table
	out.row("figure", "measured", "goal")
	goal := func(name string, value float64, relation string, limit float64) {
		text := fmt.Sprint(relation, " ", limit)
		if (relation == "at most") != (value <= limit) {
			text += " (**missed**)"
		}
		out.row(name, fmt.Sprintf("%.3g", value), text)
	}
	one, runs, bare := t.median(columns[0]), t.runs[columns[0]], t.yardsticks
	if len(bare["chain"]) == rounds && len(bare["sph"]) == rounds && len(bare["bullet"]) == rounds {
		of := func(name string) float64 { return middle(func(r int) float64 { return bare[name][r] }) }
		goal(fmt.Sprintf("step over the bare C++ chain (%.2f ms) and SPH (%.2f ms)", of("chain"), of("sph")),
			middle(func(r int) float64 { return runs[r].Step / (bare["chain"][r] + bare["sph"][r]) }), "at most", 1.3)
		goal("Stiffness and Advance over the bare C++ chain", middle(func(r int) float64 {
			return (runs[r].Stages[string(components.Stiffness)] + runs[r].Stages[string(components.Advance)]) / bare["chain"][r]
		}), "at most", 2.5)
		goal(fmt.Sprintf("Bullet's bare chains (%.1f ms) over the step", of("bullet")),
			middle(func(r int) float64 { return bare["bullet"][r] / runs[r].Step }), "at least", 3)
	}
	goal("speed of two workers over one", t.ratio(columns[0], columns[1]), "at least", 1.6)
	goal("99th percentile over the median", one.P99/one.Step, "at most", 2)
	for _, s := range columns[2:] {
		goal(fmt.Sprintf("%s over %s", s.form, one.Kernel), t.ratio(s, columns[0]), "at most", map[simd.Form]float64{simd.AVX2: 2, simd.Portable: 8}[s.form])
	}
	goal("time of 10,240 guides over 1,024", t.ratio(large, columns[0]), "at most", 12)
	goal("memory of 10,240 guides over 1,024", 10*t.median(large).BytesPerSegment/one.BytesPerSegment, "at most", 12)
	goal("bytes a segment, the whole world's heap included", one.BytesPerSegment, "at most", 600)
	goal("steps a second for 10,000 strands of 30 segments, two workers", 1000/t.median(hadap).Step, "at least", 10)
	goal("allocations a step", one.Allocs, "at most", 0)
	out.row("neighbours of a hair particle, over a swing", fmt.Sprintf("%.1f", one.Neighbours), "about 30")
	return out.String()
}
