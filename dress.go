package tousle

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/anatomy"
	"github.com/tousle/tousle/internal/scene/coat"
	"github.com/tousle/tousle/systems/render"
)

// RigOptions say what a character from a file wears. With the zero value an animal gets fur, and anything else
// long hair.
type RigOptions struct {
	// Style is a built-in style or a recipe file. Several are joined by commas: "crop,beard".
	Style   string
	FS      fs.FS   // that holds recipe files; nil is the disk
	Length  float32 // m, of the first style; 0 suits the body
	Seed    uint64  // picks another head of the same style
	Strands int     // of each style; 0 is its own

	// Groom is worn in place of a style. One that was groomed on this model stays where it is. Any other is taken to
	// be on the standard head, as [assets.Placement.Fit] loads it, and is moved to this one.
	Groom *assets.Groom

	// Rigging overrides what is inferred about the model, such as its head's bone.
	Rigging assets.Rigging
	// OwnBody says that the game draws the model itself. Its mesh then only hides the hair behind it.
	OwnBody bool
}

// Rig is a model with its hair grown and its colliders fitted. Nothing changes it, so any number of worlds and
// actors can share one.
type Rig struct {
	// Upright takes the model's space to metres with Y up, in which it faces +Z and stands on the origin.
	Upright  vec.Mat4
	Min, Max vec.Vec3 // m, its box in that space, at rest and without props

	Body     assets.BodyKind
	HeadBone int    // its index in Model.Bones, or -1
	Style    string // that was grown, or "" for a groom

	Notes    []string // what was inferred, a line each
	Warnings []string // what was mended or left out, and each guess that is unsure

	model    *mesh.Model
	body     *anatomy.Body
	coat     *coat.Coat
	ownBody  bool
	prepared []*Prepared // for each groom of the coat, or none
}

// NewRig is the slow half of [World.Dress], which takes up to a few seconds. It touches no world, so it may run on
// any goroutine. It keeps the model, and changes neither that nor the groom. The options may be nil.
func NewRig(model *mesh.Model, options *RigOptions) (*Rig, error) {
	r, err := newRig(model, valueOf(options))
	return r, fail("NewRig", err)
}

func newRig(model *mesh.Model, o RigOptions) (*Rig, error) {
	body, err := anatomy.Find(model, o.Rigging)
	if err != nil {
		return nil, err
	}
	worn, err := coat.New(body, coat.Options{Style: o.Style, FS: o.FS, Length: o.Length, Seed: o.Seed, Strands: o.Strands, Groom: o.Groom})
	if err != nil {
		return nil, err
	}
	// Only the winding of the triangles could differ between the two spaces, and Upright never mirrors.
	shown := *model
	shown.Indices = body.Model.Indices
	return &Rig{
		Upright: body.Upright, Min: body.Min, Max: body.Max, Body: body.Kind, HeadBone: body.Head.Bone, Style: worn.Style,
		Notes: slices.Concat(body.Notes, worn.Notes), Warnings: slices.Concat(model.Source.Warnings, worn.Warnings),
		model: &shown, body: body, coat: worn, ownBody: o.OwnBody,
	}, nil
}

// Prepare returns the rig with its hair made ready as [Prepare] does, so that [World.AddRig] with nil options is
// quick enough for the middle of a game. It may run on any goroutine.
func (r *Rig) Prepare(options *HairOptions, qualities ...render.Quality) (*Rig, error) {
	if r == nil || r.coat == nil {
		return nil, fail("Rig.Prepare", errNoRig)
	}
	ready, hair := *r, r.hairOptions(options)
	ready.prepared = nil
	for _, groom := range r.coat.Grooms {
		prepared, err := Prepare(groom, &hair, qualities...)
		if err != nil {
			return nil, err
		}
		ready.prepared = append(ready.prepared, prepared)
	}
	return &ready, nil
}

var errNoRig = errors.New("rig is nil or empty: get one from NewRig")

func (r *Rig) hairOptions(options *HairOptions) HairOptions {
	o := valueOf(options)
	if r.coat.Pelt { // fur is too short to crowd
		o.Interaction = cmp.Or(o.Interaction, components.NoInteraction)
	}
	return o
}

// wear puts one of the rig's grooms on a character.
func (r *Rig) wear(c Character, groom int, options *HairOptions) (Hair, error) {
	if options == nil && r.prepared != nil {
		return c.AddPrepared(r.prepared[groom])
	}
	o := r.hairOptions(options)
	return c.AddHair(r.coat.Grooms[groom], &o)
}

// Dress adds a character from a model: it finds the head, grows a style or puts a groom on it, binds the roots, and
// fits colliders to the bones. Call [Actor.Pose] in each frame. Guesses that are unsure go to [World.Warnings].
// Either options may be nil. For many characters of one model, call [NewRig] once and [World.AddRig] for each.
func (w *World) Dress(model *mesh.Model, options *RigOptions, hair *HairOptions) (*Actor, error) {
	if err := w.open(); err != nil {
		return nil, fail("Dress", err)
	}
	r, err := newRig(model, valueOf(options))
	if err != nil {
		return nil, fail("Dress", err)
	}
	a, err := w.AddRig(r, hair)
	if err == nil {
		for _, line := range r.Warnings {
			w.warn(line)
		}
	}
	return a, err
}
