package rig

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// place brings the model into the rig's space and finds its head. It returns the transform from the file's space.
func (r *Rig) place(o Options) (vec.Mat4, error) {
	fromFile := vec.Ident4()
	if !(o.Unit >= 0 && o.Unit <= 1e6) || o.Turn*0 != 0 {
		return fromFile, fmt.Errorf("the unit is %v m and the turn %v degrees: both must be finite, and the unit above 0", o.Unit, o.Turn)
	}
	if o.Up != "" {
		if err := o.Up.UnmarshalText([]byte(o.Up)); err != nil {
			return fromFile, err
		}
	}
	if r.samples = surface.Spread(r.model.Positions, r.model.Indices, shapeSamples); len(r.samples) == 0 {
		return fromFile, errors.New("the mesh has no area")
	}
	apply := func(by vec.Mat4) {
		r.model.Transform(by)
		for i := range r.samples {
			r.samples[i].Position = by.Point(r.samples[i].Position)
		}
		fromFile = by.Mul4(fromFile)
		r.Min, r.Max = r.model.Bounds()
	}
	r.Min, r.Max = r.model.Bounds()
	unit, unitBasis := r.chooseUnit(o.Unit)
	up, upBasis := r.chooseUp(o.Up)
	apply(scaling(float32(unit)).Mul4(upright(up)))
	if size := r.Max.Sub(r.Min).Len(); !(size > 0.005 && size < 200) {
		return fromFile, fmt.Errorf("at a unit of %v m the character is %.3g m across: give another unit", unit, size)
	}

	r.head = r.findHead()
	facing := r.facing()
	apply(vec.QuatRotate(o.Turn*math.Pi/180-f32.Atan2(facing[0], facing[2]), vec.Vec3{0, 1, 0}).Mat4())
	middle := r.Min.Lerp(r.Max, 0.5)
	apply(vec.Translate3D(-middle[0], -r.Min[1], -middle[2]))
	r.head = r.findHead()

	line := fmt.Sprintf("%.2f m tall, unit %v m (%s), %s up (%s)", r.Max[1], unit, unitBasis, up, upBasis)
	if facing[2] < 1 {
		line += ", turned to face +Z"
	}
	r.note("%s", line)
	return fromFile, nil
}

// chooseUnit keeps metres if they give a likely size, and otherwise takes the power of ten that does.
func (r *Rig) chooseUnit(given assets.Unit) (assets.Unit, assets.Basis) {
	size := r.Max.Sub(r.Min)
	longest := float64(max(size[0], size[1], size[2]))
	switch {
	case given != 0:
		return given, assets.Given
	case r.model.Source.Format != "obj" && longest > 0.1 && longest < 12:
		return 1, assets.Declared
	case longest > 0.1 && longest < 3:
		return 1, assets.Inferred
	}
	return assets.Unit(math.Pow(10, math.Round(math.Log10(0.8/longest)))), assets.Inferred
}

// chooseUp tells Y from Z for an OBJ file: a character stands on the origin, or else is far taller than deep.
func (r *Rig) chooseUp(given assets.Axis) (assets.Axis, assets.Basis) {
	size := r.Max.Sub(r.Min)
	onY, onZ := r.Min[1] > -0.1*size[1], r.Min[2] > -0.1*size[2]
	switch {
	case given != "":
		return given, assets.Given
	case r.model.Source.Format != "obj":
		return "y", assets.Declared
	case onZ && !onY, onZ == onY && size[2] > 2.5*size[1]:
		return "z", assets.Inferred
	}
	return "y", assets.Inferred
}

// upright returns the turn that takes a valid axis to +Y.
func upright(up assets.Axis) vec.Mat4 {
	var direction vec.Vec3
	if direction[up[len(up)-1]-'x'] = 1; up[0] == '-' {
		direction = direction.Mul(-1)
	}
	return vec.QuatBetween(direction, vec.Vec3{0, 1, 0}).Mat4()
}

var (
	leftName  = regexp.MustCompile(`[Ll]eft|LEFT|(^|[ ._:-])[Ll]($|[ ._-])`)
	rightName = regexp.MustCompile(`[Rr]ight|RIGHT|(^|[ ._:-])[Rr]($|[ ._-])`)
)

// facing returns the horizontal axis along which the character looks. It takes the first sign that is clear.
func (r *Rig) facing() vec.Vec3 {
	size, skull := r.Max.Sub(r.Min), r.head.radius()
	var left, right []vec.Vec3
	for _, bone := range r.model.Bones {
		if leftName.MatchString(bone.Name) {
			left = append(left, bone.Rest.Col(3))
		} else if rightName.MatchString(bone.Name) {
			right = append(right, bone.Rest.Col(3))
		}
	}
	if across := surface.Mean(left).Sub(surface.Mean(right)); len(left) > 0 && len(right) > 0 && across.Len() > 0.02*size[1] {
		return nearestAxis(across.Cross(vec.Vec3{0, 1, 0}))
	}

	forward := vec.Vec3{0, 0, 1}
	if r.symmetry(2) > r.symmetry(0)+0.1 {
		forward = vec.Vec3{1, 0, 0}
	}
	layer := func(from, to float32) vec.Vec3 {
		return surface.Mean(r.points(func(s *surface.Sample) bool {
			height := (s.Position[1] - r.Min[1]) / size[1]
			return height >= from && height <= to
		}))
	}
	var sign float32
	switch {
	case r.onAllFours(): // the head leads
		sign = r.head.centre.Sub(r.Min.Lerp(r.Max, 0.5)).Dot(forward) / (0.15 * size.Dot(forward))
	case size[1] > 7*skull: // the toes point ahead of the shins
		sign = layer(0, 0.03).Sub(layer(0.1, 0.2)).Dot(forward) / (0.008 * size[1])
	}
	if f32.Abs(sign) < 1 { // a face takes more vertices than the back of a head
		var near []vec.Vec3
		for _, p := range r.model.Positions {
			if p.Sub(r.head.centre).Len() < 1.5*skull {
				near = append(near, p.Sub(r.head.centre))
			}
		}
		sign = surface.Mean(near).Dot(forward) / (0.2 * skull)
	}
	if sign <= -1 {
		return forward.Mul(-1)
	}
	return forward
}

func nearestAxis(d vec.Vec3) vec.Vec3 {
	switch {
	case f32.Abs(d[0]) > f32.Abs(d[2]):
		return vec.Vec3{d[0] / f32.Abs(d[0]), 0, 0}
	case d[2] < 0:
		return vec.Vec3{0, 0, -1}
	}
	return vec.Vec3{0, 0, 1}
}

// symmetry returns the share of the surface whose mirror image along an axis is on the surface too.
func (r *Rig) symmetry(axis int) float32 {
	const trials = 500
	finder, hits := surface.NewFinder(r.samples, r.Max.Sub(r.Min).Len()/100), 0
	for i := range trials {
		p := r.samples[i*len(r.samples)/trials].Position
		if p[axis] = r.Min[axis] + r.Max[axis] - p[axis]; finder.Nearest(p) != nil {
			hits++
		}
	}
	return float32(hits) / trials
}

// onAllFours reports whether the body is longer than it is tall. Arms that are held out do not count: unlike a
// trunk, they have little of the surface.
func (r *Rig) onAllFours() bool {
	lo, hi := surface.Box(r.points(func(*surface.Sample) bool { return true }), 0.1)
	size := hi.Sub(lo)
	return max(size[0], size[2]) > 1.25*size[1]
}
