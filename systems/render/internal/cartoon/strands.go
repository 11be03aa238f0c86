package cartoon

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const (
	mostStrands = 1500
	mostLegs    = 64 // of a strand
	golden      = 0.618034
)

// strand is a follower with the guide that carries it, or a guide alone.
type strand struct {
	guide    int32 // its row
	follower int32 // -1 for none
}

// strands is a sample of a groom. It has followers, since only they hold the shape of a braid or a bun.
// Any run of them from the first is spread over the whole scalp.
type strands struct {
	list []strand
	legs int
	rows []int32 // by guide number; -1 if it is gone
}

func (s *strands) choose(in *view.Head, guidesOnly bool) {
	f := &in.Followers
	followers := len(f.Guides)
	if guidesOnly || f.PerStrand < 2 || len(f.Points) != followers*f.PerStrand {
		followers = 0
	}
	s.list, s.legs, s.rows = s.list[:0], in.Hair.PerStrand, frame.Resize(s.rows, len(in.Strands))
	for row := range s.rows {
		s.rows[row] = -1
	}
	for row := range int32(len(in.Strands)) {
		const mostGuides = 1 << 22
		if id := int(in.Strands[row].Guide); id >= 0 && id < mostGuides {
			for len(s.rows) <= id {
				s.rows = append(s.rows, -1)
			}
			s.rows[id] = row
		}
	}
	// Guides and followers take turns while both last.
	wanted := min(followers, max(mostStrands-len(in.Strands), 0))
	for i := range max(wanted, len(in.Strands)) {
		if i < len(in.Strands) {
			s.list = append(s.list, strand{int32(i), -1})
		}
		if i >= wanted {
			continue
		}
		at := golden * float64(i)
		follower := int32((at - float64(int(at))) * float64(followers))
		if id := f.Guides[follower][0]; id >= 0 && int(id) < len(s.rows) && s.rows[id] >= 0 {
			s.list, s.legs = append(s.list, strand{s.rows[id], follower}), max(s.legs, min(f.PerStrand-1, mostLegs))
		}
	}
}

// segment returns the index of the segment that a share t of the way along a guide is in, and the share of that.
func (s strand) segment(in *view.Head, t float32) (int, float32) {
	n := in.Hair.PerStrand
	k := min(int(t*float32(n)), n-1)
	return int(s.guide)*n + k, t*float32(n) - float32(k)
}

func (s strand) onGuide(in *view.Head, t float32) vec.Vec3 {
	i, u := s.segment(in, t)
	from := in.Strands[s.guide].Origin
	if i%in.Hair.PerStrand > 0 {
		from = in.Groomed[i-1].End
	}
	return from.Lerp(in.Groomed[i].End, u)
}

// groomed returns the point a share t of the way along the strand, as it was groomed. A follower is cut as its guide is.
func (s strand) groomed(in *view.Head, t float32) vec.Vec3 {
	if s.follower < 0 {
		return s.onGuide(in, t)
	}
	f := &in.Followers
	return cel.Spline(f.Points[int(s.follower)*f.PerStrand:][:f.PerStrand], t*f32.Clamp(in.Strands[s.guide].Extent, 0, 1))
}

// drawn returns where a point of the strand is now, given its offset from the guide as groomed.
func (s strand) drawn(in *view.Head, t float32, offset vec.Vec3) vec.Vec3 {
	i, u := s.segment(in, t)
	at := in.Drawn.Points[i+int(s.guide)].Lerp(in.Drawn.Points[i+int(s.guide)+1], u)
	if s.follower < 0 {
		return at
	}
	turned := func(i int) vec.Vec3 { return in.Drawn.Frames[i].Mul(in.Groomed[i].Rotation.Conjugate()).Rotate(offset) }
	// The turn changes evenly from one segment to the next, starting from none at the scalp.
	if i%in.Hair.PerStrand == 0 {
		return at.Add(offset.Lerp(turned(i), u))
	}
	return at.Add(turned(i-1).Lerp(turned(i), u))
}

func (s strand) length(in *view.Head) (length float32) {
	const legs = 12
	from := s.groomed(in, 0)
	for j := range legs {
		to := s.groomed(in, float32(j+1)/legs)
		length, from = length+to.Sub(from).Len(), to
	}
	return length
}

// shape is a few points of a strand, by which strands are compared. The first is its root.
type shape [3]vec.Vec3

func (s strand) shape(in *view.Head) shape {
	// Roots count most, since the locks must cover the scalp.
	const middle, tip = 0.5, 0.2
	return shape{s.groomed(in, 0), s.groomed(in, 0.35).Mul(middle), s.groomed(in, 1).Mul(tip)}
}

func (s *shape) distance2(o *shape) (sum float32) {
	for i := range s {
		x, y, z := s[i][0]-o[i][0], s[i][1]-o[i][1], s[i][2]-o[i][2]
		sum += x*x + y*y + z*z
	}
	return sum
}
