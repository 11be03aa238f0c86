package tools

import (
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	tuftLength  = 0.14 // m
	tuftStrands = 5
	goldenAngle = 2.4   // rad, which spreads any number of strands evenly round a tuft
	mostPlanted = 2048  // strands on one head
	scalpGap    = 0.035 // m: the scalp ends this far from where any hair has grown
)

// plant adds hair, or with Alternate plucks it, where the cursor is on the scalp.
func (k *Kit) plant(h tousle.Hair, hand *Hand) error {
	head, ok := k.heads.Whole(h.Entity())
	if !ok {
		return nil
	}
	body := k.body(h)
	spot, ok := body.trace(hand.View.Position, hand.point(1), 30, 0)
	if !ok { // the cursor may be on the hair that stands off the skull's edge
		spot, ok = body.trace(hand.View.Position, hand.point(1), 30, Planter.Reach())
	}
	if !ok {
		return nil
	}
	// On skin that bends, the place as groomed is not where the place is now.
	var err error
	if k.points, err = h.AppendPoints(k.points[:0]); err != nil {
		return err
	}
	gap, moved := float32(scalpGap), vec.Vec3{}
	for s, strand := range head.Strands {
		root := body.toHead.Point(k.points[s*(head.Hair.PerStrand+1)])
		if d := root.Sub(spot.at).Len(); d < gap && strand.Guide >= 0 {
			gap, moved = d, root.Sub(strand.Origin)
		}
	}
	spot.at = spot.at.Sub(moved)
	if hand.Alternate {
		return k.pluck(h, spot.at)
	}
	if restored, err := k.restore(h, spot.at); restored || err != nil || gap == scalpGap {
		return err
	}
	return k.plantTuft(h, &head, spot)
}

func (k *Kit) pluck(h tousle.Hair, at vec.Vec3) error {
	head, _ := k.heads.Whole(h.Entity())
	n := head.Hair.PerStrand
	for s := len(head.Strands) - 1; s >= 0; s-- {
		strand := head.Strands[s]
		if strand.Origin.Sub(at).Len() > Planter.Reach() {
			continue
		}
		if strand.Guide >= 0 {
			points := []vec.Vec3{strand.Origin}
			for _, g := range head.Groomed[s*n:][:n] {
				points = append(points, g.End)
			}
			k.plucked[h] = append(k.plucked[h], points)
		}
		if err := h.Pluck(s); err != nil {
			return err
		}
		head, _ = k.heads.Whole(h.Entity())
		k.edited[h], k.Tally.Plucked = true, k.Tally.Plucked+1
	}
	return nil
}

// restore plants the groom's own strands again where they are missing, and reports whether any grew there.
func (k *Kit) restore(h tousle.Hair, at vec.Vec3) (grew bool, err error) {
	for _, points := range k.plucked[h] {
		if points[0].Sub(at).Len() > Planter.Reach() {
			continue
		}
		grew = true
		head, _ := k.heads.Whole(h.Entity())
		if slices.ContainsFunc(head.Strands, func(s components.Strand) bool { return s.Origin == points[0] }) {
			continue
		}
		if _, err := h.Plant(points); err != nil {
			return true, err
		}
		k.Tally.Planted++
	}
	return grew, nil
}

// plantTuft plants a tuft that stands out of the hair around it, unless there is one there already.
func (k *Kit) plantTuft(h tousle.Hair, head *components.Head, spot hit) error {
	planted := 0
	for _, strand := range head.Strands {
		if strand.Guide >= 0 {
			continue
		}
		if planted++; strand.Origin.Sub(spot.at).Len() < Planter.Reach()/2 || planted >= mostPlanted {
			return nil
		}
	}
	for i := range tuftStrands {
		aside := vec.QuatRotate(goldenAngle*float32(i), spot.normal).Rotate(spot.normal.Perpendicular()).Mul(float32(i) / tuftStrands)
		points := []vec.Vec3{spot.at.Add(aside.Mul(0.007))}
		direction := spot.normal.Add(aside.Mul(0.3))
		for range 12 {
			direction = direction.Add(vec.Vec3{0, -0.13, -0.04}).Normalize()
			points = append(points, points[len(points)-1].Add(direction.Mul(tuftLength/12)))
		}
		if _, err := h.Plant(points); err != nil {
			return err
		}
		k.edited[h], k.Tally.Planted = true, k.Tally.Planted+1
	}
	return nil
}
