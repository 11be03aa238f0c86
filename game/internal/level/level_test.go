package level_test

import (
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/level"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/compute/f32"
)

const dt = 1.0 / 60

func still(vec.Vec3) vec.Vec3 { return vec.Vec3{} }

// walk returns the greatest height reached.
func walk(l *level.Level, w *walker.Walker, intent walker.Intent, seconds float32) (highest float32) {
	for range int(seconds / dt) {
		w.Update(l, intent, dt)
		highest, intent.Jump = max(highest, w.Position[1]), false
	}
	return highest
}

func TestEveryTriangleFacesTheWayOfItsNormals(t *testing.T) {
	l, triangles := level.New(), 0
	for _, m := range l.Meshes {
		wrong := 0
		for i := 0; i < len(m.Indices); i += 3 {
			a, b, c := m.Indices[i], m.Indices[i+1], m.Indices[i+2]
			face := m.Positions[b].Sub(m.Positions[a]).Cross(m.Positions[c].Sub(m.Positions[a]))
			if !(face.Normalize().Dot(m.Normals[a].Add(m.Normals[b]).Add(m.Normals[c]).Normalize()) > -0.5) {
				wrong++
			}
		}
		// Pennants and petals are lit from above on both sides.
		if sheets := len(m.Positions) == len(m.Indices); wrong > 0 && !sheets {
			t.Errorf("%d triangles of the mesh at %v are inside out", wrong, m.Positions[0])
		}
		triangles += len(m.Indices) / 3
	}
	t.Logf("%d triangles in %d meshes", triangles, len(l.Meshes))
}

func TestAJumpReachesItsBallisticHeightAtAnyFrameRate(t *testing.T) {
	l := level.New()
	for _, rate := range []float32{30, 60, 240} {
		w, highest := walker.Walker{Height: 1.65, Position: vec.Vec3{0, 0, 3}}, float32(0)
		for i := range int(2 * rate) {
			w.Update(l, walker.Intent{Jump: i == 0}, 1/rate)
			highest = max(highest, w.Position[1])
		}
		if want := float32(3.7 * 3.7 / 2 / 9.81); f32.Abs(highest-want) > 0.005 || w.Airborne || f32.Abs(w.Position[1]) > 1e-4 {
			t.Errorf("at %v Hz: rose %v m, want %v; ended as %+v", rate, highest, want, w)
		}
	}
}

func TestTheLowBarStopsAllButThoseWhoCrouch(t *testing.T) {
	l := level.New()
	bar := l.Signs[level.LowBar].Centre
	along := vec.Vec3{0, 1, 0}.Cross(bar).Normalize()
	for _, crouch := range []bool{false, true} {
		w := walker.Walker{Height: 1.65, Position: bar.Sub(along)}
		walk(l, &w, walker.Intent{Velocity: along, Crouch: crouch}, 2)
		if passed := w.Position.Sub(bar).Dot(along) > 0; passed != crouch {
			t.Errorf("crouching %v: passed %v", crouch, passed)
		}
	}
	w := walker.Walker{Height: 1.65, Position: bar, Crouched: true}
	if walk(l, &w, walker.Intent{Jump: true}, 1); !w.Crouched || w.Position != bar {
		t.Errorf("stood up into the bar: %+v", w)
	}
}

func TestTheRidesThrowTurnAndLift(t *testing.T) {
	l := level.New()
	onto := func(spot level.Spot) *walker.Walker {
		return &walker.Walker{Height: 1.65, Position: l.Signs[spot].Centre.Add(vec.Vec3{0.5, 0, 0})}
	}
	if highest := walk(l, onto(level.Trampoline), walker.Intent{}, 3); highest < 1 || highest > 1.3 {
		t.Errorf("the trampoline throws to %v m", highest)
	}
	w := onto(level.Turntable)
	walk(l, w, walker.Intent{}, 1)
	if out := w.Position.Sub(l.Signs[level.Turntable].Centre); w.Heading < 2 || f32.Abs(f32.Hypot(out[0], out[2])-0.5) > 1e-3 {
		t.Errorf("after a second on the turntable: %+v", w)
	}
	w = onto(level.Updraft)
	if walk(l, w, walker.Intent{Jump: true}, 10); !w.Airborne || w.Position[1] < 1 || f32.Abs(w.Velocity[1]) > 0.1 {
		t.Errorf("does not hover in the updraft: %+v", w)
	}
}

func TestNoInputLeavesTheGarden(t *testing.T) {
	l, random := level.New(), rand.New(rand.NewPCG(1, 2))
	w := walker.Walker{Height: 1.65}
	for range 1500 {
		intent := walker.Intent{
			Velocity: shapes.Polar(f32.Turn*random.Float32(), walker.RunSpeed, 0), Jump: random.IntN(3) == 0, Crouch: random.IntN(6) == 0,
		}
		walk(l, &w, intent, 2*random.Float32())
		if p := w.Position; !(f32.Hypot(p[0], p[2]) < level.Radius && p[1] > -1e-3 && p[1] < 5) {
			t.Fatalf("ended up at %v", p)
		}
	}
}

func TestAHeadSwingsALanternWhichComesToRest(t *testing.T) {
	l := level.New()
	lantern := &l.Props[0]
	for i := range l.Props {
		if l.Props[i].Shape.HalfLength == 0 {
			lantern = &l.Props[i]
		}
	}
	rest := lantern.Position
	l.Update(dt, still, []vec.Vec3{rest.Add(vec.Vec3{0.1, 0, 0})})
	if moved := lantern.Position.Sub(rest); moved[0] > -0.1 {
		t.Errorf("a head moved the lantern by %v", moved)
	}
	for range 25 * 30 {
		l.Update(1.0/30, still, nil)
	}
	if off := lantern.Position.Sub(rest).Len(); off > 0.005 {
		t.Errorf("the lantern is still %v m from its rest", off)
	}
}
