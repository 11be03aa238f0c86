package continuum

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/kdtree"
	"github.com/tousle/tousle/internal/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// SPH air. Lengths are in spacings of its particles.
const (
	mostSubsteps = 2
	travel       = 0.6 // the furthest that the wind carries a particle in a substep
	airSound     = 0.7 // how far sound goes in a substep
	airViscosity = 0.3 // c of Hadap's equation 16, over the speed of sound
	airSmoothing = 0.9 // the smoothing length
	decay        = 2   // 1/s, at which a disturbance mixes into the wind
)

// airState is what lasts of a character's SPH air, besides its particles. It is a component of the character.
type airState struct {
	side        float32 // m, of the box
	lattice     kernel.Lattice
	disturbance []kernel.Node // m/s, the mean over the last step
	phase       vec.Vec3      // spacings, from the nodes to where the wind has carried undisturbed particles
	sound       float32       // m/s
	order       kdtree.Order
}

// flow takes the SPH air of one character at a time through a step. It holds only scratch.
type flow struct {
	form   simd.Form
	sets   engine.Map[components.AirParticles]
	states engine.Map[airState]
	column engine.Map[components.AirParticle]
	decay  float64

	set       *components.AirParticles
	state     *airState
	particles []components.AirParticle
	lattice   kernel.Lattice
	ambient   ambient
	body      *components.Body
	step      float32
	substep   int
	substeps  int

	fluid    fluid
	samples  []kernel.Sample
	winds    []windSum
	air      deposits
	hair     *deposits
	walls    []nodeWall
	recycler recycler

	windJob, depositJob, wallJob, exchangeJob, disturbJob func(worker, job int)
}

// windSum sums up the wind at some particles.
type windSum struct {
	fastest float32 // m²/s²
	sum     vec.Vec3
}

func (f *flow) initialize(w *engine.World, form simd.Form) {
	f.form, f.decay = form, decay
	f.sets, f.states, f.column = engine.NewMap[components.AirParticles](w), engine.NewMap[airState](w), engine.NewMap[components.AirParticle](w)
	f.windJob, f.depositJob, f.wallJob, f.exchangeJob, f.disturbJob = f.findWind, f.depositAir, f.findWalls, f.exchange, f.disturb
	f.fluid.initialize(form, true)
}

// rest marks a character's air as not simulated. It starts afresh when it is needed again.
func (f *flow) rest(character engine.Entity) {
	if set := f.sets.Get(character); set != nil {
		set.Active = false
	}
}

func (f *flow) end() {
	f.fluid.release()
	f.set, f.state, f.particles, f.body, f.hair = nil, nil, nil, nil, nil
}

// advance takes the step, against the body and the drag law that the hair has deposited.
func (f *flow) advance(workers *engine.Workers, search Search, body *components.Body, hair *deposits) {
	l, spacing := &f.lattice, 1/f.lattice.PerLength
	f.body, f.hair, f.walls = body, hair, resize(f.walls, nodeCount(l))
	f.samples = resize(f.samples, simd.Batches(len(f.particles)))
	f.air.reserve(l, min(chunks(len(f.particles), 1024), 8))
	f.winds = resize(f.winds, f.air.parts)

	workers.Run(f.air.parts, f.depositJob)
	f.recycler.recycle(f.particles, l, f.air.total(0, nodeCount(l)), f.state.phase)
	workers.Run(f.air.parts, f.windJob)
	workers.Run(layers(l), f.wallJob)

	// A wind too fast for the substeps is followed in slow motion, by particles that are heavier to match.
	// The shape of the flow and the momentum that passes in a second stay the same.
	var wind windSum
	for _, part := range f.winds {
		wind = windSum{max(wind.fastest, part.fastest), wind.sum.Add(part.sum)}
	}
	need := clamp(sqrt(wind.fastest)*f.step/(travel*spacing), 1e-3, farthest)
	f.substeps = min(int(math.Ceil(float64(need))), mostSubsteps)
	pace := min(1, mostSubsteps/need)
	substep := pace * f.step / float32(f.substeps)
	f.set.Mass = kernel.DensityOfAir * spacing * spacing * spacing / pace
	f.setSound(airSound * spacing / substep)
	f.state.phase = f.state.phase.Add(wind.sum.Mul(pace * f.step / spacing / float32(simd.Lanes*len(f.samples))))

	a, sound := &f.fluid.args, f.state.sound
	*a = kernel.FluidArgs{
		Points: a.Points, Air: f.particles, Step: substep, Sound: sound * sound, Viscosity: airViscosity * sound,
		RestDensity: math.Pi * airSmoothing * airSmoothing * airSmoothing,
		Keep:        float32(math.Exp(-f.decay * float64(substep))), Farthest: spacing,
	}
	for f.substep = range f.substeps {
		workers.Run(f.air.parts, f.depositJob)
		workers.Run(layers(l), f.exchangeJob)
		workers.Run(f.air.parts, f.disturbJob)
		f.fluid.locate(workers, search, &f.state.order, len(f.particles), 2*airSmoothing*spacing)
		f.fluid.density(workers)
		f.fluid.force(workers)
	}
}

// setSound changes the speed of sound and keeps the pressures.
func (f *flow) setSound(sound float32) {
	if ratio := f.state.sound / sound; ratio > 1.1 || ratio < 0.9 {
		for i := range f.particles {
			p := &f.particles[i]
			p.Density = kernel.DensityOfAir + (p.Density-kernel.DensityOfAir)*ratio*ratio
		}
	}
	f.state.sound = sound
}

// batches calls visit for each batch of one part of the particles.
func (f *flow) batches(part int, args *kernel.MixArgs, visit func(count int)) {
	args.Air, args.Lattice = f.particles, f.lattice
	for index, end := share(len(f.samples), part, f.air.parts); index < end; index++ {
		args.Sample = &f.samples[index]
		visit(batch(&args.Rows, index, len(f.particles)))
	}
}

func (f *flow) findWind(_, part int) {
	args := kernel.MixArgs{Wind: f.ambient.uniform}
	f.batches(part, &args, func(int) {
		kernel.FindAir(f.form, &args, simd.Lanes)
		f.ambient.blow(f.form, &args.Position, &args.Sample.Wind, simd.Lanes)
		kernel.KeepWind(f.form, &args, simd.Lanes)
	})
	f.winds[part] = windSum{args.Fastest, args.Sum}
}

func (f *flow) depositAir(_, part int) {
	var args kernel.MixArgs
	nodes := f.air.part(part)
	clear(nodes)
	f.batches(part, &args, func(count int) {
		kernel.PlaceAir(f.form, &args, count)
		deposit(nodes, &args, count)
	})
}

// exchange lets the body and the hair act on the air at one layer of nodes, and leaves there the change of its
// disturbance. The drag is implicit in the air's velocity, which both sides then use: what one gains, the other loses.
func (f *flow) exchange(_, layer int) {
	first, end := layer*f.lattice.Layer, (layer+1)*f.lattice.Layer
	air, walls, mean := f.air.total(first, end), f.walls[first:end], f.state.disturbance[first:end]
	var hair []kernel.Node
	if f.substep == 0 {
		clear(mean)
	}
	if f.hair.parts > 0 {
		if hair = f.hair.part(0)[first:end]; f.substep == 0 {
			f.hair.total(first, end)
		}
	}
	part := 1 / float32(f.substeps)
	perMass := f.step * part / f.set.Mass
	for i := range air {
		n := &air[i]
		weight := n.Weight + 1e-6
		scale := 1 / weight
		x0, y0, z0 := n.Value[0]*scale, n.Value[1]*scale, n.Value[2]*scale
		x, y, z := x0, y0, z0
		if walls[i].near {
			x, y, z = walls[i].deflect(x, y, z)
		}
		if hair != nil && hair[i].Weight > 0 {
			h := &hair[i]
			scale = 1 / (weight + perMass*h.Weight)
			x, y, z = (weight*x-perMass*h.Value[0])*scale, (weight*y-perMass*h.Value[1])*scale, (weight*z-perMass*h.Value[2])*scale
		}
		add(&mean[i], part, x, y, z, 0)
		n.Value[0], n.Value[1], n.Value[2] = x-x0, y-y0, z-z0
	}
}

func (f *flow) disturb(_, part int) {
	args := kernel.MixArgs{Nodes: f.air.part(0)}
	f.batches(part, &args, func(count int) { kernel.Disturb(f.form, &args, count) })
}
