package tousle_test

import (
	"bytes"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

var pyramid = sync.OnceValue(func() *mesh.Field {
	corners := []vec.Vec3{{0, -0.1, -0.1}, {-0.1, -0.3, 0}, {0.1, -0.3, 0}, {0, -0.3, -0.2}}
	return must(mesh.NewField(corners, []uint32{0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2}, 0.005))
})

// busyRig has something of everything in it.
func busyRig(t testing.TB, workers int) *rig {
	r := newRig(t, setup{world: tousle.Options{Workers: workers}, hair: tousle.HairOptions{Guides: 80}}, dance(0))
	must(r.world.AddWind(components.Wind{Kind: components.GustWind, Velocity: vec.Vec3{2, 0, 0}, Radius: 0.5, Turbulence: 0.5}))
	must(r.world.AddCollider(tousle.Field(pyramid())))
	check(r.hair.Pin(3, 8, components.Pin{Target: vec.Vec3{0, 0, -0.15}, Strength: 1}))
	distant := must(r.world.AddCharacter(nil))
	check(distant.SetHead(vec.Translate3D(0, 0, -9)))
	must(distant.AddHair(longGroom(), &tousle.HairOptions{Guides: 64, Segments: 6}))
	check(r.world.SetViewer(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 1), 1280, 720))
	return r
}

func TestStateIsTheSameForAnyWorkersAndAnyDrawing(t *testing.T) {
	var hashes [4]uint64
	var worlds sync.WaitGroup
	for i := range hashes {
		worlds.Go(func() { // side by side, for the race detector
			r := busyRig(t, i+1)
			for frame := range 20 {
				if r.play(dance, frame, frame+1); i == 1 && frame%8 == 0 {
					must(r.world.Render(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 1), 48, 48))
					must(r.hair.AppendPoints(nil))
					r.world.SampleAir(vec.Vec3{0.1, 0, 0})
				}
			}
			hashes[i] = must(r.world.Hash())
		})
	}
	worlds.Wait()
	if len(slices.Compact(hashes[:])) != 1 {
		t.Errorf("with 1 to 4 workers the hashes are %x", hashes)
	}
}

func TestClosingAWorldStopsItsGoroutines(t *testing.T) {
	before := runtime.NumGoroutine()
	r := newRig(t, setup{world: tousle.Options{Workers: 5}}, dance(0))
	r.play(dance, 0, 2)
	atLeast(t, "goroutines while open", float64(runtime.NumGoroutine()-before), 3)
	r.world.Close()
	// One that has said that it is done may yet have to be scheduled to exit.
	for deadline := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	atMost(t, "goroutines left", float64(runtime.NumGoroutine()-before), 0)
}

func TestRestoredRunContinuesBitForBit(t *testing.T) {
	r := busyRig(t, 1)
	r.play(dance, 0, 20)
	r.frame(dance(0.34), 0.34-20*step) // between two steps
	saved := must(r.world.AppendSnapshot(nil))
	rest := func(r *rig) (uint64, []vec.Vec3) {
		r.play(dance, 20, 30)
		check(r.hair.Cut(1, 0.5))
		must(r.hair.Plant(longGroom().Strand(7)))
		r.play(dance, 30, 40)
		return must(r.world.Hash()), r.shape()
	}
	want, wantShape := rest(r)

	check(r.hero.Remove())
	must(must(r.world.AddCharacter(nil)).AddHair(longGroom(), &tousle.HairOptions{Guides: 5}))
	r.world.Warnings()
	check(r.world.Update(step))
	fresh := &rig{world: must(tousle.NewWorld(nil))}
	defer fresh.world.Close()
	check(fresh.world.Restore(saved))
	fresh.hero = fresh.world.Characters()[0]
	fresh.hair = fresh.hero.Hair()[0]
	check(r.world.Restore(saved))

	for name, r := range map[string]*rig{"rolled back": r, "in a new world": fresh} {
		if warnings := r.world.Warnings(); len(warnings) > 0 || !bytes.Equal(must(r.world.AppendSnapshot(nil)), saved) {
			t.Errorf("%s: the state is not the one that was saved; warnings: %q", name, warnings)
		}
		if got, shape := rest(r); got != want || !slices.Equal(shape, wantShape) {
			t.Errorf("%s: the hash is %x, want %x; the hair is %v m off", name, got, want, apart(shape, wantShape))
		}
	}
}

func TestSnapshotOpensWithoutTheModThatAddedToIt(t *testing.T) {
	type charge struct{ Coulombs float32 }
	r, plain := newRig(t, setup{}, dance(0)), must(tousle.NewWorld(nil))
	defer plain.Close()
	engine.NewMap[charge](r.world.Engine()).Set(r.hair.Entity(), charge{1})
	check(plain.Restore(must(r.world.AppendSnapshot(nil))))
	if warnings := plain.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "charge") {
		t.Errorf("the warnings are %q; want one about charge", warnings)
	}
	check(plain.Update(step))
}

func BenchmarkSnapshot(b *testing.B) {
	r := fullRig(b)
	saved := must(r.world.AppendSnapshot(nil))
	for name, work := range map[string]func(){
		"save":    func() { saved = must(r.world.AppendSnapshot(saved[:0])) },
		"restore": func() { check(r.world.Restore(saved)) },
		"hash":    func() { must(r.world.Hash()) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				work()
			}
			b.ReportMetric(float64(len(saved)), "bytes")
		})
	}
}
