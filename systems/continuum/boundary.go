package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const (
	boundarySpacing = 0.008 // m, between boundary particles
	boundaryLayer   = 0.005 // m, within which hair feels the slip friction
	slipRate        = 60    // 1/s, at which hair on a solid of friction 1 loses its slip
	easeOut         = 0.5   // m/s, the fastest that hair inside a solid is pushed out
)

// Boundary is the system that keeps hair out of the body with Hadap's boundary particles, if its Response is
// [components.BoundaryParticles]. It belongs in the Collision stage, after the system for other hair.
//
// The particles repel a segment's end through its [components.Contact], which Advance takes as a stiff one-sided
// spring. Their friction is a load in proportion to the slip. So, unlike Coulomb friction, it never holds hair still.
type Boundary struct {
	heads  *components.Heads
	clock  *engine.Clock
	head   *components.Head
	bounds [][2]vec.Vec3
	job    func(worker, job int)
}

// Initialize implements [engine.System].
func (s *Boundary) Initialize(w *engine.World) error {
	s.heads, s.clock, s.job = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get(), s.meetStrands
	return nil
}

// Access implements [engine.Declarer].
func (*Boundary) Access() engine.Access {
	return engine.Access{
		Reads:  []engine.Type{engine.TypeOf[components.Predicted]()},
		Writes: []engine.Type{engine.TypeOf[components.Contact]()},
		Adds:   []engine.Type{engine.TypeOf[components.Load]()},
	}
}

// Update implements [engine.System].
func (s *Boundary) Update(w *engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		if s.head = &heads[i]; s.head.Hair.Response != components.BoundaryParticles {
			continue
		}
		s.bounds = s.bounds[:0]
		for k := range s.head.Body.Solids {
			lo, hi := bounds(&s.head.Body.Solids[k])
			s.bounds = append(s.bounds, [2]vec.Vec3{lo, hi})
		}
		w.Workers().Run(chunks(len(s.head.Roots), strandsPerJob), s.job)
	}
	s.head = nil
}

// Finalize implements [engine.System].
func (*Boundary) Finalize(*engine.World) {}

func (s *Boundary) meetStrands(_, job int) {
	n := s.head.Hair.PerStrand
	for row := job * strandsPerJob * n; row < min((job+1)*strandsPerJob*n, len(s.head.Poses)); row++ {
		s.meet(row)
	}
}

// nearby is a solid that a segment's end may reach in this step.
type nearby struct {
	solid    *components.Solid
	distance float32
}

// nearest returns the two nearest solids within reach of p.
func (s *Boundary) nearest(p vec.Vec3, reach float32) [2]nearby {
	found := [2]nearby{{nil, reach}, {nil, reach}}
	for i := range s.bounds {
		lo, hi := &s.bounds[i][0], &s.bounds[i][1]
		if p[0] < lo[0]-reach || p[0] > hi[0]+reach || p[1] < lo[1]-reach || p[1] > hi[1]+reach || p[2] < lo[2]-reach || p[2] > hi[2]+reach {
			continue
		}
		solid := &s.head.Body.Solids[i]
		if d, _ := solid.Distance(p); d < found[0].distance {
			found[0], found[1] = nearby{solid, d}, found[0]
		} else if d < found[1].distance {
			found[1] = nearby{solid, d}
		}
	}
	return found
}

func (s *Boundary) meet(row int) {
	h, step := s.head, float32(s.clock.Step)
	now, heading, contact := h.Poses[row].End, h.Predicted[row].End, &h.Contacts[row]
	*contact = components.Contact{}
	if !sane(now) || !sane(heading) {
		return
	}
	// The surface is met on the side that the end comes from, and where it is heading if that is near.
	move := heading.Sub(now)
	at := now.Add(limit(move, boundarySpacing))
	for i, near := range s.nearest(at, 3*boundaryLayer+move.Len()) {
		if near.solid == nil {
			return
		}
		distance, normal := touch(near.solid, at, boundarySpacing)
		slide := limit(near.solid.Slide(at), fastestWall*step)
		if !sane(normal.Mul(distance)) {
			continue
		}
		offset := min(normal.Dot(at)-distance, normal.Dot(now)+max(normal.Dot(slide), 0)+easeOut*step)
		contact.Planes[i] = components.Plane{Normal: normal, Offset: offset}
		if i > 0 {
			continue
		}
		contact.Slide = slide
		motion, load := &h.Motions[row], &h.Loads[row]
		friction := motion.Mass * slipRate * clamp(near.solid.Friction, 0, 100) * clamp(1-distance/boundaryLayer, 0, 1)
		slip := motion.Velocity.Sub(slide.Mul(1 / step))
		load.Force = load.Force.Sub(slip.Sub(normal.Mul(slip.Dot(normal))).Mul(friction))
		load.Damping += friction
	}
}
