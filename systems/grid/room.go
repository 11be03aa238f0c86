package grid

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// leastCrowd is the fewest ends that fill a voxel, so that a lone strand does not press on itself.
const leastCrowd = 4

// room is the share of a voxel that the end of a segment fills.
type room struct{ Share float32 }

// gauge says what the rooms of a head of hair were measured for.
type gauge struct {
	Revision      uint32
	Setting, Cell float32 // m: [System.Cell], and the side of a voxel that came of it
}

// measure returns the side of a head's voxels and the room of each of its segments, which it derives again if the
// groom has changed. An end's room is one over the greatest count among its voxels, so that none is overfull.
func (s *System) measure(head *components.Head) (cell float32, rooms []room) {
	rooms = s.rooms.Attach(head.Hair.Segments)
	setting := positive(s.Cell, 0)
	if g := s.gauges.Get(head.Entity); g != nil && g.Revision == head.Hair.Revision && g.Setting == setting {
		return g.Cell, rooms
	}
	whole, _ := s.heads.Whole(head.Entity)
	cell = cellOf(&whole, setting)
	s.gauges.Set(head.Entity, gauge{head.Hair.Revision, setting, cell})

	v := &s.voxels
	v.points = v.points[:0]
	for i := range whole.Groomed {
		v.points = append(v.points, point{at: whole.Groomed[i].End.Mul(1 / cell)})
		rooms[i].Share = 1
	}
	v.enclose(whole.Strands[0].Origin.Mul(1 / cell))
	v.spread(whole.Motions, rooms)
	for i, p := range v.points {
		crowd := float32(leastCrowd)
		if p.voxel >= 0 {
			for _, corner := range v.corners {
				crowd = max(crowd, v.cells[int(p.voxel)+corner].fill)
			}
		}
		rooms[i].Share = 1 / crowd
	}
	return cell, rooms
}

// cellOf returns a side for the voxels, such that the grid holds the hair wherever it swings.
func cellOf(head *components.Head, setting float32) float32 {
	var total, longest float32
	lo, hi, n := head.Strands[0].Origin, head.Strands[0].Origin, head.Hair.PerStrand
	for s, strand := range head.Strands {
		at, length := strand.Origin, float32(0)
		for _, groomed := range head.Groomed[s*n : (s+1)*n] {
			at, length = groomed.End, length+groomed.End.Sub(at).Len()
		}
		if length*0 == 0 {
			total, longest = total+length, max(longest, length)
			lo, hi = lo.Min(strand.Origin), hi.Max(strand.Origin)
		}
	}
	span := hi.Sub(lo).Add(vec.Vec3{2 * longest, 2 * longest, 2 * longest})
	least := max(span[0], span[1], span[2]) / (widest - 2*border - 2)
	return positive(max(positive(setting, total/float32(len(head.Groomed))), least), 1)
}
