package transport

import (
	"math"

	"github.com/tousle/tousle/components"
)

const (
	// stableStep is the most that a substep times a strand's highest angular frequency may be. The limit is 2.
	stableStep = 1.5
	// leverShare is the part of the way to the root that a mass's lever is lengthened by. At this value a limp
	// hanging strand swings at its true frequency.
	leverShare = 0.4
)

// weigh gives each segment its inertia and damping, and returns the number of substeps that the strand needs.
//
// It amends the paper in three ways. Wang spends all of a segment's effective force on that segment; a limp strand
// is then a row of pendulums that each drive the one above at its own frequency, and never settles. Here a segment
// spends the share that turns its own mass, and passes on that of the masses beyond. Those masses get a longer lever
// than the one segment that he gives them. And twist gets the inertia of bending, since its own is so small that it
// would set the step.
func (r *strand) weigh(duration, damping float64, most int) (substeps int) {
	var reach float64
	for i := range r.segments {
		reach += r.segments[i].length
	}
	var mass, spring, drag, skin, nextStiffness, highest float64 // sums over the masses beyond, times their levers
	for i := len(r.segments) - 1; i >= 0; i-- {
		s := &r.segments[i]
		own := s.mass * (s.length + leverShare*(reach-s.length))
		s.beyond = mass / (mass + own)
		mass, spring, drag = mass+own, spring+s.spring*reach, drag+s.drag*reach
		if s.touchable && s.near(&r.contacts[i], duration) {
			skin += s.skin() * reach
		}
		if skin > 0 {
			s.beyond = 1 // a body bears the masses beyond, and does not give
		}
		reach -= s.length
		stiffness := larger(larger(s.stiffness.X, s.stiffness.Y), s.stiffness.Z)
		s.inertia, s.loadSpring, s.loadDrag = mass*s.length, spring*s.length, drag*s.length
		s.bound = 2*(stiffness+nextStiffness) + skin*s.length // Gershgorin's
		highest, nextStiffness = larger(highest, s.bound/s.inertia), stiffness
	}
	substeps = most
	if needed := duration * math.Sqrt(highest) / stableStep; needed < float64(most) {
		substeps = int(needed) + 1
	}

	// A substep h is stable while h² × stiffness < 4 × inertia + 2 × brake.
	h := duration / float64(substeps)
	for i := range r.segments {
		s := &r.segments[i]
		lacking := larger(0, h*h*s.bound/(stableStep*stableStep)-s.inertia)
		s.brake = h*damping*s.inertia + 2*lacking + h*h*s.loadSpring
		s.inertia += h * s.loadDrag
	}
	r.guarded = true
	return substeps
}

// weighAsPublished gives each segment the moments of inertia of Wang's section 3.4.
func (r *strand) weighAsPublished(step components.StrandStep[memory], damping float64) {
	var beyond float64
	for i := len(r.segments) - 1; i >= 0; i-- {
		s, material := &r.segments[i], &step.Head.Materials[step.First+i]
		radius := float64(material.Radius)
		own := float64(material.Density*material.Fibres) * math.Pi * radius * radius * radius * radius / 4 * s.length
		beyond += s.mass
		s.inertia, s.twistInertia, s.beyond = own+beyond*s.length*s.length, 2*own, 0
		s.brake = step.Duration * damping * s.inertia
	}
	r.guarded = false
}

// larger is max without its care for NaN, which costs time.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
