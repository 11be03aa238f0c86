package lab

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// Component returns a component of an entity, or nil.
func Component[T any](r *Rig, e engine.Entity) *T { return engine.NewMap[T](r.entities).Get(e) }

// Particles returns a column of the hair's particles.
func Particles[T any](r *Rig) []T {
	return engine.NewMap[T](r.entities).Column(Component[components.Particles](r, r.Entity).Table)
}

// Air returns the character's SPH air.
func (r *Rig) Air() (*components.AirParticles, []components.AirParticle) {
	set := Component[components.AirParticles](r, r.Character.Entity())
	return set, engine.NewMap[components.AirParticle](r.entities).Column(set.Table)
}

// Points returns the ends of all segments. Like every place here, they are relative to the head's centre.
func (r *Rig) Points() []vec.Vec3 { return r.every(1) }

// Tips returns the ends of the strands.
func (r *Rig) Tips() []vec.Vec3 { return r.every(r.Hair.PerStrand) }

func (r *Rig) every(n int) (points []vec.Vec3) {
	for i := n - 1; i < len(r.Poses); i += n {
		points = append(points, r.Poses[i].End)
	}
	return points
}

// Tip returns the tip of a strand.
func (r *Rig) Tip(strand int) vec.Vec3 { return r.Poses[(strand+1)*r.Hair.PerStrand-1].End }

// Start returns where segment i starts.
func (r *Rig) Start(i int) vec.Vec3 {
	if i%r.Hair.PerStrand == 0 {
		return r.Roots[i/r.Hair.PerStrand].Position
	}
	return r.Poses[i-1].End
}

// Speed returns that of the fastest end of a segment, in m/s.
func (r *Rig) Speed() float64 { return r.fastest(1) }

// TipSpeed returns that of the fastest tip, in m/s.
func (r *Rig) TipSpeed() float64 { return r.fastest(r.Hair.PerStrand) }

func (r *Rig) fastest(every int) (speed float64) {
	for i := every - 1; i < len(r.Motions); i += every {
		speed = max(speed, float64(r.Motions[i].Velocity.Len()))
	}
	return speed
}

// FastestTip runs for some seconds, and returns the farthest that any tip moves in a step, in m/s.
func (r *Rig) FastestTip(seconds float64) (speed float64) {
	before := r.Tips()
	r.Run(seconds, func() {
		now := r.Tips()
		speed, before = max(speed, Apart(before, now)/r.interval()), now
	})
	return speed
}

// Stretch returns the greatest relative error in the length of a segment.
func (r *Rig) Stretch() (worst float64) {
	for i, pose := range r.Poses {
		worst = max(worst, math.Abs(float64(pose.End.Sub(r.Start(i)).Len()/r.Rests[i].Length)-1))
	}
	return worst
}

// Depth returns how far the hair is inside any solid at most, in metres, from four points on each segment.
func (r *Rig) Depth() float64 { return r.depth(0.25, 0.5, 0.75, 1) }

// EndDepth is [Rig.Depth] from the ends of the segments alone, which are all that some models hold.
func (r *Rig) EndDepth() float64 { return r.depth(1) }

func (r *Rig) depth(shares ...float64) (deepest float64) {
	for s := range r.Body.Solids {
		solid := &r.Body.Solids[s]
		inside := holds(solid)
		for i := range r.Poses {
			start, end := vec64.FromVec3(new(r.Start(i))), vec64.FromVec3(&r.Poses[i].End)
			for _, share := range shares {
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
func (r *Rig) Sag() (worst float64) {
	for i, pose := range r.Poses {
		worst = max(worst, float64(pose.End.Sub(r.Anchor.Head.Rotate(r.Groomed[i].End)).Len()))
	}
	return worst
}

// Energy returns the kinetic, gravitational and elastic energy, in joules.
func (r *Rig) Energy() (sum float64) {
	for i, pose := range r.Poses {
		motion, parent := r.Motions[i], r.Roots[i/r.Hair.PerStrand].Rotation
		if i%r.Hair.PerStrand > 0 {
			parent = r.Poses[i-1].Rotation
		}
		sum += float64(motion.Mass) * (float64(motion.Velocity.Dot(motion.Velocity))/2 - float64(r.Anchor.Gravity.Dot(pose.End)))
		strain := parent.Mul(r.Rests[i].Rotation).Conjugate().Mul(pose.Rotation)
		for axis, k := range r.Joints[i].Stiffness {
			sum += 4 * float64(k*strain.V[axis]*strain.V[axis]) / (1 + math.Abs(float64(strain.W)))
		}
	}
	return sum
}

// Width returns the root mean square of the distances of the segments' ends from the vertical axis.
func (r *Rig) Width() float64 {
	var sum float64
	for _, pose := range r.Poses {
		sum += float64(pose.End[0]*pose.End[0] + pose.End[2]*pose.End[2])
	}
	return math.Sqrt(sum / float64(len(r.Poses)))
}

// Forces returns the sum of the loads' forces, and the sum of their sizes.
func (r *Rig) Forces() (net vec64.Vec, gross float64) {
	for i := range r.Loads {
		force := vec64.FromVec3(&r.Loads[i].Force)
		net, gross = net.Add(force), gross+force.Len()
	}
	return net, gross
}

// Polyline returns the root of a strand and the end of each of its segments.
func (r *Rig) Polyline(strand int) []vec64.Vec {
	points, n := []vec64.Vec{vec64.FromVec3(&r.Roots[strand].Position)}, r.Hair.PerStrand
	for i := strand * n; i < (strand+1)*n; i++ {
		points = append(points, vec64.FromVec3(&r.Poses[i].End))
	}
	return points
}

// Linking returns Gauss's linking integral of two polylines: the number of turns that they take round each other.
// It changes smoothly as they move, but jumps by one when they pass through each other. For a polyline with itself
// it is the writhe, which jumps by two.
func Linking(a, b []vec64.Vec) (turns float64) {
	for i := range len(a) - 1 {
		for j := range len(b) - 1 {
			if &a[0] == &b[0] && i-j < 2 && j-i < 2 {
				continue
			}
			p, q, r, s := b[j].Sub(a[i]), b[j+1].Sub(a[i]), b[j+1].Sub(a[i+1]), b[j].Sub(a[i+1])
			turns += solidAngle(p, q, r) + solidAngle(r, s, p)
		}
	}
	return turns / (4 * math.Pi)
}

// solidAngle returns the signed one of a triangle, seen from the origin.
func solidAngle(a, b, c vec64.Vec) float64 {
	la, lb, lc := a.Len(), b.Len(), c.Len()
	return 2 * math.Atan2(a.Dot(b.Cross(c)), la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb)
}

// Apart returns the greatest distance between matching points.
func Apart(a, b []vec.Vec3) (most float64) {
	for i := range a {
		most = max(most, float64(a[i].Sub(b[i]).Len()))
	}
	return most
}

// Middle returns the mean of some points.
func Middle(points []vec.Vec3) (mean vec.Vec3) {
	for _, p := range points {
		mean = mean.Add(p.Mul(1 / float32(len(points))))
	}
	return mean
}

// RMS returns the root mean square of the distances between matching points.
func RMS(a, b []vec.Vec3) float64 {
	var sum float64
	for i := range a {
		d := a[i].Sub(b[i])
		sum += float64(d.Dot(d))
	}
	return math.Sqrt(sum / float64(len(a)))
}

// Mean returns that of a measure of some points.
func Mean(points []vec.Vec3, measure func(vec.Vec3) float32) (mean float32) {
	for _, p := range points {
		mean += measure(p) / float32(len(points))
	}
	return mean
}
