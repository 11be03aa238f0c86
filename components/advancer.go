package components

import (
	"math"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// strandsPerJob balances the cost of handing out a job against that of waiting for the last one.
const strandsPerJob = 16

// StrandStep is one strand to be advanced through one step.
type StrandStep[Memory any] struct {
	Head     *Head
	Strand   int     // its index in Head.Roots
	First    int     // the index of its first segment in Head.Poses and the like
	Duration float64 // s
	// Memory has a value for each segment, kept from step to step as a component, so snapshots hold it.
	// It is zero when the model takes a strand over, and after a reset.
	Memory []Memory
}

// Pull folds the inertia, the weight and the [Load] of the end of segment i of the head into one spring, for an
// implicit Euler step: if the end moves by d metres, their force is force − stiffness × d newtons.
func (s *StrandStep[Memory]) Pull(i int) (force vec64.Vec, stiffness float64) {
	return s.Head.pull(i, s.Duration)
}

func (h *Head) pull(i int, duration float64) (force vec64.Vec, stiffness float64) {
	motion, load, rate := &h.Motions[i], &h.Loads[i], 1/duration
	mass, fall := float64(motion.Mass), vec64.FromVec3(&h.Anchor.Gravity).Sub(vec64.FromVec3(&h.Anchor.Acceleration))
	drag := mass*rate + float64(load.Damping)
	force = vec64.FromVec3(&load.Force).AddMul(fall, mass).AddMul(vec64.FromVec3(&motion.Velocity), drag)
	return force, drag*rate + float64(load.Stiffness)
}

// Advancer is the loop of a strand model. It calls a function for each simulated strand of the heads that name
// the model, on all workers, and resets and counts the strands that come out not finite.
// Memory is what the model keeps for each segment, and Scratch is a worker's private space.
type Advancer[Memory, Scratch any] struct {
	world   *engine.World
	model   Model
	advance func(*Scratch, StrandStep[Memory])
	heads   *Heads
	clock   *engine.Clock
	memory  engine.Map[Memory]
	scratch []Scratch
	jobs    []strandJob[Memory]
	job     func(worker, index int)
}

type strandJob[Memory any] struct {
	head       *Head
	memory     []Memory
	first, end int
	resets     int
}

// NewAdvancer returns the loop of a model. The function must write the [Pose] and the velocity of each segment of
// the strand that it is given, and of no other. Memory must be a type of the model's own.
func NewAdvancer[Memory, Scratch any](w *engine.World, model Model, advance func(*Scratch, StrandStep[Memory])) *Advancer[Memory, Scratch] {
	a := &Advancer[Memory, Scratch]{
		world: w, model: model, advance: advance,
		heads: NewHeads(w), clock: engine.NewResource[engine.Clock](w).Get(), memory: engine.NewMap[Memory](w),
	}
	a.job = a.work
	return a
}

// AdvanceAccess returns what a strand model exchanges with other systems.
func AdvanceAccess() engine.Access {
	return engine.Access{
		Reads:  []engine.Type{engine.TypeOf[Joint](), engine.TypeOf[Load](), engine.TypeOf[Contact]()},
		Writes: []engine.Type{engine.TypeOf[Pose]()},
	}
}

// Run advances the strands by one step.
func (a *Advancer[Memory, Scratch]) Run() {
	heads := a.heads.Awake()
	for i := range heads {
		head := &heads[i]
		if head.Hair.Model != a.model {
			clear(a.memory.Column(head.Hair.Segments))
			continue
		}
		memory := a.memory.Attach(head.Hair.Segments)
		if head.Hair.Fresh {
			clear(memory)
		}
		for first := 0; first < len(head.Roots); first += strandsPerJob {
			a.jobs = append(a.jobs, strandJob[Memory]{head, memory, first, min(first+strandsPerJob, len(head.Roots)), 0})
		}
	}
	workers := a.world.Workers()
	if len(a.jobs) > 0 && len(a.scratch) < workers.Count() {
		a.scratch = make([]Scratch, workers.Count())
	}
	workers.Run(len(a.jobs), a.job)
	for _, job := range a.jobs {
		job.head.Hair.Resets += job.resets
	}
	clear(a.jobs)
	a.jobs = a.jobs[:0]
}

func (a *Advancer[Memory, Scratch]) work(worker, index int) {
	job := &a.jobs[index]
	head, n := job.head, job.head.Hair.PerStrand
	for strand := job.first; strand < job.end; strand++ {
		first := strand * n
		memory := job.memory[first : first+n]
		a.advance(&a.scratch[worker], StrandStep[Memory]{head, strand, first, a.clock.Step, memory})
		if !finite(head.Poses[first:first+n], head.Motions[first:first+n]) {
			head.Reset(strand)
			clear(memory)
			job.resets++
		}
	}
}

func finite(poses []Pose, motions []Motion) bool {
	var sum float32
	for i := range poses {
		p, q, v := &poses[i].End, &poses[i].Rotation, &motions[i].Velocity
		sum += (p[0] + p[1] + p[2]) + (v[0] + v[1] + v[2]) + (q.W + q.V[0] + q.V[1] + q.V[2])
	}
	return sum*0 == 0
}

// Torque returns that with which the joint resists, in N·m and in the segment's frame, when the segment is turned
// by strain from its rest rotation: strain = conj(parent × Rest.Rotation) × Pose.Rotation.
func (j *Joint) Torque(strain vec64.Quat) vec64.Vec {
	sign, k := math.Copysign(1, strain.W), vec64.FromVec3(&j.Stiffness)
	v, w := vec64.Vec{X: sign * strain.X, Y: sign * strain.Y, Z: sign * strain.Z}, sign*strain.W
	kv, s := vec64.Vec{X: k.X * v.X, Y: k.Y * v.Y, Z: k.Z * v.Z}, 1/(1+w)
	return kv.Cross(v).AddMul(kv, w).AddMul(v, kv.Dot(v)*s/2).Mul(4 * s)
}
