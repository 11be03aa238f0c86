// Package mannequin sets up hair and meshes for the tests of the renderer and its back ends.
package mannequin

import (
	"image"
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// Mannequin is a world with one character at the origin. Its methods stop the test on any error.
type Mannequin struct {
	*tousle.World
	Character tousle.Character
	Camera    render.Camera
	Side      int // pixels, of the square picture

	t      testing.TB
	drawer soft.Drawer
}

// New returns a bald mannequin, seen from the front, in a world that is closed when the test ends.
func New(t testing.TB, options *tousle.Options) *Mannequin {
	t.Helper()
	m := &Mannequin{t: t, Side: 128, Camera: render.Perspective(vec.Vec3{0, -0.05, 1}, vec.Vec3{0, -0.1, 0}, 0.55)}
	var err error
	m.World, err = tousle.NewWorld(options)
	m.Must(err)
	t.Cleanup(m.Close)
	m.Character, err = m.AddCharacter(nil)
	m.Must(err)
	return m
}

// Must stops the test if there is an error.
func (m *Mannequin) Must(err error) {
	m.t.Helper()
	if err != nil {
		m.t.Fatal(err)
	}
}

// Wear adds a groom.
func (m *Mannequin) Wear(groom *assets.Groom, options *tousle.HairOptions) tousle.Hair {
	m.t.Helper()
	hair, err := m.Character.AddHair(groom, options)
	m.Must(err)
	return hair
}

// Grow adds a style, with fewer strands and guides than it is designed with, and the skull that it lies on.
func (m *Mannequin) Grow(style string) tousle.Hair {
	m.t.Helper()
	groom, err := styles.Grow(style, &styles.Options{Strands: 1200})
	m.Must(err)
	_, err = m.Character.AddCollider(styles.Bust()[0])
	m.Must(err)
	return m.Wear(groom, &tousle.HairOptions{Guides: 128})
}

// AddMesh adds a mesh, and returns its component, which is good until anything else is added.
func (m *Mannequin) AddMesh(mesh components.Mesh) *components.Mesh {
	return engine.NewMap[components.Mesh](m.Engine()).Set(m.Engine().NewEntity(), mesh)
}

// Frame runs the Render stage.
func (m *Mannequin) Frame() *render.Frame {
	m.t.Helper()
	f, err := m.Render(m.Camera, m.Side, m.Side)
	m.Must(err)
	return f
}

// Picture draws the whole of a new frame in software.
func (m *Mannequin) Picture() *image.RGBA {
	m.t.Helper()
	picture := image.NewRGBA(image.Rect(0, 0, m.Side, m.Side))
	m.drawer.Draw(picture, m.Frame(), nil)
	return picture
}

// Skull returns the standard skull as a mesh the colour of skin.
func Skull() components.Mesh {
	const rings, sides = 24, 48
	r := styles.Bust()[0].Shape.Radii.Mul(0.995)
	mesh := components.Mesh{Color: vec.Vec3{0.8, 0.5, 0.4}, Gloss: 0.3}
	for i := range uint32((rings + 1) * sides) {
		width, y := math.Sincos(math.Pi * float64(i/sides) / rings)
		x, z := math.Sincos(2 * math.Pi * float64(i%sides) / sides)
		mesh.Positions = append(mesh.Positions, vec.Vec3{r[0] * float32(x*width), r[1] * float32(y), r[2] * float32(z*width)})
		if next := i - i%sides + (i+1)%sides; i < rings*sides {
			mesh.Indices = append(mesh.Indices, i, i+sides, next, next, i+sides, next+sides)
		}
	}
	return mesh
}

// Sheet returns a grey parallelogram that reaches from its centre by right and up each way, and faces right × up.
func Sheet(centre, right, up vec.Vec3) components.Mesh {
	const n = 33
	mesh := components.Mesh{Color: vec.Vec3{0.6, 0.6, 0.6}}
	for i := range uint32(n * n) {
		mesh.Positions = append(mesh.Positions, centre.Add(right.Mul(float32(i%n)*2/(n-1)-1)).Add(up.Mul(float32(i/n)*2/(n-1)-1)))
		if i%n < n-1 && i/n < n-1 {
			mesh.Indices = append(mesh.Indices, i, i+1, i+n+1, i, i+n+1, i+n)
		}
	}
	return mesh
}

// Difference is how far apart two pictures are, in levels of 255, by the channel of each pixel that differs most.
type Difference struct {
	Mean  float64 // over the pixels that are not empty in both
	Most  int
	Stark float64 // the share of those pixels that differ by more than 32
}

// Compare returns the difference between two pictures of one size.
func Compare(a, b *image.RGBA) Difference {
	var d Difference
	var used float64
	for i := 0; i < len(a.Pix); i += 4 {
		if a.Pix[i+3] == 0 && b.Pix[i+3] == 0 {
			continue
		}
		gap := 0
		for c := i; c < i+4; c++ {
			gap = max(gap, int(a.Pix[c])-int(b.Pix[c]), int(b.Pix[c])-int(a.Pix[c]))
		}
		if used, d.Mean, d.Most = used+1, d.Mean+float64(gap), max(d.Most, gap); gap > 32 {
			d.Stark++
		}
	}
	if used == 0 {
		return Difference{255, 255, 1} // two empty pictures prove nothing
	}
	d.Mean, d.Stark = d.Mean/used, d.Stark/used
	return d
}
