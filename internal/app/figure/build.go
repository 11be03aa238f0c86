package figure

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Build is the shape of a body. Both have the standard skull and the same height, so every style fits each.
type Build uint8

// The builds.
const (
	Slim  Build = iota
	Broad       // with a jaw that fills the face of styles.Bust, which a beard grows on
)

// Builds returns them all.
func Builds() []Build { return []Build{Slim, Broad} }

// String returns the build's name.
func (b Build) String() string { return [...]string{Slim: "slim", Broad: "broad"}[b] }

// ParseBuild returns the build with a name, in any case.
func ParseBuild(name string) (Build, error) {
	for _, b := range Builds() {
		if strings.EqualFold(name, b.String()) {
			return b, nil
		}
	}
	return Slim, fmt.Errorf("no figure %q: choose from slim, broad", name)
}

// choose returns the one of two values that is for the build.
func choose[T float32 | point](b Build, slim, broad T) T {
	if b == Broad {
		return broad
	}
	return slim
}

// shoulderGain is how much farther out each of the build's arms is than the slim one's, in metres.
func (b Build) shoulderGain() float32 { return choose[float32](b, 0, 0.036) }

// bust returns the colliders of styles.Bust, grown to cover the build.
func (b Build) bust() []components.Solid {
	const neck, chest, shoulders, arms = 2, 3, 4, 6 // their indices
	solids := styles.Bust()
	if b == Slim {
		return solids
	}
	const thicker = 0.011 // m
	for i := neck; i < len(solids); i++ {
		s, outward := &solids[i], b.shoulderGain()*float32(1-2*(i%2))
		switch s.Shape.Radii = s.Shape.Radii.Add(vec.Vec3{thicker, thicker, thicker}); {
		case i == chest:
			s.Shape.Radii[0] += b.shoulderGain() - thicker
		case i >= arms:
			s.Position[0] += outward
		case i >= shoulders:
			s.Position[0], s.Shape.HalfLength = s.Position[0]+outward/2, s.Shape.HalfLength+b.shoulderGain()/2
		}
	}
	return solids
}

// Model returns the shape of the build. It is made once, at the first call.
func (b Build) Model() *Model {
	if b == Broad {
		return broadModel()
	}
	return slimModel()
}

var (
	slimModel  = sync.OnceValue(NewModel)
	broadModel = sync.OnceValue(func() *Model { return slimModel().reshaped(Broad) })
)

// reshaped returns the slim model with its vertices moved to the surface of another build. It keeps the triangles,
// the bones' weights and the borders of the colours.
func (m *Model) reshaped(b Build) *Model {
	const passes, smoothing = 6, 0.003 // m
	out := &Model{build: b, levels: m.levels}
	for detail := range out.levels {
		l := &out.levels[detail]
		l.positions, l.normals = slices.Clone(l.positions), slices.Clone(l.normals)
		for v, p := range l.positions {
			lift, _ := Slim.normalAt(p, 0.0003)
			for k, bone := range l.weights[v].bone {
				p = p.Add(b.jointShift(bone).Mul(l.weights[v].share[k]))
			}
			// The collar closes up to a crew neck.
			p[1] += choose[float32](b, 0, 0.036) * bump(p[0]/0.14, (p[1]-1.28)/0.13) * f32.Smooth(-0.01, 0.04, p[2])
			for range passes {
				d, normal := b.normalAt(p, smoothing)
				p = p.Sub(normal.Mul(0.7 * (d - lift)))
			}
			for range 2 {
				d, normal := b.normalAt(p, 0.0003)
				p, l.normals[v] = p.Sub(normal.Mul(d-lift)), normal
			}
			l.positions[v] = p
		}
	}
	return out
}

// jointShift returns how far a bone is from its place in the slim build, in the bind pose.
func (b Build) jointShift(of bone) vec.Vec3 {
	for side, sign := range [2]float32{1, -1} {
		if of >= upperArm.of(side) && of <= hand.of(side) {
			return vec.Vec3{sign * b.shoulderGain(), 0, 0}
		}
	}
	return vec.Vec3{}
}
