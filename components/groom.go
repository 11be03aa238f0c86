package components

import (
	"fmt"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// shortestSegment keeps a repeated point from giving a segment with no direction or mass, in metres.
const shortestSegment = 1e-5

// Groom sets the authored shape of a strand from its root and the end of each segment, in head space, and raises
// the hair's revision. The strand bends to its new shape as it is simulated. Anything but Hair.PerStrand + 1 finite
// points is an error, and changes nothing.
func (h *Head) Groom(strand int, points []vec.Vec3) error {
	n := h.Hair.PerStrand
	if strand < 0 || strand >= len(h.Strands) {
		return fmt.Errorf("components: Groom: strand is %d, but this Head has %d; Heads.Whole has the idle ones too", strand, len(h.Strands))
	}
	if len(points) != n+1 {
		return fmt.Errorf("components: Groom: %d points for %d segments; give %d", len(points), n, n+1)
	}
	for i, p := range points {
		if !p.Finite() {
			return fmt.Errorf("components: Groom: point %d is %v", i, p)
		}
	}
	at, tangent, rotation := points[0], vec.Vec3{0, 0, 1}, vec.QuatIdent()
	h.Strands[strand].Origin = at
	for i, end := range points[1:] {
		if edge := end.Sub(at); edge.Len() >= shortestSegment {
			rotation = vec.QuatBetween(tangent, edge).Mul(rotation).Normalize()
			tangent = rotation.Rotate(vec.Vec3{0, 0, 1})
		} else {
			end = at.Add(tangent.Mul(shortestSegment))
		}
		h.Groomed[strand*n+i], at = Groomed{End: end, Rotation: rotation}, end
	}
	h.revise(strand)
	return nil
}

// regrooming lists the strands that [Head.Groom] has changed, one for each of the hair's last revisions.
// It is a component of the hair's entity.
type regrooming struct {
	Revision uint32  // that the last of them made
	Strands  []int32 // the latest last
}

// revise raises the revision for a change to one strand.
func (h *Head) revise(strand int) {
	h.Hair.Revision++
	if h.heads == nil { // the Head was made by hand
		return
	}
	log := h.heads.regroomings.Get(h.Entity)
	if log == nil {
		log = h.heads.regroomings.Set(h.Entity, regrooming{})
	}
	if log.Revision != h.Hair.Revision-1 {
		log.Strands = log.Strands[:0]
	}
	// With more changes than there are strands, deriving them all is no more work.
	if keep := h.heads.world.Len(h.Hair.Strands); len(log.Strands) >= 2*keep {
		log.Strands = slices.Delete(log.Strands, 0, len(log.Strands)-keep)
	}
	log.Revision, log.Strands = h.Hair.Revision, append(log.Strands, int32(strand))
}

// Regroomed lets a system that derives something from the groom do so for a few strands, and not for all. If nothing
// but [Head.Groom] has raised the hair's revision since the given one, it returns the strands that were changed, and
// true. A strand may come more than once, and may be idle. The slice is good until the next change.
func (h *Head) Regroomed(since uint32) (strands []int32, ok bool) {
	changes := h.Hair.Revision - since
	if changes == 0 || h.heads == nil {
		return nil, changes == 0
	}
	log := h.heads.regroomings.Get(h.Entity)
	if log == nil || log.Revision != h.Hair.Revision || changes > uint32(len(log.Strands)) {
		return nil, false
	}
	return log.Strands[len(log.Strands)-int(changes):], true
}

// Reset puts a strand into its groomed shape at its [Root], at rest relative to the head.
func (h *Head) Reset(strand int) {
	n, root, origin := h.Hair.PerStrand, h.Roots[strand], h.Strands[strand].Origin
	for i := strand * n; i < (strand+1)*n; i++ {
		groomed := h.Groomed[i]
		pose := Pose{root.Position.Add(root.Rotation.Rotate(groomed.End.Sub(origin))), root.Rotation.Mul(groomed.Rotation)}
		h.Poses[i], h.Motions[i].Velocity = pose, vec.Vec3{}
		h.Frames[i] = Frame{Bishop: pose.Rotation, Material: pose.Rotation}
		h.Predicted[i].End, h.Loads[i], h.Contacts[i] = pose.End, Load{}, Contact{}
	}
}
