package tousle

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/state"
)

// BindBones makes the roots follow the character's bones, as the vertices of a skinned mesh do. The head's matrix
// is still needed: give it that of the bone that carries most of the hair. Call [Character.SetBones] first.
//
// Each of inverseBind takes head space, as groomed, to the space of a bone. skin has one entry for each strand
// of the groom that the hair was made from, as [assets.Groom.Skin] does. A strand with no weights stays on the head.
func (h Hair) BindBones(inverseBind []vec.Mat4, skin []assets.Skin) error {
	head, err := h.state()
	if err := first(err, checkMatrices("inverseBind", inverseBind)); err != nil {
		return fail("BindBones", err)
	}
	if have := len(head.Character.Bones); len(inverseBind) == 0 || len(inverseBind) > have {
		return fail("BindBones", fmt.Errorf("inverseBind has %d matrices, and SetBones has given the character %d", len(inverseBind), have))
	}
	bindings := make([]state.Binding, len(head.Strands))
	for s, strand := range head.Strands {
		if uint(strand.Guide) >= uint(len(head.Memory.Sources)) {
			continue
		}
		source := int(head.Memory.Sources[strand.Guide])
		if source >= len(skin) {
			return fail("BindBones", fmt.Errorf("skin has %d entries, but the groom has a strand %d", len(skin), source))
		}
		if bindings[s], err = boneBinding(skin[source], len(inverseBind)); err != nil {
			return fail("BindBones", fmt.Errorf("skin[%d]: %w", source, err))
		}
	}
	h.bind(state.Skin{Offsets: slices.Clone(inverseBind)}, bindings)
	return nil
}

func boneBinding(skin assets.Skin, bones int) (state.Binding, error) {
	b := state.Binding{Index: skin.Bones}
	sum := skin.Weights[0] + skin.Weights[1] + skin.Weights[2] + skin.Weights[3]
	for i, weight := range skin.Weights {
		if weight == 0 {
			continue
		}
		if err := first(within("a weight", weight, 0, 1e6), checkIndex("a bone", int(skin.Bones[i]), bones)); err != nil {
			return b, err
		}
		b.Weight[i] = weight / sum
	}
	return b, nil
}

// BindMesh makes each root follow the nearest triangle of a mesh, which [Hair.SetMesh] then deforms.
// The positions are in head space, as the hair was groomed on them. The head's matrix is still needed.
func (h Hair) BindMesh(positions []vec.Vec3, indices []uint32) error {
	head, err := h.state()
	if err := first(err, checkPoints("positions", positions, widestGroom)); err != nil {
		return fail("BindMesh", err)
	}
	if len(indices)%3 != 0 {
		return fail("BindMesh", fmt.Errorf("indices has %d entries; triangles need three each", len(indices)))
	}
	for i, index := range indices {
		if uint64(index) >= uint64(len(positions)) {
			return fail("BindMesh", fmt.Errorf("indices[%d] is %d, but there are %d positions", i, index, len(positions)))
		}
	}
	skin := state.Skin{Groomed: slices.Clone(positions), Indices: slices.Clone(indices)}
	surface := newSurface(&skin)
	if len(surface) == 0 {
		return fail("BindMesh", errors.New("indices has no triangle with an area"))
	}
	bindings := make([]state.Binding, len(head.Strands))
	for s, strand := range head.Strands {
		bindings[s] = surface.bind(strand.Origin)
	}
	h.bind(skin, bindings)
	return nil
}

// SetMesh deforms the mesh of [Hair.BindMesh]. It copies the positions, which transform takes to the world.
func (h Hair) SetMesh(positions []vec.Vec3, transform vec.Mat4) error {
	head, err := h.state()
	if err := first(err, checkPoints("positions", positions, farthest), checkMatrix("transform", &transform)); err != nil {
		return fail("SetMesh", err)
	}
	skin := &head.Memory.Skin
	if len(positions) == 0 || len(positions) != len(skin.Groomed) {
		return fail("SetMesh", fmt.Errorf("positions has %d entries, and BindMesh was given %d", len(positions), len(skin.Groomed)))
	}
	if transform != skin.Transform || !slices.Equal(positions, skin.Positions) {
		skin.Positions, skin.Transform = append(skin.Positions[:0], positions...), transform
		head.Memory.Bed.Taken = false
	}
	return nil
}

// bind puts the hair at rest on a scalp that deforms.
func (h Hair) bind(skin state.Skin, bindings []state.Binding) {
	head, _ := h.edit()
	m := h.h.world.maps
	head.Memory.Skin, head.Memory.Moving = skin, false
	copy(m.Bindings.Attach(head.Hair.Strands), bindings)
	seats, matrices, facing := m.Seats.Attach(head.Hair.Strands), m.Matrices(&head), head.Memory.Head
	for s, strand := range head.Strands {
		at := skin.Scalp(matrices, &bindings[s], strand.Origin)
		seats[s] = state.Seat{Now: at, Before: at}
		head.Roots[s].Position, head.Roots[s].Rotation = facing.Rotate(at.Position), facing.Mul(at.Rotation)
		head.Reset(s)
	}
}

// triangle is one of a mesh, with a ball around it.
type triangle struct {
	center  vec.Vec3
	radius  float32
	corners [3]vec.Vec3
	index   [4]int32
}

type surface []triangle

func newSurface(skin *state.Skin) (s surface) {
	for indices := range slices.Chunk(skin.Indices, 3) {
		var t triangle
		for i, index := range indices {
			t.index[i], t.corners[i] = int32(index), skin.Groomed[index]
			t.center = t.center.Add(t.corners[i].Mul(1.0 / 3))
		}
		for _, corner := range t.corners {
			t.radius = max(t.radius, corner.Sub(t.center).Len())
		}
		if t.corners[1].Sub(t.corners[0]).Cross(t.corners[2].Sub(t.corners[0])).Len() > 1e-3*t.radius*t.radius+1e-14 {
			s = append(s, t)
		}
	}
	return s
}

// bind ties a root to the nearest point of the surface.
func (s surface) bind(root vec.Vec3) (b state.Binding) {
	least := float32(math.Inf(1))
	for i := range s {
		t := &s[i]
		x, y, z, reach := t.center[0]-root[0], t.center[1]-root[1], t.center[2]-root[2], least+t.radius
		if x*x+y*y+z*z > reach*reach {
			continue
		}
		weights := t.nearest(root)
		if offset := root.Sub(t.at(weights)); offset.Len() < least {
			least, b = offset.Len(), state.Binding{Index: t.index, Weight: weights, Offset: offset, Frame: state.TriangleFrame(t.corners)}
		}
	}
	return b
}

func (t *triangle) at(w [4]float32) vec.Vec3 {
	return t.corners[0].Mul(w[0]).Add(t.corners[1].Mul(w[1])).Add(t.corners[2].Mul(w[2]))
}

// nearest returns the barycentric weights of the triangle's point nearest to p.
func (t *triangle) nearest(p vec.Vec3) (weights [4]float32) {
	u, v, d := t.corners[1].Sub(t.corners[0]), t.corners[2].Sub(t.corners[0]), p.Sub(t.corners[0])
	normal := u.Cross(v)
	b, c := d.Cross(v).Dot(normal)/normal.Dot(normal), u.Cross(d).Dot(normal)/normal.Dot(normal)
	if b >= 0 && c >= 0 && b+c <= 1 {
		return [4]float32{1 - b - c, b, c}
	}
	least := float32(math.Inf(1))
	for i, from := range t.corners {
		edge := t.corners[(i+1)%3].Sub(from)
		along := max(0, min(p.Sub(from).Dot(edge)/edge.Dot(edge), 1))
		if distance := from.Add(edge.Mul(along)).Sub(p).Len(); distance < least {
			least, weights = distance, [4]float32{}
			weights[i], weights[(i+1)%3] = 1-along, along
		}
	}
	return weights
}
