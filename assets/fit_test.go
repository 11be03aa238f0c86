package assets

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

// exported returns g as it loads from a file in which it was moved by m and that declares the given space.
func exported(t *testing.T, g *Groom, m vec.Mat4, in space, at *Placement) *Groom {
	t.Helper()
	moved := &Groom{Ends: g.Ends}
	for _, p := range g.Points {
		moved.Points = append(moved.Points, m.Point(p))
	}
	var file bytes.Buffer
	if err := (groomFormat{write: writeHair}).encode(&file, moved, in); err != nil {
		t.Fatal(err)
	}
	out, err := ReadGroom(&file, "a.hair", at)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func farthestApart(a, b *Groom) (d float32) {
	for i, p := range a.Points {
		d = max(d, p.Sub(b.Points[i]).Len())
	}
	return d
}

func TestAScalpFindsTheHeadFromAnyUnitAxisFacingAndPlace(t *testing.T) {
	g := wig(300)
	for _, up := range []Axis{"y", "z", "x", "-y", "-z", "-x"} {
		for i, unit := range []float32{1, 0.01, 0.0254, 0.37} {
			upright, _ := up.upright()
			m := scaling(1 / unit).Mul4(upright.Inv()).Mul4(vec.Rigid(vec.Vec3{0.2, 1.6, -3}, euler([3]float64{1: 90 * float64(i)})))
			got := exported(t, g, m, space{}, nil)
			if s := got.Source; s.Up != up || math.Abs(float64(float32(s.Unit)/unit-1)) > 0.01 || farthestApart(got, g) > 0.001 {
				t.Errorf("with %s up and a unit of %v: %v, %v m off", up, unit, s, farthestApart(got, g))
			}
		}
	}
}

func TestKnownUnitAndAxisKeepTheFilesCoordinatesUnlessFitIsAsked(t *testing.T) {
	g := wig(300)
	m := scaling(100).Mul4(translation(vec.Vec3{0, 1.6, 0}))
	for _, c := range []struct {
		in     space
		at     Placement
		height float32
		basis  Basis
	}{
		{space{0.01, "y"}, Placement{}, 1.6, Declared},
		{space{0.01, "y"}, Placement{Offset: vec.Vec3{0, -1, 0}}, 0.6, Declared},
		{space{1, "z"}, Placement{Unit: 0.01, Up: "Y"}, 1.6, Given},
		{space{0.01, "y"}, Placement{Fit: true}, 0, Declared},
		{space{1, "y"}, Placement{Fit: true}, 0, Inferred},
		{space{}, Placement{Unit: 0.01}, 0, Given},
	} {
		got := exported(t, g, m, c.in, &c.at)
		if off := got.Points[0].Sub(g.Points[0]); off.Sub(vec.Vec3{0, c.height, 0}).Len() > 1e-4 || got.Source.UnitBasis != c.basis {
			t.Errorf("%+v: moved by %v; %v", c, off, got.Source)
		}
	}
	if p, q := exported(t, g, m, space{}, &Placement{Turn: 90}).Points[0], g.Points[0]; p.Sub(vec.Vec3{q[2], q[1], -q[0]}).Len() > 1e-4 {
		t.Errorf("a quarter turn takes %v to %v", q, p)
	}
	for want, at := range map[string]Placement{"unit is -1": {Unit: -1}, "no axis": {Up: "up"}, "finite": {Turn: float32(math.NaN())}} {
		_, err := ReadGroom(strings.NewReader(smallFiles()["lines.obj"]), "a.obj", &at)
		wantError(t, err, want)
	}
}

func TestALockInMetresOnTheHeadStaysWhereItIs(t *testing.T) {
	for _, tip := range []vec.Vec3{{0.3, 0.1, 0}, {0, -0.2, 0}, {0, 0.4, 0}, {0, 0.1, 0.3}} {
		var g Groom
		g.Add(vec.Vec3{0, 0.1, 0}, tip)
		if got := exported(t, &g, vec.Ident4(), space{}, nil); farthestApart(got, &g) > 0 {
			t.Errorf("%v became %v", g.Points, got.Points)
		}
	}
}
