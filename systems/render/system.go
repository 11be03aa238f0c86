package render

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/cartoon"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
	"github.com/tousle/tousle/systems/render/internal/marks"
	"github.com/tousle/tousle/systems/render/internal/meshes"
	"github.com/tousle/tousle/systems/render/internal/shadows"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// System prepares the picture of every head of hair and every mesh. It belongs in the Render stage, after the
// system that writes [components.Drawn]. Its settings may change between frames. Make one with [New].
type System struct {
	Width, Height int // pixels, up to 8,192; while either is 0, the system does nothing
	Camera        Camera
	Light         Light
	Lamps         []Lamp // more lights, up to 8
	Background    Background
	Quality       Quality

	Shading Shading
	// Palette gives the colours of hair in the Toon and the Pixel shading. Up to 8 colours, from dark to light, are
	// those of all hair. Of more, up to 256, each head takes the nearest to its own. With Pixel, so does everything
	// else in the picture. With none, the colours are made from the hair's look and the light.
	Palette   color.Palette
	NoOutline bool // leaves the outline out of those shadings

	// Occlude hides hair behind its character's round and box colliders, for a game that draws the body itself
	// and has given no [components.Mesh] for it.
	Occlude  bool
	HideHair bool // leaves hair out, to show what is inside it

	frame       Frame
	err         error
	environment *components.Environment
	space       view.Space
	heads       view.Heads
	hair        locks.Pass
	cartoon     cartoon.Pass
	meshes      meshes.Pass
	shadows     shadows.Pass
	marks       marks.List
}

// New returns a system with the default light, a transparent background, and a camera that faces a head at the
// origin. Give it a size.
func New() *System {
	return &System{Camera: Perspective(vec.Vec3{0, 0, 1.2}, vec.Vec3{0, -0.08, 0}, 0.55), Light: DefaultLight()}
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	form, err := simd.Choose()
	if err != nil {
		return fmt.Errorf("render: %w", err)
	}
	p := frame.Open(&s.frame)
	p.Workers, p.Form = w.Workers(), form
	s.space.Picture, s.environment = p, engine.NewResource[components.Environment](w).Get()
	s.heads.Initialize(w)
	s.hair.Initialize(w, &s.space)
	s.meshes.Initialize(w, &s.space, &s.heads)
	s.shadows.Initialize(&s.space, &s.meshes, &s.hair)
	return nil
}

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) {
	s.frame, s.space, s.heads = Frame{}, view.Space{}, view.Heads{}
	s.hair, s.cartoon, s.meshes, s.shadows = locks.Pass{}, cartoon.Pass{}, meshes.Pass{}, shadows.Pass{}
}

// Frame returns the picture of the last Update. It is good until the next.
func (s *System) Frame() *Frame { return &s.frame }

// Err returns what was wrong in the last Update, or nil. A wrong setting leaves the frame empty; a wrong mesh is
// left out of it.
func (s *System) Err() error { return s.err }

// Update implements [engine.System].
func (s *System) Update(*engine.World) {
	defer s.marks.Clear()
	s.space.Picture.View, s.err = frame.View{}, nil
	s.hair.Forget(&s.heads)
	if s.Width == 0 || s.Height == 0 {
		return
	}
	if s.err = s.check(); s.err != nil {
		return
	}
	level := s.Quality.level()
	s.setView(s.Shading.samples(level.samples))
	s.cartoonStyle().Align(&s.space)
	s.setLighting()
	var heads, occluding []view.Head
	if !s.HideHair {
		heads = s.heads.Shown(&s.space)
	}
	if s.Occlude {
		occluding = heads
	}
	s.hair.Pose(s.cartoon.Take(heads, &s.heads, &s.space, s.cartoonStyle()), level.hair)
	s.err = s.meshes.Place(s.hair.Active(), occluding)
	s.shadows.Cast(s.space.Point(s.Camera.Target), level.shadow)
	s.hair.Light()
	s.shadows.AddHair()
	s.hair.Finish()
	s.meshes.Finish()
	s.marks.Project(&s.space)
}

// Line adds a line between two world points to the next picture. It is drawn over hair, and faintly where it is
// behind a mesh. Its width is in pixels.
func (s *System) Line(from, to vec.Vec3, width float32, c color.NRGBA) {
	s.marks.Add(from, to, width, c)
}

// Dot adds a disc at a world point to the next picture, as [System.Line] does a line.
func (s *System) Dot(at vec.Vec3, width float32, c color.NRGBA) { s.Line(at, at, width, c) }

var (
	errLight      = errors.New("render: Light holds NaN or infinity")
	errBackground = errors.New("render: Background holds NaN or infinity")
	errSize       = fmt.Errorf("render: Width and Height must be from 0 to %d", view.MaxSide)
)

func (s *System) check() error {
	l, b := &s.Light, &s.Background
	switch {
	case s.Width < 0 || s.Height < 0 || s.Width > view.MaxSide || s.Height > view.MaxSide:
		return errSize
	case !l.Direction.Add(l.Key).Add(l.Sky).Add(l.Ground).Add(l.Rim).Add(vec.Vec3{l.Gleam}).Finite():
		return errLight
	case !b.Zenith.Add(b.Horizon).Add(b.Nadir).Add(vec.Vec3{b.Haze}).Finite():
		return errBackground
	}
	return cmp.Or(s.Camera.check(), s.Quality.check(), s.checkShading(), s.checkLamps())
}
