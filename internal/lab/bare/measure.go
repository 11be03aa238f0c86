package bare

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// Line returns the points of a straight strand.
func Line(root, direction vec.Vec3, length float32, segments int) []vec.Vec3 {
	points := make([]vec.Vec3, segments+1)
	for i := range points {
		points[i] = root.Add(direction.Normalize().Mul(length * float32(i) / float32(segments)))
	}
	return points
}

// Helix returns the points of a strand that starts along +Z and turns by the same angle at every joint.
func Helix(root vec.Vec3, length float32, segments int, angle float32) []vec.Vec3 {
	points, rotation := []vec.Vec3{root}, vec.QuatIdent()
	for i := range segments {
		rotation = rotation.Mul(vec.QuatRotate(angle, vec.Vec3{0.94, 0, 0.341}))
		points = append(points, points[i].Add(rotation.Rotate(vec.Vec3{0, 0, length / float32(segments)})))
	}
	return points
}

// LineDensity returns a material's mass per length, in kg/m.
func LineDensity(m components.Material) float64 {
	return float64(m.Density) * math.Pi * math.Pow(float64(m.Radius), 2)
}

// Bending returns a round material's EI, in N·m².
func Bending(m components.Material) float64 {
	return float64(m.Young) * math.Pi * math.Pow(float64(m.Radius), 4) / 4
}

// WithBending returns hair with its moduli scaled to give a bending stiffness EI.
func WithBending(bending float64) components.Material {
	m := components.DefaultMaterial()
	scale := float32(bending / Bending(m))
	m.Young, m.Shear = m.Young*scale, m.Shear*scale
	return m
}

// WithGamma returns hair whose weight relative to its stiffness, λgL³/EI, is gamma at the given length.
func WithGamma(gamma, length float64) components.Material {
	return WithBending(LineDensity(components.DefaultMaterial()) * Gravity * length * length * length / gamma)
}

// Tip returns the tip of a strand.
func (t *Trial) Tip(strand int) vec.Vec3 { return t.Poses[(strand+1)*t.Hair.PerStrand-1].End }

// Start returns where segment i starts.
func (t *Trial) Start(i int) vec.Vec3 {
	if i%t.Hair.PerStrand == 0 {
		return t.Roots[i/t.Hair.PerStrand].Position
	}
	return t.Poses[i-1].End
}

// TipSpeed returns the speed of the fastest tip, in m/s.
func (t *Trial) TipSpeed() (fastest float64) {
	for i := t.Hair.PerStrand - 1; i < len(t.Motions); i += t.Hair.PerStrand {
		fastest = max(fastest, float64(t.Motions[i].Velocity.Len()))
	}
	return fastest
}

// Stretch returns the greatest relative error in the length of a segment.
func (t *Trial) Stretch() (worst float64) {
	for i, pose := range t.Poses {
		worst = max(worst, math.Abs(float64(pose.End.Sub(t.Start(i)).Len()/t.Rests[i].Length)-1))
	}
	return worst
}

// Depth returns how far the hair is inside any solid at most, in metres, from four points on each segment.
func (t *Trial) Depth() (deepest float64) {
	for s := range t.Body.Solids {
		solid := &t.Body.Solids[s]
		inside := holds(solid)
		for i := range t.Poses {
			start, end := vec64.FromVec3(new(t.Start(i))), vec64.FromVec3(&t.Poses[i].End)
			for _, share := range [...]float64{0.25, 0.5, 0.75, 1} {
				if point := start.AddMul(end.Sub(start), share); inside(point) {
					distance, _ := solid.Distance(point.Vec3())
					deepest = max(deepest, float64(-distance))
				}
			}
		}
	}
	return deepest
}

// holds returns a quick test that is true of every point inside a solid.
func holds(s *components.Solid) func(vec64.Vec) bool {
	if s.Shape.Kind != components.RoundShape {
		return func(vec64.Vec) bool { return true }
	}
	centre, radii, back := vec64.FromVec3(&s.Position), vec64.FromVec3(&s.Shape.Radii), vec64.FromQuat(&s.Rotation).Conjugate()
	return func(p vec64.Vec) bool {
		p = back.Rotate(p.Sub(centre))
		p = vec64.Vec{X: p.X / radii.X, Y: max(0, math.Abs(p.Y)-float64(s.Shape.HalfLength)) / radii.Y, Z: p.Z / radii.Z}
		return p.Dot(p) < 1
	}
}

// Sag returns how far any end is from its groomed place, in metres.
func (t *Trial) Sag() (worst float64) {
	for i, pose := range t.Poses {
		worst = max(worst, float64(pose.End.Sub(t.Anchor.Head.Rotate(t.Groomed[i].End)).Len()))
	}
	return worst
}

// Energy returns the kinetic, gravitational and elastic energy, in joules.
func (t *Trial) Energy() (sum float64) {
	for i, pose := range t.Poses {
		motion, parent := t.Motions[i], t.Roots[i/t.Hair.PerStrand].Rotation
		if i%t.Hair.PerStrand > 0 {
			parent = t.Poses[i-1].Rotation
		}
		sum += float64(motion.Mass) * (float64(motion.Velocity.Dot(motion.Velocity))/2 - float64(t.Anchor.Gravity.Dot(pose.End)))
		strain := parent.Mul(t.Rests[i].Rotation).Conjugate().Mul(pose.Rotation)
		for axis, k := range t.Joints[i].Stiffness {
			sum += 4 * float64(k*strain.V[axis]*strain.V[axis]) / (1 + math.Abs(float64(strain.W)))
		}
	}
	return sum
}
