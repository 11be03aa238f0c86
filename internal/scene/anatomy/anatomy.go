// Package anatomy finds how a character's model stands, which of it is body and which is props, and where its
// skull is. It goes by names where they tell, and otherwise by the shape of the skeleton and of the mesh.
//
// Its results are in upright space: metres with Y up, in which the character faces +Z and stands on the origin.
package anatomy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// shapeSamples is how many points a shape is judged by.
const shapeSamples = 20_000

// Body is a character, stood upright.
type Body struct {
	Model    *mesh.Model // a copy in upright space, without the triangles of ignored meshes
	Upright  vec.Mat4    // the file's space to upright space
	Min, Max vec.Vec3    // m, the box of the rest pose, without props

	Kind  assets.BodyKind
	Lying bool // it is longer than it is tall, as an animal is
	Head  Head

	Roles   []Role           // for each vertex
	Samples []surface.Sample // spread evenly over all but the props

	Notes     []string // what was inferred, a line each
	Warnings  []string // each guess that is unsure, with the flag that settles it
	HeadDoubt string   // the one of those that matters only to hair on the head, if any

	given assets.Rigging
	names []string // of the bones, from plainNames
	sided bool     // names have told its left from its right, and so its front
}

// Find studies a model, which it does not change. What is given is not inferred.
func Find(model *mesh.Model, given assets.Rigging) (*Body, error) {
	if err := errors.Join(checkModel(model), checkGiven(&given)); err != nil {
		return nil, err
	}
	own := *model
	own.Positions, own.Normals = slices.Clone(model.Positions), slices.Clone(model.Normals)
	own.Indices, own.Bones = slices.Clone(model.Indices), slices.Clone(model.Bones)
	b := &Body{Model: &own, Upright: vec.Ident4(), given: given, names: plainNames(own.Bones)}
	if err := b.ignore(); err != nil {
		return nil, err
	}
	if err := b.place(); err != nil {
		return nil, err
	}
	b.describe()
	return b, nil
}

func checkGiven(g *assets.Rigging) error {
	switch {
	case !(g.Unit >= 0 && g.Unit <= 1e6) || g.Turn*0 != 0:
		return fmt.Errorf("the unit is %v m and the turn %v degrees: both must be finite, and the unit above 0", g.Unit, g.Turn)
	case !(g.SkullRadius >= 0 && g.SkullRadius <= 1e12):
		return fmt.Errorf("the skull's radius is %v, and must be finite and above 0", g.SkullRadius)
	case g.SkullCenter != nil && !g.SkullCenter.Finite():
		return fmt.Errorf("the skull's center is %v, and must be finite", *g.SkullCenter)
	}
	if g.Up != "" {
		if err := g.Up.UnmarshalText([]byte(g.Up)); err != nil {
			return err
		}
	}
	if g.Body != "" {
		return g.Body.UnmarshalText([]byte(g.Body))
	}
	return nil
}

// checkModel refuses a model that a game has filled in wrongly.
func checkModel(m *mesh.Model) error {
	if m == nil {
		return errors.New("the model is nil")
	}
	n := len(m.Positions)
	perVertex := func(length int) bool { return length == 0 || length == n }
	badBone := func(bone int32) bool { return bone < 0 || int(bone) >= len(m.Bones) }
	switch {
	case len(m.Indices) == 0 || len(m.Indices)%3 != 0 || int64(slices.Max(m.Indices)) >= int64(n):
		return errors.New("the model's Indices are not triangles of its Positions")
	case slices.ContainsFunc(m.Positions, func(p vec.Vec3) bool { return !p.Finite() }):
		return errors.New("one of the model's Positions is not finite")
	case !perVertex(len(m.Colors)) || !perVertex(len(m.Influences)) || !perVertex(len(m.PartOf)):
		return errors.New("the model's Colors, Influences and PartOf must each be empty, or as long as its Positions")
	case slices.ContainsFunc(m.Influences, func(in mesh.Influence) bool { return slices.ContainsFunc(in.Bones[:], badBone) }):
		return errors.New("one of the model's Influences is of a bone that it lacks")
	case slices.ContainsFunc(m.PartOf, func(part int32) bool { return part < 0 || int(part) >= len(m.Parts) }),
		slices.ContainsFunc(m.Parts, func(p mesh.Part) bool { return len(m.Bones) > 0 && p.Bone >= len(m.Bones) }):
		return errors.New("the model's PartOf or Parts refer to a part or a bone that it lacks")
	}
	for i, bone := range m.Bones {
		if bone.Parent >= i {
			return fmt.Errorf("the model's bone %d comes before its parent", i)
		}
	}
	return nil
}

// survey finds the kind of body and the head, as the model now stands. It returns what is unsure of them.
func (b *Body) survey() (doubts []string, err error) {
	kindDoubt := b.findKind()
	b.HeadDoubt, err = b.findHead()
	return slices.DeleteFunc([]string{kindDoubt, b.HeadDoubt}, func(doubt string) bool { return doubt == "" }), err
}

// BoneName returns a bone's name, or its number if it has none, or "" for -1.
func (b *Body) BoneName(bone int) string {
	if bone < 0 {
		return ""
	}
	if name := b.Model.Bones[bone].Name; name != "" {
		return name
	}
	return strconv.Itoa(bone)
}

// SkullInFile returns the skull as [assets.Rigging] takes it, in the file's units and axes.
func (b *Body) SkullInFile() (center vec.Vec3, radius float32) {
	return b.Upright.Inv().Point(b.Head.Center), b.Head.Radius() / b.Upright.Scale()
}

// SkullText returns the numbers of SkullInFile as the flags take them, to a thousandth of the radius or so.
func (b *Body) SkullText() string {
	center, radius := b.SkullInFile()
	decimals := max(0, 2-int(math.Floor(math.Log10(float64(radius)))))
	text := func(x float32) string {
		scale := math.Pow10(decimals)
		return strconv.FormatFloat(math.Floor(float64(x)*scale+0.5)/scale, 'f', -1, 32)
	}
	return fmt.Sprintf("at %s,%s,%s with a radius of %s", text(center[0]), text(center[1]), text(center[2]), text(radius))
}

// Share returns how much of a vertex's weight is on the marked bones: all of it, if there are no bones.
func (b *Body) Share(vertex uint32, marked []bool) (share float32) {
	if len(b.Model.Influences) == 0 {
		return 1
	}
	in := &b.Model.Influences[vertex]
	for k, bone := range in.Bones {
		if marked[bone] {
			share += in.Weights[k]
		}
	}
	return share
}

// Triangles returns those that have a corner that suits.
func (b *Body) Triangles(suits func(vertex uint32) bool) (indices []uint32) {
	for t := range slices.Chunk(b.Model.Indices, 3) {
		if slices.ContainsFunc(t, suits) {
			indices = append(indices, t...)
		}
	}
	return indices
}

// Trunk returns the bone with the most skin, or -1.
func (b *Body) Trunk() int {
	if len(b.Model.Influences) == 0 {
		return -1
	}
	return largest(b.skinOf(b.Samples))
}

// boneOf returns the bone that moves a vertex most, or -1.
func (b *Body) boneOf(vertex uint32) int {
	if len(b.Model.Influences) == 0 {
		return -1
	}
	return int(b.Model.Influences[vertex].Bones[0])
}

// below marks a bone and those that hang from it.
func (b *Body) below(bone int) []bool {
	marked := make([]bool, len(b.Model.Bones))
	for i, other := range b.Model.Bones {
		marked[i] = i == bone || other.Parent >= 0 && marked[other.Parent]
	}
	return marked
}

// skinOf returns, for each bone, the share of the samples that it moves most.
func (b *Body) skinOf(samples []surface.Sample) []float32 {
	shares := make([]float32, len(b.Model.Bones))
	for i := range samples {
		if bone := b.boneOf(samples[i].Nearest()); bone >= 0 {
			shares[bone] += 1 / float32(len(samples))
		}
	}
	return shares
}

// carried is skinOf with each bone's share including that of the bones below it.
func (b *Body) carried(samples []surface.Sample) []float32 {
	shares := b.skinOf(samples)
	for i, bone := range slices.Backward(b.Model.Bones) {
		if bone.Parent >= 0 {
			shares[bone.Parent] += shares[i]
		}
	}
	return shares
}

// samples returns those of the body that suit.
func (b *Body) samples(suits func(*surface.Sample) bool) (some []surface.Sample) {
	for i := range b.Samples {
		if suits(&b.Samples[i]) {
			some = append(some, b.Samples[i])
		}
	}
	return some
}

func positions(samples []surface.Sample) []vec.Vec3 {
	points := make([]vec.Vec3, len(samples))
	for i := range samples {
		points[i] = samples[i].Position
	}
	return points
}

func largest(values []float32) int { return slices.Index(values, slices.Max(values)) }
