package render_test

import (
	"image/color"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

func TestABackEndOnThePublicViewDrawsThePictureThatSoftwareDoes(t *testing.T) {
	m := dressed(t, nil)
	m.Renderer().Background = render.Daylight()
	for _, camera := range []render.Camera{m.Camera, render.Orthographic(vec.Vec3{1, 0.4, 0}, vec.Vec3{0, -0.1, 0}, 0.45)} {
		m.Camera = camera
		// That back end takes one sample a pixel, so single pixels differ where they lie on an edge.
		d := lab.Compare(m.Picture(), paint(m.Frame()))
		if t.Logf("%+v", d); d.Mean > 3 || d.Stark > 0.03 {
			t.Errorf("%+v: the pictures differ too much", camera)
		}
	}
}

func TestTheViewGivesMarksInPixelsAndMetres(t *testing.T) {
	m := darkroom(t, vec.Vec3{})
	m.Renderer().Line(vec.Vec3{}, vec.Vec3{0.02, 0.04, 0.5}, 3, color.NRGBA{255, 0, 0, 128})
	marks := slices.Collect(m.Frame().Marks())
	if len(marks) != 1 || marks[0].Width != 3 || marks[0].Color != (color.RGBA{128, 0, 0, 128}) {
		t.Fatalf("the marks are %+v", marks)
	}
	if to := marks[0].To; (vec.Vec3{to.X, to.Y, to.Depth}).Sub(vec.Vec3{74, 44, 0.5}).Len() > 0.01 {
		t.Errorf("the line ends at %+v", to)
	}
}

func TestAFrameWithNoPictureIsEmptyInEveryWay(t *testing.T) {
	m := dressed(t, nil)
	m.Frame()
	m.Renderer().Width = 0
	m.Renderer().Update(m.Engine())
	for _, f := range []*render.Frame{nil, {}, m.Renderer().Frame()} {
		width, _ := f.Size()
		if n := width + len(slices.Collect(f.Faces())) + len(slices.Collect(f.Hair())) + int(f.Background(0, 0).A); n != 0 {
			t.Errorf("it has %d things in it", n)
		}
	}
}
