package lab

import (
	"image"
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

// Mannequin returns a bald character at the origin, seen from the front, in a world that is closed when the test ends.
func Mannequin(t testing.TB, options *tousle.Options) *Rig {
	w := Must(tousle.NewWorld(options))
	t.Cleanup(w.Close)
	r := inWorld(w, Must(w.AddCharacter(nil)))
	r.Side, r.Camera = 128, render.Perspective(vec.Vec3{0, -0.05, 1}, vec.Vec3{0, -0.1, 0}, 0.55)
	return r
}

// Grow adds a style, with fewer strands and guides than it is designed with, and the skull that it lies on.
func (r *Rig) Grow(style string) tousle.Hair {
	Must(r.Character.AddCollider(styles.Bust()[0]))
	return r.Wear(Style(style, 1200), &tousle.HairOptions{Guides: 128})
}

// AddMesh adds a mesh, and returns its component, which is good until anything else is added.
func (r *Rig) AddMesh(mesh components.Mesh) *components.Mesh {
	return engine.NewMap[components.Mesh](r.entities).Set(r.entities.NewEntity(), mesh)
}

// Frame runs the Render stage.
func (r *Rig) Frame() *render.Frame { return Must(r.Render(r.Camera, r.Side, r.Side)) }

// Picture draws the whole of a new frame in software.
func (r *Rig) Picture() *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, r.Side, r.Side))
	r.drawer.Draw(picture, r.Frame(), nil)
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
