package continuum

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// SPH air. Lengths are in spacings of its particles, and times in beats.
const (
	beat         = 1.0 / 60 // s, or the step if that is longer
	travel       = 0.5      // the fastest that the wind carries a particle
	airSound     = 1.2
	airViscosity = 0.06
	decay        = 2 // 1/s, at which a disturbance mixes into the wind

	airBatchesPerJob = 16
)

// airState is what lasts of a character's SPH air, besides its particles. It is a component of the character.
type airState struct {
	side    float32  // m, of the box
	turn    vec.Quat // of the box: it starts as the head, and turns only with a teleport
	head    vec.Quat // as the last step left it
	pace    float32  // the air's time over real time
	lattice kernel.Lattice
	homes   []simd.Rows   // the node of each particle
	nodes   []kernel.Node // as in [kernel.AirArgs]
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

	set       *components.AirParticles
	state     *airState
	particles []components.AirParticle
	lattice   kernel.Lattice
	ambient   ambient
	body      *components.Body
	step      float32
	args      kernel.AirArgs // all but what differs between batches

	arrivals deposits
	smooth   []kernel.Node // the hair's drag law, and then the air as the hair feels it
	spare    []kernel.Node
	sites    []kernel.Sites
	fastest  []float32 // m²/s², the square of the wind for each job
	spans    []span    // of the body's solids
	nearest  []nearby  // to each node, while the walls are found
	walls    []kernel.Wall
	ranks    []int64 // the nodes, by their distance from the middle

	depositJob, windJob, wallJob, forceJob, moveJob func(worker, job int)
}

func (f *flow) initialize(w *engine.World, form simd.Form) {
	f.form = form
	f.sets, f.states, f.column = engine.NewMap[components.AirParticles](w), engine.NewMap[airState](w), engine.NewMap[components.AirParticle](w)
	f.depositJob, f.windJob, f.wallJob = f.depositAir, f.findWind, f.findWalls
	f.forceJob = func(_, job int) { f.each(job, false) }
	f.moveJob = func(_, job int) { f.each(job, true) }
}

// rest marks a character's air as not simulated. It starts afresh when it is needed again.
func (f *flow) rest(character engine.Entity) {
	if set := f.sets.Get(character); set != nil {
		set.Active = false
	}
}

func (f *flow) end() {
	f.set, f.state, f.particles, f.body, f.args = nil, nil, nil, nil, kernel.AirArgs{}
}

// advance takes the step, against the body and the drag law that the hair has deposited.
// It returns the nodes from which the hair is to read the disturbance.
//
// Hair and air meet through the same blur in both directions, which keeps their momentum. Without it a wisp chases
// its own wake from node to node, and never settles in a steady wind.
func (f *flow) advance(workers *engine.Workers, body *components.Body, hair *deposits) []kernel.Node {
	l, spacing, size := &f.lattice, 1/f.lattice.PerLength, nodeCount(&f.lattice)
	jobs := chunks(len(f.state.homes), airBatchesPerJob)
	f.arrivals.reserve(l, min(chunks(len(f.particles), 1024), 8))
	f.smooth, f.spare, f.walls, f.nearest = resize(f.smooth, size), resize(f.spare, size), resize(f.walls, size), resize(f.nearest, size)
	f.body, f.sites, f.fastest = body, resize(f.sites, len(f.state.homes)), resize(f.fastest, jobs)
	a := &f.args
	*a = kernel.AirArgs{Lattice: *l, Air: f.particles, Nodes: f.state.nodes, Hair: f.smooth, Walls: f.walls, Wind: f.ambient.uniform}
	f.findSpans()
	workers.Run(f.arrivals.parts, f.depositJob)
	workers.Run(jobs, f.windJob)
	workers.Run(l.Side, f.wallJob)
	if a.Arrived = f.arrivals.total(f.form); hair.parts > 0 {
		blurNodes(f.form, l, f.smooth, f.spare, hair.total(f.form))
	} else {
		clear(f.smooth)
	}

	// A wind too fast for one step is followed in slow motion, by particles that are heavier to match.
	// The shape of the flow, and the momentum that passes in a second, stay the same.
	beats := min(f.step/beat, 1)
	pace := 1 / f32.Clamp(f32.Sqrt(slices.Max(f.fastest))*f.step/(travel*beats*spacing), 1, farthest)
	a.Gain, f.state.pace = min(f.state.pace/pace, 1.2), pace
	f.set.Mass = kernel.DensityOfAir * spacing * spacing * spacing / pace
	a.Step, a.PerMass, a.Keep = pace*f.step, f.step/f.set.Mass, float32(math.Exp(-decay*float64(f.step)))
	a.Sound, a.Viscosity = airSound*beats*airSound*beats, airViscosity*beats
	workers.Run(jobs, f.forceJob)
	workers.Run(jobs, f.moveJob)
	if hair.parts > 0 {
		blurNodes(f.form, l, f.smooth, f.spare, f.state.nodes)
	}
	return f.smooth
}

func (f *flow) depositAir(_, part int) {
	var sample kernel.Sample
	args, nodes := kernel.MixArgs{Air: f.particles, Lattice: f.lattice, Sample: &sample}, f.arrivals.part(part)
	clear(nodes)
	for index, end := share(len(f.state.homes), part, f.arrivals.parts); index < end; index++ {
		count := batch(&args.Batch, index, len(f.particles))
		kernel.PlaceAir(f.form, &args, count)
		deposit(nodes, &args, count)
	}
}

// aim points the arguments at a batch, and returns the number of its particles.
func (f *flow) aim(args *kernel.AirArgs, index int) int {
	args.Homes, args.Sites = &f.state.homes[index], &f.sites[index]
	return batch(&args.Batch, index, len(f.particles))
}

func (f *flow) findWind(_, job int) {
	args := f.args
	for index, end := chunk(len(f.sites), job, airBatchesPerJob); index < end; index++ {
		f.aim(&args, index)
		kernel.FindHomes(f.form, &args, simd.Lanes)
		f.ambient.blow(f.form, &args.Sites.Position, &args.Sites.Wind, simd.Lanes)
		kernel.Gauge(f.form, &args, simd.Lanes)
	}
	f.fastest[job] = slices.Max(args.Fastest[:])
}

// each accelerates the particles of a job, or moves them.
func (f *flow) each(job int, move bool) {
	args := f.args
	for index, end := chunk(len(f.sites), job, airBatchesPerJob); index < end; index++ {
		if count := f.aim(&args, index); move {
			kernel.MoveAir(f.form, &args, count)
		} else {
			kernel.AirForce(f.form, &args, count)
		}
	}
}
