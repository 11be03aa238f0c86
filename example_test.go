package tousle_test

import (
	"errors"
	"fmt"
	"image"
	"log"
	"math"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// A character with long hair runs for a second. The examples keep their grooms small; nil options give a full head.
func Example() {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		log.Panic(err)
	}
	defer world.Close()
	groom, grown := styles.Grow("long", &styles.Options{Strands: 500})
	hero, added := world.AddCharacter(nil)
	hair, haired := hero.AddHair(groom, &tousle.HairOptions{Guides: 64, Segments: 16})
	_, solid := hero.AddCollider(styles.Bust()[0]) // the skull that the styles are grown on
	if err := errors.Join(grown, added, haired, solid); err != nil {
		log.Panic(err)
	}

	for frame := range 60 {
		head := vec.Translate3D(0, 1.6, 0.05*float32(frame))
		if err := errors.Join(hero.SetHead(head), world.Update(1.0/60)); err != nil {
			log.Panic(err)
		}
	}

	points, _ := hair.AppendPoints(nil) // 17 for each guide
	root, tip := points[0], points[16]
	fmt.Println(len(points), "points; the tip trails the root:", tip[2] < root[2])
	// Output: 1088 points; the tip trails the root: true
}

// In a 2D game, the head's matrix turns the groom to face right, and takes its metres to pixels with Y down.
func Example_pixels() {
	const metre = 200 // pixels
	world, _ := tousle.NewWorld(&tousle.Options{UnitsPerMetre: metre, Gravity: vec.Vec3{0, 9.81, 0}})
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	var plait assets.Groom
	plait.Add(vec.Vec3{0, 0, -0.1}, vec.Vec3{0, -0.3, -0.1})
	hair, _ := hero.AddHair(&plait, nil)

	faceRight := vec.QuatRotate(math.Pi/2, vec.Vec3{0, 1, 0}).Mat4()
	_ = hero.SetHead(vec.Translate3D(320, 100, 0).Mul4(vec.Scale3D(metre, -metre, metre)).Mul4(faceRight))
	_ = world.Update(1.0 / 60)

	points, _ := hair.AppendPoints(nil)
	fmt.Printf("from %.0f to %.0f\n", points[0][:2], points[16][:2])
	// Output: from [300 100] to [300 160]
}

// With Ebitengine, a gpu.Drawer takes the same frame.
func ExampleWorld_Render() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	groom, _ := styles.Grow("bob", &styles.Options{Strands: 500})
	_, _ = hero.AddHair(groom, &tousle.HairOptions{Guides: 64})

	behind := render.Perspective(vec.Vec3{0, 0, -1}, vec.Vec3{}, 0.6)
	frame, err := world.Render(behind, 64, 64)
	if err != nil {
		log.Panic(err)
	}
	picture := image.NewRGBA(image.Rect(0, 0, 64, 64))
	var drawer soft.Drawer
	drawer.Draw(picture, frame, nil)
	fmt.Println("hair in the middle:", picture.RGBAAt(32, 32).A > 0, "and in the corner:", picture.RGBAAt(0, 0).A > 0)
	// Output: hair in the middle: true and in the corner: false
}

func ExampleWorld_SetViewer() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	groom, _ := styles.Grow("long", &styles.Options{Strands: 256})
	hair, _ := hero.AddHair(groom, nil)

	for _, distance := range []float32{1, 30, 1000} {
		_ = world.SetViewer(render.Perspective(vec.Vec3{0, 0, distance}, vec.Vec3{}, 1), 1920, 1080)
		_ = world.Update(1.0 / 60)
		stats, _ := hair.Stats()
		fmt.Printf("at %v m, %d of %d guides are simulated\n", distance, stats.Simulated, stats.Strands)
	}
	// Output:
	// at 1 m, 256 of 256 guides are simulated
	// at 30 m, 16 of 256 guides are simulated
	// at 1000 m, 0 of 256 guides are simulated
}

func ExampleWorld_AddWind() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	fan, _ := world.AddWind(components.Wind{Kind: components.ConeWind, Velocity: vec.Vec3{8, 0, 0}, Radius: 0.2, Spread: 0.2})

	leaf := vec.Vec3{0.5, 0, 0}
	fmt.Println("the leaf is blown:", world.SampleAir(leaf)[0] > 1)
	_ = fan.Remove()
	fmt.Println("and then:", world.SampleAir(leaf).Len())
	// Output:
	// the leaf is blown: true
	// and then: 0
}

func ExampleWorld_Restore() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	groom, _ := styles.Grow("bob", &styles.Options{Strands: 32})
	_, _ = hero.AddHair(groom, nil)
	play := func() uint64 {
		for frame := range 10 {
			_ = hero.SetHead(vec.Translate3D(0.01*float32(frame*frame), 0, 0))
			_ = world.Update(1.0 / 60)
		}
		hash, _ := world.Hash()
		return hash
	}

	saved, _ := world.AppendSnapshot(nil)
	first := play()
	if err := world.Restore(saved); err != nil {
		log.Panic(err)
	}
	fmt.Println("the replay matches:", play() == first)
	// Output: the replay matches: true
}

func ExampleCharacter_SetHead_errors() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)

	fmt.Println(hero.SetHead(vec.Scale3D(1, 0, 1)))
	_ = hero.Remove()
	fmt.Println(errors.Is(hero.SetHead(vec.Ident4()), tousle.ErrStale))
	// Output:
	// tousle: SetHead: head is singular: it flattens space
	// true
}

// The skull and the face turn with the head. The neck, the chest and the shoulders go with the body.
func ExampleCollider_SetTransform() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	var torso []tousle.Collider
	for i, solid := range styles.Bust() {
		if collider, _ := hero.AddCollider(solid); i >= 2 {
			torso = append(torso, collider)
		}
	}

	// In each frame:
	body := vec.Translate3D(3, 1.6, 0) // where the head would be if it looked straight ahead
	err := hero.SetHead(body.Mul4(vec.QuatRotate(0.8, vec.Vec3{0, 1, 0}).Mat4()))
	for _, collider := range torso {
		err = errors.Join(err, collider.SetTransform(body))
	}
	fmt.Println(len(torso), "colliders follow the body; error:", errors.Join(err, world.Update(1.0/60)))
	// Output: 6 colliders follow the body; error: <nil>
}

// A beard hangs from the jaw, which is bone 1.
func ExampleHair_BindBones() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	var beard assets.Groom
	beard.Add(vec.Vec3{0, -0.11, 0.08}, vec.Vec3{0, -0.2, 0.09})
	hair, _ := hero.AddHair(&beard, nil)

	head, jaw := vec.Ident4(), vec.Translate3D(0, -0.04, 0) // in head space, as the beard was groomed
	_ = hero.SetBones([]vec.Mat4{head, jaw})
	skin := []assets.Skin{{Bones: [4]int32{1}, Weights: [4]float32{1}}} // for each strand
	if err := hair.BindBones([]vec.Mat4{head.Inv(), jaw.Inv()}, skin); err != nil {
		log.Panic(err)
	}

	_ = hero.SetBones([]vec.Mat4{head, vec.Translate3D(0, -0.06, 0)})
	points, _ := hair.AppendPoints(nil)
	fmt.Printf("with the mouth open, the root is at %.2f\n", points[0])
	// Output: with the mouth open, the root is at [0.00 -0.13 0.08]
}

func ExampleHair_BindMesh() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	var tuft assets.Groom
	tuft.Add(vec.Vec3{0, 0.1, 0}, vec.Vec3{0, 0.15, 0})
	hair, _ := hero.AddHair(&tuft, nil)

	scalp := []vec.Vec3{{0, 0.1, 0.05}, {0.05, 0.1, -0.05}, {-0.05, 0.1, -0.05}}
	if err := hair.BindMesh(scalp, []uint32{0, 1, 2}); err != nil {
		log.Panic(err)
	}

	scalp[0][1] += 0.04 // the game deforms its mesh
	_ = hair.SetMesh(scalp, vec.Ident4())
	points, _ := hair.AppendPoints(nil)
	fmt.Printf("the root is %.2f m up\n", points[0][1])
	// Output: the root is 0.12 m up
}

func ExampleHair_SetOptions() {
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	groom, _ := styles.Grow("wavy", &styles.Options{Strands: 32})
	hair, _ := hero.AddHair(groom, nil)

	options, _ := hair.Options()
	options.Wetness, options.Look.Melanin = 1, 0.25 // soaked and blond
	fmt.Println(hair.SetOptions(options))
	options.Wetness = 2
	fmt.Println(hair.SetOptions(options))
	// Output:
	// <nil>
	// tousle: Hair.SetOptions: Wetness is 2; it must be from 0 to 1
}

func ExampleCharacter_AddScene() {
	scene, err := assets.ReadScene(strings.NewReader(`
		[[hair]]
		style = "fur"
		guides = 16

		[[key]]
		time = 0.1
		position = [0, 0.2, 0]
	`), "hop.toml")
	if err != nil {
		log.Panic(err)
	}
	world, _ := tousle.NewWorld(nil)
	defer world.Close()
	hero, _ := world.AddCharacter(nil)
	hair, _ := hero.AddScene(scene)

	before, _ := hair[0].AppendPoints(nil)
	for frame := 1.0; frame <= 6; frame++ {
		_ = hero.PlayScene(scene, frame/60)
		_ = world.Update(1.0 / 60)
	}
	after, _ := hair[0].AppendPoints(nil)
	fmt.Printf("the roots have risen %.1f m\n", after[0][1]-before[0][1])
	// Output: the roots have risen 0.2 m
}
