package figure

import (
	"math"
	"slices"

	"github.com/tousle/tousle/internal/compute/f32"
)

// The centre of the left eye, and the eye's half width, in head space.
const eyeX, eyeY, eyeHalf = 0.0325, -0.0275, 0.0165

const irisRadius = 0.0092

// mouthLine returns the height of the line between the lips: a slight smile.
func mouthLine(x float32) float32 {
	t := min(x*x/(0.02*0.02), 2)
	return -0.0855 + 0.0040*t
}

// The eyelids, from the inner corner at t = 0 to the outer one at t = 1.
func upperLid(t float32) spot {
	arch := f32.Sqrt(max(4*t*(1-t), 0))
	return spot{eyeX + eyeHalf*(2*t-1), eyeY + f32.Lerp(-0.0032, 0.0010, t) + 0.0086*arch*f32.Lerp(arch, 1, 0.6)}
}

func lowerLid(t float32) spot {
	return spot{eyeX + eyeHalf*(2*t-1), eyeY + f32.Lerp(-0.0032, 0.0010, t) - 0.0058*4*t*(1-t)*f32.Lerp(0.7, 1.35, t)}
}

// feature is a patch of colour on the face. Later ones cover earlier ones.
type feature struct {
	region  region
	outline outline
	within  outline // if not nil, it shows only here
}

// band returns the shape between two curves that meet at both ends, in n steps along each.
func band(n int, top, bottom func(t float32) spot) outline {
	var o outline
	ease := func(i int) float32 { t := float32(i) / float32(n); return f32.Lerp(t, f32.Smooth(0, 1, t), 0.6) }
	for i := range n {
		o = append(o, bottom(ease(i)))
	}
	for i := n; i > 0; i-- {
		o = append(o, top(ease(i)))
	}
	return o
}

func disc(n int, centre spot, radius float32) outline {
	o := make(outline, n)
	for i := range o {
		angle := 2 * math.Pi * (float32(i) + 0.3) / float32(n)
		o[i] = spot{centre.x + radius*f32.Cos(angle), centre.y + radius*f32.Sin(angle)}
	}
	return o
}

func (o outline) flipped(sign float32) outline {
	o = slices.Clone(o)
	for i := range o {
		o[i].x *= sign
	}
	return o
}

func features(detail Detail) []feature {
	n := [details]int{Fine: 16, Medium: 5, Coarse: 3}[detail]
	opening := band(n, upperLid, lowerLid)
	lids := band(n, func(t float32) spot {
		p := upperLid(t)
		return spot{p.x + 0.0006*t, p.y + 0.0013*min(t*20, 1)}
	}, lowerLid)
	lashes := band(n, func(t float32) spot {
		p, wing := upperLid(t), f32.Smooth(0.55, 1, t)
		return spot{p.x + 0.0048*wing*t, p.y + 0.0027*f32.Smooth(-0.05, 0.45, t)*min(t*20, 1) + 0.0016*wing*t}
	}, func(t float32) spot {
		p := lowerLid(t)
		return spot{p.x + 0.0006*t, p.y - 0.0007*f32.Smooth(0.25, 0.8, t)}
	})
	arch := func(t float32) spot {
		return spot{f32.Lerp(0.0135, 0.0555, t), eyeY + 0.0204 + 0.0040*f32.Sin(t*t*1.0+t*2.0) - 0.0004*t}
	}
	brow := band(n, func(t float32) spot {
		p := arch(t)
		return spot{p.x, p.y + (0.0040+0.0014*float32(detail))*f32.Sqrt(min(t*9, 1))*(1-t*t*t)*f32.Lerp(1, 0.75, t)}
	}, arch)
	heavyBrow := band(n, func(t float32) spot {
		p := arch(t)
		return spot{p.x, p.y + 0.0052*f32.Sqrt(min(t*14, 1))*(1-t*t*t*t)}
	}, func(t float32) spot {
		p := arch(t)
		return spot{p.x, p.y - 0.0034*f32.Sqrt(4*t*(1-t))}
	})
	crease := func(t float32) spot {
		p := upperLid(f32.Lerp(0.1, 0.92, t))
		return spot{p.x + 0.0012*t, p.y + f32.Lerp(0.0032, 0.0050, f32.Smooth(0, 0.5, t))}
	}

	var all []feature
	for _, sign := range [2]float32{1, -1} {
		eye, centre := opening.flipped(sign), spot{sign * (eyeX - 0.0003), eyeY + 0.0014}
		if detail != Coarse {
			all = append(all, feature{heavyBrowRegion, heavyBrow.flipped(sign), nil}, feature{linerRegion, lashes.flipped(sign), nil})
		}
		all = append(all, feature{browRegion, brow.flipped(sign), nil}, feature{lashRegion, lids.flipped(sign), nil},
			feature{whiteRegion, eye, nil})
		if detail == Coarse {
			all = append(all, feature{limbusRegion, disc(5, centre, irisRadius), eye})
			continue
		}
		if detail == Fine {
			fold := band(8, func(t float32) spot { p := crease(t); return spot{p.x, p.y + 0.0026*t*(1-t)} }, crease)
			all = append(all, feature{foldRegion, fold.flipped(sign), nil}, feature{limbusRegion, disc(22, centre, irisRadius), eye},
				feature{irisRegion, disc(18, centre, irisRadius-0.0009), eye},
				feature{foldRegion, disc(7, spot{sign * 0.0056, -0.0662}, 0.0011), nil})
		} else {
			all = append(all, feature{irisRegion, disc(9, centre, irisRadius), eye})
		}
		all = append(all, feature{lashRegion, disc(n, centre, 0.0044), eye},
			feature{glintRegion, disc(max(n*2/3, 4), spot{centre.x - 0.0028, centre.y + 0.0027}, 0.0018), nil})
	}

	lip := func(half float32, height func(x float32) float32) func(float32) spot {
		return func(t float32) spot { x := 2*t - 1; return spot{half * x, mouthLine(half*x) + height(x)} }
	}
	upper := lip(0.0188, func(x float32) float32 { return 0.0056*(1-x*x)*(1-0.35*f32.Abs(x)) - 0.0016*bump(x/0.3, 0) })
	lower := lip(0.0188, func(x float32) float32 { return -0.0072 * (1 - x*x) * (1 - 0.25*x*x) })
	all = append(all, feature{lipRegion, band(n+n%2, upper, lower), nil})
	if detail != Coarse {
		above := lip(0.0214, func(x float32) float32 { return 0.0004 * (1 - x*x*x*x*x*x) })
		below := lip(0.0214, func(x float32) float32 { return -0.0005 * (1 - x*x*x*x*x*x) })
		all = append(all, feature{mouthRegion, band(n, above, below), nil})
	}
	return all
}
