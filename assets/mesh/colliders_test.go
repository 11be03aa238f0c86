package mesh_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

func TestFittingRecoversACapsuleAndAnEllipsoid(t *testing.T) {
	rest := vec.Rigid(vec.Vec3{1, 2, 3}, vec.QuatRotate(1, vec.Vec3{1, 2, 0})).Mul4(vec.Scale3D(-0.01, 0.01, 0.01))
	for _, want := range []components.Shape{{Radii: vec.Vec3{5, 5, 5}, HalfLength: 14}, {Radii: vec.Vec3{8, 12, 10}}} {
		s := ball(vec.Vec3{}, 1, math.Pi, 25)
		m := mesh.Model{Indices: s.indices, Bones: []mesh.Bone{{Parent: -1, Rest: rest}, {Parent: 0, Rest: rest}}}
		for _, p := range s.positions {
			bone := int32(0)
			if p[1] > 0.8 { // a tip that must count as its parent's
				bone = 1
			}
			p = vec.Vec3{p[0] * want.Radii[0], p[1]*want.Radii[1] + want.HalfLength*p[1]/f32.Abs(p[1]), p[2] * want.Radii[2]}
			m.Positions = append(m.Positions, rest.Point(p))
			m.Influences = append(m.Influences, mesh.Influence{Bones: [4]int32{bone}, Weights: [4]float32{1}})
		}
		fitted := m.FitColliders(1)
		if len(fitted) != 1 || fitted[0].Bone != 0 || len(m.FitColliders(0)) != 0 {
			t.Fatalf("got %+v", fitted)
		}
		for _, p := range m.Positions {
			if d, _ := fitted[0].Solid.Distance(rest.Inv().Point(p)); f32.Abs(d) > 0.4 {
				t.Fatalf("%+v was fitted as %+v, which is %v from a point", want, fitted[0].Solid, d)
			}
		}
	}
}

func TestFittedCollidersStayCloseToAMovingSkin(t *testing.T) {
	for _, name := range []string{"cesium_man.gltf", "Fox.glb"} {
		m := sample(t, name, nil)
		colliders, pose, skin := m.FitColliders(20), m.NewPose(), &components.Mesh{}
		pose.Play(len(m.Animations)-1, 0.4)
		pose.Skin(skin)
		lo, hi := m.Bounds()
		var gaps []float32
		for _, s := range surface.Spread(skin.Positions, skin.Indices, 1000) {
			gap := float32(math.MaxFloat32)
			for _, c := range colliders {
				d, _ := c.Solid.Distance(pose.Bones[c.Bone].Inv().Point(s.Position))
				gap = min(gap, d*pose.Bones[c.Bone].Col(0).Len())
			}
			gaps = append(gaps, 100*gap/hi.Sub(lo).Len())
		}
		slices.Sort(gaps)
		if t.Logf("%s: 90%% of the skin is from %.2f%% to %.2f%% of its size outside", name, gaps[50], gaps[950]); gaps[50] < -2.5 || gaps[950] > 1.2 {
			t.Fail()
		}
	}
}
