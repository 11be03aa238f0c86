package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	boundarySpacing = 0.008 // m, between boundary particles
	boundaryLayer   = 0.005 // m, within which hair feels the slip friction
	slipRate        = 60    // 1/s, at which hair on a solid of friction 1 loses its slip
	easeOut         = 0.25  // m/s, the fastest that a tip inside a solid is pushed out; nearer the root, less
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

// Provides implements [components.Provider].
func (*Boundary) Provides() components.Names {
	return components.Names{Responses: []components.Response{components.BoundaryParticles}}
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
			lo, hi := bounds(&s.head.Body.Solids[k], vec.QuatIdent())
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
	ease := easeOut * step * float32(row%h.Hair.PerStrand+1) / float32(h.Hair.PerStrand)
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
		offset := min(normal.Dot(at)-distance, normal.Dot(now)+max(normal.Dot(slide), 0)+ease)
		contact.Planes[i] = components.Plane{Normal: normal, Offset: offset}
		if i > 0 {
			continue
		}
		contact.Slide = slide
		motion, load := &h.Motions[row], &h.Loads[row]
		friction := motion.Mass * slipRate * f32.Clamp(near.solid.Friction, 0, 100) * f32.Clamp(1-distance/boundaryLayer, 0, 1)
		slip := motion.Velocity.Sub(slide.Mul(1 / step))
		load.Force = load.Force.Sub(slip.Sub(normal.Mul(slip.Dot(normal))).Mul(friction))
		load.Damping += friction
	}
}

// touch returns the distance and the normal of a solid's surface at p, as its boundary particles give them
// (Hadap's equation 17).
//
// The particles ride on the solid: there is one for each site of a cubic lattice in its own space, at the nearest
// point of its surface. So those around any point are found without a search, whatever the shape or its size. Each
// offers its tangent plane, weighted by a Hamming window along the surface.
func touch(solid *components.Solid, p vec.Vec3, spacing float32) (float32, vec.Vec3) {
	own := solid.Rotation.Conjugate().Rotate(p.Sub(solid.Position))
	distance, normal := solid.Shape.Distance(own)
	foot := own.Sub(normal.Mul(distance))
	i, j, k := f32.Floor(foot[0]/spacing), f32.Floor(foot[1]/spacing), f32.Floor(foot[2]/spacing)
	// A trace of the surface itself stands in where it is too thin to have a particle.
	const trace = 1e-4
	total, sum, nx, ny, nz := float32(trace), trace*distance, trace*normal[0], trace*normal[1], trace*normal[2]
	for corner := range 8 {
		site := vec.Vec3{(i + float32(corner&1)) * spacing, (j + float32(corner>>1&1)) * spacing, (k + float32(corner>>2)) * spacing}
		d, n := solid.Shape.Distance(site)
		x, y, z := foot[0]-site[0]+d*n[0], foot[1]-site[1]+d*n[1], foot[2]-site[2]+d*n[2]
		across, facing := (x*x+y*y+z*z)/(spacing*spacing), n[0]*normal[0]+n[1]*normal[1]+n[2]*normal[2]
		if across < 1 && facing > 0.5 {
			weight := hamming(across)
			total, sum = total+weight, sum+weight*(x*n[0]+y*n[1]+z*n[2]+distance*facing)
			nx, ny, nz = nx+weight*n[0], ny+weight*n[1], nz+weight*n[2]
		}
	}
	return sum / total, solid.Rotation.Rotate(vec.Vec3{nx, ny, nz}.Normalize())
}

// hamming returns 0.54 + 0.46 cos(πx), to 0.002, from x² up to 1.
func hamming(square float32) float32 { return 1 + square*(-2.2499+square*(1.7395-0.4096*square)) }
