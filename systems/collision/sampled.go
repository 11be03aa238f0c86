package collision

import (
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/bricks"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// flat is [kernel.Smooth] for a box, which bends only at its edges.
const flat = 0.995

// sampled is a solid that is known by its signed distance: a box, a plane or a field.
type sampled struct {
	shape    components.Shape
	pose     frame // at the end of the step
	measured kernel.Shape
	surface  kernel.Surface
	inGo     bool // it is a field that the kernel does not know, such as a mod's
}

// frame is a solid's pose.
type frame struct{ origin, x, y, z vec64.Vec }

func (f *frame) toOwn(p vec64.Vec) vec64.Vec {
	p = p.Sub(f.origin)
	return vec64.Vec{X: p.Dot(f.x), Y: p.Dot(f.y), Z: p.Dot(f.z)}
}

func (f *frame) turn(d vec64.Vec) vec64.Vec { return f.x.Mul(d.X).AddMul(f.y, d.Y).AddMul(f.z, d.Z) }

func mapped(a *kernel.Affine, p vec64.Vec) vec64.Vec {
	turned := vec64.Vec{X: vec64.FromVec3(&a.Rows[0]).Dot(p), Y: vec64.FromVec3(&a.Rows[1]).Dot(p), Z: vec64.FromVec3(&a.Rows[2]).Dot(p)}
	return turned.Add(vec64.FromVec3(&a.Shift))
}

func sampledOf(s *components.Solid) sampled {
	q := vec64.FromQuat(&s.Rotation)
	pose := frame{vec64.FromVec3(&s.Position), q.Rotate(vec64.Vec{X: 1}), q.Rotate(vec64.Vec{Y: 1}), q.Rotate(vec64.Vec{Z: 1})}
	out := sampled{
		shape: s.Shape, pose: pose,
		measured: kernel.Shape{
			ToOwn: kernel.Affine{Rows: [3]vec.Vec3{pose.x.Vec3(), pose.y.Vec3(), pose.z.Vec3()}, Shift: pose.toOwn(vec64.Vec{}).Vec3()},
			Radii: s.Shape.Radii, HalfLength: s.Shape.HalfLength, Sign: 1,
		},
		surface: kernel.Surface{
			Slide:  slideOf(s.PositionBefore, s.Position, s.RotationBefore, s.Rotation),
			Rewind: slideOf(s.Position, s.PositionBefore, s.Rotation, s.RotationBefore),
			Even:   kernel.Smooth, Friction: s.Friction,
		},
	}
	m := &out.measured
	m.Lo, m.Hi = s.Shape.Bounds()
	switch s.Shape.Kind {
	case components.PlaneShape:
	case components.BoxShape:
		m.IsBox, out.surface.Even = 1, flat
	case components.FieldShape:
		if baked, ok := s.Shape.Field.(*mesh.Field); ok {
			m.Grid = bricks.Of(baked)
		}
		m.IsGrid, out.inGo = 1, m.Grid == nil
	default:
		m.IsRound = 1
	}
	return out
}

// sample is a solid as seen from a point.
type sample struct {
	at, normal vec64.Vec
	distance   float64
}

func vecAt(v *[3]simd.Wide, lane int) vec64.Vec {
	return vec64.Vec{X: float64(v[0][lane]), Y: float64(v[1][lane]), Z: float64(v[2][lane])}
}

func setVec(v *[3]simd.Wide, lane int, to vec64.Vec) {
	v[0][lane], v[1][lane], v[2][lane] = float32(to.X), float32(to.Y), float32(to.Z)
}

func sampleAt(s *kernel.Sample, lane int) sample {
	return sample{vecAt(&s.At, lane), vecAt(&s.Normal, lane), float64(s.Distance[lane])}
}

func (s *sample) store(to *kernel.Sample, lane int) {
	setVec(&to.At, lane, s.at)
	setVec(&to.Normal, lane, s.normal)
	to.Distance[lane] = float32(s.distance)
}

// foot returns the point of the surface under the sample.
func (s *sample) foot() vec64.Vec { return s.at.AddMul(s.normal, -s.distance) }

func (s *sampled) sample(at vec64.Vec) sample {
	distance, normal := s.shape.Distance(s.pose.toOwn(at).Vec3())
	sign := float64(s.measured.Sign)
	return sample{at, s.pose.turn(vec64.FromVec3(&normal)).Mul(sign), float64(distance) * sign}
}

// within reports whether a point is less than margin outside the bounds along every axis.
func (s *sampled) within(at vec64.Vec, margin float64) bool {
	p, lo, hi := s.pose.toOwn(at), vec64.FromVec3(&s.measured.Lo), vec64.FromVec3(&s.measured.Hi)
	return p.X < hi.X+margin && p.Y < hi.Y+margin && p.Z < hi.Z+margin && p.X > lo.X-margin && p.Y > lo.Y-margin && p.Z > lo.Z-margin
}

// measureInGo is [kernel.Measure] for any field, on the first count lanes. It returns those that are close.
func (s *sampled) measureInGo(probes []kernel.Probe, count int) (closeLanes uint32) {
	unmeasured := filled(kernel.Far)
	for i := range probes {
		probe := &probes[i]
		probe.Distance, probe.Normal = unmeasured, [3]simd.Wide{}
		for lane, within := range probe.Within[:count] {
			if !(within > 0) || !s.within(vecAt(&probe.At, lane), float64(within)) {
				continue
			}
			// What is no number touches nothing.
			if found := s.sample(vecAt(&probe.At, lane)); found.distance*found.distance+found.normal.Dot(found.normal) < kernel.Far*kernel.Far {
				found.store(&probe.Sample, lane)
			}
			if probe.Distance[lane] < within {
				closeLanes |= 1 << lane
			}
		}
	}
	return closeLanes
}

func filled(x float32) (w simd.Wide) {
	for lane := range w {
		w[lane] = x
	}
	return w
}
