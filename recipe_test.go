package tousle_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

func TestARecipeSaysHowItsHairMovesUnlessTheGameDoes(t *testing.T) {
	const text = "damping = 0.2\ndrag = 0\nfriction = 3\nrecover = 5\n[[layer]]\nstrands = 8"
	groom := must(must(styles.Read(strings.NewReader(text), "mine.toml")).Grow(nil))
	hero := must(must(tousle.NewWorld(nil)).AddCharacter(nil))
	const off = components.Off
	for given, want := range map[[4]float32][4]float32{{}: {0.2, off, 3, 5}, {off, 2, off, 1}: {off, 2, off, 1}} {
		hair := must(hero.AddHair(groom, &tousle.HairOptions{Damping: given[0], Drag: given[1], Friction: given[2], Recover: given[3]}))
		again := must(hero.AddHair(must(hair.Groom()), nil))
		for _, o := range []tousle.HairOptions{must(hair.Options()), must(again.Options())} {
			if got := [4]float32{o.Damping, o.Drag, o.Friction, o.Recover}; got != want {
				t.Errorf("given %v, the hair has %v, want %v", given, got, want)
			}
		}
	}
}

func TestASceneFindsARecipeBesideItAndItsHairCanBePrepared(t *testing.T) {
	files := fstest.MapFS{
		"cast/hero.toml":      {Data: []byte("[[hair]]\nstyle = \"Hair\\Tuft.toml\"\nwetness = 0.5\nwisp.outer = 0.01\n[[hair]]\nstyle = 'Eyebrows'")},
		"cast/Hair/Tuft.toml": {Data: []byte("[[layer]]\nstrands = 7")},
	}
	scene := must(assets.LoadSceneFS(files, "cast/hero.toml"))
	if got := scene.Files(); !slices.Equal(got, []string{"cast/Hair/Tuft.toml"}) {
		t.Errorf("its files are %v", got)
	}
	world := must(tousle.NewWorld(nil))
	hero := must(world.AddCharacter(nil))
	added, prepared := must(hero.AddScene(scene)), must(tousle.PrepareScene(scene))
	if len(prepared) != 2 || must(added[0].Stats()).Strands != 7 {
		t.Fatalf("%d heads of hair, the first with %+v", len(prepared), must(added[0].Stats()))
	}
	for i, want := range added {
		got := must(hero.AddPrepared(prepared[i]))
		wisp := engine.NewMap[components.Wisp](world.Engine()).Get(got.Entity())
		if must(got.Options()) != must(want.Options()) || (wisp != nil) != (i == 0) {
			t.Errorf("prepared hair %d has %+v and the wisp %v", i, must(got.Options()), wisp)
		}
	}
	scene.Hair[1].Tips = "pinned"
	if _, err := tousle.PrepareScene(scene); err == nil || !strings.Contains(err.Error(), "hair 2: its tips are pinned") {
		t.Errorf("pinned tips give %v", err)
	}
}

// BenchmarkStyle steps each built-in style on the bust, on one worker, while the head turns to and fro.
func BenchmarkStyle(b *testing.B) {
	for _, name := range styles.Names() {
		b.Run(name, func(b *testing.B) {
			world := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
			defer world.Close()
			hero := must(world.AddCharacter(nil))
			must(hero.AddHair(must(styles.Grow(name, nil)), nil))
			for _, solid := range styles.Bust() {
				must(hero.AddCollider(solid))
			}
			frame := 0.0
			step := func() {
				frame++
				turn := vec.QuatRotate(float32(0.6*math.Sin(frame/10)), vec.Vec3{0, 1, 0})
				if err := errors.Join(hero.SetHead(turn.Mat4()), world.Update(1.0/60)); err != nil {
					b.Fatal(err)
				}
			}
			for range 30 {
				step()
			}
			for b.Loop() {
				step()
			}
		})
	}
}
