package render_test

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// sitting returns the groom, the skull and the camera of the path-traced pictures, in one colour. The skull is
// a mesh, and may be a collider too.
func sitting(t *testing.T, color vec.Vec3, collider bool) *lab.Rig {
	groom := lab.Must(assets.LoadGroom(testenv.Sample(t, "straight.hair"), &assets.Placement{Fit: true}))
	for i := range groom.Colors {
		groom.Colors[i] = color
	}
	m, look, skull := lab.Mannequin(t, nil), sleek(10000), lab.Skull()
	look.Width, look.Roughness = 0.0003, 0.3
	skull.Color, skull.Gloss = vec.Vec3{0.2, 0.2, 0.2}, 0
	if collider {
		lab.Must(m.Character.AddCollider(styles.Bust()[0]))
	}
	m.Wear(groom, &tousle.HairOptions{Look: look})
	m.AddMesh(skull)
	m.Camera, m.Renderer().Quality = render.Perspective(vec.Vec3{0.6, 0.05, -1}, vec.Vec3{0, -0.07, 0}, 0.42), render.High
	return m
}

func lightFrom(direction vec.Vec3) render.Light {
	return render.Light{Direction: direction, Key: vec.Vec3{1, 1, 1}}
}

var overcast = render.Light{Sky: vec.Vec3{0.6, 0.6, 0.6}, Ground: vec.Vec3{0.6, 0.6, 0.6}}

func portrait(m *lab.Rig) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, 320, 384))
	new(soft.Drawer).Draw(picture, lab.Must(m.Render(m.Camera, 320, 384)), nil)
	return picture
}

func linear(x float64) float64 {
	if x <= 0.04045 {
		return x / 12.92
	}
	return math.Pow((x+0.055)/1.055, 2.4)
}

func srgb(x float64) float64 {
	if x <= 0.0031308 {
		return 12.92 * x
	}
	return 1.055*math.Pow(x, 1/2.4) - 0.055
}

// squares lays a picture on black and averages it in linear light, into 40 × 48 squares of sRGB and opacity.
func squares(picture image.Image) (mean [40 * 48][4]float64) {
	side := picture.Bounds().Dx() / 40
	for y := range 48 * side {
		for x := range 40 * side {
			r, g, b, a := picture.At(x, y).RGBA()
			sum, share := &mean[y/side*40+x/side], float64(a)/0xffff/float64(side*side)
			for c, value := range [3]uint32{r, g, b} {
				sum[c] += share * linear(float64(value)/float64(max(a, 1)))
			}
			sum[3] += share
		}
	}
	for i := range mean {
		for c := range 3 {
			mean[i][c] = srgb(mean[i][c])
		}
	}
	return mean
}

// levelsApart returns the mean difference in levels of 255 over the squares that the reference covers.
func levelsApart(reference, picture image.Image) float64 {
	var sum, count float64
	want, got := squares(reference), squares(picture)
	for i := range want {
		for c := 0; c < 3 && want[i][3] > 0.9; c++ {
			sum, count = sum+255*math.Abs(want[i][c]-got[i][c]), count+1
		}
	}
	return sum / count
}

func readPNG(path string) image.Image {
	return lab.Must(png.Decode(bytes.NewReader(lab.Must(os.ReadFile(path)))))
}

func TestHairIsWithinTenLevelsOfPathTracedPictures(t *testing.T) {
	dir := testenv.Shared(t, "light")
	lights := map[string]render.Light{
		"front": lightFrom(vec.Vec3{0.3, 0.5, -1}), "side": lightFrom(vec.Vec3{-1, 0.4, 0}), "back": lightFrom(vec.Vec3{-0.5, 0.3, 1}), "sky": overcast,
	}
	for hair, color := range map[string]vec.Vec3{"blond": {0.604, 0.382, 0.179}, "brown": {0.139, 0.062, 0.030}} {
		for _, collider := range []bool{false, true} {
			m := sitting(t, color, collider)
			for name, light := range lights {
				m.Renderer().Light = light
				gap := levelsApart(readPNG(filepath.Join(dir, hair+"-"+name+".png")), portrait(m))
				if t.Logf("%s-%s, collider %v: %.1f levels", hair, name, collider, gap); !(gap <= 10) {
					t.Errorf("%s-%s is %.1f levels from the path-traced picture", hair, name, gap)
				}
			}
		}
	}
}
