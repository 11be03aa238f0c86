package sprite

import (
	"fmt"
	"image/color"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Preset is a kind of hair. The larger it is, the more locks it has.
type Preset int

// The presets, with where each is anchored.
const (
	Ponytail Preset = iota // the centre of the head
	Pigtails               // the centre of the head
	Long                   // the centre of the head
	Bob                    // the centre of the head
	Spiky                  // the centre of the head
	Braid                  // the centre of the head
	Tail                   // the middle of the hips
	Scarf                  // the middle of the neck
	Rope                   // its top; it is four times Options.Size long
	Grass                  // the ground under it; it is Options.Size tall
)

// cut is what a preset is made to.
type cut struct {
	pixels float32 // in the head's radius
	length float32 // multiplies the preset's
}

// count returns a number of locks that grows from least, on a head of 6 pixels, to most, on one of 40.
func (c cut) count(least, most int) int {
	return least + int(float32(most-least)*f32.Clamp(f32.Log(c.pixels/3)/f32.Log(20.0/3), 0, 1)+0.3)
}

// bulk returns the radius of the head with its hair. A circle a fifth of a pixel over a whole radius has no nubs.
func (c cut) bulk() float32 { return (f32.Round(1.13*c.pixels-0.6) + 0.2) / c.pixels }

var presets = [...]struct {
	name   string
	design func(cut) design
}{
	Ponytail: {"ponytail", ponytail}, Pigtails: {"pigtails", pigtails}, Long: {"long", long}, Bob: {"bob", bob},
	Spiky: {"spiky", spiky}, Braid: {"braid", braid}, Tail: {"tail", tail}, Scarf: {"scarf", scarf},
	Rope: {"rope", rope}, Grass: {"grass", grass},
}

// String returns the preset's name in lower case.
func (p Preset) String() string {
	if p.check() != nil {
		return fmt.Sprintf("Preset(%d)", int(p))
	}
	return presets[p].name
}

func (p Preset) check() error { return within("preset", int(p), 0, len(presets)-1) }

func (p Preset) design(o *Options) design {
	d := presets[p].design(cut{float32(o.Size / 2), float32(o.Length)})
	d.finish(o)
	return d
}

// hairDesign returns what all the kinds of hair start from: a scalp, over a head and a body.
func hairDesign(c cut, base color.RGBA) design {
	return design{
		fixed: scalp(c), face: true, yaw: scalpYaw,
		body:     []components.Solid{tousle.Sphere(vec.Vec3{}, 0.9), tousle.Capsule(vec.Vec3{0, -1, 0}, vec.Vec3{0, -2.5, 0}, 0.5)},
		segments: 8, limpness: 200, taper: 0.55, inertia: 0.55, drag: 5, windage: 1.35, flutter: 0.48,
		color: base, gap: 0.3, split: 0.25,
	}
}

// scalp returns locks that run from the crown to the hairline, and end in points over the brow.
func scalp(c cut) (locks []lock) {
	const legs = 4
	// On a small head, the outline would cover the eyes.
	bulk, brow := c.bulk(), 80-75/c.pixels
	n, small := 2*c.count(5, 9), c.pixels < smallHead
	width := 3.7 / float32(n)
	for i := range n {
		bearing := 360*(float32(i)+0.5)/float32(n) - 180
		back := f32.Smooth(55+60/c.pixels, 100+60/c.pixels, f32.Abs(bearing))
		twin := min(i, n-1-i) // the two sides match, so that the sprite mirrors
		end := f32.Lerp(brow+(5+40/c.pixels)*wobble(twin), 130, back) * degree
		l := lock{radii: scaled(width, 0.8, 1, 1.05, f32.Lerp(0.8, 1, back), f32.Lerp(0, 0.55, back)), round: true, shine: (48 + 4*wobble(twin)) * degree / end, gleam: 0.17}
		if small {
			l.gleam, l.tone = 0, [2]float32{0.25, 0}
		}
		for j := range legs + 1 {
			t := float32(j) / legs
			sin, cos := f32.Sincos(t * end)
			out := bulk - 0.04 - 0.3/c.pixels - max(l.radius(t), 0.75*width)
			l.points = append(l.points, around(bearing, out*sin, out*cos))
		}
		locks = append(locks, l)
	}
	// Behind them, one lock over the top keeps the head round.
	const thick = 0.35
	dome := lock{radii: []float32{thick, thick}, round: true, flat: true}
	for j := range 9 {
		sin, cos := f32.Sincos(62 * degree * spread(j, 9))
		dome.points = append(dome.points, vec.Vec3{(bulk - thick) * sin, (bulk - thick) * cos, 0})
	}
	if small {
		// A highlight on every lock would be noise, so the head has one stroke of it.
		shine := lock{radii: []float32{0.05, 0.12, 0.05}, tone: [2]float32{cel.HighlightTone, cel.HighlightTone}, flat: true}
		for j := range 5 {
			shine.points = append(shine.points, vec.Vec3{-0.15 + 0.4*spread(j, 5), 0.66*bulk + 0.07*spread(j, 5), 0.7})
		}
		locks = append(locks, shine)
	}
	return append(locks, dome)
}

// bunch returns n locks that are tied at one root, and part at their tips.
func bunch(n int, root vec.Vec3, bearing, length, rise, radius float32) (locks []lock) {
	radius /= f32.Pow(float32(n), 0.33)
	for i := range n {
		side := spread(i, n) // 1 is the outside of the curve
		points := arc(root, bearing, length*(0.86+0.14*side-0.14*float32((n-1-i)%2)), rise+24*side, -97+9*side)
		locks = append(locks, lock{
			points: points, radii: scaled(radius, 0.5, 1, 1.15, 1, 0.65, 0), tone: [2]float32{0.06 * side, 0.12*side - 0.08},
			shine: 0.26 + 0.04*wobble(i), gleam: 0.32, sink: 0.16 * float32(n-1-i) / f32.Sqrt(float32(n)),
		})
	}
	return locks
}

func ponytail(c cut) design {
	d := hairDesign(c, color.RGBA{222, 96, 48, 255})
	d.loose, d.yaw = bunch(c.count(2, 5), vec.Vec3{0, 0.62, -0.85}, 180, 3.9*c.length, 42, 0.48), 65*degree
	return d
}

func pigtails(c cut) design {
	d := hairDesign(c, color.RGBA{236, 110, 160, 255})
	for _, side := range [2]float32{-1, 1} {
		d.loose = append(d.loose, bunch(c.count(1, 4), around(112*side, 0.9, 0.6), 112*side, 3.3*c.length, 35, 0.4)...)
	}
	d.yaw = 0.4
	return d
}

// curtain returns n locks that fall from round the head, clear of the face. Flare is how far out their tips hang.
func curtain(c cut, drop, flare float32) (locks []lock) {
	n := c.count(5, 11)
	width := 2.5 / float32(n)
	for i := range n {
		bearing, twin := 180+(100-90/c.pixels)*spread(i, n), min(i, n-1-i)
		out, fall := c.bulk()-width, drop*c.length*(1-0.12*float32(twin%2)-0.2*f32.Smooth(70, 100, f32.Abs(bearing-180)))
		l := lock{radii: scaled(width, 0.8, 1, 1.05, 1, 0.75, 0), round: true, tone: [2]float32{0, 0.06 * wobble(twin)}}
		for j := range 7 {
			t := float32(j) / 6
			l.points = append(l.points, around(bearing, out+flare*t*t+0.1*f32.Sin(3*t), 0.15-t*fall))
		}
		locks = append(locks, l)
	}
	return locks
}

func long(c cut) design {
	d := hairDesign(c, color.RGBA{240, 186, 70, 255})
	d.loose, d.body[0] = curtain(c, 3.4, 0.25), tousle.Sphere(vec.Vec3{}, 0.6)
	return d
}

func bob(c cut) design {
	d := hairDesign(c, color.RGBA{84, 96, 190, 255})
	d.loose, d.body[0] = curtain(c, 1.65, 0.1), tousle.Sphere(vec.Vec3{}, 0.6)
	d.segments, d.limpness = 5, 25
	return d
}

func spiky(c cut) design {
	d := hairDesign(c, color.RGBA{70, 200, 190, 255})
	n := c.count(4, 7)
	for i := range n {
		slope := 60 + 66*spread(i, n) // from the nape over the crown
		sin, cos := f32.Sincos(slope * degree)
		d.loose = append(d.loose, lock{
			points: arc(vec.Vec3{0, 0.8 * sin, -0.8 * cos}, 180, (1.15+0.2*wobble(i))*c.length, slope+8, slope-22),
			radii:  scaled(1/f32.Sqrt(float32(n)), 0.7, 0.8, 0.42, 0),
		})
	}
	d.body, d.yaw, d.segments, d.limpness = nil, 70*degree, 4, 1.2
	return d
}

func braid(c cut) design {
	d := hairDesign(c, color.RGBA{150, 92, 60, 255})
	d.loose = []lock{{points: arc(vec.Vec3{0, -0.1, -0.85}, 180, 3.8*c.length, -25, -92), radii: []float32{0.42, 0.4, 0.34, 0.24}, plait: braided}}
	d.yaw, d.taper, d.limpness, d.drag, d.flutter = 65*degree, 1, 300, 3, 0.3
	return d
}

func tail(c cut) design {
	d := hairDesign(c, color.RGBA{232, 128, 48, 255})
	d.fixed, d.body, d.face = nil, nil, false
	n := 1 + 2*c.count(0, 1)
	for i := range n {
		side := spread(i, n)
		d.loose = append(d.loose, lock{
			points: arc(vec.Vec3{0, 0, -0.4}, 180, (3.3-0.7*f32.Abs(side))*c.length, -50+8*side, 50+12*side),
			radii:  scaled(0.5/f32.Pow(float32(n), 0.2), 0.35, 0.5, 0.85, 1.05, 0.8, 0), paleTip: true, sink: 0.2 * f32.Abs(side),
		})
	}
	d.yaw, d.limpness, d.taper, d.windage, d.split = 80*degree, 9, 0.6, 0.7, -0.3
	return d
}

func scarf(c cut) design {
	d := hairDesign(c, color.RGBA{214, 48, 64, 255})
	collar := lock{radii: []float32{0.17, 0.19, 0.17}, tone: [2]float32{0.1, 0.1}, sink: -0.2}
	for i := range 9 {
		collar.points = append(collar.points, around(180+45*float32(i), 0.46, -0.08*f32.Sin(45*degree*float32(i)/2)))
	}
	d.fixed, d.body, d.face = []lock{collar}, d.body[1:], false
	for i, length := range [2]float32{3.2, 2.3} {
		d.loose = append(d.loose, lock{
			points: arc(vec.Vec3{0, 0, -0.6}, 180, length*c.length, -25-25*float32(i), -90),
			radii:  []float32{0.17, 0.22, 0.24, 0.24, 0.22}, tone: [2]float32{-0.2 * float32(i), -0.2 * float32(i)}, sink: 0.35 * float32(i),
		})
	}
	d.yaw, d.segments, d.limpness, d.taper, d.drag, d.flutter, d.split = 70*degree, 10, 900, 1, 7, 0.65, 0
	return d
}

func rope(c cut) design {
	return design{
		loose:    []lock{{points: arc(vec.Vec3{}, 0, 8*c.length, -90, -90), radii: []float32{0.22, 0.22}, plait: twisted}},
		segments: 16, limpness: 5000, taper: 1, inertia: 1, drag: 1.2, windage: 0.5, flutter: 0.2,
		color: color.RGBA{196, 150, 96, 255}, gap: 0.3, split: 2,
	}
}

func grass(c cut) design {
	d := design{
		segments: 4, limpness: 1.5, taper: 0.6, inertia: 0.5, drag: 6, windage: 0.7, flutter: 0.3,
		color: color.RGBA{96, 184, 72, 255}, gap: 0.15, split: 0.25, bare: true,
	}
	n := c.count(3, 8)
	for i := range n {
		side, depth := spread(i, n), float32(i%2)
		d.loose = append(d.loose, lock{
			points: arc(vec.Vec3{0.6 * side, 0, -0.6 * depth}, 90, (2-0.6*f32.Abs(side)+0.25*wobble(i))*c.length, 90-4*side, 90-30*side+8*wobble(i)),
			radii:  scaled(0.15, 1, 0.95, 0.65, 0), tone: [2]float32{-0.2 - 0.15*depth, 0.45 - 0.3*depth},
		})
	}
	return d
}
