package figure

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

var testModel = Slim.Model

func newFigure() *Figure { return testModel().New(Outfits()[0]) }

func TestEveryLevelIsOneClosedSurfaceOfAPersonsVolume(t *testing.T) {
	for detail, budget := range [details]int{20000, 7500, 3200} {
		l := &testModel().levels[detail]
		if n := len(l.indices) / 3; n > budget {
			t.Errorf("level %d has %d triangles, over %d", detail, n, budget)
		}
		// By the divergence theorem the areas of a closed surface cancel, and its volume is the same from anywhere.
		var area vec.Vec3
		var volume float32
		group := map[vec.Vec3]vec.Vec3{}
		find := func(p vec.Vec3) vec.Vec3 {
			for {
				q, ok := group[p]
				if !ok {
					return p
				}
				if r, ok := group[q]; ok {
					group[p] = r
				}
				p = q
			}
		}
		for i := 0; i < len(l.indices); i += 3 {
			a, b, c := l.positions[l.indices[i]], l.positions[l.indices[i+1]], l.positions[l.indices[i+2]]
			n := b.Sub(a).Cross(c.Sub(a))
			area, volume = area.Add(n), volume+a.Dot(n)/6
			for _, p := range [2]vec.Vec3{b, c} {
				if find(p) != find(a) {
					group[find(p)] = find(a)
				}
			}
		}
		if area.Len() > 1e-5 || volume < 0.035 || volume > 0.06 {
			t.Errorf("level %d: areas sum to %v and the volume is %g m³", detail, area, volume)
		}
		for _, i := range l.indices {
			if p := l.positions[i]; find(p) != find(l.positions[0]) {
				t.Fatalf("level %d: %v is on a separate piece", detail, p)
			}
		}
	}
}

func TestRootsOfAStyleLieOnTheScalp(t *testing.T) {
	groom, err := styles.Grow("fur", &styles.Options{Strands: 2000})
	if err != nil {
		t.Fatal(err)
	}
	off := 0
	for i := range groom.Len() {
		if f32.Abs(Slim.distance(groom.Strand(i)[0].Add(vec.Vec3{0, HeadHeight, 0}))) > 0.002 {
			off++
		}
	}
	// A few are where the ears and the neck join.
	if off > groom.Len()/20 {
		t.Errorf("%d of %d roots are over 2 mm from the skin", off, groom.Len())
	}
}

func TestBandsAreAddedToOneFigureAndCanBeTakenOff(t *testing.T) {
	recipe, err := styles.Load("pigtails")
	if err != nil {
		t.Fatal(err)
	}
	count := func(f *Figure) int {
		var mesh components.Mesh
		if f.Skin(&mesh, Medium); len(mesh.Colors) != len(mesh.Positions) {
			t.Fatalf("%d colours for %d vertices", len(mesh.Colors), len(mesh.Positions))
		}
		return len(mesh.Indices)
	}
	f, bare := newFigure(), count(newFigure())
	if f.Tie(recipe.Bands()); count(f) <= bare || count(newFigure()) != bare {
		t.Errorf("with bands it has %d indices, and another figure %d, of %d", count(f), count(newFigure()), bare)
	}
	if f.Tie(nil); count(f) != bare {
		t.Errorf("%d indices are left of %d", count(f), bare)
	}
}

func TestABeardIsRootedOnTheBroadFace(t *testing.T) {
	groom, err := styles.Grow("beard", &styles.Options{Strands: 500})
	if err != nil {
		t.Fatal(err)
	}
	var sum float32
	for i := range groom.Len() {
		sum += f32.Abs(Broad.distance(groom.Strand(i)[0].Add(vec.Vec3{0, HeadHeight, 0})))
	}
	if mean := sum / float32(groom.Len()); mean > 0.003 {
		t.Errorf("its roots are %g m from the skin on average", mean)
	}
}

func TestCollidersAtRestAreTheBust(t *testing.T) {
	f := newFigure()
	for i, want := range styles.Bust() {
		got := f.Colliders()[i]
		if gap := f.Head().Point(want.Position).Sub(got.Position).Len(); gap > 0.002 || got.Shape != want.Shape {
			t.Errorf("collider %d is %g m from its place", i, gap)
		}
	}
}

func TestCollidersCoverTheUpperBodyInEveryPose(t *testing.T) {
	states := []State{{}, {Speed: WalkSpeed}, {Speed: RunSpeed}, {Crouch: true}, {Look: 1}}
	for i, s := range append(states, states...) {
		f := Build(i / len(states)).Model().New(Outfits()[0])
		for range 50 {
			f.Update(1.0/60, s)
		}
		var mesh components.Mesh
		f.Skin(&mesh, Medium)
		worst, where := float32(0), vec.Vec3{}
		for i, p := range mesh.Positions {
			bound := testModel().levels[Medium].positions[i]
			if bound[1] < 1.17 {
				continue
			}
			gap := float32(1)
			for _, c := range f.Colliders() {
				d, _ := c.Distance(p)
				gap = min(gap, d)
			}
			if gap > worst {
				worst, where = gap, bound
			}
		}
		if worst > 0.016 {
			t.Errorf("%+v: the skin at %v is %g m outside the colliders", s, where, worst)
		}
	}
}

func TestAPlantedFootStaysWhereItIsInTheWorld(t *testing.T) {
	for _, s := range []State{{Speed: 0.5}, {Speed: WalkSpeed}, {Speed: 2.5}, {Speed: RunSpeed}, {Speed: 1, Crouch: true}, {Speed: WalkSpeed, Turn: 1}, {Turn: 2}} {
		const dt = 1.0 / 240
		f := newFigure()
		var position vec.Vec3
		var heading, worst float32
		var last [2]vec.Vec3
		var down [2]bool
		var slid [2]float32
		contacts := 0
		for i := range 1200 {
			heading += s.Turn * dt
			position = position.Add(euler(0, heading, 0).Rotate(vec.Vec3{0, 0, s.Speed * dt}))
			f.Update(dt, s)
			for side := range 2 {
				ball := position.Add(euler(0, heading, 0).Rotate(f.pose.joints[toes.of(side)]))
				if ball[1] < -0.002 {
					t.Fatalf("%+v: a foot is %g m under the ground", s, -ball[1])
				}
				switch touching := ball[1] < 1e-4; {
				case touching && down[side] && i > 240:
					slid[side] += ball.Sub(last[side]).Len()
					worst, contacts = max(worst, slid[side]), contacts+1
				default:
					down[side], slid[side] = touching, 0
				}
				last[side] = ball
			}
		}
		if worst > 0.005 || contacts < 300 {
			t.Errorf("%+v: a foot slid %g m in one contact; %d samples on the ground", s, worst, contacts)
		}
	}
}

func TestTheHeadNeverJumpsUnderRandomPlay(t *testing.T) {
	f, random := newFigure(), rand.New(rand.NewPCG(1, 2))
	var s State
	last := f.Head().Col(3)
	for i := range 6000 {
		if random.IntN(25) == 0 {
			s = State{
				Speed: 5 * random.Float32() * float32(random.IntN(2)), Turn: 8*random.Float32() - 4, Look: random.Float32(),
				Airborne: random.IntN(5) == 0, VerticalSpeed: 8*random.Float32() - 4, Crouch: random.IntN(4) == 0,
			}
			[]func(){f.Shake, f.Toss}[random.IntN(2)]()
		}
		f.Update(1.0/60, s)
		at := f.Head().Col(3)
		if !(at.Sub(last).Len() < 0.1) {
			t.Fatalf("frame %d: the head went from %v to %v", i, last, at)
		}
		last = at
	}
	for range 300 {
		f.Update(1.0/60, State{})
	}
	for side, foot := range f.motion.feet {
		if want, _ := home(side); foot.swinging || foot.ground.Sub(want).Len() > 0.04 {
			t.Errorf("foot %d did not come to rest: %+v", side, foot)
		}
	}
}

func TestABlinkClosesTheEyes(t *testing.T) {
	f, l := newFigure(), &testModel().levels[Fine]
	var mesh components.Mesh
	white := func() (area float32) {
		f.Skin(&mesh, Fine)
		s := surface{positions: mesh.Positions}
		for i := 0; i < len(l.indices); i += 3 {
			if v := l.indices[i : i+3]; l.paints[v[0]].region == whiteRegion {
				area += s.cross([3]int32{int32(v[0]), int32(v[1]), int32(v[2])})[2] / 2 // as seen from the front
			}
		}
		return area
	}
	open := white()
	for range 38 {
		f.Update(0.1, State{})
	}
	if shut := white(); open < 1e-4 || f32.Abs(shut) > open/20 {
		t.Errorf("the whites cover %g m² when open and %g when shut", open, shut)
	}
}

func TestAStateThatIsNotFiniteChangesNothing(t *testing.T) {
	f, nan := newFigure(), float32(math.NaN())
	before := f.motion
	f.Update(nan, State{})
	f.Update(-1, State{})
	f.Update(0.1, State{Speed: nan})
	f.Update(0.1, State{Turn: float32(math.Inf(1))})
	if f.motion != before {
		t.Error("the figure moved")
	}
}

func TestPosingAllocatesNothing(t *testing.T) {
	f := newFigure()
	var mesh components.Mesh
	if n := testing.AllocsPerRun(5, func() {
		f.Update(1.0/60, State{Speed: 2})
		f.Skin(&mesh, Medium)
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkNewModel(b *testing.B) {
	for b.Loop() {
		NewModel()
	}
}

func BenchmarkPose(b *testing.B) {
	for detail, name := range [details]string{"fine", "medium", "coarse"} {
		b.Run(name, func(b *testing.B) {
			f := newFigure()
			var mesh components.Mesh
			for b.Loop() {
				f.Update(1.0/60, State{Speed: 2})
				f.Skin(&mesh, Detail(detail))
			}
		})
	}
}
