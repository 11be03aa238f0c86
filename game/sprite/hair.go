package sprite

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
)

// Point is a place in pixels.
type Point struct{ X, Y float64 }

// Facing is the way that a sprite looks.
type Facing int

// The facings. Down and Up are for a game that is seen from above.
const (
	Right Facing = iota
	Left
	Down // towards the player
	Up   // away
)

// Shading is a way of painting hair.
type Shading int

// The shadings.
const (
	Pixel Shading = iota // whole pixels of the sprite's, in the palette's colours only, opaque or clear
	Toon                 // the same flat bands with smooth edges, painted at the screen's resolution
)

// Options are the settings of a [Hair]. The zero value suits a pixel-art sprite 32 pixels tall.
type Options struct {
	// Size is the width of the sprite's head in pixels, from 3 to 256. Every preset scales with it. 0 means 12.
	Size float64
	// Length, Thickness and Stiffness multiply the preset's, by 0.2 to 5. 0 means 1.
	Length, Thickness, Stiffness float64

	// Anchors are where the hair is fixed in each frame of the sprite's animation: see [Preset] for what to point at.
	// They are counted from the place given to [Hair.Place], as the sprite faces right; with [Hair.SetGeoM], they are
	// pixels of its image. None means one at (0, 0).
	Anchors []Point

	Shading Shading
	// Color is the hair's main colour, from which the others are made. Nil means the preset's.
	Color color.Color
	// Palette, if it has up to 8 colours, is the hair's own, from its outline to its highlight. Four do well.
	// A longer one is the game's, and the hair takes those that are nearest to Color.
	Palette   color.Palette
	NoOutline bool
	// NoScalp leaves out the hair that lies on the head, and a scarf's collar, for a sprite that has them drawn.
	NoScalp bool
}

const (
	usualSize = 12
	// headRadius is that of every sprite's head in the simulation, in metres. It is under a person's, since sprites
	// move at a quicker pace.
	headRadius = 0.06
)

// Hair is a [Preset] on a sprite. It is not drawn until it has been placed.
type Hair struct {
	world     *World // nil once it is removed
	character hidden[tousle.Character]
	hair      hidden[tousle.Hair]
	design    design
	options   Options
	ramp      cel.Ramp

	geoM   ebiten.GeoM // from the sprite to the level, as last set
	facing Facing
	frame  int
	placed bool

	seen, missed float64 // the world's time when it was last drawn on the screen, and off it
	waiting      bool    // it is not simulated, as it is off the screen

	motion  motion
	picture picture
}

// Add adds hair. The options may be nil.
func (w *World) Add(preset Preset, options *Options) (*Hair, error) {
	var o Options
	if options != nil {
		o = *options
	}
	if err := first(w.check(), preset.check(), o.fill()); err != nil {
		return nil, fail("Add", err)
	}
	h := &Hair{world: w, design: preset.design(&o), options: o, character: hide(new(tousle.Character)), hair: hide(new(tousle.Hair))}
	if err := h.setPalette(o.Palette); err != nil {
		return nil, fail("Add", err)
	}
	var err error
	// The sprite's motion and its air come from this package's own systems.
	*h.character.get(), err = w.core.get().AddCharacter(&tousle.CharacterOptions{IgnoreMotion: 1, Air: components.Air{Model: components.NoAir}})
	if err != nil {
		return nil, fail("Add", err)
	}
	if err := h.grow(); err != nil {
		return nil, fail("Add", errors.Join(err, h.character.get().Remove()))
	}
	w.hair = append(w.hair, h)
	return h, nil
}

func (o *Options) fill() error {
	o.Size, o.Length, o.Thickness, o.Stiffness = cmp.Or(o.Size, usualSize), cmp.Or(o.Length, 1), cmp.Or(o.Thickness, 1), cmp.Or(o.Stiffness, 1)
	if o.Anchors = slices.Clone(o.Anchors); len(o.Anchors) == 0 {
		o.Anchors = []Point{{}}
	}
	for i, anchor := range o.Anchors {
		if err := first(place("X", anchor.X), place("Y", anchor.Y)); err != nil {
			return fmt.Errorf("Anchors[%d].%w", i, err)
		}
	}
	return first(
		within("Size", o.Size, 3, 256), within("Length", o.Length, 0.2, 5), within("Thickness", o.Thickness, 0.2, 5),
		within("Stiffness", o.Stiffness, 0.2, 5), within("Shading", int(o.Shading), int(Pixel), int(Toon)),
	)
}

// grow puts the design's loose locks on the character, a guide for each, and gives it a body.
func (h *Hair) grow() (err error) {
	d := &h.design
	var groom assets.Groom
	var length float32
	for _, l := range d.loose {
		const points = 24
		strand := make([]vec.Vec3, points)
		for i := range strand {
			strand[i] = cel.Spline(l.points, float32(i)/(points-1)).Mul(headRadius)
		}
		groom.Add(strand...)
		length += l.length() * headRadius / float32(len(d.loose))
	}
	// A cantilever's limpness is Γ = λgL³/EI, which for a round fibre is 4ρgL³/Er².
	const gravity = 9.81
	material := components.DefaultMaterial()
	material.Young = 4 * material.Density * gravity * length * length * length / (d.limpness * material.Radius * material.Radius)
	material.Shear = material.Young / 2
	*h.hair.get(), err = h.character.get().AddHair(&groom, &tousle.HairOptions{
		Guides: len(d.loose), Segments: d.segments, Interaction: components.NoInteraction,
		Material: material, Tip: components.Material{Radius: material.Radius * d.taper},
	})
	for _, solid := range d.body {
		if err == nil {
			solid.Position, solid.Shape.Radii = solid.Position.Mul(headRadius), solid.Shape.Radii.Mul(headRadius)
			solid.Shape.HalfLength, solid.Friction = solid.Shape.HalfLength*headRadius, 0
			_, err = h.character.get().AddCollider(solid)
		}
	}
	return err
}

func (h *Hair) check() error {
	if h == nil || h.world == nil {
		return errors.New("the hair has been removed, or was not made by World.Add")
	}
	return nil
}

// Place puts the sprite at a place in the level. The hair is drawn there at once, and feels the move in the next
// [World.Update]. If the game rounds the place when it draws the sprite, pass the rounded one.
func (h *Hair) Place(x, y float64, facing Facing) error {
	if err := first(h.check(), place("x", x), place("y", y), within("facing", int(facing), int(Right), int(Up))); err != nil {
		return fail("Place", err)
	}
	var m ebiten.GeoM
	if facing == Left {
		m.Scale(-1, 1)
	}
	m.Translate(x, y)
	return fail("Place", h.move(m, facing))
}

// SetGeoM is [Hair.Place] for the matrix that the game draws the sprite with, before any camera. The sprite's image
// faces right, and a matrix that mirrors it faces left. It may also turn, scale and squash.
func (h *Hair) SetGeoM(geoM ebiten.GeoM) error {
	if err := first(h.check(), checkGeoM("geoM", &geoM), place("geoM's X", geoM.Element(0, 2)), place("geoM's Y", geoM.Element(1, 2))); err != nil {
		return fail("SetGeoM", err)
	}
	facing := Right
	if determinant(&geoM) < 0 {
		facing = Left
	}
	return fail("SetGeoM", h.move(geoM, facing))
}

func (h *Hair) move(geoM ebiten.GeoM, facing Facing) error {
	h.geoM, h.facing = geoM, facing
	if h.placed {
		return nil
	}
	h.placed = true
	return h.restart()
}

// SetFrame chooses one of [Options.Anchors]. It starts at 0.
func (h *Hair) SetFrame(frame int) error {
	err := h.check()
	if err == nil && (frame < 0 || frame >= len(h.options.Anchors)) {
		err = fmt.Errorf("frame is %d, but Options.Anchors has only frames 0 to %d", frame, len(h.options.Anchors)-1)
	}
	if err == nil {
		h.frame = frame
	}
	return fail("SetFrame", err)
}

// anchor returns where the hair is fixed in the level.
func (h *Hair) anchor() (x, y float64) {
	at := h.options.Anchors[h.frame]
	return h.geoM.Apply(at.X, at.Y)
}

// roll returns how far the sprite is turned, anticlockwise on the screen, in radians.
func (h *Hair) roll() float64 { return math.Atan2(h.geoM.Element(0, 1), h.geoM.Element(1, 1)) }

// radius returns that of the head in the level, in pixels.
func (h *Hair) radius() float64 { return h.options.Size / 2 * scaleOf(&h.geoM) }

// Reset puts the hair at rest where it was last placed, as after a respawn. A leap of many heads in one update is
// not felt anyway, and the hair keeps its swing.
func (h *Hair) Reset() error {
	if err := h.check(); err != nil {
		return fail("Reset", err)
	}
	return fail("Reset", h.restart())
}

// SetPalette changes [Options.Palette]. It is cheap enough for a flash: one colour gives a silhouette.
func (h *Hair) SetPalette(palette color.Palette) error {
	if err := h.check(); err != nil {
		return fail("SetPalette", err)
	}
	return fail("SetPalette", h.setPalette(palette))
}

func (h *Hair) setPalette(palette color.Palette) error {
	if len(palette) > cel.MostColors {
		return fmt.Errorf("the palette has %d colours; it may have %d", len(palette), cel.MostColors)
	}
	var room [cel.MostColors]color.RGBA
	base := h.design.color
	if own := cel.AppendOpaque(room[:0], color.Palette{h.options.Color}); len(own) > 0 {
		base = own[0]
	}
	h.ramp = cel.NewRamp(base, cel.AppendOpaque(room[:0], palette))
	return nil
}

// Remove removes the hair from its world.
func (h *Hair) Remove() error {
	if err := h.check(); err != nil {
		return fail("Hair.Remove", err)
	}
	h.world.hair = slices.DeleteFunc(h.world.hair, func(other *Hair) bool { return other == h })
	err := h.character.get().Remove()
	*h = Hair{}
	return fail("Hair.Remove", err)
}
