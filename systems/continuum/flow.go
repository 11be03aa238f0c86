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
	travel       = 0.5  // the furthest that the wind carries a particle in a step
	airSound     = 0.7  // how far sound goes in a step
	airViscosity = 0.25 // c of Hadap's equation 16, over the speed of sound
	airSmoothing = 0.85 // the smoothing length
	decay        = 2    // 1/s, at which a disturbance mixes into the wind
)

// airState is what lasts of a character's SPH air, besides its particles. It is a component of the character.
type airState struct {
	side        float32  // m, of the box
	turn        vec.Quat // of the box: it turns only with a teleport
	head        vec.Quat // as the last step left it
	pace        float32  // the air's time over real time
	lattice     kernel.Lattice
	rows        []int32       // for each node, its particle, or -1 in a corner that has none
	disturbance []kernel.Node // m/s
	order       kdtree.Order
}

// flow takes the SPH air of one character at a time through a step. It holds only scratch.
//
// The particles are remeshed: each step starts them at the nodes of a lattice, with the air that the last step's
// particles have carried there. Particles that drift freely fall into disorder, and their noise shakes the hair.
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

	fluid   fluid
	air     deposits
	excess  []float32 // kg/m³, deposited with the air and in the same parts
	hair    *deposits
	sites   []site
	spans   []span    // of the body's solids
	nearest []int64   // the nodes, by their distance from the middle
	fastest []float32 // m²/s², the square of the wind in each layer

	depositJob, surveyJob, exchangeJob func(worker, job int)
}

// site is what the air meets at a node.
type site struct {
	position, wind vec.Vec3
	wall           wall
}

func (f *flow) initialize(w *engine.World, form simd.Form) {
	f.form, f.decay = form, decay
	f.sets, f.states, f.column = engine.NewMap[components.AirParticles](w), engine.NewMap[airState](w), engine.NewMap[components.AirParticle](w)
	f.depositJob, f.surveyJob, f.exchangeJob = f.depositAir, f.survey, f.exchange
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
	f.air.reserve(l, min(chunks(len(f.particles), 1024), 8))
	f.body, f.hair = body, hair
	f.sites, f.fastest, f.excess = resize(f.sites, nodeCount(l)), resize(f.fastest, l.Row), resize(f.excess, len(f.air.nodes))
	f.findSpans()
	workers.Run(f.air.parts, f.depositJob)
	workers.Run(l.Row, f.surveyJob)

	// A wind too fast for one step is followed in slow motion, by particles that are heavier to match.
	// The shape of the flow, and the momentum that passes in a second, stay the same.
	pace := 1 / clamp(sqrt(slices.Max(f.fastest))*f.step/(travel*spacing), 1, farthest)
	f.scale, f.state.pace = min(f.state.pace/pace, 1.2), pace
	f.set.Mass = kernel.DensityOfAir * spacing * spacing * spacing / pace
	workers.Run(l.Row, f.exchangeJob)

	a, step := &f.fluid.args, pace*f.step
	sound := airSound * spacing / step
	*a = kernel.FluidArgs{
		Points: a.Points, Air: f.particles, Step: step, Sound: sound * sound, Viscosity: airViscosity * sound,
		RestDensity: math.Pi * airSmoothing * airSmoothing * airSmoothing, Keep: float32(math.Exp(-f.decay * float64(f.step))),
	}
	f.fluid.locate(workers, search, &f.state.order, len(f.particles), 2*airSmoothing*spacing)
	f.fluid.density(workers)
	f.fluid.force(workers)
}

func (f *flow) depositAir(_, part int) {
	var sample kernel.Sample
	args := kernel.MixArgs{Air: f.particles, Lattice: f.lattice, Sample: &sample}
	nodes, excess := f.air.part(part), f.excess[part*f.air.size:][:f.air.size]
	clear(nodes)
	clear(excess)
	for index, end := share(simd.Batches(len(f.particles)), part, f.air.parts); index < end; index++ {
		count := batch(&args.Batch, index, len(f.particles))
		kernel.PlaceAir(f.form, &args, count)
		deposit(nodes, &args, count)
		for corner := range sample.Nodes {
			for lane, node := range sample.Nodes[corner][:count] {
				excess[node] += sample.Shares[corner][lane] * args.Excess[lane]
			}
		}
	}
}

// survey finds the wind and the walls at one layer of nodes.
func (f *flow) survey(_, layer int) {
	l := &f.lattice
	sites, next := f.sites[layer*l.Layer:][:l.Layer], l.Axes[0].Mul(1/l.PerLength)
	for j := range l.Row {
		start := position(l, 0, float32(j), float32(layer))
		for i := range l.Row {
			s, x := &sites[j*l.Row+i], float32(i)
			s.position[0], s.position[1], s.position[2] = start[0]+x*next[0], start[1]+x*next[1], start[2]+x*next[2]
			s.wall.solid, s.wall.distance = nil, wallReach/l.PerLength
		}
	}
	fastest, uniform := float32(0), &f.ambient.uniform
	for first := 0; first < len(sites); first += simd.Lanes {
		var at, wind kernel.Vectors
		some := sites[first:min(first+simd.Lanes, len(sites))]
		for lane := range some {
			at.Set(lane, some[lane].position)
		}
		f.ambient.blow(f.form, &at, &wind, len(some))
		for lane := range some {
			x, y, z, to := wind.X[lane]+uniform[0], wind.Y[lane]+uniform[1], wind.Z[lane]+uniform[2], &some[lane].wind
			to[0], to[1], to[2] = x, y, z
			if square := x*x + y*y + z*z; square > fastest {
				fastest = square
			}
		}
	}
	f.fastest[layer] = fastest
	f.findWalls(sites, layer)
}

// exchange lets the body and the hair act on the air at one layer of nodes, and sends its particles on their way.
// The drag is implicit in the air's velocity, which both sides then use: what one gains, the other loses.
func (f *flow) exchange(_, layer int) {
	first, end := layer*f.lattice.Layer, (layer+1)*f.lattice.Layer
	air, sites, rows, result := f.air.total(first, end), f.sites[first:end], f.state.rows[first:end], f.state.disturbance[first:end]
	var hair []kernel.Node
	if f.hair.parts > 0 {
		hair = f.hair.total(first, end)
	}
	perMass, step, spacing := f.step/f.set.Mass, f.step*f.state.pace, 1/f.lattice.PerLength
	for i, row := range rows {
		// Where less air has come than a node holds, undisturbed air makes up the rest.
		n, s, share := &air[i], &sites[i], float32(1)
		if n.Weight > 1 {
			share = 1 / n.Weight
		}
		x, y, z := n.Value[0]*share*f.scale, n.Value[1]*share*f.scale, n.Value[2]*share*f.scale
		if s.wall.solid != nil {
			x, y, z = s.wall.deflect(x, y, z)
		}
		if hair != nil && hair[i].Weight > 0 {
			h := &hair[i]
			scale := 1 / (1 + perMass*h.Weight)
			x, y, z = (x-perMass*h.Value[0])*scale, (y-perMass*h.Value[1])*scale, (z-perMass*h.Value[2])*scale
		}
		to := &result[i].Value
		if to[0], to[1], to[2] = x, y, z; row < 0 {
			continue
		}
		p, excess, time := &f.particles[row], float32(0), step
		for at := first + i; at < len(f.excess); at += f.air.size {
			excess += f.excess[at]
		}
		u, v, w := s.wind[0]+x, s.wind[1]+y, s.wind[2]+z
		if square := u*u + v*v + w*w; square*step*step > spacing*spacing {
			time = spacing / sqrt(square)
		}
		p.Position[0], p.Position[1], p.Position[2] = s.position[0]+u*time, s.position[1]+v*time, s.position[2]+w*time
		p.Disturbance[0], p.Disturbance[1], p.Disturbance[2] = x, y, z
		p.Wind, p.Density = s.wind, kernel.DensityOfAir+excess*share
	}
}
