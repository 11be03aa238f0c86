package tousle_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

// soakSteps returns the length of the long soak, which TOUSLE_SOAK=100000 asks for.
func soakSteps() int {
	steps, _ := strconv.Atoi(os.Getenv("TOUSLE_SOAK"))
	return steps
}

// gremlin is a game that does everything wrong, at random.
type gremlin struct {
	*rand.Rand
	world   *tousle.World
	hero    tousle.Character
	limb    tousle.Collider
	saved   []byte
	spoiled int

	at, velocity, spin vec.Vec3
	facing             vec.Quat
	scale              vec.Vec3
	frame, tick, since float64 // s: of a frame, between moves of the head, and since its last
}

func pick[T any](g *gremlin, among ...T) T { return among[g.IntN(len(among))] }

func (g *gremlin) vector(size float32) vec.Vec3 {
	return vec.Vec3{2*g.Float32() - 1, 2*g.Float32() - 1, 2*g.Float32() - 1}.Mul(size)
}

func (g *gremlin) head() vec.Mat4 {
	return vec.Rigid(g.at, g.facing).Mul4(vec.Scale3D(g.scale[0], g.scale[1], g.scale[2]))
}

func (g *gremlin) addHair() {
	must(g.hero.AddHair(longGroom(), &tousle.HairOptions{
		Guides: pick(g, 1, 9, 16, 40), Segments: pick(g, 2, 5, 16, 33), Sag: pick[float32](g, 0, 0, 1), Wetness: pick[float32](g, 0, 0, 1),
		Material: components.Material{Young: pick[float32](g, 0, 1e8, 2e10), Radius: pick[float32](g, 0, 20e-6, 100e-6)},
	}))
}

func (g *gremlin) abuseHead() {
	switch g.IntN(9) {
	case 0:
		g.frame, g.tick = pick(g, 1.0/20, 1.0/30, step, step, 1.0/144, 1.0/240, 0), pick(g, 0, 0, 1.0/50)
	case 1:
		g.velocity = g.vector(pick[float32](g, 0, 2, 8, 100))
	case 2:
		g.spin = g.vector(pick[float32](g, 0, 3, 15))
	case 3:
		g.at, g.facing = g.vector(pick[float32](g, 0.3, 100, 10_000)), vec.QuatRotate(g.Float32()*7, g.vector(1))
		if g.IntN(2) == 0 {
			check(g.hero.Teleport(g.head()))
		}
	case 4:
		g.scale = pick(g, vec.Vec3{1, 1, 1}, vec.Vec3{1, 1, 1}, vec.Vec3{0.2, 0.2, 0.2}, vec.Vec3{8, 8, 8}, vec.Vec3{-1, 1, 1}, vec.Vec3{150, -150, 150})
	case 5:
		check(g.hero.SetOptions(tousle.CharacterOptions{
			IgnoreMotion: pick[float32](g, 0, 0, 0.5, 1), IgnoreHeadwind: pick[float32](g, 0, 0, 1), TrueSize: g.IntN(4) == 0,
		}))
	case 6:
		check(g.world.Update(pick(g, 0, 1e-9, 0.2, 2, 1e6)))
	case 7:
		if g.hero.SetHead(pick(g, vec.Mat4{}, vec.Translate3D(nan, 0, 0), vec.Scale3D(1, inf, 1))) == nil || g.world.Update(math.NaN()) == nil {
			panic("a bad argument was taken")
		}
	case 8:
		check(g.world.SetWind(g.vector(pick[float32](g, 0, 3, 17))))
		check(g.world.SetViewer(pick(g, render.Camera{}, render.Perspective(g.at.Add(vec.Vec3{0, 0, 1 + 150*g.Float32()*g.Float32()}), g.at, 1)), 1280, 720))
	}
}

func (g *gremlin) abuseHair() {
	all := g.hero.Hair()
	hair := pick(g, all...)
	stats := must(hair.Stats())
	if stats.Strands == 0 {
		must(hair.Plant(longGroom().Strand(g.IntN(300))))
		return
	}
	strand := g.IntN(stats.Strands)
	switch g.IntN(10) {
	case 8:
		check(hair.SetPaused(g.IntN(4) == 0))
		check(hair.SetGroups(components.Groups(g.IntN(4)), components.Groups(g.IntN(2))))
		check(g.limb.SetGroups(components.Groups(g.IntN(4))))
	case 9:
		check(pick(g, hair.Reset, hair.Reset, hair.Reset, g.hero.Settle)())
	case 0:
		check(hair.Cut(strand, g.Float32()))
	case 1:
		must(hair.Plant(longGroom().Strand(g.IntN(300))))
	case 2:
		check(hair.Pluck(strand))
	case 3:
		if g.addHair(); len(all) > 1 {
			check(hair.Remove())
		}
	case 4:
		if head, _ := components.NewHeads(g.world.Engine()).Whole(hair.Entity()); strand < stats.Simulated {
			head.Poses[strand*stats.Segments+g.IntN(stats.Segments)].End[0] = nan
			g.spoiled++
			for range 2 { // the first may not move far enough to be a step
				check(g.world.Update(step))
			}
		}
	case 5:
		check(g.limb.SetTransform(g.head().Mul4(vec.Rigid(g.vector(0.2), vec.QuatRotate(2, g.vector(1))))))
	case 6:
		g.saved = must(g.world.AppendSnapshot(g.saved[:0]))
	case 7:
		if g.saved != nil && g.IntN(3) == 0 {
			check(g.world.Restore(g.saved))
		}
	}
}

func TestRandomAbuseLeavesEveryValueFiniteAndEveryLengthRight(t *testing.T) {
	seed, _ := strconv.ParseUint(os.Getenv("TOUSLE_SEED"), 10, 64)
	g := &gremlin{Rand: rand.New(rand.NewPCG(seed, 5)), world: must(tousle.NewWorld(nil)), facing: vec.QuatIdent(), scale: vec.Vec3{1, 1, 1}, frame: step}
	defer g.world.Close()
	g.hero = must(g.world.AddCharacter(nil))
	must(g.hero.AddCollider(styles.Bust()[0]))
	g.limb = must(g.hero.AddCollider(styles.Bust()[4]))
	must(g.world.AddCollider(tousle.Plane(vec.Vec3{0, -2e6, 0}, up)))
	g.addHair()
	steps, heads := 0, components.NewHeads(g.world.Engine())
	check(g.world.Schedule().Add(components.Frames, "count", system(func(*engine.World) { steps++ })))

	var worst, worstDrawn float64
	for steps < cmp.Or(soakSteps(), 3000) {
		if g.IntN(8) == 0 {
			pick(g, g.abuseHead, g.abuseHair)()
		}
		dt := cmp.Or(g.frame, 0.05*g.Float64())
		if g.since += dt; g.since >= g.tick {
			g.at, g.facing = g.at.Add(g.velocity.Mul(float32(g.since))), vec.QuatRotate(g.spin.Len()*float32(g.since), g.spin).Mul(g.facing).Normalize()
			g.since = 0
			check(g.hero.SetHead(g.head()))
		}
		check(g.world.Update(dt))

		for _, hair := range g.hero.Hair() {
			worstDrawn = max(worstDrawn, stretch(g.world, hair))
			head, _ := heads.Whole(hair.Entity())
			worst = max(worst, simulatedStretch(&head, must(hair.Stats()).Simulated))
			if !(worst <= 1e-4 && worstDrawn <= 1e-4) {
				t.Fatalf("after %d steps a length is off by %v, and as drawn by %v; %+v", steps, worst, worstDrawn, *head.Hair)
			}
		}
	}
	t.Logf("%d steps; lengths within %.2g, and as drawn %.2g; %d strands were given NaN", steps, worst, worstDrawn, g.spoiled)
}

// simulatedStretch is like stretch for the stored poses, and NaN if any value of theirs is not finite.
func simulatedStretch(h *components.Head, strands int) (most float64) {
	n := h.Hair.PerStrand
	for i, pose := range h.Poses[:strands*n] {
		from, groomed := h.Roots[i/n].Position, h.Strands[i/n].Origin
		if i%n > 0 {
			from, groomed = h.Poses[i-1].End, h.Groomed[i-1].End
		}
		want, frame := h.Groomed[i].End.Sub(groomed).Len(), h.Frames[i]
		most = max(most, math.Abs(float64((pose.End.Sub(from).Len()-want)/max(want, 0.005))))
		if !pose.Rotation.Finite() || !h.Motions[i].Velocity.Finite() || !frame.Bishop.Finite() || !frame.Curvature.Finite() {
			return math.NaN()
		}
	}
	return most
}
