package mesh_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// A prop that hair cannot enter. It has no floor: holes are capped.
func ExampleNewField() {
	const pyramid = "v -1 0 -1\nv -1 0 1\nv 1 0 1\nv 1 0 -1\nv 0 3 0\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5"
	model, err := mesh.Read(strings.NewReader(pyramid), nil)
	if err != nil {
		log.Fatal(err)
	}
	field, err := mesh.NewField(model.Positions, model.Indices, 0.01)
	if err != nil {
		log.Fatal(err)
	}
	world, err := tousle.NewWorld(nil)
	if err != nil {
		log.Fatal(err)
	}
	defer world.Close()
	_, err = world.AddCollider(tousle.Field(field))

	distance, _ := field.Distance(vec.Vec3{0, 0.1, 0})
	fmt.Printf("%.1f %v\n", distance, err)
	// Output: -0.1 <nil>
}

func ExamplePose() {
	model, err := mesh.Read(strings.NewReader(twoSkins()), nil) // a glTF file with a tail that rises
	if err != nil {
		log.Fatal(err)
	}
	pose, body := model.NewPose(), components.Mesh{}
	for _, time := range []float64{0, 0.5} {
		pose.Play(0, time)
		pose.Skin(&body)
		fmt.Println(pose.Bones[model.Bone("tail")].Col(3), body.Positions[2])
	}
	// Output:
	// [0 0 0] [0 1 0]
	// [0 2 0] [0 3 0]
}

func ExampleModel_FitColliders() {
	model, err := mesh.Read(strings.NewReader(twoSkins()), nil)
	if err != nil {
		log.Fatal(err)
	}
	world, err := tousle.NewWorld(nil)
	if err != nil {
		log.Fatal(err)
	}
	character, err := world.AddCharacter(nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := character.SetBones(model.NewPose().Bones); err != nil { // and again in each frame
		log.Fatal(err)
	}
	for _, c := range model.FitColliders(16) {
		_, err := character.AddBoneCollider(c.Bone, c.Solid)
		fmt.Println(model.Bones[c.Bone].Name, err)
	}
	world.Close()
	// Output:
	// rig:Hips <nil>
	// tail <nil>
}
