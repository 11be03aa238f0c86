package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
	"github.com/tousle/tousle/systems/continuum/internal/locks"
)

const (
	strandsPerJob = 64
	batchesPerJob = 32
	locksPerJob   = 4
)

// bulk describes a groom as a whole. It is a component of the hair's entity.
type bulk struct {
	revision uint32
	longest  float32   // m, of its strands
	extent   vec.Vec3  // m, of the box around it
	locks    locks.Set // of the strands that are simulated
}

// fluidHair is a head of hair with the particles of its simulated strands.
type fluidHair struct {
	*components.Head
	set       *components.Particles
	bulk      *bulk
	locks     *locks.Set
	particles []components.Particle
	crowding  []components.Crowding
	drags     []components.Drag
}

// jobs returns the number of pieces that work on the particles is cut into.
func (h *fluidHair) jobs() int { return chunks(len(h.particles), batchesPerJob*simd.Lanes) }

// batches returns the batches of particles of one piece.
func (h *fluidHair) batches(job int) (first, end int) {
	return job * batchesPerJob, min((job+1)*batchesPerJob, simd.Batches(len(h.particles)))
}

// cover returns the rows of the segments that a particle is fixed to.
func (h *fluidHair) cover(particle int) (first, end int) {
	return share(h.Hair.PerStrand, particle, h.set.PerStrand)
}

// push shares the loads on a batch of particles among their segments.
func (h *fluidHair) push(index, count int, from *kernel.Push) {
	per := h.set.PerStrand
	if h.Hair.PerStrand == 2*per { // the usual case, and twice as fast
		loads := h.Loads[2*index*simd.Lanes:][:2*count]
		for lane := 0; lane < simd.Lanes && len(loads) > 1; lane, loads = lane+1, loads[2:] {
			x, y, z, damping := from.Force.X[lane]/2, from.Force.Y[lane]/2, from.Force.Z[lane]/2, from.Damping[lane]/2
			addLoad(&loads[0], x, y, z, damping)
			addLoad(&loads[1], x, y, z, damping)
		}
		return
	}
	least, spare := h.Hair.PerStrand/per, h.Hair.PerStrand%per
	row, carry := index*simd.Lanes*h.Hair.PerStrand/per, index*simd.Lanes*spare%per
	few, many := 1/float32(least), 1/float32(least+1)
	for lane := range min(count, simd.Lanes) {
		n, part := least, few
		if carry += spare; carry >= per {
			n, part, carry = least+1, many, carry-per
		}
		x, y, z, damping := from.Force.X[lane]*part, from.Force.Y[lane]*part, from.Force.Z[lane]*part, from.Damping[lane]*part
		loads := h.Loads[row : row+n]
		for i := range loads {
			addLoad(&loads[i], x, y, z, damping)
		}
		row += n
	}
}

func addLoad(l *components.Load, x, y, z, damping float32) {
	l.Force[0] += x
	l.Force[1] += y
	l.Force[2] += z
	l.Damping += damping
}

// columns reaches the components of hair particles.
type columns struct {
	heads     *components.Heads
	sets      engine.Map[components.Particles]
	bulks     engine.Map[bulk]
	particles engine.Map[components.Particle]
	crowding  engine.Map[components.Crowding]
	drags     engine.Map[components.Drag]
}

func newColumns(w *engine.World) columns {
	return columns{
		components.NewHeads(w), engine.NewMap[components.Particles](w), engine.NewMap[bulk](w),
		engine.NewMap[components.Particle](w), engine.NewMap[components.Crowding](w), engine.NewMap[components.Drag](w),
	}
}

// of returns a head with its particles. It reports false if they are missing or out of date.
func (c *columns) of(w *engine.World, head *components.Head) (fluidHair, bool) {
	set, whole := c.sets.Get(head.Entity), c.bulks.Get(head.Entity)
	if set == nil || whole == nil || whole.revision != head.Hair.Revision || set.Table == (engine.Table{}) ||
		whole.locks.Strands() != len(head.Roots) || whole.locks.PerStrand != set.PerStrand ||
		set.PerStrand != particlesPerStrand(head.Hair) || w.Len(set.Table) != set.PerStrand*w.Len(head.Hair.Strands) {
		return fluidHair{}, false
	}
	n := set.PerStrand * len(head.Roots)
	return fluidHair{
		head, set, whole, &whole.locks,
		c.particles.Attach(set.Table)[:n], c.crowding.Attach(set.Table)[:n], c.drags.Attach(set.Table)[:n],
	}, true
}

func particlesPerStrand(hair *components.Hair) int {
	return max(1, min(hair.PerStrand/2, kernel.MostPerStrand))
}

// Particles is the system that keeps smoothed particles on the strands: one for every two segments, and at most 16 on
// a strand. It makes and removes their entities as the hair changes, and sets each [components.Particle].
// It also gathers the strands into the locks that [SPH] and [Air] work with.
type Particles struct {
	columns
	form     simd.Form
	hair     fluidHair
	gatherer locks.Gatherer
	groomed  []components.Particle

	follow, followLocks func(worker, job int)
}

// Initialize implements [engine.System].
func (s *Particles) Initialize(w *engine.World) (err error) {
	s.columns, s.follow, s.followLocks = newColumns(w), s.followSegments, s.followParticles
	s.form, err = simd.Choose()
	return err
}

// Access implements [engine.Declarer].
func (*Particles) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{engine.TypeOf[components.Particle]()}}
}

// Update implements [engine.System].
func (s *Particles) Update(w *engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		hair, ok := s.of(w, &heads[i])
		if !ok {
			s.seed(w, &heads[i])
			hair, ok = s.of(w, &heads[i])
		}
		if ok {
			s.hair = hair
			w.Workers().Run(chunks(len(hair.Roots), strandsPerJob), s.follow)
			w.Workers().Run(chunks(hair.locks.Count(), locksPerJob), s.followLocks)
		}
	}
	s.hair = fluidHair{}
}

// Finalize implements [engine.System].
func (*Particles) Finalize(*engine.World) {}

// seed gives a head of hair as many particles as its strands need, and gathers those that are simulated into locks.
func (s *Particles) seed(w *engine.World, awake *components.Head) {
	e := awake.Entity
	head, _ := s.heads.Whole(e)
	set := s.sets.Get(e)
	if set == nil {
		set = s.sets.Set(e, components.Particles{})
	}
	set.PerStrand = particlesPerStrand(head.Hair)
	set.Table = fillTable(w, e, set.Table, set.PerStrand*len(head.Roots))
	whole := measure(&head)
	if was := s.bulks.Get(e); was != nil {
		whole.locks = was.locks
	}
	s.groomed = groomedParticles(s.groomed, &head)
	s.gatherer.Gather(&whole.locks, s.form, s.groomed, set.PerStrand, len(awake.Roots))
	s.bulks.Set(e, whole)
}

func (s *Particles) followParticles(_, job int) {
	for lock, end := chunk(s.hair.locks.Count(), job, locksPerJob); lock < end; lock++ {
		s.hair.locks.Follow(s.form, lock, s.hair.particles)
	}
}

// fillTable returns t with n rows, or a new table of the owner's if t is none or has been removed.
func fillTable(w *engine.World, owner engine.Entity, t engine.Table, n int) engine.Table {
	if _, err := w.NewBatch(t, 0); err != nil || t == (engine.Table{}) {
		t = w.NewTable(owner)
	}
	// The table is alive and the rows are its own. Should they be refused, its length tells the caller.
	if has := w.Len(t); has > n {
		_ = w.RemoveBatch(t, n, has-n)
	} else {
		_, _ = w.NewBatch(t, n-has)
	}
	return t
}

func measure(head *components.Head) bulk {
	whole := bulk{revision: head.Hair.Revision}
	lo, hi := vec.Vec3{farthest, farthest, farthest}, vec.Vec3{-farthest, -farthest, -farthest}
	for s, n := 0, head.Hair.PerStrand; s < len(head.Strands); s++ {
		at, length := head.Strands[s].Origin, float32(0)
		for _, g := range head.Groomed[s*n : (s+1)*n] {
			if sane(g.End) && sane(at) {
				length += g.End.Sub(at).Len()
				lo, hi = lo.Min(g.End).Min(at), hi.Max(g.End).Max(at)
			}
			at = g.End
		}
		whole.longest = max(whole.longest, length)
	}
	whole.extent = hi.Sub(lo).Max(vec.Vec3{})
	return whole
}

func (s *Particles) followSegments(_, job int) {
	h := &s.hair
	a := kernel.FollowArgs{
		PerStrand: h.Hair.PerStrand, Count: h.set.PerStrand,
		Roots: h.Roots, Poses: h.Poses, Motions: h.Motions, Materials: h.Materials, Particles: h.particles,
	}
	for i := range a.Count {
		a.Starts[i], a.Starts[i+1] = h.cover(i)
	}
	for first, end := chunk(len(h.Roots), job, strandsPerJob); first < end; first += simd.Lanes {
		count := min(end-first, simd.Lanes)
		a.Strands.Spread(first, 1, count)
		a.Segments.Spread(first*a.PerStrand, a.PerStrand, count)
		a.Firsts.Spread(first*a.Count, a.Count, count)
		kernel.Follow(s.form, &a, count)
	}
}
