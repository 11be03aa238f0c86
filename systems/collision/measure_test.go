package collision_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

// unknown is a shape as a mod's field, which no kernel can measure.
func unknown(s components.Shape) components.Shape {
	return components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{1, 1, 1}, Field: &s}
}

// broken is a field that gives no numbers.
type broken struct{ ball }

func (broken) Distance(vec.Vec3) (float32, vec.Vec3) { return -0.01, vec.Vec3{float32(math.NaN())} }

// contactsWith returns those of 37 moving strands, which is not a whole number of batches, with a moving solid.
func contactsWith(shape components.Shape) []components.Contact {
	random := rand.New(rand.NewPCG(7, 8))
	arrow := func() vec.Vec3 {
		return vec.Vec3{2*random.Float32() - 1, 2*random.Float32() - 1, 2*random.Float32() - 1}
	}
	var strands [][]vec.Vec3
	for range 37 {
		start := arrow().Mul(0.12)
		strands = append(strands, lab.Line(start, arrow().Mul(0.1).Sub(start), 0.16, 16))
	}
	run := lab.Bare(components.DefaultMaterial(), strands...)
	run.AddSolid(components.Solid{Shape: shape, Rotation: vec.QuatRotate(1, arrow()), Friction: 0.3})
	run.Body.Solids[0].Position[0] += 0.01
	for i := range run.Motions {
		run.Motions[i].Velocity = arrow().Mul(0.5)
	}
	lab.Check(run.Schedule().SetEnabled("advance", false))
	run.Step(vec.QuatIdent())
	return run.Contacts
}

func TestEachFormMeasuresASolidAsItsOwnDistanceDoes(t *testing.T) {
	const r = 0.08
	octahedron := lab.Must(mesh.NewField([]vec.Vec3{{r, 0, 0}, {-r, 0, 0}, {0, r, 0}, {0, -r, 0}, {0, 0, r}, {0, 0, -r}},
		[]uint32{0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5}, 0.002))
	baked := components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{-1.2, 1.2, 1.2}, Field: octahedron}
	pairs := map[string][2]components.Shape{"baked": {baked, unknown(baked)}}
	for name, inside := range map[string]components.Shape{
		"round hat":  {Radii: vec.Vec3{0.07, 0.08, 0.09}, HalfLength: 0.01},
		"square hat": {Kind: components.BoxShape, Radii: vec.Vec3{0.07, 0.08, 0.09}},
	} {
		hat := func(inside components.Shape) components.Shape {
			return components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{0.9, -0.9, 0.9}, Field: components.Hat{Inside: inside, Rim: 0.02}}
		}
		pairs[name] = [2]components.Shape{hat(inside), hat(unknown(inside))}
	}
	for _, form := range simd.Available() {
		t.Setenv("TOUSLE_KERNEL", form.String())
		for name, pair := range pairs {
			got, want, touching := contactsWith(pair[0]), contactsWith(pair[1]), 0
			for i := range want {
				a, b := got[i].Planes[0], want[i].Planes[0]
				if !(a.Normal.Sub(b.Normal).Len() < 2e-3 && f32.Abs(a.Offset-b.Offset) < 1e-4) {
					t.Errorf("%v, %s: segment %d has the plane %v, want %v", form, name, i, a, b)
				}
				if b.Normal != (vec.Vec3{}) {
					touching++
				}
			}
			if touching < 100 {
				t.Errorf("%v, %s: only %d ends are near", form, name, touching)
			}
		}
	}
}

func TestAFieldThatGivesNoNumbersTouchesNothing(t *testing.T) {
	for i, contact := range contactsWith(components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{0.1, 0.1, 0.1}, Field: broken{}}) {
		if contact != (components.Contact{}) {
			t.Fatalf("segment %d has the contact %v", i, contact)
		}
	}
}
