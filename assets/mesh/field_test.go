package mesh_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

var _ components.Field = (*mesh.Field)(nil)

type shape struct {
	positions []vec.Vec3
	indices   []uint32
}

// ball returns a sphere from its top down to a polar angle. It is not welded at the seam or the poles.
func ball(centre vec.Vec3, radius float32, until float64, rings int) (s shape) {
	for i := range rings + 1 {
		for j := range 2*rings + 1 {
			down, round := until*float64(i)/float64(rings), math.Pi*float64(j%(2*rings))/float64(rings)
			p := vec.Vec3{float32(math.Sin(down) * math.Sin(round)), float32(math.Cos(down)), float32(math.Sin(down) * math.Cos(round))}
			if at, row := uint32(len(s.positions)), uint32(2*rings+1); i < rings && j < 2*rings {
				s.indices = append(s.indices, at, at+row, at+row+1, at, at+row+1, at+1)
			}
			s.positions = append(s.positions, centre.Add(p.Mul(radius)))
		}
	}
	return s
}

func box(half vec.Vec3) (s shape) {
	for i := range 8 {
		s.positions = append(s.positions, vec.Vec3{half[0] * float32(i&1*2-1), half[1] * float32(i&2-1), half[2] * float32(i&4/2-1)})
	}
	s.indices = []uint32{0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5}
	return s
}

func (s shape) with(other shape) shape {
	for _, i := range other.indices {
		s.indices = append(s.indices, i+uint32(len(s.positions)))
	}
	s.positions = append(s.positions, other.positions...)
	return s
}

func (s shape) bake(t testing.TB, tolerance float32) *mesh.Field {
	t.Helper()
	f, err := mesh.NewField(s.positions, s.indices, tolerance)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// brute returns the distance to the nearest triangle and the generalised winding number, from every triangle.
func (s shape) brute(p vec.Vec3) (distance float32, winding float64) {
	distance = math.MaxFloat32
	for t := range slices.Chunk(s.indices, 3) {
		a, b, c := s.positions[t[0]].Sub(p), s.positions[t[1]].Sub(p), s.positions[t[2]].Sub(p)
		la, lb, lc := a.Len(), b.Len(), c.Len()
		winding += math.Atan2(float64(a.Dot(b.Cross(c))), float64(la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb)) / (2 * math.Pi)
		normal, over := b.Sub(a).Cross(c.Sub(a)).Normalize(), true
		for _, e := range [3][2]vec.Vec3{{a, b}, {b, c}, {c, a}} {
			along := e[1].Sub(e[0])
			distance = min(distance, e[0].Lerp(e[1], max(0, min(-e[0].Dot(along)/max(along.Dot(along), 1e-20), 1))).Len())
			over = over && e[0].Cross(along).Dot(normal) > 0
		}
		if over {
			distance = min(distance, f32.Abs(a.Dot(normal)))
		}
	}
	return distance, winding
}

func direction(r *rand.Rand) vec.Vec3 {
	return vec.Vec3{float32(r.NormFloat64()), float32(r.NormFloat64()), float32(r.NormFloat64())}.Normalize()
}

func TestFieldOfASphereMatchesItsClosedForm(t *testing.T) {
	f, r := ball(vec.Vec3{}, 0.09, math.Pi, 48).bake(t, 3e-4), rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		out := direction(r)
		for _, height := range []float32{-0.04, -0.001, 0, 0.002, 0.02} {
			d, n := f.Distance(out.Mul(0.09 + height))
			if f32.Abs(d-height) > 3.5e-4+0.08*f32.Abs(height) || n.Dot(out) < 0.97 || height == 0 && n.Dot(out) < 0.996 {
				t.Fatalf("%v m above %v: distance %v and normal %v", height, out, d, n)
			}
		}
		if d, n := f.Distance(out); d > 0.911 || d < 0.75 || n.Dot(out) < 0.95 {
			t.Fatalf("at %v, which is 0.91 m off: distance %v and normal %v", out, d, n)
		}
	}
}

func TestFieldOfABoxKeepsItsEdges(t *testing.T) {
	half := vec.Vec3{0.1, 0.06, 0.08}
	f, exact, r := box(half).bake(t, 3e-4), components.Shape{Kind: components.BoxShape, Radii: half}, rand.New(rand.NewPCG(2, 2))
	for range 20000 {
		p := direction(r).Mul(0.15 + 0.1*r.Float32()).Min(half).Max(half.Mul(-1)).Add(direction(r).Mul(3e-4))
		got, _ := f.Distance(p)
		if want, _ := exact.Distance(p); f32.Abs(got-want) > 3e-4+max(-0.3*want, 0.1*want) {
			t.Fatalf("at %v the distance is %v, want %v", p, got, want)
		}
	}
}

func TestUntidyMeshesGiveTheSolidThatWasMeant(t *testing.T) {
	whole := func() shape { return ball(vec.Vec3{}, 1, math.Pi, 16) }
	turned := func(every int) shape {
		s := whole()
		for i := 0; i < len(s.indices); i += 3 * every {
			s.indices[i], s.indices[i+1] = s.indices[i+1], s.indices[i]
		}
		return s
	}
	for name, s := range map[string]shape{
		"open below":       ball(vec.Vec3{}, 1, 2.6, 16),
		"inside out":       turned(1),
		"mixed winding":    turned(3),
		"double-sided":     whole().with(turned(1)),
		"with an eyeball":  whole().with(ball(vec.Vec3{0, 0.7, 0}, 0.15, math.Pi, 6)),
		"with a loose fin": whole().with(shape{[]vec.Vec3{{0, 0.6, 0}, {0.2, 0.7, 0}, {0, 0.7, 0.2}}, []uint32{0, 1, 2}}),
	} {
		f, r := s.bake(t, 0.01), rand.New(rand.NewPCG(3, 3))
		for range 2000 {
			out, height := direction(r), 0.5*r.Float32()-0.35
			out[1] = f32.Abs(out[1])
			if d, n := f.Distance(out.Mul(1 + height)); f32.Abs(d-height) > 0.02+0.15*f32.Abs(height) || n.Dot(out) < 0.85 {
				t.Fatalf("%s, %v above %v: distance %v and normal %v", name, height, out, d, n)
			}
		}
		if d, _ := f.Distance(vec.Vec3{0, -1.2, 0}); d < 0.15 {
			t.Errorf("%s: the distance below it is %v", name, d)
		}
	}
}

func TestASheetIsSolidBehindItsFace(t *testing.T) {
	f := shape{[]vec.Vec3{{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1}, {1, 0, -1}}, []uint32{0, 1, 2, 0, 2, 3}}.bake(t, 0)
	for _, height := range []float32{0.05, 0.001, 0, -0.005} {
		if d, n := f.Distance(vec.Vec3{0.3, height, -0.2}); f32.Abs(d-height) > 1e-3 || n[1] < 0.99 {
			t.Errorf("at a height of %v: distance %v and normal %v", height, d, n)
		}
	}
}

func sintel(t testing.TB) shape {
	m := sample(t, "sintel.obj", nil)
	m.Transform(vec.Scale3D(0.01, 0.01, 0.01))
	return shape{m.Positions, m.Indices}
}

// onSurface returns a point drawn evenly by area.
func (s shape) onSurface(r *rand.Rand) vec.Vec3 {
	for {
		t := s.indices[3*r.IntN(len(s.indices)/3):]
		a, b, c := s.positions[t[0]], s.positions[t[1]], s.positions[t[2]]
		if b.Sub(a).Cross(c.Sub(a)).Len() > 1e-3*r.Float32() {
			return a.Lerp(b.Lerp(c, r.Float32()), float32(math.Sqrt(r.Float64())))
		}
	}
}

func TestFieldOfAnOpenBust(t *testing.T) {
	s := sintel(t)
	f := s.bake(t, 3e-4)

	t.Run("no point of the skin is 0.3 mm outside the field, so hair that rests on it is no deeper", func(t *testing.T) {
		r, worst, where := rand.New(rand.NewPCG(4, 4)), float32(0), vec.Vec3{}
		for range 100_000 {
			p := s.onSurface(r)
			if d, _ := f.Distance(p); d > worst {
				worst, where = d, p
			}
		}
		if t.Logf("%.3f mm at worst, at %v", 1000*worst, where); worst > 3e-4 {
			t.Fail()
		}
	})
	t.Run("it agrees with brute force near the skin", func(t *testing.T) {
		r, checked := rand.New(rand.NewPCG(5, 5)), 0
		for range 500 {
			p := s.onSurface(r).Add(direction(r).Mul(0.004 * r.Float32()))
			want, winding := s.brute(p)
			if p[1] < 0.12 || math.Abs(winding-0.5) < 0.35 { // by a hole, where the field has a cap
				continue
			}
			if checked++; winding > 0.5 {
				want = -want
			}
			if got, _ := f.Distance(p); f32.Abs(got-want) > 3e-4+max(0.1*want, -0.4*want) {
				t.Errorf("at %v the distance is %v, want %v", p, got, want)
			}
		}
		if checked < 200 {
			t.Errorf("only %d points were checked", checked)
		}
	})
	t.Run("it has no steps", func(t *testing.T) {
		const step = 2e-6
		r := rand.New(rand.NewPCG(6, 6))
		for range 300 {
			p, along := s.onSurface(r), direction(r).Mul(step)
			last, _ := f.Distance(p)
			for range 6000 {
				p = p.Add(along)
				d, _ := f.Distance(p)
				if f32.Abs(d-last) > 5*step {
					t.Fatalf("at %v it jumps from %v to %v", p, last, d)
				}
				last = d
			}
		}
	})
}

func stored(t testing.TB, f *mesh.Field) []byte {
	t.Helper()
	data, err := f.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAFieldIsTheSameForAnyNumberOfCoresAndAfterStoring(t *testing.T) {
	s := ball(vec.Vec3{3, 2, 1}, 1, 2.5, 8)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	f := s.bake(t, 0.01)
	data := stored(t, f)
	if runtime.GOMAXPROCS(5); !bytes.Equal(data, stored(t, s.bake(t, 0.01))) {
		t.Fatal("the bakes differ")
	}
	var back mesh.Field
	if err := back.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	for _, cut := range []int{0, 9, 20, 200, len(data) - 4, len(data) - 1} {
		if back.UnmarshalBinary(data[:cut]) == nil {
			t.Errorf("the first %d of %d bytes were taken for a field", cut, len(data))
		}
	}
	for _, p := range s.positions {
		want, _ := f.Distance(p)
		if got, _ := back.Distance(p); got != want {
			t.Fatalf("at %v the distance is %v, and was %v", p, got, want)
		}
	}
}

func TestBadMeshesGetNoField(t *testing.T) {
	nan, corners := float32(math.NaN()), []vec.Vec3{{}, {1, 0, 0}, {0, 1, 0}, {2, 0, 0}}
	for _, c := range []struct {
		shape
		tolerance float32
		want      string
	}{
		{shape{}, 0, "0 indices"},
		{shape{corners, []uint32{0, 1}}, 0, "needs three"},
		{shape{corners, []uint32{0, 1, 4}}, 0, "index 4"},
		{shape{[]vec.Vec3{{}, {nan}, {0, 1}}, []uint32{0, 1, 2}}, 0, "position 1"},
		{shape{corners, []uint32{0, 1, 3}}, 0, "no area"},
		{shape{corners, []uint32{1, 1, 1}}, 0, "no area"},
		{shape{corners, []uint32{0, 1, 2}}, nan, "tolerance"},
	} {
		if _, err := mesh.NewField(c.positions, c.indices, c.tolerance); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func BenchmarkFieldBake(b *testing.B) {
	s := sintel(b)
	var f *mesh.Field
	for b.Loop() {
		f = s.bake(b, 3e-4)
	}
	b.ReportMetric(float64(len(stored(b, f)))/1e6, "MB")
}

func BenchmarkFieldDistance(b *testing.B) {
	s, r := sintel(b), rand.New(rand.NewPCG(7, 7))
	f := s.bake(b, 3e-4)
	var points [16384]vec.Vec3
	for i := range points {
		points[i] = s.onSurface(r).Add(direction(r).Mul(0.005))
	}
	for i := 0; b.Loop(); i++ {
		f.Distance(points[i%len(points)])
	}
}
