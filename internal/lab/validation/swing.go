package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab"
)

// hanging returns straight strands from a level disc of one radius down to one of another.
func hanging(count int, top, bottom, length float32) (strands [][]vec.Vec3) {
	for i := range count {
		root, tip := lab.Disc(i, count).Mul(top), lab.Disc(i, count).Mul(bottom).Add(down.Mul(length))
		strands = append(strands, lab.Line(root, tip.Sub(root).Normalize(), tip.Sub(root).Len(), 16))
	}
	return strands
}

// ponytail returns one that is 2.5 cm across at its tie and 5.5 cm at its tips, on a head with no body.
func ponytail(n *lab.Notebook, guides int, length float32, options tousle.HairOptions) *lab.Rig {
	r := n.Play(lab.Empty(components.SPHAir))
	r.WearStrands(options, hanging(guides, 0.0125, 0.0275, length)...)
	return r
}

func fibres(count float32) tousle.HairOptions {
	return tousle.HairOptions{Material: components.Material{Fibres: count}}
}

// atRate makes a rig take some number of steps and frames in a second.
func atRate(r *lab.Rig, rate float64) *lab.Rig {
	options := r.Options()
	options.Rate, r.FrameTime = rate, 1/rate
	lab.Check(r.SetOptions(options))
	return r
}

// sway follows the tips' mean X, relative to the head, while the head is on a path.
func sway(r *lab.Rig, seconds float64, path func(time float64) vec.Mat4) (curve []Point) {
	r.Move(seconds, path, func() {
		curve = append(curve, Point{X: float64(len(curve)+1) * r.FrameTime, Y: float64(lab.Middle(r.Tips())[0])})
	})
	return curve
}

// halfRange returns half of the range of a curve from some time on.
func halfRange(curve []Point, from float64) float64 {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range curve {
		if p.X >= from {
			lo, hi = min(lo, p.Y), max(hi, p.Y)
		}
	}
	return (hi - lo) / 2
}

// jog bobs the head 4 cm each way at 2.8 Hz, twice the ponytail's frequency, and steps 4 mm aside once.
func jog(n *lab.Notebook) {
	curve := sway(ponytail(n, 49, 0.25, fibres(200)), 8, func(t float64) vec.Mat4 {
		bob := 0.04 * (1 - math.Cos(2*math.Pi*2.8*t)) * min(t/0.5, 1)
		return vec.Translate3D(float32(0.004*min(t/0.25, 1)), float32(bob), 0)
	})
	n.AtLeast("25 cm, under a bob of 4 cm at 2.8 Hz: sway from 6 to 8 s", 1000*halfRange(curve, 6), 50, "mm")
}

// sideStep is a head that moves some way along X in some time, smoothly.
func sideStep(metres, seconds float64) func(float64) vec.Mat4 {
	return func(t float64) vec.Mat4 {
		return vec.Translate3D(float32(metres*(1-math.Cos(math.Pi*min(t/seconds, 1)))/2), 0, 0)
	}
}

// ringing returns the damping ratio and period of a swing, from its first turning points after
// some time: five, or as few as three if it dies away to a tenth. A swing with fewer has a ratio of 1.
func ringing(curve []Point, from float64) (ratio, period float64) {
	var turns []Point
	for i := 1; i < len(curve)-1 && len(turns) < 5; i++ {
		if p := curve[i]; p.X > from && (p.Y-curve[i-1].Y)*(curve[i+1].Y-p.Y) < 0 {
			turns = append(turns, p)
		}
	}
	end := len(turns) - 1
	for end > 2 && math.Abs(turns[end].Y-turns[end-1].Y) < math.Abs(turns[1].Y-turns[0].Y)/10 {
		end--
	}
	if end < 2 {
		return 1, 0
	}
	first, last := math.Abs(turns[1].Y-turns[0].Y), math.Abs(turns[end].Y-turns[end-1].Y)
	decrement := math.Log(first/last) / float64(end-1) // in half a period
	return decrement / math.Hypot(math.Pi, decrement), 2 * (turns[end].X - turns[0].X) / float64(end)
}

// Nudge returns the swing of a ponytail whose head moves 5 cm in 0.4 s.
func Nudge(n *lab.Notebook, guides int, length float32, options tousle.HairOptions) []Point {
	return sway(ponytail(n, guides, length, options), 5, sideStep(0.05, 0.4))
}

func nudges(n *lab.Notebook) {
	for _, c := range []struct {
		guides int
		length float32
	}{{100, 0.25}, {24, 0.15}, {200, 0.5}} {
		ratio, _ := ringing(Nudge(n, c.guides, c.length, fibres(10000/float32(c.guides))), 0.4)
		n.AtMost(fmt.Sprintf("%.0f cm, 10,000 fibres, moved 5 cm once: damping ratio", 100*c.length), ratio, 0.12, "")
	}
	options := fibres(100)
	options.Damping = 0.15
	ratio, _ := ringing(Nudge(n, 100, 0.25, options), 0.4)
	n.Between("the first with `damping = 0.15`", ratio, 0.17, 0.35, "")
}

func twins(n *lab.Notebook) {
	for _, style := range []string{"ponytail", "long"} {
		var period, size [2]float64
		for sag := range 2 {
			r := n.Play(lab.Bust(components.SPHAir, 0))
			r.Wear(lab.Style(style, 1024), &tousle.HairOptions{Guides: 96, Sag: float32(sag), Recover: components.Off})
			r.Run(4)
			curve := sway(r, 4, sideStep(0.1, 0.4))
			_, period[sag] = ringing(curve, 0.2)
			size[sag] = halfRange(curve, 0)
		}
		n.Between(style+", moved 10 cm: the kept swing over the sagging one", size[0]/size[1], 0.5, 2, "")
		n.Between(style+": the same for the period", period[0]/period[1], 0.8, 1.25, "")
	}
}

func quiver(n *lab.Notebook) {
	for _, length := range []float32{0.05, 0.08} {
		r := n.Play(lab.Empty(components.NoAir))
		r.WearStrands(fibres(1), lab.Line(vec.Vec3{}, down, length, 16))
		ratio, _ := ringing(sway(r, 2, sideStep(0.003, 0.05)), 0.1)
		n.AtMost(fmt.Sprintf("a lone hair of %.0f cm: damping ratio", 100*length), ratio, 0.12, "")
	}
}

func widths(n *lab.Notebook) {
	var all []float64
	for _, rate := range []float64{30, 60, 120} {
		options := fibres(100)
		options.Sag = 1
		r := atRate(ponytail(n, 200, 0.25, options), rate)
		r.Move(5, sideStep(0.05, 0.4))
		var width float64
		for i := range r.Hair.PerStrand {
			var ends []vec.Vec3
			for s := range r.Roots {
				ends = append(ends, r.Poses[s*r.Hair.PerStrand+i].End)
			}
			middle := lab.Middle(ends)
			width += float64(lab.Mean(ends, func(p vec.Vec3) float32 { return p.Sub(middle).Len() }))
		}
		all = append(all, width)
	}
	n.AtMost("5 s after a nudge: the widest over the narrowest, less 1", 100*(slices.Max(all)/slices.Min(all)-1), 3, "%")
}

func deadStop(n *lab.Notebook) {
	for _, seconds := range []float32{components.Off, 3} {
		r := n.Play(lab.Bust(components.SPHAir, 0))
		r.Wear(lab.Style("long", 0), &tousle.HairOptions{Guides: 192, Recover: seconds})
		home := r.Tips()
		r.Move(10, func(t float64) vec.Mat4 { return vec.Translate3D(0, 0, 5*f32.Clamp(float32(t), 0, 2)) })
		var astray float64
		for i, tip := range r.Tips() {
			if tip.Sub(home[i]).Len() > 0.03 {
				astray += 100 / float64(len(home))
			}
		}
		if seconds > 0 {
			n.AtMost("the same with `recover = 3`", astray, 5, "%")
		} else {
			n.Unlimited("tips over 30 mm out of place 8 s after a stop from 5 m/s, with `recover = 0`", astray, "%")
		}
	}
}
