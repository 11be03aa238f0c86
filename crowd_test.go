package tousle_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

func shake(t float64) vec.Mat4 {
	return vec.QuatRotate(float32(math.Pi/3*math.Sin(2*math.Pi*1.5*t)), up).Mat4()
}

// addHeads adds characters like the one of the reference scene: 1,024 guides of 16 segments, and 8 colliders.
func addHeads(w *tousle.World, n int) {
	groom := must(styles.Grow("long", &styles.Options{Length: length, Strands: 1024}))
	for range n {
		c := must(w.AddCharacter(nil))
		must(c.AddHair(groom, &tousle.HairOptions{Guides: 1024, Segments: 16}))
		for _, solid := range styles.Bust() {
			must(c.AddCollider(solid))
		}
	}
}

// fullRig returns such a head, shaking in a wind.
func fullRig(b *testing.B) *rig {
	r := &rig{world: must(tousle.NewWorld(&tousle.Options{Workers: 1}))}
	b.Cleanup(r.world.Close)
	addHeads(r.world, 1)
	r.hero = r.world.Characters()[0]
	r.hair = r.hero.Hair()[0]
	check(r.world.SetWind(vec.Vec3{3, 0, 0}))
	r.play(shake, 0, 30)
	return r
}

// BenchmarkCrowd times a step of one full head, and of 100 from 2 to 50 m in front of a 1080p camera.
func BenchmarkCrowd(b *testing.B) {
	b.Run("one", func(b *testing.B) {
		r := fullRig(b)
		for frame := 30; b.Loop(); frame++ {
			r.play(shake, frame, frame+1)
		}
	})

	w := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	defer w.Close()
	addHeads(w, 100)
	check(w.SetViewer(render.Perspective(vec.Vec3{}, vec.Vec3{0, 0, -1}, math.Pi/3), 1920, 1080))
	crowd, now := w.Characters(), 0.0
	frame := func(pose func(float64) vec.Mat4) {
		now += step
		for i, c := range crowd {
			distance := 2 + 48*float32(i)/99
			check(c.SetHead(vec.Translate3D(distance*float32(i%7-3)/8, 0, -distance).Mul4(pose(now + float64(i)))))
		}
		check(w.Update(step))
	}
	simulated := func() (strands float64) {
		for _, c := range crowd {
			strands += float64(must(c.Hair()[0].Stats()).Simulated)
		}
		return strands
	}
	b.Run("moving", func(b *testing.B) {
		check(w.SetWind(vec.Vec3{3, 0, 0}))
		for range 30 {
			frame(shake)
		}
		for b.Loop() {
			frame(shake)
		}
		b.ReportMetric(simulated(), "strands")
	})
	b.Run("drawn", func(b *testing.B) {
		for frame(shake); b.Loop(); {
			check(w.Schedule().Frame())
		}
	})
	b.Run("asleep", func(b *testing.B) {
		check(w.SetWind(vec.Vec3{}))
		for i := 0; i < 1200 && (i < 2 || simulated() > 0); i++ {
			frame(still)
		}
		for b.Loop() {
			frame(still)
		}
		b.ReportMetric(simulated(), "strands")
	})
}

// BenchmarkDrawn times the making of a full head's components.Drawn, on a step and between two.
func BenchmarkDrawn(b *testing.B) {
	r := fullRig(b)
	for _, name := range []string{"on", "between"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				check(r.world.Schedule().Frame())
			}
		})
		check(r.world.Update(step / 2))
	}
}
