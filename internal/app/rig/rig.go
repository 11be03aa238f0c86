// Package rig reads a character's file, dresses it with [tousle.NewRig], and plays its animations: on the spot,
// and with a fade from one to the next.
package rig

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
)

// Options are those of [tousle.RigOptions], with files by their names.
type Options struct {
	Style     string
	Length    float32
	Seed      uint64
	Strands   int
	Groom     string
	FS        fs.FS  // that holds the files; nil is the disk
	Animation string // a name or a number from Rig.Clips, or "none"; by default a run, a walk, or the first

	Rigging assets.Rigging
}

// Rig is a dressed character with its animations. It does not change, so actors and worlds can share it.
type Rig struct {
	*tousle.Rig
	Clips []string // the names of its animations; one that has none is named by its number

	model   *mesh.Model
	clip    int        // the animation that an actor starts with, or -1
	strides []vec.Vec3 // m, for each animation, how far it carries the body over the ground
}

// triangles is what a textured model is subdivided into, for its colours and for the shadow of its hair.
const triangles = 16_000

// Load reads a glTF, GLB, VRM or OBJ file and dresses the character in it.
func Load(file string, options Options) (_ *Rig, err error) {
	var model *mesh.Model
	if options.FS == nil {
		model, err = mesh.Load(file, &mesh.Options{Triangles: triangles})
	} else {
		model, err = mesh.LoadFS(options.FS, file, &mesh.Options{Triangles: triangles})
	}
	if err != nil {
		return nil, err
	}
	r, err := New(model, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return r, nil
}

// New is [Load] for a model that has been read.
func New(model *mesh.Model, o Options) (_ *Rig, err error) {
	r := &Rig{model: model}
	for i, clip := range model.Animations {
		r.Clips = append(r.Clips, cmp.Or(clip.Name, strconv.Itoa(i)))
	}
	if r.clip, err = r.findClip(o.Animation); err != nil {
		return nil, err
	}
	options := tousle.RigOptions{
		Style: o.Style, FS: o.FS, Length: o.Length, Seed: o.Seed, Strands: o.Strands,
		Rigging: o.Rigging,
	}
	if o.Groom != "" {
		if options.Groom, err = assets.LoadGroomFS(o.FS, o.Groom, &assets.Placement{Fit: true}); err != nil {
			return nil, err
		}
	}
	if r.Rig, err = tousle.NewRig(model, &options); err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err) // without the name of the call
	}
	r.measureStrides()
	return r, nil
}

// InScene returns the options with a scene's hair, and with its rigging under their own. A character wears the
// first hair if that is a groom, and otherwise all that are styles.
func (o Options) InScene(scene *assets.Scene) Options {
	o.FS, o.Rigging = scene.FS, Over(o.Rigging, scene.Rig)
	for i, h := range scene.Hair {
		if i == 0 {
			o.Style, o.Length, o.Seed, o.Groom = h.Style, h.Length, h.Seed, h.Groom
		} else if o.Style != "" && h.Style != "" {
			o.Style += "," + h.Style
		}
	}
	return o
}

// Duration returns the length in seconds of the animation that an actor starts with, or 0.
func (r *Rig) Duration() float64 {
	if r.clip < 0 {
		return 0
	}
	return float64(r.model.Animations[r.clip].Duration)
}

// Over returns a scene's rigging with the flags that are given in place of its keys.
func Over(flags, keys assets.Rigging) assets.Rigging {
	return assets.Rigging{
		Unit: cmp.Or(flags.Unit, keys.Unit), Up: cmp.Or(flags.Up, keys.Up), Turn: cmp.Or(flags.Turn, keys.Turn),
		Body: cmp.Or(flags.Body, keys.Body), HeadBone: cmp.Or(flags.HeadBone, keys.HeadBone),
		SkullCenter: cmp.Or(flags.SkullCenter, keys.SkullCenter), SkullRadius: cmp.Or(flags.SkullRadius, keys.SkullRadius),
		Ignore: slices.Concat(keys.Ignore, flags.Ignore),
	}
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
