package main

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// benchmark is a row of the table of other costs: one metric of a Go benchmark, for each of its cases.
type benchmark struct {
	what, folder, pattern, count string
	metric                       string
	windowed                     bool // it runs under Xvfb, with a graphics driver that does nothing
}

var benchmarks = []benchmark{
	{"a step with one more collider in the hair, ms", "./systems/collision", "Solids", "200x", "ms/step", false},
	{"a step of 1,024 guides of `long`, on the bust and on characters from the sample files, ms", "./systems/collision", "Character", "200x", "ms/step", false},
	{"drawing 20,000 fibres through Kage, with submission but not the driver, ms", "./systems/render/gpu", "Kage/^(long|ringlets|fur)$", "100x", "total-ms", true},
	{"100 characters at mixed distances, in reference steps; `rendered` is their Render stage alone", ".", "Crowd", "100x", "reference-steps", false},
	{"growing a style, ms", "./assets/styles", "Grow/^(long|ringlets|fur)$", "10x", "ns/op", false},
	{"loading a sample groom, clustering it to 1,024 guides and binding it, ms", "./assets", "LoadClusterBind", "1x", "ns/op", false},
	{"a query over two components, ns an entity", "./engine", "Query", "5000x", "ns/entity", false},
}

// command returns the words of the command that runs it.
func (b benchmark) command() []string {
	words := []string{"go", "test", b.folder, "-run", "NONE", "-bench", b.pattern, "-benchtime", b.count}
	if b.windowed {
		return append([]string{"env", "GALLIUM_NOOP=1", "xvfb-run", "-a"}, words...)
	}
	return words
}

// output runs a command, and returns what it prints.
func output(words ...string) ([]byte, error) {
	out, err := exec.Command(words[0], words[1:]...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%w\n%s%s", err, out, exit.Stderr)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", strings.Join(words, " "), err)
	}
	return out, nil
}

// metrics lists the values of a metric in the output of a benchmark, each after the name of its case.
// Nanoseconds an operation become milliseconds.
func metrics(out, metric string) string {
	var all []string
	for line := range strings.Lines(out) {
		words := strings.Fields(line)
		at := slices.Index(words, metric)
		if at < 1 || !strings.HasPrefix(line, "Benchmark") {
			continue
		}
		value, _ := strconv.ParseFloat(words[at-1], 64) // package testing wrote it
		if metric == "ns/op" {
			value /= 1e6
		}
		text := fmt.Sprintf("%.3g", value)
		if value >= 100 {
			text = fmt.Sprintf("%.0f", value)
		}
		if _, name, found := strings.Cut(words[0], "/"); found {
			if cores := strings.LastIndex(name, "-"); cores > 0 {
				name = name[:cores]
			}
			text = "`" + name + "` " + text
		}
		all = append(all, text)
	}
	return strings.Join(all, ", ")
}

// otherCosts runs the benchmarks.
func otherCosts() (string, error) {
	var t table
	t.row("what", "measured", "command")
	for _, b := range benchmarks {
		words := b.command()
		out, err := output(words...)
		if err != nil {
			return "", err
		}
		if at := slices.Index(words, b.pattern); strings.Contains(b.pattern, "|") {
			words[at] = "'" + strings.ReplaceAll(b.pattern, "|", `\|`) + "'"
		}
		t.row(b.what, metrics(string(out), b.metric), "`"+strings.Join(words, " ")+"`")
	}
	return t.String(), nil
}
