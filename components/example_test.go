package components_test

import (
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// oneStrand returns a world with one strand of four segments, which sticks out 0.2 m towards +Z.
func oneStrand() (*tousle.World, tousle.Character, tousle.Hair) {
	var groom assets.Groom
	groom.Add(vec.Vec3{0, 0, 0.1}, vec.Vec3{0, 0, 0.3})
	world := must(tousle.NewWorld(nil))
	hero := must(world.AddCharacter(nil))
	return world, hero, must(hero.AddHair(&groom, &tousle.HairOptions{Segments: 4}))
}

// A system makes its Heads in Initialize, and loops like this in Update.
func ExampleHeads_Awake() {
	world, _, _ := oneStrand()
	defer world.Close()

	for _, head := range components.NewHeads(world.Engine()).Awake() {
		n := head.Hair.PerStrand
		for strand := range head.Strands {
			fmt.Printf("strand %d runs from %.2f to %.2f\n", strand, head.Roots[strand].Position, head.Poses[strand*n+n-1].End)
		}
	}
	// Output: strand 0 runs from [0.00 0.00 0.10] to [0.00 0.00 0.30]
}

func ExampleHead_Groom() {
	world, _, hair := oneStrand()
	defer world.Close()

	head, _ := components.NewHeads(world.Engine()).Whole(hair.Entity())
	err := head.Groom(0, []vec.Vec3{{0, 0, 0.1}, {0, 0.01, 0.1}, {0, 0.02, 0.1}, {0, 0.03, 0.1}, {0, 0.04, 0.1}})
	head.Reset(0) // at once; otherwise it bends to its new shape
	fmt.Printf("%.2f %v\n", head.Poses[3].End, err)
	// Output: [0.00 0.04 0.10] <nil>
}

func ExampleCollider_Matrix() {
	world, hero, _ := oneStrand()
	defer world.Close()
	nose := must(hero.AddCollider(tousle.Sphere(vec.Vec3{0, 0, 0.1}, 0.02)))
	err := hero.SetHead(vec.Translate3D(5, 1.7, 0))

	character := engine.NewMap[components.Character](world.Engine()).Get(hero.Entity())
	collider := engine.NewMap[components.Collider](world.Engine()).Get(nose.Entity())
	fmt.Println(collider.Matrix(character).Point(collider.Solid.Position), err)
	// Output: [5 1.7 0.1] <nil>
}

// This character stands 10 m along X in a world of centimetres.
func ExampleAnchor_ToWorld() {
	anchor := components.Anchor{Origin: [3]float64{1000, 170, 0}, Scale: 100}
	tip := anchor.ToWorld(vec.Vec3{0, -0.25, 0})
	fmt.Println(tip, anchor.ToLocal(tip))
	// Output: [1000 145 0] [0 -0.25 0]
}

func ExampleSolid_Distance() {
	crate := tousle.Box(vec.Vec3{0, 1, 0}, vec.Vec3{0.5, 0.5, 0.5})
	fmt.Println(crate.Distance(vec.Vec3{0, 2, 0}))
	fmt.Println(crate.Distance(vec.Vec3{0.25, 1, 0}))
	// Output:
	// 0.5 [0 1 0]
	// -0.25 [1 0 0]
}
