package render_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

// sleek is a look that moves no ribbon from its follower.
func sleek(fibres int) components.Look {
	look := components.DefaultLook()
	look.Fibres, look.Clump, look.Frizz, look.Flyaways, look.Variation, look.TipFade = fibres, 0, 0, 0, 0, 0
	return look
}

// pair is two guides that hang 0.2 m from X = -5 and 5 mm, with one follower each. A test bends them by hand.
type pair struct {
	*lab.Rig
	hair  tousle.Hair
	drawn *components.Drawn
	left  int // the row of the guide at -5 mm
}

const pairSegments = 16

// bowed is the left guide's follower, which bows 4 mm towards +Z as neither guide does.
func bowed(t float32) vec.Vec3 { return vec.Vec3{-0.002, -0.2 * t, 0.016 * t * (1 - t)} }

func newPair(t *testing.T) *pair {
	var groom assets.Groom
	groom.Add(vec.Vec3{-0.005, 0, 0}, vec.Vec3{-0.005, -0.2, 0})
	groom.Add(vec.Vec3{0.005, 0, 0}, vec.Vec3{0.005, -0.2, 0})
	p := &pair{Rig: lab.Mannequin(t, nil)}
	p.hair = p.Wear(&groom, &tousle.HairOptions{Segments: pairSegments, Look: sleek(2)})
	head, _ := components.NewHeads(p.Engine()).Whole(p.hair.Entity())
	p.left = slices.IndexFunc(head.Strands, func(s components.Strand) bool { return s.Origin[0] < 0 })
	a, b := head.Strands[p.left].Guide, head.Strands[1-p.left].Guide
	followers := components.Followers{PerStrand: 33, Guides: [][3]int32{{a, b, b}, {b, a, a}}, Weights: [][3]float32{{0.7, 0.3}, {0.7, 0.3}}}
	for _, side := range []float32{1, -1} {
		for i := range 33 {
			at := bowed(float32(i) / 32)
			followers.Points = append(followers.Points, vec.Vec3{side * at[0], at[1], at[2]})
		}
	}
	engine.NewMap[components.Followers](p.Engine()).Set(p.hair.Entity(), followers)
	p.Frame()
	p.drawn = engine.NewMap[components.Drawn](p.Engine()).Get(p.hair.Entity())
	return p
}

// centres returns the middle line of each lock.
func centres(m *lab.Rig, hair tousle.Hair) (locks [][]vec.Vec3) {
	var g render.Geometry
	lab.Check(m.Renderer().AppendRibbons(&g, hair.Entity()))
	for i := 0; i < len(g.Positions); i += 2 {
		if g.UVs[i][1] == 0 {
			locks = append(locks, nil)
		}
		locks[len(locks)-1] = append(locks[len(locks)-1], g.Positions[i].Lerp(g.Positions[i+1], 0.5))
	}
	return locks
}

// follower returns the line that is drawn for the left guide's follower.
func (p *pair) follower() []vec.Vec3 {
	locks := centres(p.Rig, p.hair)
	return slices.MinFunc(locks, func(a, b []vec.Vec3) int { return int(1e6 * (a[0][0] - b[0][0])) })
}

// slide moves a guide along X, by nothing at its root and the most at its tip.
func (p *pair) slide(row int, tip float32) {
	for i := range pairSegments + 1 {
		p.drawn.Points[row*(pairSegments+1)+i][0] += tip * float32(i) / pairSegments
	}
}

func TestAFollowerKeepsItsOwnGroomedShape(t *testing.T) {
	line := newPair(t).follower()
	for _, at := range line {
		if want := bowed(at[1] / -0.2); at.Sub(want).Len() > 5e-5 {
			t.Fatalf("it passes through %v, and was groomed through %v", at, want)
		}
	}
	if tip := line[len(line)-1]; len(line) < 5 || tip[1] > -0.199 {
		t.Errorf("it has %d points and ends at %v", len(line), tip)
	}
}

func TestAFollowerTurnsWithTheMaterialFramesOfItsGuides(t *testing.T) {
	p, twist := newPair(t), vec.QuatRotate(0.5, vec.Vec3{0, 1, 0})
	for i, frame := range p.drawn.Frames {
		p.drawn.Frames[i] = twist.Mul(frame)
	}
	for _, at := range p.follower()[2:] {
		about := func(x float32) vec.Vec3 {
			return twist.Rotate(bowed(at[1] / -0.2).Sub(vec.Vec3{x, 0, 0})).Add(vec.Vec3{x, 0, 0})
		}
		if want := about(-0.005).Lerp(about(0.005), 0.3); at.Sub(want).Len() > 2e-4 {
			t.Fatalf("it passes through %v, not %v", at, want)
		}
	}
}

func TestAFollowerBlendsItsGuidesByTheirWeights(t *testing.T) {
	p := newPair(t)
	p.slide(1-p.left, 0.004)
	line := p.follower()
	if share := (line[len(line)-1][0] - bowed(1)[0]) / 0.004; math.Abs(float64(share)-0.3) > 0.02 {
		t.Errorf("it moved by %g of what its second guide did, whose weight is 0.3", share)
	}
}

func TestFollowersDoNotBridgeAParting(t *testing.T) {
	p := newPair(t)
	p.slide(p.left, -0.06)
	p.slide(1-p.left, 0.06)
	for _, line := range centres(p.Rig, p.hair) {
		// A plain blend would leave it at 26 mm.
		if x := line[len(line)-1][0]; max(x, -x) < 0.061 {
			t.Errorf("a tip hangs at X = %g, between guides that end at ±0.065", x)
		}
	}
}

func TestFollowersStayOutOfEveryKindOfCollider(t *testing.T) {
	for name, solid := range map[string]components.Solid{
		"sphere":    tousle.Sphere(vec.Vec3{0, -0.1, 0.03}, 0.03),
		"ellipsoid": tousle.Ellipsoid(vec.Vec3{0, -0.1, 0.02}, vec.Vec3{0.03, 0.06, 0.02}),
		"capsule":   tousle.Capsule(vec.Vec3{-0.1, -0.1, 0.03}, vec.Vec3{0.1, -0.1, 0.03}, 0.03),
		"box":       tousle.Box(vec.Vec3{0, -0.1, 0.03}, vec.Vec3{0.03, 0.03, 0.03}),
		"plane":     tousle.Plane(vec.Vec3{0, 0, 0.001}, vec.Vec3{0, 0, -1}),
	} {
		p := newPair(t)
		deepest := func() (depth float32) {
			for _, at := range p.follower() {
				d, _ := solid.Distance(at)
				depth = max(depth, -d)
			}
			return depth
		}
		before := deepest()
		p.drawn.Solids = []components.Solid{solid}
		if after := deepest(); before < 0.002 || after > 0 {
			t.Errorf("%s: the follower is %g m inside, and would be %g without it", name, after, before)
		}
	}
}

func TestAKinkedGuideIsDrawnAsASmoothCurve(t *testing.T) {
	var groom assets.Groom
	groom.Add(vec.Vec3{}, vec.Vec3{0, -0.1, 0}, vec.Vec3{0.1, -0.1, 0})
	m := lab.Mannequin(t, nil)
	hair := m.Wear(&groom, &tousle.HairOptions{Segments: 2, Look: sleek(1)})
	m.Renderer().Quality = render.Best
	m.Frame()
	line := centres(m, hair)[0]
	for i := 2; i < len(line); i++ {
		if cos := line[i].Sub(line[i-1]).Normalize().Dot(line[i-1].Sub(line[i-2]).Normalize()); cos < 0.9 {
			t.Fatalf("a right angle leaves a corner of %.2f rad at %v", math.Acos(float64(cos)), line[i-1])
		}
	}
}

func TestClumpGathersTipsAndFrizzAndFlyawaysScatterThem(t *testing.T) {
	m := lab.Mannequin(t, nil)
	hair := m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 12, Segments: 4})
	// The curtain is flat, so only styling moves a tip in Z.
	tips := func(change func(*components.Look)) (gap, furthest float32) {
		options, _ := hair.Options()
		options.Look = sleek(1300)
		change(&options.Look)
		lab.Check(hair.SetOptions(options))
		m.Frame()
		var xs []float32
		for _, line := range centres(m, hair) {
			xs = append(xs, line[len(line)-1][0])
			for _, at := range line {
				furthest = max(furthest, at[2], -at[2])
			}
		}
		slices.Sort(xs)
		for i := 1; i < len(xs); i++ {
			gap = max(gap, xs[i]-xs[i-1])
		}
		return gap, furthest
	}
	even, flat := tips(func(*components.Look) {})
	parted, _ := tips(func(l *components.Look) { l.Clump = 1 })
	_, frizzy := tips(func(l *components.Look) { l.Frizz = 0.002 })
	_, stray := tips(func(l *components.Look) { l.Flyaways = 0.2 })
	if parted < 2*even || flat > 1e-4 || frizzy < 0.002 || frizzy > 0.006 || stray < 0.006 {
		t.Errorf("widest gap %g, clumped %g; depth %g, with frizz %g, with flyaways %g", even, parted, flat, frizzy, stray)
	}
}

// A few ribbons need only some of the guides, which are then taken in another order.
func TestDistantHairFollowsItsGuidesAsNearHairDoes(t *testing.T) {
	m := lab.Mannequin(t, nil)
	groom, err := styles.Grow("bob", &styles.Options{Strands: 1500})
	lab.Check(err)
	hair := m.Wear(groom, nil)
	m.Frame()
	drawn := engine.NewMap[components.Drawn](m.Engine()).Get(hair.Entity())
	for i, p := range drawn.Points {
		drawn.Points[i][2] += p[1] * p[1]
	}
	drawn.Detail = 0.01
	far := centres(m, hair)
	drawn.Detail = 1
	near := centres(m, hair)
	if len(far) > len(near)/10 {
		t.Fatalf("%d of %d ribbons are left", len(far), len(near))
	}
	for i, line := range far {
		if last := len(line) - 1; line[last].Sub(near[i][last]).Len() > 1e-5 {
			t.Fatalf("ribbon %d ends at %v, not %v", i, line[last], near[i][last])
		}
	}
}
