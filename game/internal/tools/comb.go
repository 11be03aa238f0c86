package tools

import (
	"errors"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	combDepth    = 0.06 // m, how far the teeth reach into the hair
	combStrength = 0.5
	combStroke   = 0.06 // m, the most that it drags hair in a frame
)

// hold is a segment's end that the comb has pinned.
type hold struct {
	hair            tousle.Hair
	strand, segment int
	offset          vec.Vec3 // from the hand
	reach           float32  // m of strand from the root
}

// grab is a lock held fast. The hand stays as far from the camera as where it closed.
type grab struct{ distance float32 }

// comb drags the outer hair under the cursor along with it, or takes hold of it. Since it pins whichever part of a
// strand is under it in each frame, strands slide through.
func (k *Kit) comb(h tousle.Hair, hand *Hand) error {
	head, touched, err := k.under(h, hand)
	if len(touched) == 0 || k.grab != nil {
		return err
	}
	front := touched[0]
	for _, t := range touched {
		if t.depth < front.depth {
			front = t
		}
	}
	distance, n := front.at.Sub(hand.View.Position).Len(), head.Hair.PerStrand
	at := hand.point(distance)
	stroke := at.Sub(hand.View.Position.Add(hand.View.Through(k.last.Cursor).Mul(distance)))
	stroke = stroke.Normalize().Mul(min(stroke.Len(), combStroke))
	before := len(k.held)
	for _, t := range touched {
		segment := min(int(t.along), n-1)
		if t.depth > front.depth+combDepth || segment == 0 || len(head.Pins) > 0 && head.Pins[t.strand*n+segment].Strength > 0 {
			continue
		}
		points, held := k.points[t.strand*(n+1):], hold{hair: h, strand: t.strand, segment: segment}
		for i := range segment + 1 {
			held.reach += points[i+1].Sub(points[i]).Len()
		}
		held.offset = points[segment+1].Sub(at)
		k.held = append(k.held, held)
		err = errors.Join(err, held.pin(points[0], points[segment+1].Add(stroke), combStrength))
	}
	if caught := len(k.held) - before; hand.Alternate && caught > 0 {
		k.grab, k.Tally.Grabbed = &grab{distance}, k.Tally.Grabbed+caught
	} else if stroke.Len() > 0 {
		k.Tally.Combed += caught
	}
	return err
}

// point returns the point under the cursor at a distance from the camera.
func (h *Hand) point(distance float32) vec.Vec3 {
	return h.View.Position.Add(h.View.Through(h.Cursor).Mul(distance))
}

// pin holds the end as near to a target as its strand reaches.
func (h *hold) pin(root, target vec.Vec3, strength float32) error {
	out := target.Sub(root)
	target = root.Add(out.Normalize().Mul(min(out.Len(), 0.97*h.reach)))
	return h.hair.Pin(h.strand, h.segment, components.Pin{Target: target, Strength: strength, InWorld: true})
}

// pull moves a grabbed lock with the cursor.
func (k *Kit) pull(hand *Hand) error {
	at := hand.point(k.grab.distance)
	for i := range k.held {
		held := &k.held[i]
		head, ok := k.heads.Whole(held.hair.Entity())
		if !ok || held.strand >= len(head.Roots) {
			continue
		}
		if err := held.pin(head.Anchor.ToWorld(head.Roots[held.strand].Position), at.Add(held.offset.Mul(0.5)), 1); err != nil {
			return err
		}
	}
	return nil
}

func (k *Kit) letGo() {
	for _, held := range k.held {
		_ = held.hair.Pin(held.strand, held.segment, components.Pin{}) // it fails only if the strand is gone
	}
	k.held, k.grab = k.held[:0], nil
}

// Holding reports whether a lock is grabbed.
func (k *Kit) Holding() bool { return k.grab != nil }
