package styles

import (
	"math/bits"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The radii of the standard skull, in metres.
const skullX, skullY, skullZ = 0.080, 0.095, 0.095

// Bust returns the colliders that the styles are draped over, in head space. In order they are the skull and the
// face, which turn with the head; the neck; the chest; the left (+X) and right shoulders; and the left and right
// upper arms. Each is an ellipsoid or a capsule.
func Bust() []components.Solid {
	return []components.Solid{
		ellipsoid(vec.Vec3{}, vec.Vec3{skullX, skullY, skullZ}),
		ellipsoid(vec.Vec3{0, -0.052, 0.032}, vec.Vec3{0.066, 0.076, 0.066}),
		capsule(vec.Vec3{0, -0.060, -0.010}, vec.Vec3{0, -0.188, -0.022}, 0.039),
		ellipsoid(vec.Vec3{0, -0.328, -0.004}, vec.Vec3{0.126, 0.175, 0.104}),
		capsule(vec.Vec3{0.015, -0.194, -0.025}, vec.Vec3{0.126, -0.238, -0.020}, 0.045),
		capsule(vec.Vec3{-0.015, -0.194, -0.025}, vec.Vec3{-0.126, -0.238, -0.020}, 0.045),
		capsule(vec.Vec3{0.140, -0.246, -0.020}, vec.Vec3{0.178, -0.468, -0.020}, 0.039),
		capsule(vec.Vec3{-0.140, -0.246, -0.020}, vec.Vec3{-0.178, -0.468, -0.020}, 0.039),
	}
}

func ellipsoid(centre, radii vec.Vec3) components.Solid {
	return components.Solid{
		Shape: components.Shape{Radii: radii}, Friction: 0.2,
		Position: centre, PositionBefore: centre, Rotation: vec.QuatIdent(), RotationBefore: vec.QuatIdent(),
	}
}

func capsule(top, bottom vec.Vec3, radius float32) components.Solid {
	s := ellipsoid(top.Lerp(bottom, 0.5), vec.Vec3{radius, radius, radius})
	s.Shape.HalfLength = top.Sub(bottom).Len() / 2
	s.Rotation = vec.QuatBetween(vec.Vec3{0, 1, 0}, top.Sub(bottom))
	s.RotationBefore = s.Rotation
	return s
}

// body is the colliders that hair is draped over.
type body struct {
	rounds []round
	others []components.Solid
	// skin and hair say which rounds may be near a point, for the two kinds of reach that are usual.
	skin, hair slabs
}

// slabs cut space into slices along each axis. A slice has a bit for each round whose box comes
// within reach of it. The first slice and the last go on for ever.
type slabs struct {
	reach float32 // m
	near  [3][slabCount]uint64
}

const (
	slabCount, slabsPerMetre = 256, 200
	maxRounds                = 64 // the bits of a slice; any more are among the others
)

func slabOf(x float32) uint8 { return uint8(f32.Clamp(x*slabsPerMetre+slabCount/2, 0, slabCount-1)) }

func newSlabs(rounds []round, reach float32) slabs {
	const rounding = 1e-5 // m
	s := slabs{reach: reach}
	for i, r := range rounds {
		for k, centre := range r.centre.vec3() {
			half := r.half.vec3()[k] + reach + rounding
			for slab := int(slabOf(centre - half)); slab <= int(slabOf(centre+half)); slab++ {
				s.near[k][slab] |= 1 << i
			}
		}
	}
	return s
}

// within returns a bit for each round that may be within reach of p.
func (b *body) within(p point, reach float32) uint64 {
	s := &b.skin
	if reach > s.reach {
		if s = &b.hair; reach > s.reach {
			return 1<<len(b.rounds) - 1
		}
	}
	return s.near[0][slabOf(p.x)] & s.near[1][slabOf(p.y)] & s.near[2][slabOf(p.z)]
}

// round is an ellipsoid or a capsule, made ready for many queries.
type round struct {
	centre, half point    // of a box round it
	axes         [3]point // its own X, Y and Z
	perRadius    point
	perLeast     float32 // 1 over its least radius
	halfLength   float32
	turned       bool // its axes are not those of head space
}

func newBody(solids []components.Solid) *body {
	var b body
	for _, s := range solids {
		if s.Rotation = s.Rotation.Normalize(); s.Shape.Kind != components.RoundShape || len(b.rounds) == maxRounds {
			b.others = append(b.others, s)
			continue
		}
		m, r := s.Rotation.Mat4(), s.Shape.Radii
		var half vec.Vec3
		for k := range half {
			half[k] = vec.Vec3{m[k] * r[0], m[4+k] * r[1], m[8+k] * r[2]}.Len() + f32.Abs(m[4+k])*s.Shape.HalfLength
		}
		b.rounds = append(b.rounds, round{
			pointOf(s.Position), pointOf(half), [3]point{pointOf(m.Col(0)), pointOf(m.Col(1)), pointOf(m.Col(2))},
			point{1 / r[0], 1 / r[1], 1 / r[2]}, 1 / min(r[0], r[1], r[2]), s.Shape.HalfLength, s.Rotation != vec.QuatIdent(),
		})
	}
	b.skin, b.hair = newSlabs(b.rounds, 0.002), newSlabs(b.rounds, 0.04)
	return &b
}

// nearest returns the distance to the body and its outward normal, or reach and zero if it is farther than that.
// For a round solid it is the estimate of [components.Shape.Distance].
func (b *body) nearest(p point, reach float32) (distance float32, normal point) {
	distance = reach
	for near := b.within(p, reach); near != 0; near &= near - 1 {
		r := &b.rounds[bits.TrailingZeros64(near)]
		q := p.sub(r.centre)
		if r.turned {
			q = point{q.dot(r.axes[0]), q.dot(r.axes[1]), q.dot(r.axes[2])}
		}
		q.y -= f32.Clamp(q.y, -r.halfLength, r.halfLength)
		// A round that is scaled up to gain a distance on its least radius gains at least that everywhere.
		unit, scale := q.times(r.perRadius), 1+f32.Abs(distance)*r.perLeast
		if unit.dot(unit) >= scale*scale {
			continue
		}
		slope := unit.times(r.perRadius)
		k, gentleness := unit.length(), 1/(slope.length()+1e-20)
		if d := (k - 1) * k * gentleness; d < distance {
			if r.turned {
				slope = r.axes[0].mul(slope.x).addMul(r.axes[1], slope.y).addMul(r.axes[2], slope.z)
			}
			distance, normal = d, slope.mul(gentleness)
		}
	}
	for i := range b.others {
		if d, n := b.others[i].Distance(p.vec3()); d < distance {
			distance, normal = d, pointOf(n)
		}
	}
	return distance, normal
}

// clear moves p until it is at least gap outside the body.
func (b *body) clear(p point, gap float32) point {
	const tries, closeEnough = 8, 1e-4 // m
	for range tries {
		d, n := b.nearest(p, gap)
		if d > gap-closeEnough {
			break
		}
		p = p.addMul(n, gap-d)
	}
	return p
}

// standOff returns how far a root is outside the body. On a mesh that its colliders only roughly fit, that is
// not zero, and a strand starts from there.
func (b *body) standOff(root point) float32 {
	const farthest = 0.05 // m
	d, _ := b.nearest(root, farthest)
	return d
}
