package tousle_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// skullMesh returns the standard skull as triangles.
func skullMesh() (positions []vec.Vec3, indices []uint32) {
	const rows, columns = 13, 24
	for i := range uint32(rows * columns) {
		down, round := math.Pi*float64(i/columns)/(rows-1), 2*math.Pi*float64(i%columns)/columns
		positions = append(positions, vec.Vec3{
			float32(0.08 * math.Sin(down) * math.Sin(round)), float32(0.095 * math.Cos(down)), float32(0.095 * math.Sin(down) * math.Cos(round)),
		})
		if next := i - i%columns + (i+1)%columns; i < (rows-1)*columns {
			indices = append(indices, i, i+columns, next, next, i+columns, next+columns)
		}
	}
	return positions, indices
}

// skinTo gives each strand of the long groom to bone 0, but for a share that goes to bone 1.
func skinTo(share func(root vec.Vec3) float32) []assets.Skin {
	skin := make([]assets.Skin, longGroom().Len())
	for i := range skin {
		s := share(longGroom().Strand(i)[0])
		skin[i] = assets.Skin{Bones: [4]int32{0, 1}, Weights: [4]float32{1 - s, s}}
	}
	return skin
}

func nod(t float64) vec.Mat4 {
	m := dance(t)
	return vec.Rigid(m.Col(3).Mul(0.2), m.Rotation())
}

// The head's matrix stands still here, and the bone or the mesh does all the moving. SPH is left out, since it
// damps motion relative to that matrix.
func TestHairOnABoneOrAMeshMovesAsOnARigidHead(t *testing.T) {
	s := plainAir
	s.hair.Interaction = components.NoInteraction
	groomed, indices := skullMesh()
	moved := make([]vec.Vec3, len(groomed))
	for name, bind := range map[string]func(r *rig) (move func(vec.Mat4)){
		"bone": func(r *rig) func(vec.Mat4) {
			toBone := vec.Rigid(vec.Vec3{0, 0.1, 0}, vec.QuatRotate(1, vec.Vec3{1, 1, 0}))
			check(r.hero.SetBones([]vec.Mat4{vec.Ident4(), toBone.Inv()}))
			check(r.hair.BindBones([]vec.Mat4{vec.Ident4(), toBone}, skinTo(func(vec.Vec3) float32 { return 1 })))
			skull := styles.Bust()[0]
			skull.Position, skull.Rotation = toBone.Point(skull.Position), toBone.Rotation().Mul(skull.Rotation)
			check(r.hero.Colliders()[0].Remove())
			must(r.hero.AddBoneCollider(1, skull))
			return func(m vec.Mat4) { check(r.hero.SetBones([]vec.Mat4{vec.Ident4(), m.Mul4(toBone.Inv())})) }
		},
		"mesh": func(r *rig) func(vec.Mat4) {
			check(r.hair.BindMesh(groomed, indices))
			check(r.hero.Colliders()[0].BindMesh(r.hair))
			return func(m vec.Mat4) {
				for i, p := range groomed {
					moved[i] = m.Point(p).Mul(100)
				}
				check(r.hair.SetMesh(moved, vec.Scale3D(0.01, 0.01, 0.01)))
			}
		},
	} {
		for _, stride := range []int{1, 2} { // steps in a frame
			r, rigid := newRig(t, s, vec.Ident4()), newRig(t, s, vec.Ident4())
			move := bind(r)
			var most float64
			for frame := stride; frame <= 60; frame += stride {
				move(nod(float64(frame) * step))
				check(r.world.Update(float64(stride) * step))
				rigid.play(nod, frame-stride, frame)
				most = max(most, meanApart(must(r.hair.AppendPoints(nil)), must(rigid.hair.AppendPoints(nil))))
			}
			atMost(t, name+": mean difference over length", most/length, 0.01)
		}
	}
}

func TestRootsBlendTheirBones(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	share := func(root vec.Vec3) float32 { return 0.5 + 5*root[0] }
	check(r.hero.SetBones([]vec.Mat4{vec.Ident4(), vec.Ident4()}))
	check(r.hair.BindBones([]vec.Mat4{vec.Ident4(), vec.Ident4()}, skinTo(share)))
	lift := vec.Rigid(vec.Vec3{0, 0.03, 0}, vec.QuatRotate(0.4, vec.Vec3{0, 0, 1}))
	check(r.hero.SetBones([]vec.Mat4{vec.Ident4(), lift}))
	for _, dt := range []float64{0, step, step / 3} { // before any step, on one, and between two
		check(r.world.Update(dt))
		points, head := must(r.hair.AppendPoints(nil)), r.head()
		var most float64
		for s, strand := range head.Strands {
			want := strand.Origin.Lerp(lift.Point(strand.Origin), share(strand.Origin))
			most = max(most, float64(points[s*(head.Hair.PerStrand+1)].Sub(want).Len()))
		}
		atMost(t, "error of a root, m", most, 1e-5)
		atMost(t, "stretch", stretch(r.world, r.hair), 1e-4)
	}
}

func TestRootsAndCollidersSwellWithAMesh(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	groomed, indices := skullMesh()
	check(r.hair.BindMesh(groomed, indices))
	check(r.hero.Colliders()[0].BindMesh(r.hair))
	planted := must(r.hair.Plant([]vec.Vec3{groomed[30], groomed[30].Mul(2)}))
	swollen := make([]vec.Vec3, len(groomed))
	for frame := 1; frame <= 60; frame++ {
		for i, p := range groomed {
			swollen[i] = p.Mul(1 + 0.5*min(float32(frame)/30, 1))
		}
		check(r.hair.SetMesh(swollen, vec.Ident4()))
		check(r.world.Update(step))
	}
	points, skull := must(r.hair.AppendPoints(nil)), tousle.Ellipsoid(vec.Vec3{}, styles.Bust()[0].Shape.Radii.Mul(1.5))
	var deepest float32
	for i, p := range points {
		if distance, _ := skull.Distance(p); i%17 > 1 {
			deepest = max(deepest, -distance)
		}
	}
	atMost(t, "depth in the swollen skull, m", float64(deepest), 1e-3)
	atMost(t, "error of a planted root, m", float64(points[planted*17].Sub(swollen[30]).Len()), 1e-5)

	other := must(r.hero.AddHair(longGroom(), &tousle.HairOptions{Guides: 1}))
	check(r.hair.Remove())
	if got := drawnOf(r.world, other).Solids[0].Shape; got != styles.Bust()[0].Shape {
		t.Errorf("with the mesh gone, the skull is %+v", got)
	}
}

func TestMeshThatCollapsesLeavesHairWhole(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	groomed, indices := skullMesh()
	check(r.hair.BindMesh(groomed, indices))
	check(r.hero.Colliders()[0].BindMesh(r.hair))
	for _, positions := range [][]vec.Vec3{make([]vec.Vec3, len(groomed)), groomed} {
		check(r.hair.SetMesh(positions, vec.Ident4()))
		r.play(still, 0, 5)
		atMost(t, "stretch", stretch(r.world, r.hair), 1e-4)
	}
	atMost(t, "resets", float64(must(r.hair.Stats()).Resets), 0)
}
