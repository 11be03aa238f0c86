package tousle_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// blockFigure returns a character of boxes in centimetres, with one bone for each. A game would call mesh.Load.
func blockFigure() *mesh.Model {
	m := &mesh.Model{}
	for bone, box := range []struct {
		name         string
		center, half vec.Vec3
	}{
		{"body", vec.Vec3{0, 90, 0}, vec.Vec3{20, 30, 10}}, {"head", vec.Vec3{0, 140, 0}, vec.Vec3{20, 20, 20}},
		{"leg.L", vec.Vec3{11, 30, 0}, vec.Vec3{8, 30, 8}}, {"leg.R", vec.Vec3{-11, 30, 0}, vec.Vec3{8, 30, 8}},
	} {
		place := vec.Rigid(box.center, vec.QuatIdent())
		m.Bones = append(m.Bones, mesh.Bone{Name: box.name, Parent: min(bone-1, 0), Rest: place})
		for _, corner := range []uint32{0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5} {
			m.Indices = append(m.Indices, uint32(8*bone)+corner)
		}
		for corner := range 8 {
			at := func(axis int) float32 { return box.half[axis] * float32(corner>>axis&1*2-1) }
			m.Positions = append(m.Positions, place.Point(vec.Vec3{at(0), at(1), at(2)}))
			m.Influences = append(m.Influences, mesh.Influence{Bones: [4]int32{int32(bone)}, Weights: [4]float32{1}})
		}
	}
	return m
}

func ExampleWorld_Dress() {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		log.Panic(err)
	}
	defer world.Close()
	model := blockFigure()
	hero, err := world.Dress(model, &tousle.RigOptions{Style: "bob", Strands: 500}, nil)
	if err != nil {
		log.Panic(err)
	}
	pose := model.NewPose()
	for frame := range 10 {
		pose.Play(0, float64(frame)/60)
		place := vec.Translate3D(0, 0, float32(frame)/60).Mul4(hero.Rig.Upright)
		if err := errors.Join(hero.Pose(pose, place), world.Update(1.0/60)); err != nil {
			log.Panic(err)
		}
	}
	fmt.Printf("a %s with its %s at %.1f m\n", hero.Rig.Body, model.Bones[hero.Rig.HeadBone].Name, hero.Head().Col(3)[1])
	// Output: a biped with its head at 1.4 m
}

func TestADressedModelIsUnchangedAndFollowsTheGamesOwnBones(t *testing.T) {
	model, groom := blockFigure(), &assets.Groom{}
	groom.Add(vec.Vec3{0, 0.095, 0}, vec.Vec3{0, 0.11, -0.1})
	before := slices.Clone(groom.Points)
	world := lab.Must(tousle.NewWorld(&tousle.Options{UnitsPerMetre: 100}))
	defer world.Close()
	hero := lab.Must(world.Dress(model, &tousle.RigOptions{Groom: groom, OwnBody: true}, nil))
	if !slices.Equal(model.Positions, blockFigure().Positions) || !slices.Equal(model.Bones, blockFigure().Bones) || !slices.Equal(groom.Points, before) {
		t.Error("the model or the groom was changed")
	}
	pose, tilt := model.NewPose(), vec.QuatRotate(math.Pi/2, vec.Vec3{0, 0, 1}).Mat4()
	pose.Bones[1] = pose.Bones[1].Mul4(tilt)
	lab.Check(errors.Join(hero.Pose(pose, vec.Translate3D(500, 0, 0)), world.Update(1.0/60)))
	if root := lab.Must(hero.Hair[0].AppendPoints(nil))[0]; root.Sub(vec.Vec3{480, 140, 0}).Len() > 1 {
		t.Errorf("the root on the crown of a tilted head is at %v", root)
	}
	if warnings := world.Warnings(); len(warnings) > 0 {
		t.Errorf("it warns %q", warnings)
	}

	pose.Bones[2][0] = float32(math.NaN())
	_, noModel := world.Dress(nil, nil, nil)
	_, noRig := world.AddRig(&tousle.Rig{}, nil)
	_, noStrands := tousle.NewRig(model, &tousle.RigOptions{Groom: &assets.Groom{}})
	for want, err := range map[string]error{
		"Bones[2]": hero.Pose(pose, vec.Ident4()), "has 0 bones": hero.Pose(&mesh.Pose{}, vec.Ident4()), "place": hero.Pose(nil, vec.Mat4{}),
		"model is nil": noModel, "from NewRig": noRig, "no strands": noStrands,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if lab.Check(hero.Remove()); !errors.Is(hero.Pose(nil, vec.Ident4()), tousle.ErrStale) || !errors.Is(new(tousle.Actor).Remove(), tousle.ErrStale) {
		t.Error("an actor that is removed, or was never added, is not stale")
	}
}

func TestAHeapOfTrianglesIsDressedOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 9 {
		m, size := blockFigure(), vec.Vec3{random.Float32(), random.Float32(), float32(random.IntN(4))}
		m.Indices = m.Indices[:3+3*random.IntN(12)]
		for i := range m.Positions {
			m.Positions[i] = vec.Vec3{size[0] * random.Float32(), size[1] * random.Float32(), size[2] * random.Float32()}
			m.Influences[i].Bones[0] = random.Int32N(4)
		}
		if random.IntN(3) == 0 {
			m.Bones[random.IntN(4)].Rest = vec.Mat4{}
		}
		world := lab.Must(tousle.NewWorld(nil))
		hero, err := world.Dress(m, &tousle.RigOptions{Strands: 20, Style: []string{"", "bob"}[random.IntN(2)]}, nil)
		if err == nil {
			lab.Check(errors.Join(hero.Pose(nil, hero.Rig.Upright), world.Update(1.0/60)))
			if slices.ContainsFunc(lab.Must(hero.Hair[0].AppendPoints(nil)), func(p vec.Vec3) bool { return !p.Finite() }) {
				t.Errorf("hair on %v is not finite", m.Positions)
			}
		}
		world.Close()
	}
}
