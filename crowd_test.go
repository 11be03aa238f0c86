package tousle_test

import (
	"math"
	"testing"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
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

// crowd is 100 such heads, evenly spaced from 2 to 50 m in front of a 1080p camera.
type crowd struct {
	world  *tousle.World
	people []tousle.Character
	now    float64
}

var crowdCamera = render.Perspective(vec.Vec3{}, vec.Vec3{0, 0, -1}, math.Pi/3)

func newCrowd(t testing.TB) *crowd {
	w := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	t.Cleanup(w.Close)
	addHeads(w, 100)
	check(w.SetViewer(crowdCamera, 1920, 1080))
	return &crowd{world: w, people: w.Characters()}
}

func (c *crowd) frame(pose func(float64) vec.Mat4) {
	c.now += step
	for i, person := range c.people {
		distance := 2 + 48*float32(i)/99
		check(person.SetHead(vec.Translate3D(distance*float32(i%7-3)/8, 0, -distance).Mul4(pose(c.now + float64(i)))))
	}
	check(c.world.Update(step))
}

func (c *crowd) simulated() (strands int) {
	for _, person := range c.people {
		strands += must(person.Hair()[0].Stats()).Simulated
	}
	return strands
}

// BenchmarkCrowd times a crowd's frame. It takes turns with the reference scene's step, and reports its cost in those.
func BenchmarkCrowd(b *testing.B) {
	c, one := newCrowd(b), must(reference.New(reference.Guides, reference.Segments, 1))
	defer one.World.Close()
	compare := func(b *testing.B, work func()) {
		for range 40 {
			check(one.Step())
		}
		var own, other time.Duration
		for b.Loop() {
			start := time.Now()
			work()
			own += time.Since(start)
			check(one.Step())
			other += time.Since(start)
		}
		b.ReportMetric(float64(own)/float64(b.N), "ns/op")
		b.ReportMetric(float64(own)/float64(other-own), "reference-steps")
		b.ReportMetric(float64(c.simulated()), "strands")
	}
	b.Run("moving", func(b *testing.B) {
		check(c.world.SetWind(vec.Vec3{3, 0, 0}))
		for range 30 {
			c.frame(shake)
		}
		compare(b, func() { c.frame(shake) })
	})
	b.Run("rendered", func(b *testing.B) {
		c.frame(shake)
		must(c.world.Render(crowdCamera, 1920, 1080))
		compare(b, func() { must(c.world.Render(crowdCamera, 1920, 1080)) })
	})
	b.Run("asleep", func(b *testing.B) {
		check(c.world.SetWind(vec.Vec3{}))
		start := c.now
		for c.frame(still); c.simulated() > 0 && c.now < start+20; {
			c.frame(still)
		}
		settling := c.now - start
		compare(b, func() { c.frame(still) })
		b.ReportMetric(settling, "s-to-sleep")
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
