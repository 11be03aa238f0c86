package transport

import (
	"math"

	"github.com/tousle/tousle/components"
)

// stableStep is the most that a substep times a strand's highest angular frequency may be. The limit is 2.
const stableStep = 1.5

// weigh gives each segment its inertia and damping, and returns the number of substeps that the strand needs.
//
// Wang turns the masses beyond a segment on a lever of that segment alone, which makes hanging hair swing about
// three times too fast. Here each has its lever from the root, which is exact for a strand that swings as a whole.
// Twist gets the same inertia, since its own is so small that it would set the step.
func (r *strand) weigh(duration, damping float64, most int) (substeps int) {
	var reach float64
	for i := range r.segments {
		reach += r.segments[i].length
	}
	var mass, spring, drag, nextStiffness, highest float64 // sums over the masses beyond, times their levers
	for i := len(r.segments) - 1; i >= 0; i-- {
		s := &r.segments[i]
		mass, spring, drag = mass+s.mass*reach, spring+s.spring*reach, drag+s.drag*reach
		reach -= s.length
		stiffness := larger(larger(s.stiffness.X, s.stiffness.Y), s.stiffness.Z)
		s.inertia, s.loadSpring, s.loadDrag = mass*s.length, spring*s.length, drag*s.length
		s.bound = 2 * (stiffness + nextStiffness) // Gershgorin's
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
		s.twistInertia = s.inertia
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
		s.inertia, s.twistInertia = own+beyond*s.length*s.length, 2*own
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
