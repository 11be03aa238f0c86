package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Hair is what a world remembers of a head of hair beyond [components.Hair].
type Hair struct {
	// Head is the rotation of the head that the stored poses belong to. It falls behind the anchor's in a
	// teleport and while the hair sleeps, and the poses are then turned to catch up.
	Head, HeadBefore vec.Quat
	Moving           bool // the last step moved it, so that there is a step before to blend with

	Root, Tip components.Material // as the game gave them
	Sources   []int32             // for each [components.Strand.Guide], its strand in the groom
	Reported  int                 // of [components.Hair.Resets]

	Measured uint32   // the revision that the next three are for
	Reach    float32  // m, the farthest that it can get from the head's origin
	Center   vec.Vec3 // m in head space, of a ball around the groom
	Radius   float32  // m

	Skin Skin

	Trailing int     // idle strands whose [kernel.Trail] is set
	Managed  bool    // Idle and Coarse are chosen for it
	Frozen   bool    // it is asleep because it is too small to see
	Calm     float32 // s for which it has hardly moved
	Bed      Bed     // what it fell asleep in
}

// Bed is what a head of hair rests in. A change wakes it.
type Bed struct {
	Taken      bool
	Fall, Wind vec.Vec3 // m/s², m/s
	Jets       vec.Vec3 // m, the sum of the places and sizes of the cones and vortices that reach it
	Stirred    float32  // m that colliders have moved since
	Solids     int
	Hair       components.Hair
}

// Follow names the strands that a strand moves with while it is idle. They come earlier in the table.
type Follow struct {
	Rows     [3]int32
	Weights  [3]float32
	Revision uint32 // of the hair, when they were chosen
}

// Scalp is where a deforming scalp has a strand's root, in head space.
type Scalp struct {
	Position vec.Vec3 // m
	Rotation vec.Quat // from the groomed directions
}

// Seat holds the [Scalp] of a bound strand at the last two steps.
type Seat struct{ Now, Before Scalp }

// Binding ties a strand to four bones, or to a triangle.
type Binding struct {
	Index  [4]int32
	Weight [4]float32
	Offset vec.Vec3 // m, from the triangle to the root, as groomed
	Frame  vec.Quat // of the triangle, as groomed
}

// Skin is what deforms a scalp. The zero Skin is a rigid head.
type Skin struct {
	Offsets []vec.Mat4 // for each bone, head space to bone space

	Groomed   []vec.Vec3 // m in head space, the mesh as the hair was groomed on it
	Indices   []uint32
	Positions []vec.Vec3 // the mesh as last set, if it has been
	Transform vec.Mat4   // from the space of Positions to the world
}

// Bound reports whether the scalp deforms.
func (s *Skin) Bound() bool { return len(s.Offsets) > 0 || len(s.Groomed) > 0 }

// AppendMatrices appends what [Skin.Scalp] needs to take the bones or the mesh to head space, as last set.
func (s *Skin) AppendMatrices(to []vec.Mat4, c *Character) []vec.Mat4 {
	if len(s.Positions) > 0 {
		return append(to, Relative(c.Head, s.Transform))
	}
	for i, offset := range s.Offsets[:min(len(s.Offsets), len(c.Bones))] {
		to = append(to, Relative(c.Head, c.Bones[i]).Mul4(offset))
	}
	return to
}

// Scalp returns where the root that was groomed at origin is now.
func (s *Skin) Scalp(matrices []vec.Mat4, b *Binding, origin vec.Vec3) Scalp {
	rigid := Scalp{origin, vec.QuatIdent()}
	if b.Weight == [4]float32{} || len(matrices) == 0 {
		return rigid
	}
	if len(s.Positions) > 0 {
		var corners [3]vec.Vec3
		var at vec.Vec3
		for i := range corners {
			if uint(b.Index[i]) >= uint(len(s.Positions)) {
				return rigid
			}
			corners[i] = matrices[0].Point(s.Positions[b.Index[i]])
			at = at.Add(corners[i].Mul(b.Weight[i]))
		}
		turn := TriangleFrame(corners).Mul(b.Frame.Conjugate())
		return Scalp{at.Add(turn.Rotate(b.Offset)), turn}
	}
	var blend vec.Mat4
	for i, weight := range b.Weight {
		if weight == 0 {
			continue
		}
		if uint(b.Index[i]) >= uint(len(matrices)) {
			return rigid
		}
		for k, v := range &matrices[b.Index[i]] {
			blend[k] += weight * v
		}
	}
	return Scalp{blend.Point(origin), blend.Rotation()}
}

// TriangleFrame returns the rotation that takes Z to a triangle's normal and Y to one of its medians.
func TriangleFrame(c [3]vec.Vec3) vec.Quat {
	u, v := c[1].Sub(c[0]), c[2].Sub(c[0])
	y, z := u.Add(v).Normalize(), u.Cross(v).Normalize()
	return vec.Mat4{4: y[0], y[1], y[2], 8: z[0], z[1], z[2]}.Rotation()
}
