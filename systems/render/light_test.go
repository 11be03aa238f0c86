package render_test

import (
	"image"
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// curtain returns a flat sheet of strands that hang from Y = 0.1 to -0.1 m.
func curtain(x, halfWidth, z float32) *assets.Groom {
	var groom assets.Groom
	for i := range 200 {
		at := x + halfWidth*(float32(i)/99.5-1)
		groom.Add(vec.Vec3{at, 0.1, z}, vec.Vec3{at, -0.1, z})
	}
	return &groom
}

// darkroom returns a mannequin under a white key light alone, with a picture 0.256 m tall: 2 mm to a pixel.
func darkroom(t *testing.T, toKey vec.Vec3) *lab.Rig {
	m := lab.Mannequin(t, nil)
	m.Camera, m.Renderer().Light = render.Orthographic(vec.Vec3{0, 0, 1}, vec.Vec3{}, 0.256), render.Light{Direction: toKey, Key: vec.Vec3{1, 1, 1}}
	return m
}

// mean returns the mean red, green, blue and opacity of a part of a picture, in levels of 255.
func mean(picture *image.RGBA, r image.Rectangle) (sum [4]float64) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			for c := range sum {
				sum[c] += float64(picture.Pix[picture.PixOffset(x, y)+c]) / float64(r.Dx()*r.Dy())
			}
		}
	}
	return sum
}

func middle() image.Rectangle { return image.Rect(56, 48, 72, 80) }

func TestHighlightsLieEachSideOfTheMirrorAngleAndMoveWithTheLight(t *testing.T) {
	// Strands run down the front of a drum, where the normal rises by asin(y / radius).
	const radius = 0.1
	var groom assets.Groom
	for i := range 200 {
		var points []vec.Vec3
		for j := range 33 {
			sin, cos := math.Sincos(1.4 - 2.8*float64(j)/32)
			points = append(points, vec.Vec3{0.0005*float32(i) - 0.05, radius * float32(sin), radius * float32(cos)})
		}
		groom.Add(points...)
	}
	// peak returns the rise of the normal where a channel gains most from shine.
	peak := func(rise float64, dye vec.Vec3, gain func(shiny, matt [4]float64) float64) (at float64) {
		var pictures [2]*image.RGBA
		for i := range pictures {
			m, look := darkroom(t, vec.Vec3{0, float32(math.Sin(rise)), float32(math.Cos(rise))}), sleek(3000)
			look.Melanin, look.Dye, look.Roughness, look.Shine = 0, dye, 0.1, float32(1-i)
			m.Wear(&groom, &tousle.HairOptions{Guides: 50, Look: look})
			pictures[i] = m.Picture()
		}
		var most float64
		for y := 20; y < 108; y++ {
			row := image.Rect(44, y-2, 84, y+2)
			if g := gain(mean(pictures[0], row), mean(pictures[1], row)); g > most {
				most, at = g, math.Asin(float64(64-y)*0.002/radius)
			}
		}
		return at
	}
	for _, rise := range []float64{-0.5, 0.6} {
		// R is white, so it alone has blue. TRT has the colour of the hair. Squares are near enough to linear light.
		red := vec.Vec3{0.3, 0.001, 0.001}
		r := peak(rise, red, func(a, b [4]float64) float64 { return a[2] - b[2] })
		trt := peak(rise, red, func(a, b [4]float64) float64 { return a[0]*a[0] - b[0]*b[0] - a[2]*a[2] })
		if mirror := rise / 2; r <= mirror || r > mirror+0.15 || trt >= mirror || trt < mirror-0.25 {
			t.Errorf("light at %g rad: R at %.3f must be just rootward of the mirror angle, and TRT at %.3f just tipward", rise, r, trt)
		}
	}
}

func TestThinHairGlowsWithTheLightBehindIt(t *testing.T) {
	glow := func(toKey vec.Vec3) float64 {
		m, look := darkroom(t, toKey), sleek(200)
		look.Melanin = 0.7
		m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 50, Segments: 4, Look: look})
		return mean(m.Picture(), middle())[0]
	}
	// TT leaves on the cone of the light's own angle to the fibre, and straight ahead.
	behind, aside, above := glow(vec.Vec3{0, 0, -1}), glow(vec.Vec3{1, 0, -0.4}), glow(vec.Vec3{0, 1, -0.6})
	if behind < 1.2*aside || behind < 1.2*above {
		t.Errorf("red is %.0f lit from behind, %.0f from the side and %.0f from above", behind, aside, above)
	}
}

func TestHairShadesHairAndSkinByItsDensity(t *testing.T) {
	for name, add := range map[string]func(m *lab.Rig, blind *assets.Groom){
		"hair": func(_ *lab.Rig, blind *assets.Groom) {
			lit := curtain(0, 0.03, 0)
			for i := range lit.Len() {
				blind.Add(lit.Strand(i)...)
			}
		},
		"skin": func(m *lab.Rig, _ *assets.Groom) {
			m.AddMesh(lab.Sheet(vec.Vec3{}, vec.Vec3{0.1, 0, 0}, vec.Vec3{0, 0.1, 0}))
		},
	} {
		// The blind is out of the camera's way, and in the light's only if that comes from +X.
		share := func(fibres int) float64 {
			var red [2]float64
			for i := range red {
				m, blind := darkroom(t, vec.Vec3{float32(1 - 2*i), 0, 1}), curtain(0.08, 0.03, 0.08)
				add(m, blind)
				m.Wear(blind, &tousle.HairOptions{Guides: 60, Segments: 4, Look: sleek(fibres)})
				red[i] = mean(m.Picture(), middle())[0]
			}
			return red[0] / red[1]
		}
		if thin, thick := share(130), share(2600); thin > 0.98 || thick > thin-0.1 {
			t.Errorf("%s keeps %.2f of its brightness behind thin hair, and %.2f behind thick", name, thin, thick)
		}
	}
}

func TestColourComesFromMelaninAndDyeAndVariesAlongAndBetweenLocks(t *testing.T) {
	colors := func(change func(*components.Look)) (roots, tips []vec.Vec3) {
		m, look := darkroom(t, vec.Vec3{}), sleek(600)
		change(&look)
		hair := m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 20, Segments: 2, Look: look})
		m.Frame()
		var g render.Geometry
		lab.Check(m.Renderer().AppendRibbons(&g, hair.Entity()))
		for i, uv := range g.UVs {
			switch uv {
			case [2]float32{0, 0}:
				roots = append(roots, g.Colors[i])
			case [2]float32{0, 1}:
				tips = append(tips, g.Colors[i])
			}
		}
		return roots, tips
	}
	brown, brownTips := colors(func(*components.Look) {})
	blond, _ := colors(func(l *components.Look) { l.Melanin = 0.25 })
	blue, _ := colors(func(l *components.Look) { l.Melanin, l.Dye = 0, vec.Vec3{0.1, 0.2, 1} })
	varied, faded := colors(func(l *components.Look) { l.Variation, l.TipFade = 0.5, 0.5 })
	if c := brown[0]; c != brown[1] || c.Sub(brownTips[0]).Len() > 1e-6 || c[0] <= c[1] || c[1] <= c[2] || blond[0][0] < 2*c[0] || blue[0][2] < 4*blue[0][0] {
		t.Errorf("brown is %v, blond %v and blue %v", c, blond[0], blue[0])
	}
	if varied[0] == varied[1] || faded[0][0] < 1.2*varied[0][0] {
		t.Errorf("two roots are %v and %v, and the first tip %v", varied[0], varied[1], faded[0])
	}
}

// A renderer that sorts would swap red for blue in one step, a change of over 100 levels.
func TestHairThatPassesThroughHairDoesNotFlicker(t *testing.T) {
	m := darkroom(t, vec.Vec3{0, 0, 1})
	m.Side = 32
	red, blue := sleek(1500), sleek(1500)
	red.Melanin, red.Dye, blue.Melanin, blue.Dye = 0, vec.Vec3{1, 0.01, 0.01}, 0, vec.Vec3{0.01, 0.01, 1}
	m.Wear(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 20, Segments: 2, Look: red})
	other, err := m.AddCharacter(nil)
	lab.Check(err)
	_, err = other.AddHair(curtain(0, 0.05, 0), &tousle.HairOptions{Guides: 20, Segments: 2, Look: blue})
	lab.Check(err)
	var first, last *image.RGBA
	for step := -130; step <= 130; step++ {
		lab.Check(other.SetHead(vec.Translate3D(0, 0, 0.0002*float32(step))))
		picture := m.Picture()
		if first == nil {
			first = picture
		} else if d := lab.Compare(last, picture); d.Mean > 25 || d.Most > 72 {
			t.Fatalf("a move of 0.2 mm, to %g mm, changes the picture by %+v", 0.2*float32(step), d)
		}
		last = picture
	}
	centre := image.Rect(14, 12, 18, 20)
	if before, after := mean(first, centre), mean(last, centre); before[0] < before[2]+60 || after[2] < after[0]+60 {
		t.Errorf("the nearer hair must hide the other: %v, then %v", before, after)
	}
}

func TestAHeadOfHairDoesNotPopAsTheCameraCirclesAndRetreats(t *testing.T) {
	m := lab.Mannequin(t, nil)
	m.Side = 64
	m.Grow("bob")
	m.Renderer().Occlude = true
	var last *image.RGBA
	for step := range 80 {
		// The lens keeps the size on screen falling slowly, through several levels of detail.
		sin, cos := math.Sincos(2 + 0.002*float64(step))
		m.Camera = render.Orthographic(vec.Vec3{float32(sin), 0, float32(cos)}, vec.Vec3{}, 0.3*float32(math.Pow(1.004, float64(step))))
		picture := m.Picture()
		if last != nil {
			if d := lab.Compare(last, picture); d.Mean > 6 || d.Stark > 0.03 {
				t.Fatalf("step %d changes the picture by %+v", step, d)
			}
		}
		last = picture
	}
}

// Where one head's see-through edge lies on another, it must let that through as it would a background.
func TestTheEdgeOfOneHeadOnAnotherIsAsSoftAsOnABackground(t *testing.T) {
	for _, nearFirst := range []bool{false, true} {
		m := darkroom(t, vec.Vec3{0, 0, 1})
		var heads [2]tousle.Character
		for i := range heads {
			heads[i] = lab.Must(m.AddCharacter(nil))
		}
		if nearFirst {
			heads[0], heads[1] = heads[1], heads[0]
		}
		// The far curtain has a few strands in front of the near one, so that neither is wholly behind.
		far, near, light, dark := curtain(0, 0.08, -0.05), curtain(0, 0.02, 0), sleek(6000), sleek(300)
		far.Add(vec.Vec3{0.1, 0.1, 0.05}, vec.Vec3{0.1, -0.1, 0.05})
		light.Melanin, dark.Melanin, dark.Clump = 0, 1, 0.2
		lab.Must(heads[0].AddHair(far, &tousle.HairOptions{Guides: 201, Segments: 2, Look: light}))
		lab.Must(heads[1].AddHair(near, &tousle.HairOptions{Guides: 20, Segments: 2, Look: dark}))
		f, laid := m.Frame(), image.NewRGBA(image.Rect(0, 0, m.Side, m.Side))
		for _, head := range heads {
			new(soft.Drawer).Draw(laid, f, &soft.Options{Only: head.Entity()})
		}
		if d := lab.Compare(laid, m.Picture()); d.Mean > 1.5 || d.Stark > 0.002 {
			t.Errorf("drawn together, they differ from one laid over the other by %+v", d)
		}
	}
}
