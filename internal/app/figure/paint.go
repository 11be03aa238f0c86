package figure

import (
	"cmp"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Outfit is the colouring of a figure, in linear RGB.
type Outfit struct {
	Skin, Eyes, Top, Trousers, Shoes vec.Vec3
	Hair                             vec.Vec3 // tints the brows
	Band                             vec.Vec3 // of hair bands; if it is zero they match the top
	LongSleeves                      bool
}

// Outfits returns some that go well together.
func Outfits() []Outfit {
	white := vec.Vec3{0.78, 0.76, 0.72}
	return []Outfit{
		{Skin: vec.Vec3{0.76, 0.45, 0.32}, Eyes: vec.Vec3{0.08, 0.30, 0.20}, Top: vec.Vec3{0.02, 0.17, 0.19}, Trousers: vec.Vec3{0.035, 0.05, 0.10}, Shoes: vec.Vec3{0.70, 0.42, 0.10}},
		{Skin: vec.Vec3{0.24, 0.105, 0.055}, Eyes: vec.Vec3{0.16, 0.06, 0.02}, Top: vec.Vec3{0.66, 0.34, 0.03}, Trousers: vec.Vec3{0.06, 0.12, 0.24}, Shoes: white},
		{Skin: vec.Vec3{0.72, 0.45, 0.30}, Eyes: vec.Vec3{0.20, 0.09, 0.03}, Top: vec.Vec3{0.38, 0.03, 0.04}, Trousers: vec.Vec3{0.03, 0.03, 0.04}, Shoes: white, LongSleeves: true},
		{Skin: vec.Vec3{0.78, 0.49, 0.37}, Eyes: vec.Vec3{0.10, 0.28, 0.55}, Top: vec.Vec3{0.06, 0.11, 0.28}, Trousers: vec.Vec3{0.55, 0.48, 0.36}, Shoes: vec.Vec3{0.25, 0.09, 0.04}},
		{Skin: vec.Vec3{0.55, 0.30, 0.17}, Eyes: vec.Vec3{0.30, 0.16, 0.04}, Top: vec.Vec3{0.62, 0.58, 0.52}, Trousers: vec.Vec3{0.10, 0.16, 0.07}, Shoes: vec.Vec3{0.45, 0.07, 0.05}, LongSleeves: true},
	}
}

// region is a part of the surface with a colour of its own.
type region uint8

const (
	skinRegion region = iota
	topRegion
	trimRegion
	sleeveRegion // skin, or a long sleeve
	trouserRegion
	shoeRegion
	soleRegion
	bandRegion
	browRegion
	heavyBrowRegion // skin, or the rest of a broad figure's brow
	linerRegion     // a slim figure's lashes beyond the line of the lid, or skin
	lashRegion
	foldRegion
	whiteRegion
	limbusRegion
	irisRegion
	glintRegion
	lipRegion
	mouthRegion
)

// paint is what a vertex needs to take its colour from any outfit.
type paint struct {
	region region
	light  float32 // multiplies the colour: creases are darker
	blush  float32 // 0 to 1
	faint  float32 // 0 to 1, the share of skin in a brow, which would break into specks if it were dark and small
}

func times(a, b vec.Vec3) vec.Vec3 { return vec.Vec3{a[0] * b[0], a[1] * b[1], a[2] * b[2]} }

func (o *Outfit) color(p paint, build Build) vec.Vec3 {
	dark := vec.Vec3{0.012, 0.007, 0.007}
	switch {
	case p.region == sleeveRegion && o.LongSleeves:
		p.region = topRegion
	case p.region == heavyBrowRegion && build == Broad:
		p.region = browRegion
	case p.region == linerRegion && build == Slim:
		p.region = lashRegion
	case build == Broad:
		p.blush /= 3
	}
	var c vec.Vec3
	switch p.region {
	case skinRegion, sleeveRegion, heavyBrowRegion, linerRegion:
		// Light that has passed through skin is red, so its creases are too.
		return times(o.Skin, vec.Vec3{f32.Sqrt(p.light), p.light * (1 - 0.36*p.blush), p.light * (1 - 0.28*p.blush)})
	case topRegion:
		c = o.Top
	case trimRegion:
		c = o.Top.Mul(0.6)
	case trouserRegion:
		c = o.Trousers
	case shoeRegion:
		c = o.Shoes
	case soleRegion:
		c = vec.Vec3{0.75, 0.73, 0.68}
	case bandRegion:
		c = cmp.Or(o.Band, o.Top)
	case browRegion:
		c = times(o.Skin, vec.Vec3{0.13, 0.09, 0.07}).Lerp(o.Hair, 0.22).Lerp(o.Skin, p.faint)
	case lashRegion:
		c = dark
	case foldRegion:
		c = times(o.Skin, vec.Vec3{0.62, 0.42, 0.40})
	case whiteRegion:
		c = vec.Vec3{0.88, 0.85, 0.84}
	case limbusRegion:
		c = o.Eyes.Lerp(dark, 0.8)
	case irisRegion:
		c = o.Eyes
	case glintRegion:
		return vec.Vec3{1, 1, 1}
	case lipRegion:
		c = times(o.Skin, [...]vec.Vec3{Slim: {0.80, 0.34, 0.42}, Broad: {0.82, 0.60, 0.60}}[build])
	case mouthRegion:
		c = times(o.Skin, vec.Vec3{0.28, 0.07, 0.09})
	}
	return c.Mul(p.light)
}

// The borders of the clothes in the bind pose, in metres.
const hemY, cuffY, shoeY, soleY, sleeveLength, trimWidth = 0.925, 0.165, 0.088, 0.018, 0.115, 0.009

// neckline is positive on the bare side of the collar.
func neckline(p vec.Vec3) float32 {
	scoop := 0.058 * f32.Smooth(-0.045, 0.06, p[2])
	return p[1] - (1.346 - scoop + (4+130*scoop)*p[0]*p[0] + 0.5*max(f32.Abs(p[0])-0.07, 0))
}

// downArm returns how far down the arm a point is, or 0 if it is not on one.
func downArm(p vec.Vec3) float32 {
	at := point{f32.Abs(p[0]), p[1], p[2]}
	if q := alongArm(at); q.x > -0.05 && q.y < 0 && at.y > 0.6 {
		return -q.y
	}
	return 0
}

// garment returns what covers a triangle. The collar is curved, so it goes by the corners, which are cut to it.
func (s *surface) garment(t [3]int32) region {
	p := s.centre(t)
	collar := (neckline(s.positions[t[0]]) + neckline(s.positions[t[1]]) + neckline(s.positions[t[2]])) / 3
	switch arm := downArm(p); {
	case arm > upperArmLength+forearmLength-0.015 || collar > 0 || p[1] > 1.39:
		return skinRegion
	case arm > sleeveLength:
		return sleeveRegion
	case collar > -trimWidth:
		return trimRegion
	case p[1] > hemY:
		return topRegion
	case p[1] > cuffY:
		return trouserRegion
	case p[1] > shoeY:
		return skinRegion
	case p[1] > soleY:
		return shoeRegion
	}
	return soleRegion
}

// finish cuts a surface along the borders of its colours, and paints and weights it.
func finish(s *surface, detail Detail) level {
	for _, y := range [...]float32{hemY, cuffY, shoeY, soleY} {
		s.cutLevel(func(p vec.Vec3) float32 { return p[1] - y })
	}
	for _, length := range [...]float32{sleeveLength, upperArmLength + forearmLength - 0.015} {
		s.cutLevel(func(p vec.Vec3) float32 { return downArm(p) - length })
	}
	s.cutLevel(neckline)
	s.cutLevel(func(p vec.Vec3) float32 { return neckline(p) + trimWidth })
	face := features(detail)
	for _, f := range face {
		s.cutOutline(f.outline)
	}

	type corner struct {
		vertex int32
		region region
	}
	var l level
	numbers := make(map[corner]uint32, len(s.positions))
	for _, t := range s.triangles {
		centre := s.centre(t)
		r := s.garment(t)
		if at := spotOf(centre); centre[2] > 0.045 && at.y > -0.1 && at.y < 0.01 {
			for _, f := range face {
				if f.outline.holds(at) && (f.within == nil || f.within.holds(at)) {
					r = f.region
				}
			}
		}
		for _, v := range t {
			number, ok := numbers[corner{v, r}]
			if !ok {
				number = uint32(len(l.positions))
				numbers[corner{v, r}] = number
				p, n := s.positions[v], s.normals[v]
				l.positions, l.normals = append(l.positions, p), append(l.normals, n)
				l.weights, l.paints = append(l.weights, weigh(p)), append(l.paints, paintAt(p, n, r, detail))
			}
			l.indices = append(l.indices, number)
		}
	}
	l.eyes = eyeVertices(l.positions)
	return l
}

func paintAt(p, normal vec.Vec3, r region, detail Detail) paint {
	at := spotOf(p)
	x, front := f32.Abs(at.x), f32.Smooth(0.02, 0.05, p[2])
	out := paint{region: r, light: 1, faint: 0.2 * float32(min(detail, Medium))}
	switch r {
	case whiteRegion:
		t := f32.Clamp(acrossEye(x), 0, 1)
		out.light = f32.Lerp(0.55, 1, f32.Smooth(0, 0.006, upperLid(t).y-at.y))
	case irisRegion:
		out.light = f32.Lerp(1.5, 0.25, f32.Smooth(eyeY-0.007, eyeY+0.006, at.y))
	case lipRegion:
		out.light = 0.9 + 0.3*bump(x/0.016, (at.y-mouthLine(x)+0.0036)/0.005)
	default:
		// The less room there is above a point, the less of the sky it sees. Limbs move, and take little of that.
		depth := f32.Lerp(0.12, 0.36, f32.Smooth(1.33, 1.38, p[1])) * f32.Smooth(0.105, 0.07, p[2])
		for _, reach := range [2]float32{0.006, 0.022} {
			out.light -= depth * f32.Clamp(0.85-Slim.distance(p.Add(normal.Mul(reach)))/reach, 0, 1)
		}
	}
	if r != skinRegion && r != heavyBrowRegion && r != linerRegion || at.y < -0.12 {
		return out
	}
	out.blush = front*(0.6*bump((x-0.042)/0.032, (at.y+0.056)/0.024)+0.4*bump(x/0.016, (at.y+0.058)/0.016)) +
		0.5*f32.Smooth(0.072, 0.083, x)*f32.Smooth(-0.005, -0.015, at.y)
	out.light *= 1 - 0.3*front*bump((x-eyeX-0.004)/0.026, (at.y-eyeY-0.006)/0.015)
	return out
}
