package tousle_test

import (
	"fmt"
	"log"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func Example() {
	world := must(tousle.NewWorld(nil))
	defer world.Close()
	hero := must(world.AddCharacter(nil))
	must(hero.AddCollider(tousle.Ellipsoid(vec.Vec3{}, vec.Vec3{0.08, 0.095, 0.095})))
	groom := must(styles.Grow("long", &styles.Options{Strands: 500}))
	hair := must(hero.AddHair(groom, &tousle.HairOptions{Guides: 64, Segments: 16}))

	for frame := range 60 { // Run along +Z at 3 m/s.
		check(hero.SetHead(vec.Translate3D(0, 1.6, float32(frame)*0.05)))
		check(world.Update(1.0 / 60))
	}

	points := must(hair.AppendPoints(nil))
	root, tip := points[0], points[16]
	fmt.Println(len(points), "points; the tip trails the root:", tip[2] < root[2])
	// Output: 1088 points; the tip trails the root: true
}
