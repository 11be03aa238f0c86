package validation

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab"
)

const skull = 0.09 // m, the radius of a round head

// onBust returns 96 strands of the long style on the standard bust, whose skull and face turn with the head.
func onBust(n *lab.Notebook) *lab.Rig {
	groom := lab.Style("long", 96)
	var strands [][]vec.Vec3
	for i := range groom.Len() {
		strands = append(strands, make([]vec.Vec3, 17))
		assets.Resample(strands[i], groom.Strand(i), 1)
	}
	r := n.Bare(components.DefaultMaterial(), strands...)
	r.Hair.KeepShape, r.Drag = 1, 3
	for i, solid := range styles.Bust() {
		if i < reference.OnHead {
			r.AddSolidOnHead(solid)
		} else {
			r.AddSolid(solid)
		}
	}
	return r
}

// onSphere returns straight strands that stand out from the upper half of a round head, to fall onto it and others.
func onSphere(n *lab.Notebook, others ...components.Solid) *lab.Rig {
	const count = 48
	var strands [][]vec.Vec3
	for i := range count {
		y := (float32(i) + 0.5) / count
		out := lab.Disc(i, count).Normalize().Mul(f32.Sqrt(1 - y*y)).Add(vec.Vec3{0, y, 0})
		strands = append(strands, lab.Line(out.Mul(skull), out, length, 16))
	}
	r := n.Bare(components.DefaultMaterial(), strands...)
	r.Drag = 3
	r.AddSolidOnHead(lab.Sphere(vec.Vec3{}, skull, 0.3))
	for _, solid := range others {
		r.AddSolid(solid)
	}
	return r
}

func penetration(n *lab.Notebook) {
	try := func(name string, r *lab.Rig) {
		var moving, resting float64
		r.Run(2)
		r.Shake(2, func() { moving = max(moving, r.Depth()) })
		r.Run(5)
		r.Run(1, func() { resting = max(resting, r.Depth()) })
		n.AtMost(name+", in a head shake", 1000*moving, 1, "mm")
		n.AtMost(name+", 5 s later", 1000*resting, 0.3, "mm")
		n.AtMost(name+", tip speed 6 s later", 1000*r.TipSpeed(), 1, "mm/s")
	}
	solid := func(shape components.Shape, y float32, rotation vec.Quat) components.Solid {
		return components.Solid{Shape: shape, Position: vec.Vec3{0, y, 0}, Rotation: rotation, Friction: 0.3}
	}
	across := vec.QuatRotate(math.Pi/2, alongZ)
	try("sphere", onSphere(n))
	try("capsule", onSphere(n, solid(components.Shape{Radii: vec.Vec3{0.06, 0.06, 0.06}, HalfLength: 0.15}, -0.17, across)))
	try("plane", onSphere(n, solid(components.Shape{Kind: components.PlaneShape}, -0.12, vec.Quat{})))
	try("box", onSphere(n, solid(components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.2, 0.05, 0.11}}, -0.17, vec.Quat{})))
	try("long hair on the bust", onBust(n))
}

// swayed returns each step's points of long hair on a bust that sways and nods. A tremor scales that motion.
func swayed(n *lab.Notebook, tremor float64) (steps [][]vec.Vec3) {
	r := onBust(n)
	for step := range 180 {
		now := float64(step+1) * r.Clock.Step
		size := (1 - math.Exp(-9*now*now)) * (1 + tremor*math.Sin(2.1*float64(step)))
		wave := func(hertz float64) float32 { return float32(size * math.Sin(2*math.Pi*hertz*now)) }
		head := vec.QuatRotate(0.6*wave(1), vec.Vec3{0, 1, 0}).Mul(vec.QuatRotate(0.2*wave(0.7), vec.Vec3{1, 0, 0}))
		r.Anchor.Acceleration = vec.Vec3{-4.8 * wave(0.9), -4.5 * wave(1.7), -1.4 * wave(0.6)}
		r.Step(head)
		steps = append(steps, r.Points())
	}
	return steps
}

func sensitivity(n *lab.Notebook) {
	var worst float64
	steady := swayed(n, 0)
	for step, points := range swayed(n, 3e-4) {
		worst = max(worst, lab.RMS(points, steady[step]))
	}
	n.AtMost("effect of a 0.03% tremor on long hair on the bust, rms in the worst step of 3 s", 100*worst/length, 0.5, "% of length")
}

func fastSphere(n *lab.Notebook) {
	const radius, speed = 0.025, 10
	missed := 0
	for phase := range 20 {
		r := n.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{}, down, length, 16))
		r.AddSolid(lab.Sphere(vec.Vec3{-0.5 - 0.0083*float32(phase), -0.1 - 0.009*float32(phase), 0.004 * float32(phase%5)}, radius, 0.3))
		peak := 0.0
		for range 12 {
			r.Body.Solids[0].Position[0] += speed * float32(r.Clock.Step)
			r.Step(vec.QuatIdent())
			peak = max(peak, r.Sag())
		}
		if peak < radius || r.Hair.Resets > 0 {
			missed++
		}
	}
	n.AtMost("of 20 shots of a 5 cm ball at 10 m/s, those that left the strand in place", float64(missed), 0, "")
}

func easingOut(n *lab.Notebook) {
	var fastest, left float64
	for _, solid := range []components.Solid{
		lab.Sphere(vec.Vec3{0.02, -0.15, 0}, 0.08, 0.3),
		lab.Sphere(vec.Vec3{0.01, -0.07, 0}, 0.06, 0.3),
		{Shape: components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.06, 0.1, 0.1}}, Position: vec.Vec3{0.03, -0.25, 0}},
	} {
		r := n.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{}, down, length, 16))
		r.AddSolid(solid)
		r.Drag = 3
		r.Run(4, func() { fastest = max(fastest, r.Speed()) })
		left = max(left, r.Depth())
	}
	n.AtMost("fastest end", fastest, 1, "m/s")
	n.AtMost("depth after 4 s", 1000*left, 0.3, "mm")
}

// SlopeAcceleration returns how fast the end of a limp link gathers speed sideways, in m/s², as it lies on a plane
// that is tilted about it by an angle with the given tangent.
func SlopeAcceleration(n *lab.Notebook, friction, tangent float64) float64 {
	// The end of a 2 m link moves in nearly a straight line, and all of its weight is on the plane.
	r := n.Bare(lab.WithBending(1e-13), lab.Line(vec.Vec3{0, 0, -2}, vec.Vec3{0, 0, 1}, 4, 2))
	r.AddSolid(components.Solid{Shape: components.Shape{Kind: components.PlaneShape}, Friction: float32(friction)})
	r.Run(0.5)
	sin, cos := math.Sincos(math.Atan(tangent))
	r.Anchor.Gravity = vec.Vec3{float32(sin), float32(-cos), 0}.Mul(lab.Gravity)
	const interval = 0.1
	r.Run(0.3)
	before := r.Motions[1].Velocity.Len()
	r.Run(interval)
	return float64(r.Motions[1].Velocity.Len()-before) / interval
}

// Coulomb returns the acceleration of a block on a slope, in m/s².
func Coulomb(friction, tangent float64) float64 {
	return max(0, lab.Gravity*(tangent-friction)/math.Hypot(1, tangent))
}

func slopes(n *lab.Notebook) {
	for _, c := range [][2]float64{{0.3, 0.27}, {0.3, 0.36}, {0.3, 0.6}, {0.8, 0.72}, {0.8, 1}} {
		want := Coulomb(c[0], c[1])
		n.About(fmt.Sprintf("acceleration, μ = %g on a slope of %g", c[0], c[1]), SlopeAcceleration(n, c[0], c[1]), want, max(0.001, 0.05*want), "m/s²")
	}
}
