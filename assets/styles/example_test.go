package styles_test

import (
	"fmt"
	"log"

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

func ExampleNames() {
	fmt.Println(styles.Names())
	// Output: [long wavy ringlets coils bob ponytail fur]
}
