package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/kdtree"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
	"github.com/tousle/tousle/systems/continuum/internal/locks"
)

// The hair fluid at [components.DefaultVolume].
const (
	hairSound     = 0.6  // m/s: the pressure of close packing is its density times the square of this
	hairViscosity = 0.3  // m/s, c of Hadap's equation 16
	crossing      = 90   // smoothing lengths a second, the most that sound may cross: more would take added inertia at 60 Hz
	brisk         = 0.25 // m/s, the mean speed above which density follows continuity from the last step's summation
	springy       = 2    // the Volume.Pressure above which it never does, as the lag would keep hair moving
)

// medium is what lasts of a head of hair's fluid. It is a component of the hair's entity.
type medium struct {
	revision uint32
	table    engine.Table // of the particles that were measured
	count    int
	order    kdtree.Order
	coarse   bool    // its Crowding is cleared
	speed    float32 // m/s, the mean of its particles relative to the head in the last step
}

// SPH is the system that makes the strands of a head of hair push and drag each other, if its Interaction is
// [components.SPH]. It sets each [components.Crowding] and adds to the loads. [components.Volume] tunes it for each head.
//
// Particles keep the hair's volume. Locks lie on each other and rub. Hair that is Coarse keeps only the friction within
// its locks, which needs no neighbours.
type SPH struct {
	Search Search // how neighbours are found

	columns
	volumes                       engine.Map[components.Volume]
	media                         engine.Map[medium]
	clock                         *engine.Clock
	fluid                         fluid
	hair                          fluidHair
	steady                        kernel.SteadyArgs
	meeting                       locks.Meeting
	friction, viscosity, firmness float32 // of this hair

	rubJob, forceJob, loadJob func(worker, job int)

	speeds    []float32 // summed by each job
	groomed   []components.Particle
	densities []float32
}

// Initialize implements [engine.System].
func (s *SPH) Initialize(w *engine.World) error {
	form, err := simd.Choose()
	if err != nil {
		return err
	}
	s.columns, s.volumes, s.media = newColumns(w), engine.NewMap[components.Volume](w), engine.NewMap[medium](w)
	s.clock, s.loadJob = engine.NewResource[engine.Clock](w).Get(), s.addLoads
	s.rubJob, s.forceJob = s.rubLocks, s.findForces
	s.fluid.initialize(form)
	return s.Search.check()
}

// Access implements [engine.Declarer].
func (*SPH) Access() engine.Access { return loadsFromParticles() }

func loadsFromParticles() engine.Access {
	return engine.Access{
		Reads: []engine.Type{engine.TypeOf[components.Particle]()},
		Adds:  []engine.Type{engine.TypeOf[components.Load]()},
	}
}

// Provides implements [components.Provider].
func (*SPH) Provides() components.Names {
	return components.Names{Interactions: []components.Interaction{components.SPH}}
}

// Update implements [engine.System].
func (s *SPH) Update(w *engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		if heads[i].Hair.Interaction != components.SPH {
			continue
		}
		if hair, ok := s.of(w, &heads[i]); ok {
			s.hair = hair
			s.step(w)
		}
	}
	s.fluid.release()
	s.hair, s.steady = fluidHair{}, kernel.SteadyArgs{}
}

// Finalize implements [engine.System].
func (*SPH) Finalize(*engine.World) {}

func (s *SPH) step(w *engine.World) {
	h, workers := &s.hair, w.Workers()
	m := s.media.Get(h.Entity)
	if m == nil {
		m = s.media.Set(h.Entity, medium{})
	}
	if m.revision != h.Hair.Revision || m.table != h.set.Table || m.count != w.Len(h.set.Table) || !(h.set.Support > 0) {
		m.revision, m.table, m.count = h.Hair.Revision, h.set.Table, w.Len(h.set.Table)
		m.speed = 0
		s.measureGroom(w, &m.order)
	}
	volume := components.DefaultVolume()
	if own := s.volumes.Get(h.Entity); own != nil {
		volume = *own
	}
	step, wet := float32(s.clock.Step), f32.Clamp(h.Hair.Wetness, 0, 1)
	support, viscosity := f32.Clamp(h.set.Support, leastSupport, 1), f32.Clamp(volume.Viscosity, 0, 20)*(1+wet)
	// Pressure does not depend on the step, so neither does the hair's volume. Viscosity is held to what the step can take.
	sound := min(hairSound, crossing*support/2)
	// Equation 16 scales viscosity by the speed of sound, which a higher pressure raises.
	pressure := f32.Clamp(volume.Pressure, 0, 100)
	a := &s.fluid.args
	*a = kernel.FluidArgs{
		Points: a.Points, Particles: h.particles, Crowding: h.crowding,
		Step: step, Fullness: f32.Clamp(volume.Fullness, 0.05, 20) / (1 + wet),
		Sound: sound * sound * pressure, Viscosity: min(sound, 1.5*support/2/step) * f32.Sqrt(max(pressure, 1)) * hairViscosity / hairSound * viscosity,
	}
	s.friction, s.viscosity = f32.Factor(h.Hair.Friction)*viscosity, viscosity
	if h.Hair.Fresh {
		h.locks.Forget()
	}
	workers.Run(chunks(h.locks.Count(), locksPerJob), s.rubJob)
	if s.firmness = min(pressure, 1); h.Hair.Coarse || pressure == 0 {
		h.locks.Contacts = h.locks.Contacts[:0]
	}
	s.crowd(workers, m, support, volume.Pressure > springy)

	s.steady = kernel.SteadyArgs{
		Particles: h.particles, Crowding: h.crowding, Loads: h.Loads, PerLength: a.PerLength, Step: step, Sound: a.Sound, Viscosity: a.Viscosity,
		Spin:   limit(h.Anchor.Head.Mul(h.Anchor.HeadBefore.Conjugate()).Log().Mul(1/step), 100),
		Shoves: h.locks.Shoves, Grips: h.locks.Grips,
	}
	s.speeds = resize(s.speeds, h.jobs())
	workers.Run(h.jobs(), s.loadJob)
	m.speed = total(s.speeds) / float32(simd.Batches(len(h.particles))*simd.Lanes)
}

// crowd sets the Crowding of the hair's particles, and has its locks meet.
func (s *SPH) crowd(workers *engine.Workers, m *medium, support float32, stiff bool) {
	h, wasCoarse := &s.hair, m.coarse
	if m.coarse = h.Hair.Coarse; m.coarse {
		if all := s.crowding.Column(m.table); !wasCoarse {
			for i := range all {
				all[i] = components.Crowding{Room: all[i].Room}
			}
		}
		return
	}
	// Pressure from continuity answers a step late, which would keep squeezed hair trembling. That is lost in brisk
	// motion; in calm hair, the time that the tree no longer takes is spent on a summation first.
	hurried := m.speed > brisk && !h.Hair.Fresh && !stiff && !wasCoarse && len(m.order.Points) == len(h.particles)
	s.fluid.locate(workers, s.Search, &m.order, h.set.PerStrand, support, hurried)
	if !hurried {
		s.fluid.density(workers)
	}
	workers.Run(1+s.fluid.jobs(), s.forceJob)
}

// findForces runs the jobs of the fluid's force after that of the locks' meeting, which cannot be divided.
func (s *SPH) findForces(worker, job int) {
	if job > 0 {
		s.fluid.forceJob(worker, job-1)
	} else if s.firmness > 0 {
		s.meeting.Meet(s.fluid.tree.Form, s.hair.locks, s.fluid.args.Step, s.firmness, s.friction, s.hair.Anchor)
	}
}

func (s *SPH) rubLocks(_, job int) {
	for lock, end := chunk(s.hair.locks.Count(), job, locksPerJob); lock < end; lock++ {
		s.hair.locks.Rub(s.fluid.tree.Form, lock, s.hair.particles, s.fluid.args.Step, s.friction, s.viscosity)
	}
}

func (s *SPH) addLoads(_, job int) {
	args := s.steady
	for index, end := s.hair.batches(job); index < end; index++ {
		count := batch(&args.Batch, index, len(args.Particles))
		args.Homes = &s.hair.locks.Homes[index]
		kernel.Steady(s.fluid.tree.Form, &args, simd.Lanes)
		s.hair.push(index, count, &args.Out)
	}
	s.speeds[job] = total(args.Travel[:])
}
