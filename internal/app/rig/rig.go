// Package rig puts a character from a file into a world, with hair or fur on it and colliders on its bones.
//
// [Load] does the slow work and touches no world. [Rig.Add] then makes any number of [Actor]s from it.
// A rig's space is in metres with Y up; the character faces +Z and stands on the origin.
package rig

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// Options override what [Load] would infer.
type Options struct {
	Style     string  // a name from package styles; by default "long", or "fur" for an animal or where there is no scalp
	Length    float32 // m, of the style; 0 suits the character
	Seed      uint64  // picks another coat of the same style
	Groom     string  // a groom file, in place of a style
	FS        fs.FS   // that holds the groom file; nil is the disk
	Animation string  // a name or a number from Rig.Clips, or "none"; by default a run, a walk, or the first

	Unit assets.Unit // of the character's file
	Up   assets.Axis
	Turn float32 // degrees about the up axis, after the facing is inferred

	Strands int // of a grown style; 0 is the style's own
}

// Rig is a character with its hair and colliders. It does not change, so actors and worlds can share it.
type Rig struct {
	Notes    []string // what was inferred, mended or left out, a line each
	Clips    []string // the names of its animations; one that has none is named by its number
	Min, Max vec.Vec3 // m, the box of its rest pose
	Style    string   // the style that was grown, or "" for a groom file
	ToFile   vec.Mat4 // the hair's head space to the space of the character's file, at rest

	model   *mesh.Model
	samples []surface.Sample
	clip    int        // the animation that an actor starts with, or -1
	strides []vec.Vec3 // m, for each animation, how far it carries the body over the ground
	head    head
	coat    coat
	solids  []mesh.Collider // a bone of -1 means head space
}

const (
	// triangles is what a textured model is subdivided into, for its colours and for the shadow of its hair.
	triangles = 16_000
	// shapeSamples is how many points a shape is judged by.
	shapeSamples = 20_000
)

// Load reads a glTF, GLB or OBJ file and dresses the character in it.
func Load(file string, options Options) (*Rig, error) {
	model, err := mesh.Load(file, &mesh.Options{Triangles: triangles})
	if err != nil {
		return nil, err
	}
	r, err := New(model, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return r, nil
}

// New is [Load] for a model that has been read. It transforms the model and keeps it.
func New(model *mesh.Model, options Options) (*Rig, error) {
	if options.Style != "" && options.Groom != "" {
		return nil, errors.New("give a style or a groom, not both")
	}
	if options.Length != 0 && !(options.Length >= 0.001 && options.Length <= 10) {
		return nil, fmt.Errorf("the length is %v m, and must be from 0.001 to 10", options.Length)
	}
	r := &Rig{model: model, Notes: slices.Clone(model.Source.Warnings)}
	for i, clip := range model.Animations {
		r.Clips = append(r.Clips, cmp.Or(clip.Name, strconv.Itoa(i)))
	}
	var err error
	if r.clip, err = r.findClip(options.Animation); err != nil {
		return nil, err
	}
	fromFile, err := r.place(options)
	if err != nil {
		return nil, err
	}
	r.measureStrides()
	if options.Groom != "" {
		err = r.bindGroom(options.FS, options.Groom, fromFile)
	} else {
		err = r.grow(options)
	}
	if err != nil {
		return nil, err
	}
	r.ToFile = fromFile.Inv().Mul4(r.coat.space)
	return r, nil
}

func (r *Rig) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// findClip returns the index of an animation, or -1 for the rest pose.
func (r *Rig) findClip(name string) (int, error) {
	if name == "" {
		if clip := r.clipLike("run", "walk"); clip >= 0 {
			return clip, nil
		}
		return min(0, len(r.Clips)-1), nil
	}
	if clip := slices.IndexFunc(r.Clips, func(clip string) bool { return strings.EqualFold(clip, name) }); clip >= 0 {
		return clip, nil
	}
	if clip, err := strconv.Atoi(name); err == nil && clip >= 0 && clip < len(r.Clips) {
		return clip, nil
	}
	if strings.EqualFold(name, "none") {
		return -1, nil
	}
	if clip := r.clipLike(strings.ToLower(name)); clip >= 0 {
		return clip, nil
	}
	return -1, fmt.Errorf("no animation %q: choose from %s", name, strings.Join(append(slices.Clone(r.Clips), "none"), ", "))
}

// clipLike returns the animation with the shortest name that holds the first of the words that any does, or -1.
func (r *Rig) clipLike(words ...string) int {
	for _, word := range words {
		best := -1
		for i, name := range r.Clips {
			if strings.Contains(strings.ToLower(name), word) && (best < 0 || len(name) < len(r.Clips[best])) {
				best = i
			}
		}
		if best >= 0 {
			return best
		}
	}
	return -1
}

// animated reports whether anything can move the bones.
func (r *Rig) animated() bool { return len(r.Clips) > 0 }

// rest returns a bone's rest matrix. Bone -1 is the rig's own space.
func (r *Rig) rest(bone int) vec.Mat4 {
	if bone < 0 {
		return vec.Ident4()
	}
	return r.model.Bones[bone].Rest
}

func scaling(s float32) vec.Mat4 { return vec.Scale3D(s, s, s) }

func moving(by vec.Vec3) vec.Mat4 { return vec.Translate3D(by[0], by[1], by[2]) }

func transformed(points []vec.Vec3, by vec.Mat4) []vec.Vec3 {
	moved := make([]vec.Vec3, len(points))
	for i, p := range points {
		moved[i] = by.Point(p)
	}
	return moved
}

// points returns the positions of the samples that suit.
func (r *Rig) points(suits func(*surface.Sample) bool) (points []vec.Vec3) {
	for i := range r.samples {
		if suits(&r.samples[i]) {
			points = append(points, r.samples[i].Position)
		}
	}
	return points
}
