package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

const skull = 0.09 // m, the radius of a round head

// spikes returns straight strands that stand out from the upper half of a round head.
func spikes(count int) (strands [][]vec.Vec3) {
	for i := range count {
		y := (float64(i) + 0.5) / float64(count)
		sin, cos := math.Sincos(2.39996 * float64(i))
		out := vec.Vec3{float32(cos * math.Sqrt(1-y*y)), float32(y), float32(sin * math.Sqrt(1-y*y))}
		strands = append(strands, bare.Line(out.Mul(skull), out, length, 16))
	}
	return strands
}

// onBust returns a style on the standard bust, and a function that turns the skull and the face with the head.
func onBust(style string) (*bare.Trial, func(vec.Quat)) {
	groom, err := styles.Grow(style, &styles.Options{Strands: 96})
	if err != nil {
		panic(err)
	}
	var strands [][]vec.Vec3
	for i := range groom.Len() {
		strands = append(strands, make([]vec.Vec3, 17))
		assets.Resample(strands[i], groom.Strand(i), 1)
	}
	t, bust := bare.New(components.DefaultMaterial(), strands...), styles.Bust()
	t.Hair.KeepShape = 1
	for _, solid := range bust {
		t.AddSolid(solid)
	}
	return t, func(head vec.Quat) {
		for i, solid := range bust[:2] {
			t.Body.Solids[i].Position, t.Body.Solids[i].Rotation = head.Rotate(solid.Position), head.Mul(solid.Rotation)
		}
	}
}

// onSphere returns hair that falls onto a round head and other solids, and a function that turns that head.
func onSphere(others ...components.Solid) (*bare.Trial, func(vec.Quat)) {
	t := bare.New(components.DefaultMaterial(), spikes(48)...)
	t.AddSolid(bare.Sphere(vec.Vec3{}, skull, 0.3))
	for _, solid := range others {
		t.AddSolid(solid)
	}
	return t, func(head vec.Quat) { t.Body.Solids[0].Rotation = head }
}

// depths returns how deep the hair is, in millimetres, over 2 s at rest, 2 s of a head shake and 6 s at rest.
func depths(t *bare.Trial, turn func(vec.Quat)) (curve []Point) {
	t.Drag = 3
	watch := func() { curve = append(curve, Point{t.Clock.Now(), 1000 * t.Depth()}) }
	t.Run(2, watch)
	for step := range 120 {
		head := bare.Yaw(float64(step+1)*t.Clock.Step, 1.5)
		turn(head)
		t.Step(head)
		watch()
	}
	t.Run(5, nil)
	t.Run(1, watch)
	return curve
}

func penetration() (results []Result) {
	add := func(name string) func(*bare.Trial, func(vec.Quat)) {
		return func(t *bare.Trial, turn func(vec.Quat)) {
			var moving, resting float64
			for _, p := range depths(t, turn) {
				if p.X > 9 {
					resting = max(resting, p.Y)
				} else if p.X > 2 {
					moving = max(moving, p.Y)
				}
			}
			results = append(results, atMost(name+", in a head shake", moving, 1, "mm"), atMost(name+", at rest", resting, 0.3, "mm"),
				atMost(name+", tip speed at rest", 1000*t.TipSpeed(), 1, "mm/s"))
		}
	}
	solid := func(shape components.Shape, y float32, rotation vec.Quat) components.Solid {
		return components.Solid{Shape: shape, Position: vec.Vec3{0, y, 0}, Rotation: rotation, Friction: 0.3}
	}
	across := vec.QuatRotate(math.Pi/2, vec.Vec3{0, 0, 1})
	add("sphere")(onSphere())
	add("capsule")(onSphere(solid(components.Shape{Radii: vec.Vec3{0.06, 0.06, 0.06}, HalfLength: 0.15}, -0.17, across)))
	add("plane")(onSphere(solid(components.Shape{Kind: components.PlaneShape}, -0.12, vec.Quat{})))
	add("box")(onSphere(solid(components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.2, 0.05, 0.11}}, -0.17, vec.Quat{})))
	add("long hair on the bust")(onBust("long"))
	return results
}

// swayed returns each step's poses of long hair on a bust that sways and nods. A tremor scales that motion.
func swayed(tremor float64) (steps [][]components.Pose) {
	t, turn := onBust("long")
	t.Drag = 3
	for step := range 180 {
		now := float64(step+1) * t.Clock.Step
		size := (1 - math.Exp(-9*now*now)) * (1 + tremor*math.Sin(2.1*float64(step)))
		wave := func(hertz float64) float32 { return float32(size * math.Sin(2*math.Pi*hertz*now)) }
		head := vec.QuatRotate(0.6*wave(1), vec.Vec3{0, 1, 0}).Mul(vec.QuatRotate(0.2*wave(0.7), vec.Vec3{1, 0, 0}))
		t.Anchor.Acceleration = vec.Vec3{-4.8 * wave(0.9), -4.5 * wave(1.7), -1.4 * wave(0.6)}
		turn(head)
		t.Step(head)
		steps = append(steps, slices.Clone(t.Poses))
	}
	return steps
}

func sensitivity() []Result {
	var worst float64
	steady := swayed(0)
	for step, poses := range swayed(3e-4) {
		var sum float64
		for i, pose := range poses {
			sum += math.Pow(float64(pose.End.Sub(steady[step][i].End).Len()), 2)
		}
		worst = max(worst, math.Sqrt(sum/float64(len(poses))))
	}
	return []Result{atMost("effect of a 0.03% tremor on long hair on the bust, rms in the worst step of 3 s", 100*worst/length, 0.5, "% of length")}
}

func fastSphere() []Result {
	const radius, speed = 0.025, 10
	missed, deepest := 0, 0.0
	for phase := range 20 {
		t := bare.New(components.DefaultMaterial(), bare.Line(vec.Vec3{}, vec.Vec3{0, -1, 0}, length, 16))
		t.AddSolid(bare.Sphere(vec.Vec3{-0.5 - 0.0083*float32(phase), -0.1 - 0.009*float32(phase), 0.004 * float32(phase%5)}, radius, 0.3))
		peak := 0.0
		for range 12 {
			t.Body.Solids[0].Position[0] += speed * float32(t.Clock.Step)
			t.Step(vec.QuatIdent())
			peak, deepest = max(peak, t.Sag()), max(deepest, t.Depth())
		}
		if peak < radius || t.Hair.Resets > 0 {
			missed++
		}
	}
	return []Result{atMost("of 20 shots of a 5 cm ball at 10 m/s, those that left the strand in place", float64(missed), 0, "")}
}

func easingOut() []Result {
	var fastest, left float64
	for _, solid := range []components.Solid{
		bare.Sphere(vec.Vec3{0.02, -0.15, 0}, 0.08, 0.3),
		bare.Sphere(vec.Vec3{0.01, -0.07, 0}, 0.06, 0.3),
		{Shape: components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.06, 0.1, 0.1}}, Position: vec.Vec3{0.03, -0.25, 0}},
	} {
		t := bare.New(components.DefaultMaterial(), bare.Line(vec.Vec3{}, vec.Vec3{0, -1, 0}, length, 16))
		t.AddSolid(solid)
		t.Drag = 3
		t.Run(4, func() {
			for _, motion := range t.Motions {
				fastest = max(fastest, float64(motion.Velocity.Len()))
			}
		})
		left = max(left, t.Depth())
	}
	return []Result{atMost("fastest end", fastest, 1, "m/s"), atMost("depth after 4 s", 1000*left, 0.3, "mm")}
}

// SlopeAcceleration returns how fast the end of a limp link gathers speed sideways, in m/s², as it lies on a plane
// that is tilted about it by an angle with the given tangent.
func SlopeAcceleration(friction, tangent float64) float64 {
	// The end of a 2 m link moves in nearly a straight line, and all of its weight is on the plane.
	t := bare.New(bare.WithBending(1e-13), bare.Line(vec.Vec3{0, 0, -2}, vec.Vec3{0, 0, 1}, 4, 2))
	t.AddSolid(components.Solid{Shape: components.Shape{Kind: components.PlaneShape}, Friction: float32(friction)})
	t.Run(0.5, nil)
	sin, cos := math.Sincos(math.Atan(tangent))
	t.Anchor.Gravity = vec.Vec3{float32(sin), float32(-cos), 0}.Mul(bare.Gravity)
	const interval = 0.1
	t.Run(0.3, nil)
	before := t.Motions[1].Velocity.Len()
	t.Run(interval, nil)
	return float64(t.Motions[1].Velocity.Len()-before) / interval
}

// Coulomb returns the acceleration of a block on a slope, in m/s².
func Coulomb(friction, tangent float64) float64 {
	return max(0, bare.Gravity*(tangent-friction)/math.Hypot(1, tangent))
}

func slopes() (results []Result) {
	for _, c := range [][2]float64{{0.3, 0.27}, {0.3, 0.36}, {0.3, 0.6}, {0.8, 0.72}, {0.8, 1}} {
		want := Coulomb(c[0], c[1])
		results = append(results, about(fmt.Sprintf("acceleration, μ = %g on a slope of %g", c[0], c[1]), SlopeAcceleration(c[0], c[1]), want, max(0.001, 0.05*want), "m/s²"))
	}
	return results
}
