package render_test

import (
	"image/color"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

func TestRibbonsFaceTheCameraAndTubesFaceOut(t *testing.T) {
	for name, head := range map[string]vec.Mat4{"plain": vec.Ident4(), "mirrored giant": vec.Translate3D(5, 0, 0).Mul4(vec.Scale3D(-8, 8, 8))} {
		m := lab.Mannequin(t, nil)
		lab.Check(m.Character.SetHead(head))
		hair := m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 20, Segments: 4, Look: sleek(600)})
		m.Frame()
		var g render.Geometry
		lab.Check(m.Renderer().AppendRibbons(&g, hair.Entity()))
		ribbons := len(g.Positions)
		lab.Check(m.Renderer().AppendTubes(&g, hair.Entity(), 5))
		if n := len(g.Positions); ribbons == 0 || n != 4*ribbons || len(g.Normals) != n || len(g.Tangents) != n || len(g.UVs) != n || len(g.Colors) != n {
			t.Fatalf("%s: %d vertices, %d of them in ribbons", name, n, ribbons)
		}
		for i, p := range g.Positions {
			own, normal := head.Inv().Point(p), g.Normals[i]
			if own.Max(own.Mul(-1)).Max(vec.Vec3{0.055, 0.101, 0.005}) != (vec.Vec3{0.055, 0.101, 0.005}) || g.Tangents[i][1] > -0.999 ||
				normal.Len() < 0.999 || i < ribbons && normal.Dot(m.Camera.Position.Sub(p).Normalize()) < 0.9 {
				t.Fatalf("%s: vertex %d is at %v, with normal %v and tangent %v", name, i, p, normal, g.Tangents[i])
			}
		}
		for i := 0; i < len(g.Indices); i += 3 {
			a, b, c := g.Positions[g.Indices[i]], g.Positions[g.Indices[i+1]], g.Positions[g.Indices[i+2]]
			if b.Sub(a).Cross(c.Sub(a)).Dot(g.Normals[g.Indices[i]]) < 0 {
				t.Fatalf("%s: triangle %d runs clockwise about its normal", name, i/3)
			}
		}
		tip := 0
		for g.UVs[tip][1] < 1 {
			tip++
		}
		if root, end := g.Positions[0].Sub(g.Positions[1]).Len(), g.Positions[tip].Sub(g.Positions[tip+1]).Len(); end > 0.7*root {
			t.Errorf("%s: a ribbon tapers only from %g to %g", name, root, end)
		}
	}
}

func TestTakingGeometryLeavesTheFrameAsItWas(t *testing.T) {
	m := dressed(t, nil)
	want, f, got := m.Picture(), m.Frame(), filled(color.RGBA{})
	lab.Check(m.Renderer().AppendTubes(new(render.Geometry), m.Character.Hair()[0].Entity(), 3))
	drawLayer(got, f, render.Whole)
	if d := lab.Compare(want, got); d.Most > 0 {
		t.Errorf("it differs by %+v", d)
	}
}

func TestWrongRequestsForGeometryAreNamed(t *testing.T) {
	m := lab.Mannequin(t, nil)
	hair := m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 4}).Entity()
	m.Frame()
	var g render.Geometry
	for want, err := range map[string]error{
		"3 to 32 sides":      m.Renderer().AppendTubes(&g, hair, 2),
		"not a head of hair": m.Renderer().AppendRibbons(&g, engine.Entity{}),
		"has not run":        render.New().AppendRibbons(&g, hair),
		"Geometry is nil":    m.Renderer().AppendRibbons(nil, hair),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || len(g.Positions) > 0 {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
