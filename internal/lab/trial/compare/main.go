// Command compare prints the tables of docs/models.md: the models' cost, accuracy and stretch, and the largest stable
// steps of Wang's rods.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/lab/trial"
)

func main() {
	log.SetFlags(0)
	guides := flag.Int("guides", 1024, "the guides on the shaken head, from 1 to 100000")
	flag.Parse()
	if *guides < 1 || *guides > 100_000 || flag.NArg() > 0 {
		log.Fatal("compare: the one argument is -guides, from 1 to 100000")
	}
	table, err := comparison(*guides)
	if err != nil {
		log.Fatal("compare: ", err)
	}
	fmt.Println(table)
	fmt.Print(stableSteps())
}

func row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func header(cells ...string) string {
	return row(cells...) + strings.Repeat("|---", len(cells)) + "|\n"
}

func percent(share float64) string {
	if share < 1e-4 {
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// comparison has a row for each strand model with no hair-hair model, and for each hair-hair model on the chain.
func comparison(guides int) (string, error) {
	groom, err := styles.Grow("long", &styles.Options{Strands: guides})
	if err != nil {
		return "", err
	}
	fur, err := styles.Grow("fur", &styles.Options{Strands: guides})
	if err != nil {
		return "", err
	}
	table := header("model", "cost", "on fur", "whole step", "cantilever", "swing", "shaken tip", "stretch", "in the body", "width")
	chain, chainFur := alone(groom, components.Chain), alone(fur, components.Chain)
	exact := trial.Chain.ShakenTip(32)
	times := func(cost, base float64) string { return fmt.Sprintf("%.1f×", cost/base) }
	depth := func(s shaken) string { return fmt.Sprintf("%.1f mm", 1e3*s.depth) }

	strands := func(name string, subject trial.Subject, s, f shaken) {
		table += row(name, times(s.advance, chain.advance), times(f.advance, chainFur.advance), times(s.step, chain.step),
			percent(slices.Max(subject.Cantilever())), percent(math.Abs(subject.Swing()-1)),
			percent(trial.Apart(subject.ShakenTip(1), exact)), percent(s.stretch), depth(s), "")
	}
	strands("`chain`", trial.Chain, chain, chainFur)
	if err := portably(func() {
		strands("`chain`, portable", trial.Chain, alone(groom, components.Chain), alone(fur, components.Chain))
	}); err != nil {
		return "", err
	}
	for _, subject := range []trial.Subject{trial.Rod, trial.Transport, trial.Springs} {
		strands("`"+string(subject.Model)+"`", subject, alone(groom, subject.Model), alone(fur, subject.Model))
	}
	thinnest := collapse(components.NoInteraction)
	for _, interaction := range []components.Interaction{components.SPH, components.Grid, components.Wisps} {
		s := shake(groom, components.Chain, interaction)
		table += row("`"+string(interaction)+"`", times(s.continuum-chain.continuum, chain.advance), "", times(s.step, chain.step),
			"", "", "", percent(s.stretch), depth(s), times(collapse(interaction), thinnest))
	}
	return table + fmt.Sprintf("\nWith %d guides, `chain` takes %.2f ms of CPU time in a whole step of %.2f ms.\n",
		guides, 1e3*chain.advance, 1e3*chain.step), nil
}

// portably calls f with the kernels that run where there is no vector unit, as in a browser.
func portably(f func()) error {
	const key = "TOUSLE_KERNEL"
	was := os.Getenv(key)
	if err := os.Setenv(key, "portable"); err != nil {
		return err
	}
	f()
	return os.Setenv(key, was)
}

func stableSteps() string {
	table := header("segments", "Young's modulus", "Wang", "measured", "twist wave", "`transport` at 16.7 ms")
	ms := func(seconds float64) string { return fmt.Sprintf("%.2f ms", 1e3*seconds) }
	for _, rod := range trial.WangRods {
		verdict := "unstable"
		if trial.Transport.Stable(rod, 1.0/60, 300) {
			verdict = "stable"
		}
		table += row(fmt.Sprint(rod.Segments), fmt.Sprintf("%g MPa", rod.Young/1e6),
			ms(rod.Step), ms(trial.Published.LargestStep(rod)), ms(rod.TwistCrossing()), verdict)
	}
	return table
}
