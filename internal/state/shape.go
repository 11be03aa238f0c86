package state

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// Shown returns a head of hair in head space as it is to be shown now: the root and the ends of each strand, and,
// if frames is not nil, the material frame of each segment. It reuses the memory of its arguments.
func (m *Maps) Shown(h *Head, points []vec.Vec3, frames *[]vec.Quat) []vec.Vec3 {
	lead := m.Timeline.Lead
	if h.Hair.Asleep || !h.Memory.Moving {
		lead = 0
	}
	n := h.Hair.PerStrand
	points = resize(points, len(h.Strands)*(n+1))
	var rotations []vec.Quat
	if frames != nil {
		*frames = resize(*frames, len(h.Poses))
		rotations = *frames
	}
	m.shape(h, lead, len(h.Strands), points, rotations)

	if bindings := m.Bindings.Column(h.Hair.Strands); h.Memory.Skin.Bound() && len(bindings) > 0 {
		matrices := m.Matrices(h)
		for s := range h.Strands {
			strand := points[s*(n+1) : (s+1)*(n+1)]
			shift := h.Memory.Skin.Scalp(matrices, &bindings[s], h.Strands[s].Origin).Position.Sub(strand[0])
			for i := range strand {
				strand[i] = strand[i].Add(shift)
			}
		}
	}
	return points
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// shape writes the first strands of h in head space, some part of a step from the last. The frames may be empty.
func (m *Maps) shape(h *Head, lead float32, strands int, points []vec.Vec3, frames []vec.Quat) {
	n, simulated := h.Hair.PerStrand, h.Simulated()
	toHead := h.Memory.Head.Conjugate()
	// The end before the step is End − h·Velocity, under the head's rotation of then.
	now, before := toHead.Mat4(), h.Memory.HeadBefore.Conjugate().Mat4()
	var ofEnd, ofVelocity vec.Mat4
	for i := range now {
		ofEnd[i], ofVelocity[i] = now[i]+lead*(now[i]-before[i]), lead*float32(m.Clock.Step)*before[i]
	}
	seats, follows, trails := m.Seats.Column(h.Hair.Strands), m.Follows.Column(h.Hair.Strands), m.Trails.Column(h.Hair.Segments)

	for s := range strands {
		out, first := points[s*(n+1):(s+1)*(n+1)], s*n
		out[0] = h.Strands[s].Origin
		if len(seats) > 0 {
			out[0] = seats[s].Before.Position.Lerp(seats[s].Now.Position, 1+lead)
		}
		trailing := s >= simulated && len(follows) > 0 && len(trails) > 0
		switch {
		case trailing:
			for i := range n {
				out[i+1] = out[0].Add(trails[first+i].Offset)
			}
			follows[s].add(out[1:], points[:s*(n+1)], 1)
			h.mendLengths(s, out)
		case lead == 0:
			for i := range n {
				out[i+1] = now.Point(h.Poses[first+i].End)
			}
		default:
			for i := range n {
				out[i+1] = ofEnd.Point(h.Poses[first+i].End).Add(ofVelocity.Point(h.Motions[first+i].Velocity))
			}
			h.mendLengths(s, out)
		}

		for i := 0; i < n && len(frames) > 0; i++ {
			if trailing {
				frames[first+i] = along(trails[first+i].Rotation, out[i+1].Sub(out[i]))
			} else if frames[first+i] = toHead.Mul(h.Frames[first+i].Material); lead != 0 {
				frames[first+i] = along(frames[first+i], out[i+1].Sub(out[i]))
			}
		}
		if !finite(out) {
			h.showGroomed(s, out, frames)
		}
	}
}

func finite(points []vec.Vec3) bool {
	var sum float32
	for i := range points {
		sum += points[i][0] + points[i][1] + points[i][2]
	}
	return sum*0 == 0
}

// showGroomed stands in for a strand that has been given NaN, until the next step resets it.
func (h *Head) showGroomed(s int, out []vec.Vec3, frames []vec.Quat) {
	n := h.Hair.PerStrand
	out[0] = h.Strands[s].Origin
	for i, g := range h.Groomed[s*n : (s+1)*n] {
		if out[i+1] = g.End; len(frames) > 0 {
			frames[s*n+i] = g.Rotation
		}
	}
}

// mendLengths gives each segment of a blended strand its true length, keeping its direction.
func (h *Head) mendLengths(s int, points []vec.Vec3) {
	n := h.Hair.PerStrand
	x, y, z := points[0][0], points[0][1], points[0][2]
	fromX, fromY, fromZ, groomed := x, y, z, &h.Strands[s].Origin
	for i := range n {
		p, end := &points[i+1], &h.Groomed[s*n+i].End
		length := h.Rests[s*n+i].Length
		if length == 0 { // not derived yet
			length = end.Sub(*groomed).Len()
		}
		dx, dy, dz := p[0]-fromX, p[1]-fromY, p[2]-fromZ
		k := length / float32(math.Sqrt(float64(dx*dx+dy*dy+dz*dz+1e-30)))
		fromX, fromY, fromZ, groomed = p[0], p[1], p[2], end
		x, y, z = x+k*dx, y+k*dy, z+k*dz
		p[0], p[1], p[2] = x, y, z
	}
}

// along returns q turned by the least that takes its Z to the direction of edge.
func along(q vec.Quat, edge vec.Vec3) vec.Quat {
	w, x, y, z := q.W, q.V[0], q.V[1], q.V[2]
	tx, ty, tz := 2*(x*z+w*y), 2*(y*z-w*x), 1-2*(x*x+y*y)
	ex, ey, ez := edge[0], edge[1], edge[2]
	a := float32(math.Sqrt(float64(ex*ex+ey*ey+ez*ez))) + tx*ex + ty*ey + tz*ez
	b, c, d := ty*ez-tz*ey, tz*ex-tx*ez, tx*ey-ty*ex
	size := a*a + b*b + c*c + d*d
	if !(size > 1e-20) {
		return q
	}
	k := 1 / float32(math.Sqrt(float64(size)))
	return vec.Quat{W: k * (a*w - b*x - c*y - d*z), V: vec.Vec3{
		k * (a*x + w*b + c*z - d*y), k * (a*y + w*c + d*x - b*z), k * (a*z + w*d + b*y - c*x),
	}}
}
