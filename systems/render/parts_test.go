package render_test

import (
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// couple returns two characters with a curtain of hair each, on the left and on the right, before a wall.
func couple(t *testing.T) (m *lab.Rig, left, right tousle.Hair, other tousle.Character) {
	m = darkroom(t, vec.Vec3{0, 0, 1})
	other, err := m.AddCharacter(nil)
	lab.Check(err)
	options := tousle.HairOptions{Guides: 20, Segments: 2, Look: sleek(1500)}
	left = m.Wear(curtain(-0.05, 0.03, 0), &options)
	right, err = other.AddHair(curtain(0.05, 0.03, 0), &options)
	lab.Check(err)
	return m, left, right, other
}

func TestOneCharacterIsDrawnOrHiddenAlone(t *testing.T) {
	for _, quality := range []render.Quality{render.Low, render.Medium} {
		m, left, right, other := couple(t)
		m.Renderer().Quality = quality
		both := m.Picture()
		lab.Check(left.SetHidden(true))
		rightAlone := m.Picture()
		lab.Check(errors.Join(left.SetHidden(false), other.SetHidden(true)))
		leftAlone := m.Picture()
		lab.Check(other.SetHidden(false))
		if l, r := leftAlone.RGBAAt(89, 64).A, rightAlone.RGBAAt(39, 64).A; l+r > 0 || !slices.Equal(m.Picture().Pix, both.Pix) {
			t.Errorf("hidden hair has opacities of %d and %d, or does not come back", l, r)
		}
		m.Renderer().Background = render.Daylight()
		m.Renderer().Dot(vec.Vec3{}, 9, color.NRGBA{A: 255})
		var drawer soft.Drawer
		f, scenery := m.Frame(), filled(color.RGBA{})
		drawer.Draw(scenery, f, &soft.Options{Layer: render.Scenery})
		if under := scenery.RGBAAt(39, 64); under.B < under.R || under.A < 255 {
			t.Errorf("the scenery is %v under the hair", under)
		}
		for only, want := range map[engine.Entity]*image.RGBA{left.Entity(): leftAlone, right.Entity(): rightAlone, other.Entity(): rightAlone} {
			got := filled(color.RGBA{})
			if drawer.Draw(got, f, &soft.Options{Only: only}); !slices.Equal(got.Pix, want.Pix) {
				t.Errorf("%v: only %v differs by %+v", quality, only, lab.Compare(got, want))
			}
		}
	}
}

func TestHidingHairLeavesTheSimulationAlone(t *testing.T) {
	m, left, _, _ := couple(t)
	m.Frame()
	before, err := m.AppendSnapshot(nil)
	lab.Check(errors.Join(err, left.SetHidden(true)))
	if after, _ := m.AppendSnapshot(nil); !slices.Equal(before, after) {
		t.Error("the snapshot has changed")
	}
	lab.Check(left.Remove())
	if err := left.SetHidden(true); !errors.Is(err, tousle.ErrStale) {
		t.Errorf("hiding removed hair gives %v", err)
	}
}

func TestRenderNamesABadWidthOrHeight(t *testing.T) {
	m := lab.Mannequin(t, nil)
	for want, size := range map[string][2]int{"width is 0": {0, 9}, "width is 9000": {9000, 9}, "height is -1": {9, -1}, "height is 40000": {9, 40000}} {
		if _, err := m.Render(m.Camera, size[0], size[1]); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "8192") {
			t.Errorf("want an error with %q and the limit, got %v", want, err)
		}
	}
}

func TestAnOccluderRidesOnItsMountAndHidesTheHairBehindIt(t *testing.T) {
	m, _, _, other := couple(t)
	plate := lab.Sheet(vec.Vec3{0, 0, 0.03}, vec.Vec3{0.02, 0, 0}, vec.Vec3{0, 0.02, 0})
	left, right := vec.Translate3D(-0.05, 0, 0), vec.Translate3D(0.05, 0, 0)
	expect := func(step string, err error, leftHidden, rightHidden bool) {
		t.Helper()
		lab.Check(err)
		if p := m.Picture(); p.RGBAAt(39, 64).A == 0 != leftHidden || p.RGBAAt(89, 64).A == 0 != rightHidden {
			t.Errorf("%s: the hair is %v on the left and %v on the right", step, p.RGBAAt(39, 64), p.RGBAAt(89, 64))
		}
	}
	wall, err := m.AddOccluder(plate.Positions, plate.Indices)
	expect("between them", err, false, false)
	expect("moved", wall.SetTransform(left), true, false)
	moved := slices.Clone(plate.Positions)
	for i := range moved {
		moved[i][0] += 0.1
	}
	expect("deformed", wall.SetPositions(moved), false, true)
	expect("hidden", wall.SetHidden(true), false, false)
	expect("removed", errors.Join(wall.SetHidden(false), wall.Remove()), false, false)

	bald, err := m.AddCharacter(nil)
	lab.Check(err)
	face, err := bald.AddOccluder(plate.Positions, plate.Indices)
	expect("on a head", errors.Join(err, bald.SetHead(left)), true, false)
	lab.Check(bald.SetBones([]vec.Mat4{left, right}))
	_, err = bald.AddBoneOccluder(1, plate.Positions, plate.Indices)
	expect("on a bone", err, true, true)
	expect("on a hidden character", bald.SetHidden(true), false, false)
	expect("on a removed character", bald.Remove(), false, false)

	_, badIndex := m.AddOccluder(plate.Positions[:9], plate.Indices)
	_, badCount := m.AddOccluder(plate.Positions, plate.Indices[:4])
	_, badPoint := other.AddOccluder([]vec.Vec3{{}, {}, {nan()}}, []uint32{0, 1, 2})
	_, badBone := other.AddBoneOccluder(3, plate.Positions, plate.Indices)
	for want, err := range map[string]error{
		"9 positions": badIndex, "4 indices": badCount, "positions[2]": badPoint, "bone is 3": badBone, "stale": face.SetPositions(moved),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
