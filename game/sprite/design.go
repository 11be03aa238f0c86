package sprite

import (
	"image/color"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// design is a preset at one size. Lengths are in head radii from the anchor, with Y up and the face towards +Z.
type design struct {
	fixed []lock // these lie on the sprite, and are only painted
	loose []lock // each of these is a simulated guide
	body  []components.Solid
	yaw   float32 // rad, of the loose locks from facing the player, on a sprite that faces right
	reach float32 // no hair can be further from the anchor

	segments int
	limpness float32 // Γ = λgL³/EI: a level lock droops a tenth of its length at 1, and hangs at 100
	taper    float32 // the thickness of its fibres at the tip, relative to that at the root
	inertia  float32 // the share of the sprite's acceleration that it feels
	drag     float32 // 1/s
	windage  float32 // multiplies the wind
	flutter  float32 // how far the wave in the wind turns that, as a slope

	color color.RGBA
	face  bool    // the anchor is the centre of a head
	bare  bool    // it has no outline
	split float32 // how far behind the anchor the front layer ends
	gap   float32 // see [cel.Hair]
}

// lock is one shape of the picture.
type lock struct {
	points  []vec.Vec3 // about evenly spaced; it is the spline through them
	radii   []float32  // half its width, at even steps from root to tip
	tone    [2]float32 // added at the root and at the tip
	shine   float32    // how far along it the highlight is, from 0 to 1
	gleam   float32    // half the length of that; 0 is none
	sink    float32    // how much further away it is painted than it is, so that locks in one plane keep an order
	flat    bool       // it is placed on the picture of a sprite that faces right, and only mirrors
	round   bool       // it is lit as part of the head
	reach   float32    // its length
	plait   plait
	paleTip bool // its last quarter has the colour of the highlight
}

// plait is how a lock is made up of strands.
type plait uint8

const (
	plain   plait = iota
	twisted       // as a rope is
	braided
)

// scalpYaw is how far a head that faces right is turned from the player. Sprites nearly always show both eyes.
const scalpYaw = 0.62

func (l *lock) length() (length float32) {
	for i := 1; i < len(l.points); i++ {
		length += l.points[i].Sub(l.points[i-1]).Len()
	}
	return length
}

func (l *lock) radius(t float32) float32 {
	last := len(l.radii) - 1
	i := min(int(t*float32(last)), last-1)
	return f32.Lerp(l.radii[i], l.radii[i+1], t*float32(last)-float32(i))
}

// finish applies the options that every preset has, and measures the locks.
func (d *design) finish(o *Options) {
	if o.NoScalp {
		d.fixed = nil
	}
	d.limpness /= float32(o.Stiffness)
	for i := range d.loose {
		d.loose[i].radii = scaled(float32(o.Thickness), d.loose[i].radii...)
	}
	for _, locks := range [2][]lock{d.fixed, d.loose} {
		for i := range locks {
			l := &locks[i]
			l.reach = l.length()
			d.reach = max(d.reach, l.points[0].Len()+l.reach+l.radius(0.5))
		}
	}
}

func scaled(factor float32, values ...float32) []float32 {
	out := make([]float32, len(values))
	for i, value := range values {
		out[i] = factor * value
	}
	return out
}

// degree is in radians.
const degree = math.Pi / 180

// around returns the point at a distance from the head's axis and at a height, a bearing in degrees from the face.
func around(bearing, distance, height float32) vec.Vec3 {
	sin, cos := f32.Sincos(bearing * degree)
	return vec.Vec3{distance * sin, height, distance * cos}
}

// arc returns a curve that leaves a root at a slope above the level, in degrees, and has nearly reached another by
// its tip. It lies in the upright plane that has the given bearing.
func arc(root vec.Vec3, bearing, length, from, to float32) []vec.Vec3 {
	const legs = 12
	points := []vec.Vec3{root}
	for i := range legs {
		t := (float32(i) + 0.5) / legs
		sin, cos := f32.Sincos(f32.Lerp(from, to, 1-(1-t)*(1-t)*(1-t)) * degree)
		points = append(points, points[i].Add(around(bearing, cos, sin).Mul(length/legs)))
	}
	return points
}

// wobble returns a number from -1 to 1 that differs from one i to the next with no pattern to see.
func wobble(i int) float32 {
	const golden = 0.618034
	x := float32(i)*golden + 0.3
	return 2*(x-f32.Floor(x)) - 1
}

// spread returns the place of the i-th of n things that lie evenly from -1 to 1.
func spread(i, n int) float32 { return float32(2*i-(n-1)) / float32(max(n-1, 1)) }
