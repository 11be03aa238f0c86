package tousle_test

import (
	"math"
	"sync"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const (
	length = 0.3 // m, of the test groom
	step   = 1.0 / 60
)

var (
	up        = vec.Vec3{0, 1, 0}
	longGroom = sync.OnceValue(func() *assets.Groom {
		return must(styles.Grow("long", &styles.Options{Strands: 300, Length: length}))
	})
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// rig is a world with one character that has long hair and a skull, all with the default settings.
type rig struct {
	world *tousle.World
	hero  tousle.Character
	hair  tousle.Hair
}

type setup struct {
	world     tousle.Options
	character tousle.CharacterOptions
	hair      tousle.HairOptions
}

// plainAir has no air particles, which are most of the cost of a small head of hair.
var plainAir = setup{character: tousle.CharacterOptions{Air: components.Air{Model: components.DragAir}}}

func newRig(t testing.TB, s setup, head vec.Mat4) *rig {
	r := &rig{world: must(tousle.NewWorld(&s.world))}
	t.Cleanup(r.world.Close)
	r.hero = must(r.world.AddCharacter(&s.character))
	check(r.hero.SetHead(head))
	must(r.hero.AddCollider(styles.Bust()[0]))
	if s.hair.Guides == 0 {
		s.hair.Guides = 32
	}
	r.hair = must(r.hero.AddHair(longGroom(), &s.hair))
	return r
}

func (r *rig) frame(head vec.Mat4, dt float64) {
	check(r.hero.SetHead(head))
	check(r.world.Update(dt))
}

// play runs frames first+1 to last of a path at 60 frames a second.
func (r *rig) play(path func(float64) vec.Mat4, first, last int) {
	for frame := first + 1; frame <= last; frame++ {
		r.frame(path(float64(frame)*step), step)
	}
}

// shape returns the hair as it is drawn, in head space.
func (r *rig) shape() []vec.Vec3 { return shapeOf(r.world, r.hair) }

func shapeOf(w *tousle.World, h tousle.Hair) []vec.Vec3 {
	return append([]vec.Vec3(nil), drawnOf(w, h).Points...)
}

func drawnOf(w *tousle.World, h tousle.Hair) *components.Drawn {
	if r := w.Renderer(); r != nil {
		r.Width = 0
	}
	check(w.Schedule().Frame())
	return engine.NewMap[components.Drawn](w.Engine()).Get(h.Entity())
}

func (r *rig) head() components.Head {
	head, _ := components.NewHeads(r.world.Engine()).Whole(r.hair.Entity())
	return head
}

// dance is a smooth path from rest that sways, bobs, turns and nods.
func dance(t float64) vec.Mat4 {
	ease := float32(1 - math.Exp(-9*t*t))
	wave := func(hertz float64) float32 { return ease * float32(math.Sin(2*math.Pi*hertz*t)) }
	return vec.Rigid(
		vec.Vec3{0.15 * wave(0.9), 0.04 * wave(1.7), 0.1 * wave(0.6)},
		vec.QuatRotate(0.6*wave(1), up).Mul(vec.QuatRotate(0.2*wave(0.7), vec.Vec3{1, 0, 0})),
	)
}

// cruise speeds up smoothly along +Z for half a second, and keeps that speed.
func cruise(speed float64) func(float64) vec.Mat4 {
	return func(t float64) vec.Mat4 {
		z := t - 0.25
		if t < 0.5 {
			z = t/2 - math.Sin(2*math.Pi*t)/(4*math.Pi)
		}
		return vec.Translate3D(0, 0, float32(speed*z))
	}
}

func still(float64) vec.Mat4 { return vec.Ident4() }

// within returns a path as seen in a world where frame places its space.
func within(frame vec.Mat4, path func(float64) vec.Mat4) func(float64) vec.Mat4 {
	return func(t float64) vec.Mat4 { return frame.Mul4(path(t)) }
}

// apart returns the greatest distance between matching points, which is NaN if any is.
func apart(a, b []vec.Vec3) (most float64) {
	for i := range a {
		most = max(most, float64(a[i].Sub(b[i]).Len()))
	}
	return most
}

func lengthOf(strand []vec.Vec3) (sum float32) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}

// tremor measures the greatest second difference in a run of shapes.
type tremor struct {
	before, last []vec.Vec3
	most         float64 // m
}

func (j *tremor) add(shape []vec.Vec3) {
	for i := range j.before {
		j.most = max(j.most, float64(shape[i].Add(j.before[i]).Sub(j.last[i].Mul(2)).Len()))
	}
	j.before, j.last = j.last, shape
}

// stretch returns the greatest relative error of a drawn segment's length against its groom, which is NaN if any is.
// Float32 positions cannot show it in segments much under a millimetre, so it is taken against 5 mm at least.
func stretch(w *tousle.World, h tousle.Hair) (most float64) {
	points := drawnOf(w, h).Points
	head, _ := components.NewHeads(w.Engine()).Whole(h.Entity())
	n := head.Hair.PerStrand
	for s, strand := range head.Strands {
		from := strand.Origin
		for i, g := range head.Groomed[s*n : (s+1)*n] {
			want, got := g.End.Sub(from).Len(), points[s*(n+1)+i+1].Sub(points[s*(n+1)+i]).Len()
			most, from = max(most, math.Abs(float64((got-want)/max(want, 0.005)))), g.End
		}
	}
	return most
}

func atMost(t testing.TB, what string, got, limit float64) {
	t.Helper()
	t.Logf("%s: %.3g (limit %.3g)", what, got, limit)
	if !(got <= limit) {
		t.Errorf("%s is %.3g, over %.3g", what, got, limit)
	}
}

func atLeast(t testing.TB, what string, got, limit float64) {
	t.Helper()
	t.Logf("%s: %.3g (least %.3g)", what, got, limit)
	if !(got >= limit) {
		t.Errorf("%s is %.3g, under %.3g", what, got, limit)
	}
}

// system is a mod made of one function.
type system func(w *engine.World)

func (system) Initialize(*engine.World) error { return nil }
func (s system) Update(w *engine.World)       { s(w) }
func (system) Finalize(*engine.World)         {}
