package main

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestOnlyTheNamedSectionIsReplaced(t *testing.T) {
	const page = "a\n<!-- one -->\nold\n<!-- end -->\nb\n<!-- two -->\nkept\n<!-- end -->\n"
	got, err := replace(page, "one", "new\n")
	if want := "a\n<!-- one -->\nnew\n<!-- end -->\nb\n<!-- two -->\nkept\n<!-- end -->\n"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := replace(page, "three", ""); err == nil {
		t.Error("a missing section is no error")
	}
}

func TestAPlotIsXMLWithRoundTicks(t *testing.T) {
	p := plot{title: "a < b", series: []series{{name: "&", points: []point{{X: 0.1, Y: -0.93}, {X: 9.5, Y: 0}}}}}
	if err := xml.Unmarshal([]byte(p.svg()), new(struct{})); err != nil {
		t.Error(err)
	}
	var labels []string
	_, y := p.axes()
	for label := range y.ticks {
		labels = append(labels, label)
	}
	if want := []string{"-1", "-0.8", "-0.6", "-0.4", "-0.2", "0"}; !slices.Equal(labels, want) {
		t.Errorf("the ticks are %v, want %v", labels, want)
	}
}

func TestEveryModelIsCompared(t *testing.T) {
	table := comparison(8)
	if strings.Contains(table, "NaN") || strings.Count(table, "\n| `") != 8 {
		t.Errorf("want 8 rows of numbers:\n%s", table)
	}
}

func TestABenchmarksCasesAreListedWithOneMetric(t *testing.T) {
	const out = "goos: linux\nBenchmarkA/one-2 \t10\t 2500000 ns/op\t 1.5 ms/step\nBenchmarkA/two.glb-2 \t10\t 1234000000 ns/op\t 3 ms/step\nPASS\n"
	for metric, want := range map[string]string{"ns/op": "`one` 2.5, `two.glb` 1234", "ms/step": "`one` 1.5, `two.glb` 3"} {
		if got := metrics(out, metric); got != want {
			t.Errorf("%s: got %q, want %q", metric, got, want)
		}
	}
}
