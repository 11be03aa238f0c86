package main

import (
	"fmt"
	"html"
	"math"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/lab/validation"
)

type point = validation.Point

// series is a line, or a set of dots.
type series struct {
	name   string // none leaves it out of the legend
	colour int
	dots   bool
	points []point
}

// plot is a chart with linear axes.
type plot struct {
	title, x, y string
	series      []series
}

// The picture and the chart within it, in pixels.
const (
	width, height            = 428, 320
	left, right, top, bottom = 58, 404, 56, 274
)

// axis maps values to pixels, and ends on round numbers.
type axis struct{ lo, hi, tick, from, to float64 }

func newAxis(lo, hi, from, to float64) axis {
	span := max(hi-lo, 1e-12)
	tick := math.Pow(10, math.Floor(math.Log10(span/5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if span/tick > 7 {
			tick *= factor
		}
	}
	return axis{tick * math.Floor(lo/tick+0.01), tick * math.Ceil((lo+span)/tick-0.01), tick, from, to}
}

func (a axis) at(value float64) float64 { return a.from + (a.to-a.from)*(value-a.lo)/(a.hi-a.lo) }

func (a axis) ticks(yield func(label string, at float64) bool) {
	for i := math.Round(a.lo / a.tick); i*a.tick <= a.hi+a.tick/2; i++ {
		if !yield(fmt.Sprintf("%.6g", i*a.tick+0), a.at(i*a.tick)) {
			return
		}
	}
}

func (p plot) axes() (x, y axis) {
	lo, hi := point{X: math.Inf(1), Y: math.Inf(1)}, point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, s := range p.series {
		for _, at := range s.points {
			lo, hi = point{X: min(lo.X, at.X), Y: min(lo.Y, at.Y)}, point{X: max(hi.X, at.X), Y: max(hi.Y, at.Y)}
		}
	}
	return newAxis(lo.X, hi.X, left, right), newAxis(lo.Y, hi.Y, bottom, top)
}

func (p plot) svg() string {
	var out strings.Builder
	label := func(x, y float64, anchor, extra, text string) {
		fmt.Fprintf(&out, "<text x='%.0f' y='%.0f' text-anchor='%s' %s>%s</text>\n", x, y, anchor, extra, html.EscapeString(text))
	}
	fmt.Fprintf(&out, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>\n", width, height)
	fmt.Fprintf(&out, "<rect width='%d' height='%d' fill='white'/>\n", width, height)
	label(left, 20, "start", "font-weight='bold'", p.title)
	label((left+right)/2, height-10, "middle", "", p.x)
	label(0, 0, "middle", fmt.Sprintf("transform='translate(16 %d) rotate(-90)'", (top+bottom)/2), p.y)
	x, y := p.axes()
	for text, at := range x.ticks {
		fmt.Fprintf(&out, "<path d='M%.1f %dV%d' stroke='#ddd'/>\n", at, top, bottom)
		label(at, bottom+16, "middle", "", text)
	}
	for text, at := range y.ticks {
		fmt.Fprintf(&out, "<path d='M%d %.1fH%d' stroke='#ddd'/>\n", left, at, right)
		label(left-6, at+4, "end", "", text)
	}
	legend := float64(left)
	for _, s := range p.series {
		colour := [...]string{"#1f6fb4", "#d1600a", "#2a8c3c", "#8a4fb8"}[s.colour%4]
		s.draw(&out, x, y, colour)
		if s.name != "" {
			label(legend, 42, "start", "fill='"+colour+"'", s.name)
			legend += 7*float64(len([]rune(s.name))) + 16
		}
	}
	return out.String() + "</svg>\n"
}

func (s series) draw(out *strings.Builder, x, y axis, colour string) {
	if s.dots {
		for _, at := range s.points {
			fmt.Fprintf(out, "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>\n", x.at(at.X), y.at(at.Y), colour)
		}
		return
	}
	fmt.Fprintf(out, "<polyline fill='none' stroke='%s' stroke-width='1.5' points='", colour)
	for i := 0; i < len(s.points); i += 1 + len(s.points)/400 {
		fmt.Fprintf(out, "%.1f,%.1f ", x.at(s.points[i].X), y.at(s.points[i].Y))
	}
	out.WriteString("'/>\n")
}

func (p plot) save(name string) error {
	return save(filepath.Join("docs", "images", name+".svg"), p.svg())
}
