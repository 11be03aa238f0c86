package mesh

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

const skinFriction = 0.3 // Coulomb coefficient

// Collider is a shape that rides on a bone.
type Collider struct {
	Bone  int              // its index in Model.Bones
	Solid components.Solid // in the bone's space: a capsule, an ellipsoid, or a capsule of oval section
}

// FitColliders returns at most n colliders that stand for the skin, one for each bone that moves much of it, in the
// order of the bones. The skin of a lesser bone, such as a finger or a jaw, counts as its parent's.
// A model with no bones has none: use [NewField].
func (m *Model) FitColliders(n int) []Collider {
	const samples, fewest = 8000, 24
	if len(m.Influences) == 0 {
		return nil
	}
	owned := make([][]vec.Vec3, len(m.Bones))
	for _, s := range surface.Spread(m.Positions, m.Indices, samples) {
		var blend Influence
		for k, corner := range s.Corners {
			for i, bone := range m.Influences[corner].Bones {
				blend.add(bone, s.Shares[k]*m.Influences[corner].Weights[i])
			}
		}
		owned[blend.Bones[0]] = append(owned[blend.Bones[0]], s.Position)
	}
	var kept []int
	for bone, points := range owned {
		if len(points) > 0 {
			kept = append(kept, bone)
		}
	}
	for len(kept) > 0 {
		least := slices.MinFunc(kept, func(a, b int) int { return len(owned[a]) - len(owned[b]) })
		if len(kept) <= n && len(owned[least]) >= fewest {
			break
		}
		ancestor := m.Bones[least].Parent
		for ancestor >= 0 && owned[ancestor] == nil {
			ancestor = m.Bones[ancestor].Parent
		}
		if ancestor >= 0 {
			owned[ancestor] = append(owned[ancestor], owned[least]...)
		}
		owned[least], kept = nil, slices.DeleteFunc(kept, func(bone int) bool { return bone == least })
	}
	var colliders []Collider
	for _, bone := range kept {
		if solid, ok := fitSolid(owned[bone], m.Bones[bone].Rest.Inv()); ok {
			colliders = append(colliders, Collider{bone, solid})
		}
	}
	return colliders
}

// fitSolid fits a round shape to points as a matrix moves them. It tries a sweep along each principal axis.
func fitSolid(all []vec.Vec3, to vec.Mat4) (best components.Solid, ok bool) {
	const most = 300
	points := make([]vec.Vec3, min(len(all), most))
	for i := range points {
		points[i] = to.Point(all[i*len(all)/len(points)])
	}
	centre, least := surface.Mean(points), float32(math.MaxFloat32)
	axes := principalAxes(points, centre)
	for k, y := range axes {
		z := axes[(k+1)%3]
		rotation := vec.Mat4{4: y[0], y[1], y[2], 8: z[0], z[1], z[2]}.Rotation()
		turned := make([]vec.Vec3, len(points))
		for i, p := range points {
			turned[i] = rotation.Conjugate().Rotate(p.Sub(centre))
		}
		if shape, middle, misfit := fitAligned(turned); misfit < least {
			least, ok = misfit, true
			position := centre.Add(rotation.Rotate(middle))
			best = components.Solid{
				Shape: shape, Position: position, PositionBefore: position, Rotation: rotation, RotationBefore: rotation, Friction: skinFriction,
			}
		}
	}
	return best, ok
}

// principalAxes returns the directions of most, middling and least spread, by orthogonal iteration.
func principalAxes(points []vec.Vec3, centre vec.Vec3) [3]vec.Vec3 {
	spread := func(along vec.Vec3) (sum vec.Vec3) {
		for _, p := range points {
			sum = sum.Add(p.Sub(centre).Mul(p.Sub(centre).Dot(along)))
		}
		return sum.Normalize()
	}
	first, second := vec.Vec3{0.48, 0.64, 0.6}, vec.Vec3{0.8, -0.6, 0}
	for range 60 {
		first = spread(first)
		second = spread(second)
		if second = second.Sub(first.Mul(first.Dot(second))); second.Len() < 1e-3 {
			second = first.Perpendicular()
		}
		second = second.Normalize()
	}
	return [3]vec.Vec3{first, second, first.Cross(second)}
}

// fitAligned fits a shape that is swept along Y, by a pattern search. The misfit is infinite if the points have no size.
func fitAligned(points []vec.Vec3) (shape components.Shape, centre vec.Vec3, misfit float32) {
	lo, hi := bounds(points)
	middle, half := lo.Lerp(hi, 0.5), hi.Sub(lo).Mul(0.5)
	if !(half.Len() > 1e-9 && half.Len() < farthest) {
		return shape, centre, float32(math.Inf(1))
	}
	thinnest := max(half[0], half[2], half[1]/8) / 3
	half = half.Max(vec.Vec3{thinnest, thinnest, thinnest})
	girth := min(half[0], half[2])
	// A limb's skin is a tube with open ends, which would let the shape grow without limit along it.
	room := vec.Vec3{1.1 * half[0], half[1] + 0.7*girth, 1.1 * half[2]}
	cost := func() (sum float32) {
		r := shape.Radii
		// A flat end would be a ledge that catches hair.
		if shape.HalfLength < 0 || min(r[0], r[1], r[2]) < max(r[0], r[1], r[2])/4 || r[1] < 0.8*min(r[0], r[2]) {
			return math.MaxFloat32
		}
		for _, p := range points {
			d, _ := shape.Distance(p.Sub(centre))
			const floating = 0.6 // hair that floats over the skin shows less than hair that sinks into it
			sum += max(d, -floating*d) * max(d, -floating*d)
		}
		r[1] += shape.HalfLength
		off := centre.Sub(middle)
		beyond := off.Max(off.Mul(-1)).Add(r).Sub(room).Max(vec.Vec3{})
		return sum/float32(len(points)) + beyond.Dot(beyond)
	}
	centre, shape.Radii = middle, vec.Vec3{half[0], girth, half[2]}
	shape.HalfLength = max(half[1]-shape.Radii[1], 0)
	unknowns := [...]*float32{&centre[0], &centre[1], &centre[2], &shape.Radii[0], &shape.Radii[1], &shape.Radii[2], &shape.HalfLength}
	misfit = cost()
	for step, rounds := girth/4, 0; step > girth/200 && rounds < 60; rounds++ {
		before := misfit
		try := func(move func(by float32)) {
			for _, by := range [2]float32{step, -step} {
				wasShape, wasCentre := shape, centre
				move(by)
				if now := cost(); now < misfit {
					misfit = now
					return
				}
				shape, centre = wasShape, wasCentre
			}
		}
		for _, unknown := range unknowns {
			try(func(by float32) { *unknown += by })
		}
		try(func(by float32) { shape.Radii[1], shape.HalfLength = shape.Radii[1]+by, max(shape.HalfLength-by, 0) })
		if misfit > 0.995*before {
			step /= 2
		}
	}
	return shape, centre, misfit
}
