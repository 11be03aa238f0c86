package continuum

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/kdtree"
	"github.com/tousle/tousle/internal/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// SPH air. Lengths are in spacings of its particles.
const (
	travel       = 0.8  // the furthest that the wind carries a particle in a step
	airSound     = 0.9  // how far sound goes in a step
	airViscosity = 0.3  // c of Hadap's equation 16, over the speed of sound
	airSmoothing = 0.85 // the smoothing length
	decay        = 2    // 1/s, at which a disturbance mixes into the wind
)

// airState is what lasts of a character's SPH air, besides its particles. It is a component of the character.
type airState struct {
	side        float32 // m, of the box
	lattice     kernel.Lattice
	disturbance []kernel.Node // m/s
	phase       vec.Vec3      // spacings, from the nodes to where the wind has carried undisturbed particles
	pace        float32       // the air's time over real time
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
	scale     float32 // by which the disturbance changes with the pace

	fluid    fluid
	samples  []kernel.Sample
	winds    []windSum
	air      deposits
	hair     *deposits
	walls    []nodeWall
	spans    []span // of the body's solids
	recycler recycler

	depositJob, exchangeJob, disturbJob func(worker, job int)
}

// windSum sums up the wind at some particles.
type windSum struct {
	fastest float32 // m²/s²
	sum     vec.Vec3
}

func (f *flow) initialize(w *engine.World, form simd.Form) {
	f.form, f.decay = form, decay
	f.sets, f.states, f.column = engine.NewMap[components.AirParticles](w), engine.NewMap[airState](w), engine.NewMap[components.AirParticle](w)
	f.depositJob, f.exchangeJob, f.disturbJob = f.depositAir, f.exchange, f.disturb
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

	var fastest float32
	var mean vec.Vec3
	for _, part := range f.winds {
		fastest, mean = max(fastest, part.fastest), mean.Add(part.sum.Mul(1/float32(simd.Lanes*len(f.samples))))
	}
	// A wind too fast for one step is followed in slow motion, by particles that are heavier to match.
	// The shape of the flow, and the momentum that passes in a second, stay the same.
	pace := 1 / clamp(sqrt(fastest)*f.step/(travel*spacing), 1, farthest)
	f.scale, f.state.pace = min(f.state.pace/pace, 1.2), pace
	f.set.Mass = kernel.DensityOfAir * spacing * spacing * spacing / pace
	f.findSpans()
	workers.Run(layers(l), f.exchangeJob)
	workers.Run(f.air.parts, f.disturbJob)
	f.recycler.recycle(f.particles, f.state, f.air.part(0), mean)

	a, step := &f.fluid.args, pace*f.step
	sound := airSound * spacing / step
	*a = kernel.FluidArgs{
		Points: a.Points, Air: f.particles, Step: step, Sound: sound * sound, Viscosity: airViscosity * sound,
		RestDensity: math.Pi * airSmoothing * airSmoothing * airSmoothing,
		Keep:        float32(math.Exp(-f.decay * float64(step))), Farthest: 1.5 * spacing,
	}
	f.fluid.locate(workers, search, &f.state.order, len(f.particles), 2*airSmoothing*spacing)
	f.fluid.density(workers)
	f.fluid.force(workers)
	f.state.phase = f.state.phase.Add(mean.Mul(step / spacing))
}

func (f *flow) depositAir(_, part int) {
	args, nodes := kernel.MixArgs{Air: f.particles, Lattice: f.lattice, Wind: f.ambient.uniform}, f.air.part(part)
	clear(nodes)
	for index, end := share(len(f.samples), part, f.air.parts); index < end; index++ {
		count := batch(&args.Batch, index, len(f.particles))
		args.Sample = &f.samples[index]
		kernel.FindAir(f.form, &args, simd.Lanes)
		f.ambient.blow(f.form, &args.Position, &args.Sample.Wind, simd.Lanes)
		kernel.PlaceAir(f.form, &args, simd.Lanes)
		deposit(nodes, &args, count)
	}
	f.winds[part] = windSum{slices.Max(args.Fastest[:]), vec.Vec3{total(args.Sum.X[:]), total(args.Sum.Y[:]), total(args.Sum.Z[:])}}
}

// exchange lets the body and the hair act on the air at one layer of nodes, and leaves there the change of its
// disturbance. The drag is implicit in the air's velocity, which both sides then use: what one gains, the other loses.
func (f *flow) exchange(_, layer int) {
	first, end := layer*f.lattice.Layer, (layer+1)*f.lattice.Layer
	air, walls, result := f.air.total(first, end), f.findWalls(layer), f.state.disturbance[first:end]
	var hair []kernel.Node
	if f.hair.parts > 0 {
		hair = f.hair.total(first, end)
	}
	perMass := f.step / f.set.Mass
	for i := range air {
		n := &air[i]
		weight := n.Weight + 1e-6
		scale := f.scale / weight
		x0, y0, z0 := n.Value[0]*scale, n.Value[1]*scale, n.Value[2]*scale
		x, y, z := x0, y0, z0
		if walls[i].solid != nil {
			x, y, z = walls[i].deflect(x, y, z)
		}
		if hair != nil && hair[i].Weight > 0 {
			h := &hair[i]
			scale = 1 / (weight + perMass*h.Weight)
			x, y, z = (weight*x-perMass*h.Value[0])*scale, (weight*y-perMass*h.Value[1])*scale, (weight*z-perMass*h.Value[2])*scale
		}
		to := &result[i].Value
		to[0], to[1], to[2] = x, y, z
		n.Value[0], n.Value[1], n.Value[2] = x-x0, y-y0, z-z0
	}
}

func (f *flow) disturb(_, part int) {
	args := kernel.MixArgs{Air: f.particles, Nodes: f.air.part(0), Scale: f.scale}
	for index, end := share(len(f.samples), part, f.air.parts); index < end; index++ {
		args.Sample = &f.samples[index]
		kernel.Disturb(f.form, &args, batch(&args.Batch, index, len(f.particles)))
	}
}
