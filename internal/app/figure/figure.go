// Package figure is a stylised person made in code: one skinned mesh, a skeleton that walks, and colliders.
//
//   - Get the shape of a [Build]: [Build.Model]. Dress any number of figures from it: [Model.New], [Outfits].
//   - Give one hair bands: [Figure.Tie].
//   - Move one: [Figure.Update], [Figure.Shake], [Figure.Toss].
//   - Read its pose: [Figure.Skin], [Figure.Head], [Figure.Colliders].
//   - Give it a groom that runs down its back: [Seat], [Figure.ManeBones].
//
// Everything is in figure space: metres, with the ground at Y = 0 and the face towards +Z. The caller moves and
// turns that space, and says how fast in [State], so that a planted foot stays where it is in the world.
package figure

import (
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// HeadHeight is the height of the centre of the skull of a figure that stands straight, in metres.
const HeadHeight = 1.518

// Detail chooses among the meshes of a [Model].
type Detail int

// The levels of detail.
const (
	Fine   Detail = iota // for a portrait
	Medium               // for a whole figure that fills the screen
	Coarse               // for one in the distance
	details
)

// Model is the shape that figures share. It does not change, so goroutines may share it too.
type Model struct {
	build  Build
	levels [details]level
}

// level is one mesh in the bind pose.
type level struct {
	positions, normals []vec.Vec3
	indices            []uint32
	weights            []influence
	paints             []paint
	eyes               []eyeVertex
}

// NewModel sculpts the slim figure.
func NewModel() *Model {
	var m Model
	d := newDecimator(extract())
	for detail, triangles := range [details]int{Fine: 14000, Medium: 3600, Coarse: 1300} {
		d.reduce(triangles / 2)
		s := d.mirrored()
		s.inflate()
		m.levels[detail] = finish(s, Detail(detail))
	}
	return &m
}

// Figure is one person with a pose.
type Figure struct {
	model  *Model
	levels [details]level // the model's, with the hair bands
	outfit Outfit
	colors [details][]vec.Vec3
	motion motion
	pose   pose
}

// New returns a figure that stands at ease.
func (m *Model) New(outfit Outfit) *Figure {
	f := &Figure{model: m, levels: m.levels, motion: newMotion(), pose: pose{build: m.build}}
	f.Dress(outfit)
	f.motion.pose(&f.pose)
	return f
}

// Outfit returns the figure's colours.
func (f *Figure) Outfit() Outfit { return f.outfit }

// Dress changes the figure's colours.
func (f *Figure) Dress(outfit Outfit) {
	f.outfit = outfit
	for detail := range f.colors {
		f.colors[detail] = f.colors[detail][:0]
		for _, p := range f.levels[detail].paints {
			f.colors[detail] = append(f.colors[detail], f.outfit.color(p, f.model.build))
		}
	}
}

// Update moves the figure on by dt seconds. It ignores a step or a state that is not finite.
func (f *Figure) Update(dt float32, s State) {
	if dt > 0 && dt*0+s.Speed*0+s.Turn*0+s.VerticalSpeed*0+s.Look*0+s.Gaze*0 == 0 {
		f.motion.advance(min(dt, 0.25), s)
		f.motion.pose(&f.pose)
	}
}

// CarryOn gives the figure the pose of another, and goes on with its stride and its gestures.
func (f *Figure) CarryOn(from *Figure) {
	f.motion = from.motion
	f.motion.pose(&f.pose)
}

// Shake starts a shake of the head, unless one is under way. It lasts [ShakeSeconds].
func (f *Figure) Shake() {
	if f.motion.shake >= ShakeSeconds {
		f.motion.shake = 0
	}
}

// Toss starts a toss of the hair, unless one is under way. It lasts [TossSeconds].
func (f *Figure) Toss() {
	if f.motion.toss >= TossSeconds {
		f.motion.toss = 0
	}
}

// Head returns the transform from head space to figure space.
func (f *Figure) Head() vec.Mat4 { return f.pose.matrix(head).Mul4(vec.Translate3D(0, HeadHeight, 0)) }

// Skin writes the posed surface into mesh, and leaves its Transform alone. It reuses the mesh's positions and
// normals. The colours and indices are shared: do not write to them.
func (f *Figure) Skin(mesh *components.Mesh, detail Detail) {
	detail = max(Fine, min(detail, Coarse))
	l := &f.levels[detail]
	n := len(l.positions)
	mesh.Positions, mesh.Normals = slices.Grow(mesh.Positions[:0], n)[:n], slices.Grow(mesh.Normals[:0], n)[:n]
	mesh.Colors, mesh.Indices, mesh.Gloss = f.colors[detail], l.indices, 0.12
	var matrices [bones]vec.Mat4
	for b := range matrices {
		matrices[b] = f.pose.matrix(bone(b))
	}
	for i := range l.weights {
		w, p, q := &l.weights[i], &l.positions[i], &l.normals[i]
		var x, y, z, u, v, t float32
		for k := 0; k < len(w.share) && w.share[k] > 0; k++ {
			m, s := &matrices[w.bone[k]], w.share[k]
			x += s * (m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12])
			y += s * (m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13])
			z += s * (m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14])
			u += s * (m[0]*q[0] + m[4]*q[1] + m[8]*q[2])
			v += s * (m[1]*q[0] + m[5]*q[1] + m[9]*q[2])
			t += s * (m[2]*q[0] + m[6]*q[1] + m[10]*q[2])
		}
		if w.share[1] > 0 {
			s := 1 / f32.Sqrt(u*u+v*v+t*t+1e-12)
			u, v, t = u*s, v*s, t*s
		}
		p, q = &mesh.Positions[i], &mesh.Normals[i]
		p[0], p[1], p[2], q[0], q[1], q[2] = x, y, z, u, v, t
	}
	f.moveEyes(mesh.Positions, l.eyes, &matrices[head])
}

// Colliders returns the colliders in figure space: those of styles.Bust, in its order, each on its bone,
// and larger below the head for a broad build.
// Their shapes never change. The slice is good until the next Update.
func (f *Figure) Colliders() []components.Solid { return f.pose.solids }
