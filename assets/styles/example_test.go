package styles_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
)

func ExampleGrow() {
	groom, err := styles.Grow("wavy", &styles.Options{Length: 0.35, Curl: 0.5, Strands: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(groom.Len(), "strands")
	// Output: 1000 strands
}

func ExampleGrow_mesh() {
	rug, err := styles.Grow("fur", &styles.Options{
		Positions: []vec.Vec3{{0, 0, 0}, {0, 0, 0.5}, {0.5, 0, 0.5}, {0.5, 0, 0}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
		Length:    0.04, Strands: 500,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rug.Len(), "strands")
	// Output: 500 strands
}

func ExampleRead() {
	recipe, err := styles.Read(strings.NewReader(`
version = 1
about = "Two plaits"
[[layer]]
length = 0.3
gather = { at = [0.7, -0.2, -0.7] }
braid = { radius = 0.015, tuft = 0.05 }
`), "plaits.toml")
	if err != nil {
		log.Fatal(err)
	}
	groom, err := recipe.Grow(nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(recipe.About(), "of", groom.Len(), "strands, in", len(recipe.Bands()), "bands")
	// Output: Two plaits of 8000 strands, in 2 bands
}

func ExampleNames() {
	fmt.Println(styles.Names()[:9])
	// Output: [long wavy ringlets coils bob ponytail fur braid pigtails]
}
