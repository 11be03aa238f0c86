package anatomy

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// findKind counts the legs that the body stands on. It returns a warning if it is unsure.
func (b *Body) findKind() (doubt string) {
	lo, hi := surface.Box(positions(b.Samples), 0.1)
	long := hi[2]-lo[2] > 1.25*(hi[1]-lo[1])
	switch pairs := b.pairsOfLegs(); {
	case b.given.Body != "":
		b.Kind, long = b.given.Body, long && b.given.Body != assets.Biped
	case len(b.Model.Humanoid) > 0:
		b.Kind, long = assets.Biped, false
	case pairs == 1:
		b.Kind = assets.Biped
	case pairs == 2:
		b.Kind = assets.Quadruped
	case pairs > 2:
		b.Kind, long = assets.OtherBody, true
	default:
		if b.Kind = assets.OtherBody; b.hasLegBones() {
			if b.Kind = assets.Biped; long {
				b.Kind = assets.Quadruped
			}
		}
		doubt = "no legs were found to stand on, so it counts as " + b.kindName() + ": --body biped, quadruped or other settles it"
	}
	b.Lying = long || b.Kind == assets.Quadruped
	return doubt
}

// hasLegBones reports whether it has bones named for legs, though a robe may hide those.
func (b *Body) hasLegBones() bool {
	count := 0
	for _, name := range b.names {
		if says(name, legWords) {
			count++
		}
	}
	return count >= 2
}

// pairsOfLegs cuts the body near the ground, and counts the legs on the side that has fewer: a staff or a shield
// is on one side only.
func (b *Body) pairsOfLegs() int {
	height := b.Max[1]
	for _, cut := range [][2]float32{{0.02, 0.08}, {0.08, 0.16}, {0.16, 0.24}} { // shares of the height
		slab := b.samples(func(s *surface.Sample) bool { return s.Position[1] > cut[0]*height && s.Position[1] < cut[1]*height })
		slices.SortFunc(slab, func(p, q surface.Sample) int { return cmp.Compare(p.Position[2], q.Position[2]) })
		if left, right := b.legs(slab, 1), b.legs(slab, -1); len(left) > 0 && len(right) > 0 {
			// Feet that are close behind each other are heels and toes, or hang from hands.
			const shortestStance = 0.2
			if min(left[len(left)-1]-left[0], right[len(right)-1]-right[0]) < shortestStance*height {
				return 1
			}
			return min(len(left), len(right))
		}
	}
	return 0
}

// legs returns how far forward each leg is on one side, from samples that are in that order. A leg has a surface
// that faces the other leg, even where they touch. A belly, a robe, a base or a tail faces only outward.
func (b *Body) legs(slab []surface.Sample, side float32) (places []float32) {
	const (
		narrowestGap, midline = 0.04, 0.004 // of the height
		facing, square        = 0.5, 0.98   // cosines
		fewestSamples         = 3
	)
	var inward []vec.Vec3
	var outward []float32
	p := b.Model.Positions
	for _, s := range slab {
		normal := p[s.Corners[1]].Sub(p[s.Corners[0]]).Cross(p[s.Corners[2]].Sub(p[s.Corners[0]])).Normalize()
		if out := side * s.Position[0]; side*normal[0] < -facing && out > 0 || side*normal[0] < -square && out > -midline*b.Max[1] {
			inward = append(inward, s.Position)
		} else if side*normal[0] > facing && out > 0 {
			outward = append(outward, s.Position[2])
		}
	}
	for gap := narrowestGap * b.Max[1]; len(inward) > 0; {
		n := 1
		for n < len(inward) && inward[n][2]-inward[n-1][2] < gap {
			n++
		}
		// A leg has about as much inner side as outer, where a fold of a robe has little.
		from, _ := slices.BinarySearch(outward, inward[0][2]-gap)
		until, _ := slices.BinarySearch(outward, inward[n-1][2]+gap)
		if outer := until - from; min(n, outer) >= fewestSamples && n > outer/6 {
			places = append(places, (inward[0][2]+inward[n-1][2])/2)
		}
		inward = inward[n:]
	}
	return places
}
