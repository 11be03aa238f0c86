package assets_test

import (
	"fmt"
	"log"
	"os"
	"strings"
	"testing/fstest"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
)

func ExampleLoadGroomFS() {
	// Any fs.FS will do, such as a variable marked with go:embed.
	files := fstest.MapFS{"lock.obj": {Data: []byte("v 0 0 9\nv 0 0 9\nv 10 0 9\nl 1 2 3\n")}}
	groom, err := assets.LoadGroomFS(files, "lock.obj", &assets.Placement{Unit: 0.01, Up: "z"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(groom.Source)
	fmt.Printf("%.2f %q\n", groom.Strand(0), groom.Source.Warnings)
	// Output:
	// lock.obj: 1 strand, unit 0.01 m (given), z up (given)
	// [[0.00 0.09 0.00] [0.10 0.09 0.00]] ["merged 1 repeated point"]
}

func ExampleWriteGroom() {
	var groom assets.Groom
	groom.Add(vec.Vec3{0, 0.1, 0}, vec.Vec3{0, 0.1, -0.25})
	if err := assets.WriteGroom(os.Stdout, "lock.obj", &groom); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # tousle 1: unit=1 up=y
	// v 0 0.1 0
	// v 0 0.1 -0.25
	// l 1 2
}

func ExampleCluster() {
	var groom assets.Groom
	for i := range 500 {
		x := float32(i) / 5000
		groom.Add(vec.Vec3{x, 0, 0}, vec.Vec3{x, -0.3, 0})
	}
	guides, err := assets.Cluster(&groom, 20, 8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(guides.Len(), "guides of", len(guides.Strand(0)), "points lead", len(guides.Followers.Guides), "followers")
	// Output: 20 guides of 9 points lead 480 followers
}

func ExampleResample() {
	strand := []vec.Vec3{{0, 0, 0}, {0, 0, 8}}
	cut := make([]vec.Vec3, 3)
	assets.Resample(cut, strand, 0.5)
	fmt.Println(cut)
	// Output: [[0 0 0] [0 0 2] [0 0 4]]
}

func ExampleReadScene() {
	_, err := assets.ReadScene(strings.NewReader("[[hair]]\nsegmnets = 24\n"), "bob.toml")
	fmt.Println(err)
	// Output: bob.toml: line 2: unknown key "segmnets" in hair; did you mean "segments"?
}

func ExampleScene_Mod() {
	scene, err := assets.ReadScene(strings.NewReader("[mod.static]\ncharge = 3\n"), "balloon.toml")
	if err != nil {
		log.Fatal(err)
	}
	settings := struct {
		Charge   float32 `min:"0"`
		HalfLife float32
	}{Charge: 1, HalfLife: 10}
	if err := scene.Mod("static", &settings); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", settings)
	// Output: {Charge:3 HalfLife:10}
}
