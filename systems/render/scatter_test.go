package render_test

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

// hank returns a darkroom with an upright cylinder of hair of one colour, 10 cm across. Its middle has a layer for
// every 200 fibres.
func hank(t *testing.T, fibres int, color vec.Vec3) *lab.Rig {
	var groom assets.Groom
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		radius := 0.05 * math.Sqrt(random.Float64())
		groom.Add(vec.Vec3{float32(radius * sin), 0.12, float32(radius * cos)}, vec.Vec3{float32(radius * sin), -0.12, float32(radius * cos)})
		groom.Colors = append(groom.Colors, color, color)
	}
	m := darkroom(t, vec.Vec3{0, 0, 1})
	m.Side = 64
	m.Wear(&groom, &tousle.HairOptions{Guides: 100, Segments: 4, Look: sleek(fibres)})
	return m
}

// undisplay gives the light for each level of a picture.
var undisplay = sync.OnceValue(func() *[256]float32 {
	var sum, count [256]float32
	for light := float32(0); light < 2; light += 1e-4 {
		level := render.Display(grey(light)).R
		sum[level], count[level] = sum[level]+light, count[level]+1
	}
	for level := 1; level < len(sum); level++ {
		sum[level] /= max(count[level], 1)
	}
	sum[0] = 0
	return &sum
})

// radiance returns the mean light of the hair in the middle band of a picture, whatever its opacity.
func radiance(picture *image.RGBA) (light vec.Vec3) {
	var cover float32
	for y := picture.Rect.Dy() / 4; y < 3*picture.Rect.Dy()/4; y++ {
		for x := range picture.Rect.Dx() {
			p := picture.Pix[picture.PixOffset(x, y):]
			for c := range light {
				light[c] += float32(p[3]) * undisplay()[255*int(p[c])/int(max(p[3], 1))]
			}
			cover += float32(p[3])
		}
	}
	return light.Mul(1 / cover)
}

func grey(level float32) vec.Vec3 { return vec.Vec3{level, level, level} }

// dim keeps even the glare of backlit hair within the tone curve.
const dim = 0.2

func TestHairThatAbsorbsNothingVanishesInAWhiteFurnace(t *testing.T) {
	for _, fibres := range []int{200, 1000, 4000} {
		m := hank(t, fibres, grey(1))
		m.Renderer().Light = render.Light{Sky: grey(dim), Ground: grey(dim)}
		got := radiance(m.Picture())[1] / dim
		if t.Logf("%d fibres: %.3f", fibres, got); math.Abs(float64(got)-1) > 0.02 {
			t.Errorf("%d white fibres are %.3f times as bright as the sky around them", fibres, got)
		}
	}
}

// The key light and the sky take different ways through the renderer, but a sky is only key lights from all sides.
func TestKeyLightsFromAllSidesAddUpToTheSky(t *testing.T) {
	const directions = 48
	for _, fibres := range []int{200, 1000, 4000} {
		m := hank(t, fibres, vec.Vec3{1, 0.4, 0.1})
		m.Renderer().Light = render.Light{Sky: grey(dim), Ground: grey(dim)}
		sky := radiance(m.Picture())
		var keys, lamps vec.Vec3
		for i := range directions {
			z := 1 - (2*float64(i)+1)/directions
			sin, cos := math.Sincos(math.Pi * (3 - math.Sqrt(5)) * float64(i))
			from := vec.Vec3{float32(cos * math.Sqrt(1-z*z)), float32(sin * math.Sqrt(1-z*z)), float32(z)}
			// A sky of 1 lights a surface as a key of 4 does, in the mean over all directions.
			m.Renderer().Light, m.Renderer().Lamps = render.Light{Direction: from, Key: grey(dim)}, nil
			keys = keys.Add(radiance(m.Picture()).Mul(4.0 / directions))
			m.Renderer().Light, m.Renderer().Lamps = render.Light{}, []render.Lamp{render.DirectionalLamp(from, grey(dim))}
			lamps = lamps.Add(radiance(m.Picture()).Mul(4.0 / directions))
		}
		for c := range sky {
			key, lamp := keys[c]/sky[c], lamps[c]/sky[c]
			if t.Logf("%d fibres, channel %d: keys %.2f, lamps %.2f", fibres, c, key, lamp); math.Abs(float64(key)-1) > 0.3 || math.Abs(float64(lamp)-1) > 0.06 {
				t.Errorf("%d fibres, channel %d: keys give %.2f of the sky's light, and lamps %.2f", fibres, c, key, lamp)
			}
		}
	}
}

func TestTheShadowInLightHairIsDeeperInColourThanItsLitSide(t *testing.T) {
	m := hank(t, 4000, vec.Vec3{0.6, 0.38, 0.18})
	m.Renderer().Light.Direction = vec.Vec3{1, 0, 0}
	picture := m.Picture()
	lit, shaded := mean(picture, image.Rect(38, 16, 42, 48)), mean(picture, image.Rect(22, 16, 26, 48))
	if shaded[0] < 15 || shaded[0] > 0.7*lit[0] || shaded[0]/shaded[2] < 1.3*lit[0]/lit[2] {
		t.Errorf("it is %.0f in the light and %.0f in its own shadow", lit, shaded)
	}
}

func TestLampsLightHairAndMeshesByDistanceAndCone(t *testing.T) {
	for name, m := range map[string]*lab.Rig{"hair": hank(t, 1000, grey(0.4)), "mesh": darkroom(t, vec.Vec3{})} {
		if name == "mesh" {
			m.AddMesh(lab.Sheet(vec.Vec3{}, vec.Vec3{0.05, 0, 0}, vec.Vec3{0, 0.1, 0}))
		}
		under := func(lamps ...render.Lamp) float64 {
			m.Renderer().Light, m.Renderer().Lamps = render.Light{}, lamps
			return float64(radiance(m.Picture())[1])
		}
		at, white := vec.Vec3{0, 0, 4}, grey(0.5)
		full := under(render.DirectionalLamp(at, white))
		for what, c := range map[string]struct{ got, want float64 }{
			"a point lamp at its reach":  {under(render.PointLamp(at, white, 4)), 0.5},
			"one at twice its reach":     {under(render.PointLamp(at, white, 2)), 0.2},
			"two of those":               {under(render.PointLamp(at, white, 2), render.PointLamp(at, white, 2)), 0.4},
			"a spot at its reach":        {under(render.SpotLamp(at, vec.Vec3{}, white, 4, 0.2)), 0.5},
			"a spot that is aimed aside": {under(render.SpotLamp(at, vec.Vec3{1, 0, 0}, white, 4, 0.2)), 0},
		} {
			if !(math.Abs(c.got/full-c.want) < 0.03) {
				t.Errorf("%s: %s gives %.3f of a directional lamp's light, not %g", name, what, c.got/full, c.want)
			}
		}
	}
}

func TestHairsShadowIsTheSameOnTwoTrianglesAsOnThousands(t *testing.T) {
	fine := lab.Sheet(vec.Vec3{}, vec.Vec3{0.12, 0, 0}, vec.Vec3{0, 0.12, 0})
	coarse := components.Mesh{
		Color: fine.Color, Indices: []uint32{0, 1, 3, 0, 3, 2},
		Positions: []vec.Vec3{{-0.12, -0.12, 0}, {0.12, -0.12, 0}, {-0.12, 0.12, 0}, {0.12, 0.12, 0}},
	}
	var pictures [2]*image.RGBA
	for i, mesh := range []components.Mesh{fine, coarse} {
		m := darkroom(t, vec.Vec3{1, 0, 1})
		m.AddMesh(mesh)
		m.Wear(curtain(0.08, 0.02, 0.08), &tousle.HairOptions{Guides: 60, Segments: 4, Look: sleek(2000)})
		pictures[i] = m.Picture()
	}
	shadow, beside := mean(pictures[1], middle()), mean(pictures[1], middle().Sub(image.Pt(30, 0)))
	if d := lab.Compare(pictures[0], pictures[1]); d.Most > 3 || shadow[0] > 0.7*beside[0] {
		t.Errorf("they differ by %+v; the shadow is %.0f, and %.0f beside it", d, shadow[0], beside[0])
	}
}

func TestASceneSetsTheLightAndTheLampsInTheWorldsUnits(t *testing.T) {
	m := lab.Mannequin(t, &tousle.Options{UnitsPerMetre: 100})
	lab.Must(m.Character.AddScene(lab.Must(assets.ReadScene(strings.NewReader(`
		light = { key = [0, 0, 0], gleam = 0 }
		lamp = [{ position = [1, 0, 0] }, { kind = "spot", position = [0, 2, 0], angle = 90, reach = 3 }, { kind = "directional", direction = [0, 0, 1] }]
	`), "lit.toml"))))
	light := render.DefaultLight()
	light.Key, light.Gleam = vec.Vec3{}, 0
	lamps := []render.Lamp{
		render.PointLamp(vec.Vec3{100, 0, 0}, grey(1), 100), render.SpotLamp(vec.Vec3{0, 200, 0}, vec.Vec3{}, grey(1), 300, math.Pi/2),
		render.DirectionalLamp(vec.Vec3{0, 0, 1}, grey(1)),
	}
	if r := m.Renderer(); r.Light != light || !slices.Equal(r.Lamps, lamps) {
		t.Errorf("the light is %+v, and the lamps %+v", r.Light, r.Lamps)
	}
	for text, want := range map[string]string{
		"[[lamp]]\nangle = 5": `line 2: lamp.angle is not for kind "point"`, "[[lamp]]\nkind = 'spot'": "needs a target",
		"[[lamp]]\nkind = 'directional'": "needs the key direction", strings.Repeat("[[lamp]]\n", 9): "can have 8 lamps",
	} {
		if _, err := assets.ReadScene(strings.NewReader(text), "lit.toml"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestTheEdgeOfAMeshsShadowFallsAcrossHair(t *testing.T) {
	m := hank(t, 1000, grey(0.4))
	m.Renderer().Light.Direction = vec.Vec3{1, 0, 1}
	open := m.Picture()
	// The board is out of the camera's way, and has its back to the light.
	m.AddMesh(lab.Sheet(vec.Vec3{0.3, 0.1, 0.3}, vec.Vec3{-0.1, 0, 0.1}, vec.Vec3{0, 0.1, 0}))
	shaded, upper, lower := m.Picture(), image.Rect(26, 6, 38, 16), image.Rect(26, 48, 38, 58)
	if over, under := mean(shaded, upper)[1]/mean(open, upper)[1], mean(shaded, lower)[1]/mean(open, lower)[1]; over > 0.5 || under < 0.9 {
		t.Errorf("hair keeps %.2f of its brightness behind the board, and %.2f below it", over, under)
	}
}
