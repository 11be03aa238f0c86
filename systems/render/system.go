package render

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
)

// maxSide is the longest side of a picture, in pixels, and also the longest that is sampled more than once a pixel,
// in samples.
const maxSide = 8192

// System prepares the picture of every head of hair and every mesh. It belongs in the Render stage, after the
// system that writes [components.Drawn]. Its settings may change between frames. Make one with [New].
type System struct {
	Width, Height int // pixels, up to 8,192; while either is 0, the system does nothing
	Camera        Camera
	Light         Light
	Background    Background
	Quality       Quality

	// Occlude hides hair behind its character's round and box colliders, for a game that draws the body itself
	// and has given no [components.Mesh] for it.
	Occlude  bool
	HideHair bool // leaves hair out, to show what is inside it

	frame       Frame
	err         error
	environment *components.Environment
	stage       stage
	hair        hairPass
	meshes      meshPass
	shadows     shadowPass
	marks       []mark
}

// stage is the space that a frame is prepared in.
type stage struct {
	locks.Scene
	level  level
	origin vec.Vec3 // the camera's position
	turn   vec.Mat4 // from world units and axes to view space
	metres float32  // in a world unit
}

// toView returns a transform to world space followed by that to view space. It takes the camera's position away
// first, so that nothing trembles far from the world's origin.
func (s *stage) toView(m vec.Mat4) vec.Mat4 {
	m[12], m[13], m[14] = m[12]-s.origin[0], m[13]-s.origin[1], m[14]-s.origin[2]
	return s.turn.Mul4(m)
}

func (s *stage) point(p vec.Vec3) vec.Vec3 { return s.turn.Direction(p.Sub(s.origin)) }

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
	s.stage.Picture, s.environment = p, engine.NewResource[components.Environment](w).Get()
	s.hair.initialize(w, &s.stage)
	s.meshes.initialize(w, &s.stage)
	s.shadows.initialize(&s.stage, &s.meshes, &s.hair)
	return nil
}

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) {
	s.frame, s.stage, s.hair, s.meshes, s.shadows = Frame{}, stage{}, hairPass{}, meshPass{}, shadowPass{}
}

// Frame returns the picture of the last Update. It is good until the next.
func (s *System) Frame() *Frame { return &s.frame }

// Err returns what was wrong in the last Update, or nil. A wrong setting leaves the frame empty; a wrong mesh is
// left out of it.
func (s *System) Err() error { return s.err }

// Update implements [engine.System].
func (s *System) Update(*engine.World) {
	p := s.stage.Picture
	marks := s.marks
	p.View, s.marks, s.err = frame.View{}, s.marks[:0], nil
	s.hair.forget()
	if s.Width == 0 || s.Height == 0 {
		return
	}
	if s.err = s.check(); s.err != nil {
		return
	}
	s.setStage(s.Width, s.Height)
	s.hair.prepare(s.HideHair)
	s.hair.run(locks.Bones)
	s.hair.run(locks.Pose)
	s.hair.run(locks.Light)
	s.err = s.meshes.place(&s.hair, s.Occlude)
	s.shadows.cast(s.stage.point(s.Camera.Target))
	s.hair.run(locks.Shade)
	s.hair.finish()
	s.meshes.finish()
	s.stage.projectMarks(marks)
}

var (
	errLight      = errors.New("render: Light holds NaN or infinity")
	errBackground = errors.New("render: Background holds NaN or infinity")
	errSize       = fmt.Errorf("render: Width and Height must be from 0 to %d", maxSide)
)

func (s *System) check() error {
	l, b := &s.Light, &s.Background
	switch {
	case s.Width < 0 || s.Height < 0 || s.Width > maxSide || s.Height > maxSide:
		return errSize
	case !l.Direction.Add(l.Key).Add(l.Sky).Add(l.Ground).Add(l.Rim).Finite():
		return errLight
	case !b.Zenith.Add(b.Horizon).Add(b.Nadir).Add(vec.Vec3{b.Haze}).Finite():
		return errBackground
	}
	return cmp.Or(s.Camera.check(), s.Quality.check())
}

func (s *System) setStage(width, height int) {
	st, camera := &s.stage, &s.Camera
	st.level, st.origin, st.metres = s.Quality.level(), camera.Position, 1
	if units := s.environment.UnitsPerMetre; units > 0 {
		st.metres = 1 / units
	}
	right, down, forward := camera.axes()
	st.turn = vec.Ident4()
	for i := range 3 {
		st.turn[4*i], st.turn[4*i+1], st.turn[4*i+2] = right[i]*st.metres, down[i]*st.metres, forward[i]*st.metres
	}
	samples := min(st.level.samples, maxSide/max(width, height))
	view := frame.View{
		Width: width * samples, Height: height * samples, Samples: samples, Perspective: camera.FOV > 0,
		Focal: camera.focal(height * samples), Near: camera.near() * st.metres,
	}
	if !view.Perspective {
		view.Focal /= st.metres
	}
	st.Picture.View, st.Detail = view, st.level.hair
	s.setLighting()
}

func (s *System) setLighting() {
	st, light, back := &s.stage, &s.Light, &s.Background
	direction := func(d vec.Vec3) vec.Vec3 { return st.turn.Direction(d.Normalize()).Normalize() }
	key := direction(light.Direction)
	if key == (vec.Vec3{}) {
		key = vec.Vec3{-0.5, -0.55, -0.67}.Normalize()
	}
	positive := func(color vec.Vec3) vec.Vec3 { return color.Max(vec.Vec3{}).Min(vec.Vec3{1e4, 1e4, 1e4}) }
	st.Picture.Lighting = frame.Lighting{
		ToKey: key, ToRim: vec.Vec3{-1.5 * key[0], -0.4, 0.65}.Normalize(), Up: direction(s.Camera.up()),
		Key: positive(light.Key), Sky: positive(light.Sky), Ground: positive(light.Ground), Rim: positive(light.Rim),
		Opaque: back.Opaque, Zenith: positive(back.Zenith), Horizon: positive(back.Horizon), Nadir: positive(back.Nadir),
	}
	if haze := back.Haze * st.metres; haze > 1e-6 && back.Opaque {
		st.Picture.Haze = 1 / (haze * haze)
	}
	// A direction that no light is likely to have exactly.
	side := direction(vec.Vec3{0.9, 0.05, -0.43}).Cross(key).Normalize()
	if side == (vec.Vec3{}) {
		side = key.Perpendicular()
	}
	st.LightAxes = [3]vec.Vec3{key.Cross(side), side, key.Mul(-1)}
}
