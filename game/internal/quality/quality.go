// Package quality chooses how the demo draws, and lowers or raises that to keep the frame rate.
package quality

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/systems/render"
)

// Tier is one way to draw the demo.
type Tier struct {
	Render  render.Quality
	Rows    int  // of the picture that the CPU draws and the window stretches; 0 draws on the GPU at the window's size
	Focused bool // only the hair in view has all the rows, and the rest has half
}

// OnCPU reports whether the software rasteriser draws the picture.
func (t Tier) OnCPU() bool { return t.Rows > 0 }

// Size returns the size of the picture for a window's, in pixels.
func (t Tier) Size(width, height int) (int, int) {
	// A window of any shape gets as many pixels as one of 16:9.
	shrink := float64(t.Rows) * math.Sqrt(16.0/9/float64(width*height))
	if !t.OnCPU() || shrink >= 1 {
		return width, height
	}
	return max(int(math.Round(float64(width)*shrink)), 1), max(int(math.Round(float64(height)*shrink)), 1)
}

// String describes the tier.
func (t Tier) String() string {
	if t.Focused {
		return fmt.Sprintf("%v on the CPU, the hair at %dp and the garden at %dp", t.Render, t.Rows, t.Rows/2)
	}
	if t.OnCPU() {
		return fmt.Sprintf("%v on the CPU at %dp", t.Render, t.Rows)
	}
	return fmt.Sprintf("%v on the GPU", t.Render)
}

// ladder holds the tiers that a [Governor] moves among, the best first.
func ladder() [lastRung + 1]Tier {
	return [...]Tier{
		{Render: render.Medium}, {Render: render.Low}, {Render: render.Low, Rows: 720},
		focused(render.Low, 720), focused(render.Low, 648), focused(render.Low, 576), focused(render.Low, 504),
		focused(render.Low, 432), focused(render.Lowest, 360), focused(render.Lowest, 288),
	}
}

func focused(level render.Quality, rows int) Tier { return Tier{level, rows, true} }

const (
	firstOnCPU = 2
	startOnCPU = 7 // also where a GPU that is too slow gives way
	lastRung   = 9
)

// Names returns the settings that a player can choose.
func Names() []string { return []string{"auto", "lowest", "low", "medium", "high", "best"} }

// Governor holds the present tier. The zero Governor is automatic, and trusts the GPU.
type Governor struct {
	setting int // in Names
	rung    int
	ceiling int // the best rung to go back to
	noGPU   bool

	frames   []float64 // s, the lengths of the frames since the last decision
	elapsed  float64   // s, their sum
	calm     int       // the number of decisions in a row that found time to spare
	patience int       // how many more of those a step up asks for; it grows when one does not hold
	rose     bool      // the last change was a step up
}

// Set chooses a setting by one of [Names]; an empty name is "auto".
func (g *Governor) Set(name string) error {
	setting := slices.Index(Names(), strings.ToLower(name))
	if setting < 0 && name != "" {
		return fmt.Errorf("no quality %q; the choices are %s", name, strings.Join(Names(), ", "))
	}
	*g = Governor{setting: max(setting, 0), noGPU: g.noGPU}
	if g.noGPU {
		g.NoGPU()
	}
	return nil
}

// Setting returns the name that was last set.
func (g *Governor) Setting() string { return Names()[g.setting] }

// NoGPU tells the governor that the graphics driver itself draws on the CPU, which is slower than doing so here.
func (g *Governor) NoGPU() { g.noGPU, g.rung, g.ceiling = true, startOnCPU, firstOnCPU }

// LacksGPU reports whether [Governor.NoGPU] was called.
func (g *Governor) LacksGPU() bool { return g.noGPU }

// Tier returns the way to draw now.
func (g *Governor) Tier() Tier {
	level := render.Lowest + render.Quality(g.setting-1)
	switch {
	case g.setting == 0:
		return ladder()[g.rung]
	case level == render.Lowest:
		return focused(level, 432)
	case level == render.Low:
		return focused(level, 720)
	default:
		return Tier{Render: level}
	}
}

// Observe takes the length of a frame in seconds. About once a second it decides by the median, so that a hitch,
// such as loading a file, changes nothing.
func (g *Governor) Observe(seconds float64) {
	if g.setting != 0 {
		return
	}
	g.frames, g.elapsed = append(g.frames, seconds), g.elapsed+seconds
	if g.elapsed < 1 || len(g.frames) < 5 {
		return
	}
	slices.Sort(g.frames)
	rate := 1 / g.frames[len(g.frames)/2]
	g.frames, g.elapsed = g.frames[:0], 0

	// In frames a second. The gap between the two is wider than the step between tiers, so the choice settles.
	tooSlow, spare := 16.5, 20.5
	switch g.rung {
	case 0:
		tooSlow = 28
	case 1:
		spare = 55
	case firstOnCPU + 1:
		spare = 32
	}
	if g.calm++; rate < spare {
		g.calm = 0
	}
	switch {
	case rate < tooSlow && g.rung == firstOnCPU-1:
		g.rung, g.ceiling = startOnCPU, firstOnCPU
	case rate < 0.8*tooSlow && g.rung >= firstOnCPU: // one step would not do
		g.rung = min(g.rung+2, lastRung)
	case rate < tooSlow:
		g.rung = min(g.rung+1, lastRung)
	case g.calm >= 2+g.patience && g.rung > g.ceiling:
		g.rung, g.calm, g.rose = g.rung-1, 0, true
	}
	if rate < tooSlow && g.rose {
		g.patience, g.rose = 2*g.patience+2, false
	}
}
