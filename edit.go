package tousle

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
)

const (
	stubble     = 1e-3 // m, the shortest that a strand can be
	widestGroom = 1e4  // m, the farthest that a groomed point can be from the head
)

// edit returns the hair awake, with the state of every strand current.
func (h Hair) edit() (state.Head, error) {
	head, err := h.state()
	if err == nil {
		h.h.world.shaper.SetIdle(&head, 0)
		head.Hair.Idle = 0
		head.Wake()
	}
	return head, err
}

func (h Hair) checkStrand(strand int) error {
	head, err := h.state()
	return first(err, checkIndex("strand", strand, len(head.Strands)))
}

// Cut shortens a strand to a fraction of its present length, though not below a millimetre. It keeps its number of
// segments, its pose and its motion. The ties on the part that is left stay, and other pins let go.
func (h Hair) Cut(strand int, fraction float32) error {
	if err := first(h.checkStrand(strand), within("fraction", fraction, 0, 1)); err != nil {
		return fail("Cut", err)
	}
	head, _ := h.edit()
	if fraction = max(fraction, stubble/head.Length(strand)); fraction >= 1 {
		return nil
	}
	n := head.Hair.PerStrand
	lo, hi := strand*n, (strand+1)*n
	var whole, part [components.MaxSegments + 1]vec.Vec3
	assets.Resample(part[:n+1], appendGroomed(whole[:0], &head, strand), fraction)
	was := slices.Clone(head.Groomed[lo:hi])
	if err := head.Groom(strand, part[:n+1]); err != nil {
		return fail("Cut", err)
	}
	head.Strands[strand].Extent *= fraction

	// Each new segment lies along the part of the old strand that it replaces, bent as that was from its groom.
	// The old ones that it reads are never later than itself, so it is filled from the tip.
	for i := n - 1; i >= 0; i-- {
		at, end := lo+i, float32(i+1)*fraction
		middle, last := int(end-fraction/2), min(int(end), n-1)
		rotation := head.Poses[lo+middle].Rotation.Mul(was[middle].Rotation.Conjugate()).Mul(head.Groomed[at].Rotation)
		head.Poses[at].Rotation, head.Materials[at] = rotation.Normalize(), head.Materials[lo+middle]
		head.Motions[at].Velocity = head.Motions[lo+min(last, i)].Velocity.Mul(min(end, 1))
		if len(head.Pins) > 0 {
			tie := head.Pins[lo+min(last, i)]
			if head.Pins[at] = (components.Pin{}); tie.Strength > 0 && !tie.InWorld && tie.Target == was[min(last, i)].End {
				head.Pins[at] = components.Pin{Target: head.Groomed[at].End, Strength: tie.Strength}
			}
		}
	}
	from, groomed := head.Roots[strand].Position, head.Strands[strand].Origin
	for at := lo; at < hi; at++ {
		pose, length := &head.Poses[at], head.Groomed[at].End.Sub(groomed).Len()
		pose.End = from.Add(pose.Rotation.Rotate(vec.Vec3{0, 0, length}))
		head.Rests[at].Length, head.Contacts[at] = length, components.Contact{}
		head.Frames[at] = components.Frame{Bishop: pose.Rotation, Material: pose.Rotation}
		from, groomed = pose.End, head.Groomed[at].End
	}
	return nil
}

func appendGroomed(to []vec.Vec3, h *state.Head, strand int) []vec.Vec3 {
	to = append(to, h.Strands[strand].Origin)
	for _, g := range h.Groomed[strand*h.Hair.PerStrand:][:h.Hair.PerStrand] {
		to = append(to, g.End)
	}
	return to
}

// Plant adds a strand through two or more points in head space, root first, and returns its number.
// It takes the material and the bones of the strand nearest to it.
func (h Hair) Plant(points []vec.Vec3) (strand int, err error) {
	_, err = h.state()
	if err := first(err, checkPoints("points", points, widestGroom)); err != nil {
		return 0, fail("Plant", err)
	}
	var length float32
	for i := 1; i < len(points); i++ {
		length += points[i].Sub(points[i-1]).Len()
	}
	if length < stubble*0.999 {
		return 0, fail("Plant", fmt.Errorf("points make a strand of %v m; the least is %v", length, stubble))
	}
	head, _ := h.edit()
	m, n, strand := h.h.world.maps, head.Hair.PerStrand, len(head.Strands)
	neighbour := nearestRoot(head.Strands, points[0])
	if err := grow(m.World, head.Hair, 1); err != nil {
		return 0, fail("Plant", err)
	}
	head, _ = h.state()
	head.Strands[strand] = components.Strand{Guide: -1, Extent: 1}
	at := skin.Root{Position: points[0], Rotation: vec.QuatIdent()}
	if scalp := &head.Worn.Skin; scalp.Bound() {
		bindings := m.Bindings.Attach(head.Hair.Strands)
		if len(scalp.Groomed) > 0 {
			bindings[strand] = skin.NewSurface(scalp).Bind(points[0])
		} else if neighbour >= 0 {
			bindings[strand] = bindings[neighbour]
		}
		at = skin.Locate(scalp, m.Matrices(&head), &bindings[strand], points[0])
		m.RootMotions.Attach(head.Hair.Strands)[strand] = skin.Motion{Now: at, Before: at}
	}
	var even [components.MaxSegments + 1]vec.Vec3
	assets.Resample(even[:n+1], points, 1)
	plantStrand(&head, strand, even[:n+1], at)
	head.Hair.Revision++ // for the new rows

	root := fillMaterial(head.Memory.Root, components.Material{Fibres: fibresPerStrand})
	for i := range n {
		if head.Materials[strand*n+i] = blend(root, fillMaterial(head.Memory.Tip, root), float32(i)/float32(n-1)); neighbour >= 0 {
			head.Materials[strand*n+i] = head.Materials[neighbour*n+i]
		}
	}
	return strand, nil
}

// nearestRoot returns -1 if there are no strands.
func nearestRoot(strands []components.Strand, to vec.Vec3) int {
	nearest, least := -1, float32(math.Inf(1))
	for s := range strands {
		if d := strands[s].Origin.Sub(to); d.Dot(d) < least {
			nearest, least = s, d.Dot(d)
		}
	}
	return nearest
}

// Pluck removes a strand. The last strand takes its number.
func (h Hair) Pluck(strand int) error {
	if err := h.checkStrand(strand); err != nil {
		return fail("Pluck", err)
	}
	head, _ := h.edit()
	ecs, hair := h.h.world.maps.World, head.Hair
	hair.Revision++
	return fail("Pluck", errors.Join(
		ecs.RemoveBatch(hair.Segments, strand*hair.PerStrand, hair.PerStrand), ecs.RemoveBatch(hair.Strands, strand, 1),
	))
}

// Pin holds the end of a strand's segment at a point on the head or in the world, as a tie or a hand does.
// Call it again to move the point. The zero pin lets go.
func (h Hair) Pin(strand, segment int, pin components.Pin) error {
	head, _ := h.state()
	if err := h.checkStrand(strand); err != nil {
		return fail("Pin", err)
	}
	if err := first(
		checkIndex("segment", segment, head.Hair.PerStrand), checkVector("pin.Target", pin.Target, farthest),
		within("pin.Strength", pin.Strength, 0, 1), within("the square of pin.Rotation", pin.Rotation.Dot(pin.Rotation), 0, farthest),
	); err != nil {
		return fail("Pin", err)
	}
	if pin.Rotation != (vec.Quat{}) {
		pin.Rotation = pin.Rotation.Normalize()
	}
	pins, row := engine.NewMap[components.Pin](h.h.world.maps.World), strand*head.Hair.PerStrand+segment
	if len(head.Pins) > 0 && head.Pins[row] == pin || len(head.Pins) == 0 && pin == (components.Pin{}) {
		return nil
	}
	pins.Attach(head.Hair.Segments)[row] = pin
	head.Wake()
	return nil
}

// Groom returns the hair as it is now groomed, after any cutting, planting and plucking, to save or to add again.
// It has the guides, and then the followers whose nearest guide is left, cut as that is.
func (h Hair) Groom() (*assets.Groom, error) {
	head, err := h.state()
	if err != nil {
		return nil, fail("Groom", err)
	}
	o, _ := h.Options()
	n := head.Hair.PerStrand
	groom := &assets.Groom{Hints: assets.Hints{
		Guides: o.Guides, Segments: n, Material: o.Material, Look: o.Look,
		Damping: o.Damping, Drag: o.Drag, Friction: o.Friction, Recover: o.Recover,
	}}
	rows := map[int32]int{}
	var guide []vec.Vec3
	for s, strand := range head.Strands {
		guide = appendGroomed(guide[:0], &head, s)
		groom.Add(guide...)
		groom.Hints.Fibres += head.Materials[s*n].Fibres
		rows[strand.Guide] = s
	}
	// A point is tied if its guide is, as far along.
	tie := func(s, points int) {
		for i := 0; i < points && len(head.Pins) > 0; i++ {
			pin := head.Pins[s*n+max(i*n/(points-1)-1, 0)]
			groom.Tied = append(groom.Tied, pin.Strength > 0 && !pin.InWorld)
		}
	}
	for s := range head.Strands {
		tie(s, n+1)
	}

	followers := valueOf(engine.NewMap[components.Followers](h.h.world.maps.World).Get(h.h.entity))
	points := make([]vec.Vec3, followers.PerStrand)
	for i, guides := range followers.Guides {
		s, left := rows[guides[0]]
		if !left {
			continue
		}
		whole := followers.Points[i*len(points):][:len(points)]
		if copy(points, whole); head.Strands[s].Extent < 1 {
			assets.Resample(points, whole, head.Strands[s].Extent)
		}
		groom.Add(points...)
		tie(s, len(points))
	}
	if !slices.Contains(groom.Tied, true) {
		groom.Tied = nil
	}
	return groom, nil
}
