package render_test

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/soft"
)

func TestAFullHeadOfHairHidesItsScalpUnderTwentyThousandFibres(t *testing.T) {
	for _, style := range []string{"long", "wavy", "ringlets", "coils", "bob", "ponytail", "fur", "braid", "crop"} {
		m := lab.Mannequin(t, nil)
		groom, err := styles.Grow(style, &styles.Options{Strands: 3000})
		lab.Check(err)
		m.Wear(groom, &tousle.HairOptions{Guides: 300})
		// An occluder is not tinted under the hair as a skin is, so only fibres count.
		skull := lab.Skull()
		m.AddMesh(skull).Occluder = true
		m.Side = 128
		for _, from := range []vec.Vec3{{0.6, 0.3, -0.7}, {-0.4, 0.9, 0.2}} {
			m.Camera = render.Perspective(from, vec.Vec3{}, 0.22)
			picture := m.Picture()
			var cover, area float64
			for _, p := range skull.Positions {
				if x, y, _, _ := m.Camera.Project(p, m.Side, m.Side); styles.OnScalp(p.Sub(vec.Vec3{0, 0.015, -0.01})) && p.Normalize().Dot(from) > 0.3 {
					share := math.Hypot(float64(p[0]), float64(p[2])) // vertices crowd at the crown
					cover, area = cover+share*float64(picture.RGBAAt(int(x), int(y)).A)/255, area+share
				}
			}
			if t.Logf("%s: %.3f", style, cover/area); !(cover/area > 0.95) {
				t.Errorf("%s from %v: fibres cover %.3f of the scalp", style, from, cover/area)
			}
		}
		m.Side = 720
		if p := frame.Open(m.Frame()); len(p.Hair[0].Order)*p.Hair[0].Fibres.PerRibbon < 20000 {
			t.Errorf("%s has %d ribbons of %d fibres", style, len(p.Hair[0].Order), p.Hair[0].Fibres.PerRibbon)
		}
	}
}

func TestARibbonHasNoEdgeAndSeparateFibres(t *testing.T) {
	for _, perRibbon := range []int{3, 13} {
		texels := frame.FibresOf(frame.Lock{Fibres: perRibbon}).Texels
		for row := range frame.FibreHeight {
			for width := 64; width < frame.FibreWidth; width *= 2 {
				line := texels[row*frame.FibreWidth+width:][:width]
				if side := max(line[0][3], line[width-1][3]); side > 16 {
					t.Fatalf("%d fibres: row %d is %d/255 opaque at a side, %d texels wide", perRibbon, row, side, width)
				}
			}
		}
		gaps := 0
		finest := texels[(frame.FibreHeight-frame.FibreRows/2)*frame.FibreWidth+256:][:256]
		for x := 1; x < len(finest); x++ {
			if finest[x-1][3] >= 128 && finest[x][3] < 128 {
				gaps++
			}
		}
		if gaps < 2 {
			t.Errorf("%d fibres run together into %d", perRibbon, gaps)
		}
	}
}

// dressed is a mannequin with hair, a skull and a floor.
func dressed(t *testing.T, options *tousle.Options) *lab.Rig {
	m := lab.Mannequin(t, options)
	m.Grow("bob")
	m.AddMesh(lab.Skull())
	m.AddMesh(lab.Sheet(vec.Vec3{0, -0.25, 0}, vec.Vec3{0.2, 0, 0}, vec.Vec3{0, 0, -0.2}))
	return m
}

func TestATransparentPictureLaidOverAColourIsThePictureDrawnOverIt(t *testing.T) {
	m := dressed(t, nil)
	alone, soft := m.Picture(), 0
	for i := 0; i < len(alone.Pix); i += 4 {
		if p := alone.Pix[i:]; max(p[0], p[1], p[2]) > p[3] {
			t.Fatalf("%v is not premultiplied", p[:4])
		} else if p[3] > 20 && p[3] < 235 {
			soft++
		}
	}
	if alone.RGBAAt(0, 0).A != 0 || alone.RGBAAt(64, 30).A != 255 || soft < 100 {
		t.Errorf("corner %v, head %v, and %d pixels of soft edge", alone.RGBAAt(0, 0), alone.RGBAAt(64, 30), soft)
	}
	laid, drawn := filled(color.RGBA{0, 90, 200, 255}), filled(color.RGBA{0, 90, 200, 255})
	draw.Draw(laid, laid.Rect, alone, image.Point{}, draw.Over)
	drawLayer(drawn, m.Frame(), render.Whole)
	if d := lab.Compare(laid, drawn); d.Most > 2 {
		t.Errorf("they differ by %+v", d)
	}
}

func filled(c color.RGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, 128, 128))
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

func drawLayer(dst *image.RGBA, f *render.Frame, layer render.Layer) {
	new(soft.Drawer).Draw(dst, f, &soft.Options{Layer: layer})
}

func TestASpriteGoesBetweenTheHairBehindAndInFront(t *testing.T) {
	m := darkroom(t, vec.Vec3{0, 0, 1})
	options := tousle.HairOptions{Guides: 20, Segments: 2, Look: sleek(1500)}
	m.Wear(curtain(-0.05, 0.03, -0.05), &options)
	m.Wear(curtain(0.05, 0.03, 0.05), &options)
	f, picture, green := m.Frame(), filled(color.RGBA{}), color.RGBA{0, 255, 0, 255}
	drawLayer(picture, f, render.Behind)
	draw.Draw(picture, image.Rect(0, 60, 128, 70), image.NewUniform(green), image.Point{}, draw.Src)
	drawLayer(picture, f, render.Front)
	if behind, front, above := picture.RGBAAt(39, 64), picture.RGBAAt(89, 64), picture.RGBAAt(39, 50); behind != green || front.G > front.R || above.A < 250 {
		t.Errorf("the sprite is %v over the far hair and %v under the near; the far hair is %v beside it", behind, front, above)
	}
}

func TestTheTwoLayersLeaveNoSeam(t *testing.T) {
	m := dressed(t, nil)
	m.Camera.Position = vec.Vec3{1, 0.2, 0}
	both := filled(color.RGBA{})
	drawLayer(both, m.Frame(), render.Behind)
	drawLayer(both, m.Frame(), render.Front)
	if d := lab.Compare(both, m.Picture()); d.Mean > 2 || d.Stark > 0.01 {
		t.Errorf("the layers differ from the whole by %+v", d)
	}
}

func TestMeshesOccludersAndCollidersHideHair(t *testing.T) {
	wall := lab.Sheet(vec.Vec3{0, 0, 0.02}, vec.Vec3{0.03, 0, 0}, vec.Vec3{0, 0.05, 0})
	wall.Color = vec.Vec3{0, 1, 0}
	collider := func(solid components.Solid) func(*lab.Rig) {
		return func(m *lab.Rig) {
			_, err := m.Character.AddCollider(solid)
			lab.Check(err)
			m.Renderer().Occlude = true
		}
	}
	for name, hide := range map[string]func(*lab.Rig){
		"mesh":     func(m *lab.Rig) { m.AddMesh(wall) },
		"occluder": func(m *lab.Rig) { m.AddMesh(wall).Occluder = true },
		"capsule":  collider(tousle.Capsule(vec.Vec3{0, 0.03, 0.04}, vec.Vec3{0, -0.03, 0.04}, 0.025)),
		"box":      collider(tousle.Box(vec.Vec3{0, 0, 0.04}, vec.Vec3{0.03, 0.05, 0.02})),
	} {
		m := darkroom(t, vec.Vec3{0, 0, 1})
		m.Wear(curtain(0, 0.08, 0), &tousle.HairOptions{Guides: 20, Segments: 2, Look: sleek(2500)})
		hide(m)
		picture := m.Picture()
		if hidden, beside := mean(picture, middle()), mean(picture, middle().Add(image.Pt(28, 0))); hidden[0] > 1 || beside[0] < 50 {
			t.Errorf("%s: %v in front of the hair, and %v beside it", name, hidden, beside)
		}
	}
}

func TestHairIsDrawnWhereEachCameraProjectsIt(t *testing.T) {
	for name, camera := range map[string]render.Camera{
		"perspective":  render.Perspective(vec.Vec3{0.3, 0.2, 0.6}, vec.Vec3{}, 0.6),
		"orthographic": render.Orthographic(vec.Vec3{-0.3, 0, 1}, vec.Vec3{}, 0.4),
		"from above":   render.Perspective(vec.Vec3{0, 0.5, 0}, vec.Vec3{}, 0.8),
		"mirrored":     {Position: vec.Vec3{0, 0, 1}, Up: vec.Vec3{1, 1, 0}, Height: 0.4, Mirrored: true},
	} {
		m := lab.Mannequin(t, nil)
		m.Camera = camera
		m.Wear(curtain(0.06, 0.015, 0.05), &tousle.HairOptions{Guides: 20, Segments: 2, Look: sleek(800)})
		picture := m.Picture()
		for at, want := range map[vec.Vec3]bool{{0.06, 0, 0.05}: true, {-0.06, 0, 0.05}: false, {0.06, -0.14, 0.05}: false} {
			x, y, _, ok := camera.Project(at, 128, 128)
			if alpha := picture.RGBAAt(int(x), int(y)).A; !ok || alpha > 128 != want {
				t.Errorf("%s: opacity %d at %v", name, alpha, at)
			}
			if from, along := camera.Ray(x, y, 128, 128); at.Sub(from).Cross(along).Len() > 1e-5 {
				t.Errorf("%s: the ray through %v misses it", name, at)
			}
		}
	}
}

func TestCamerasProjectAsTheirFormulasSay(t *testing.T) {
	for _, c := range []struct {
		camera render.Camera
		point  vec.Vec3
	}{
		{render.Perspective(vec.Vec3{0, 0, 2}, vec.Vec3{}, math.Pi/2), vec.Vec3{0.8, 0.4, 0}},
		{render.Orthographic(vec.Vec3{0, 0, 2}, vec.Vec3{}, 5), vec.Vec3{1, 0.5, -7}},
		{render.Pixels(1000, 500, 200, 100), vec.Vec3{1120, 540, 30}},
	} {
		if x, y, _, ok := c.camera.Project(c.point, 200, 100); !ok || math.Hypot(float64(x-120), float64(y-40)) > 1e-3 {
			t.Errorf("%+v puts %v at (%g, %g), not (120, 40)", c.camera, c.point, x, y)
		}
		if _, _, _, ok := c.camera.Project(c.camera.Position.Add(vec.Vec3{0, 0, 1}), 200, 100); ok {
			t.Errorf("%+v sees behind itself", c.camera)
		}
	}
}

func TestThePictureIsTheSameInOtherUnitsAndFarFromTheOrigin(t *testing.T) {
	picture := func(units float32, at vec.Vec3) *image.RGBA {
		m := lab.Mannequin(t, &tousle.Options{UnitsPerMetre: units})
		lab.Check(m.Character.SetHead(vec.Translate3D(at[0], at[1], at[2]).Mul4(vec.Scale3D(units, units, units))))
		m.Grow("bob")
		m.Camera = render.Perspective(at.Add(vec.Vec3{0.5, 0.25, -1}.Mul(units)), at, 0.35)
		return m.Picture()
	}
	want := picture(1, vec.Vec3{})
	for name, got := range map[string]*image.RGBA{"centimetres": picture(100, vec.Vec3{}), "10 km away": picture(1, vec.Vec3{1e4, 0, -1e4})} {
		if d := lab.Compare(want, got); d.Mean > 1 {
			t.Errorf("%s: differs by %+v", name, d)
		}
	}
}

func TestEveryKernelFormDrawsThePortablePicture(t *testing.T) {
	var want *image.RGBA
	for _, form := range simd.Available() {
		t.Setenv("TOUSLE_KERNEL", form.String())
		m := dressed(t, nil)
		m.Renderer().Background = render.Daylight()
		got := m.Picture()
		if frame.Open(m.Frame()).Form != form {
			t.Fatalf("%v was not used", form)
		}
		if want == nil {
			want = got
		}
		if d := lab.Compare(want, got); d.Mean > 0.3 || d.Most > 16 {
			t.Errorf("%v differs by %+v", form, d)
		}
	}
}

func TestThePictureDoesNotDependOnTheWorkers(t *testing.T) {
	if !slices.Equal(dressed(t, &tousle.Options{Workers: 1}).Picture().Pix, dressed(t, &tousle.Options{Workers: 3}).Picture().Pix) {
		t.Error("one worker and three draw different pixels")
	}
}

func TestEveryQualityDrawsAboutTheSamePicture(t *testing.T) {
	m := dressed(t, nil)
	want := mean(m.Picture(), image.Rect(0, 0, 128, 70))
	for q := render.Lowest; q <= render.Best; q++ {
		m.Renderer().Quality = q
		for c, got := range mean(m.Picture(), image.Rect(0, 0, 128, 70)) {
			if math.Abs(got/want[c]-1) > 0.08 {
				t.Errorf("%v: channel %d has a mean of %.1f, against %.1f", q, c, got, want[c])
			}
		}
	}
}

func TestALineIsFaintBehindAMeshAndLastsOneFrame(t *testing.T) {
	m := darkroom(t, vec.Vec3{0, 0, 1})
	m.AddMesh(lab.Sheet(vec.Vec3{0.05, 0, 0.02}, vec.Vec3{0.05, 0, 0}, vec.Vec3{0, 0.05, 0})).Occluder = true
	m.Renderer().Line(vec.Vec3{-1e4, 0, 0}, vec.Vec3{1e4, 0, 0}, 4, color.NRGBA{255, 0, 0, 255})
	picture := m.Picture()
	if open, behind, later := picture.RGBAAt(30, 64), picture.RGBAAt(90, 64), m.Picture().RGBAAt(30, 64); open.R != 255 || behind.R < 20 || behind.R > 60 || later.A != 0 {
		t.Errorf("it is %v in the open, %v behind and %v a frame later", open, behind, later)
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	m := dressed(t, &tousle.Options{Workers: 1})
	m.Renderer().Occlude, m.Renderer().Background = true, render.Daylight()
	hair, picture := m.Character.Hair()[0].Entity(), filled(color.RGBA{})
	var drawer soft.Drawer
	var geometry render.Geometry
	paint := func() {
		m.Renderer().Dot(vec.Vec3{}, 3, color.NRGBA{A: 255})
		drawer.Draw(picture, m.Frame(), nil)
		geometry.Reset()
		lab.Check(m.Renderer().AppendRibbons(&geometry, hair))
	}
	paint()
	if n := testing.AllocsPerRun(3, paint); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAFibreToAGuideIsASolidRopeOfTheLooksWidth(t *testing.T) {
	var groom assets.Groom
	groom.Add(vec.Vec3{0, 0.1, 0}, vec.Vec3{0, -0.1, 0})
	m, look := darkroom(t, vec.Vec3{0, 0, 1}), sleek(1)
	look.Width = 0.02
	m.Wear(&groom, &tousle.HairOptions{Look: look})
	picture := m.Picture()
	for y := 16; y < 112; y++ {
		if width := 0.256 * mean(picture, image.Rect(0, y, 128, y+1))[3] / 255; math.Abs(width-0.02) > 0.002 || picture.RGBAAt(64, y).A < 255 {
			t.Fatalf("it is %g m wide in row %d, with %v in the middle", width, y, picture.RGBAAt(64, y))
		}
	}
}
