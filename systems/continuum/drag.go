package continuum

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// dragger finds the drag on one head of hair at a time. It holds only scratch.
//
// In plain air that takes one pass. In SPH air it takes two: the hair deposits its drag law on the lattice, the air
// answers, and the hair collects the disturbance.
type dragger struct {
	form    simd.Form
	hair    fluidHair
	ambient ambient
	args    kernel.MixArgs // all but what differs between batches

	lattice  *kernel.Lattice
	deposits deposits
	samples  []kernel.Sample // of all the hair of a character
	starts   []int           // the first sample of each head
	start    int             // that of this head

	shadeJob, plainJob, depositJob, collectJob func(worker, job int)
}

func (d *dragger) initialize(form simd.Form) {
	d.form, d.plainJob, d.depositJob, d.collectJob = form, d.plainBatches, d.depositBatches, d.collectBatches
	d.shadeJob = d.shadeBatch
}

func (d *dragger) aim(hair *fluidHair, step float32) {
	d.hair = *hair
	// Wet fibres cling together and catch less air.
	d.args = kernel.MixArgs{
		Particles: hair.particles, Drags: hair.drags, Loads: hair.Loads, Wind: d.ambient.uniform, Step: step,
		Stations: hair.locks.Stations, Depths: hair.locks.Depths,
		Exposure: f32.Factor(hair.Hair.Drag) * (1 - 0.5*f32.Clamp(hair.Hair.Wetness, 0, 1)),
	}
}

// shade finds how deep in hair each station is, along the wind that it meets.
func (d *dragger) shade(workers *engine.Workers) {
	workers.Run(simd.Batches(len(d.hair.locks.Stations)), d.shadeJob)
}

func (d *dragger) shadeBatch(_, index int) {
	stations := d.hair.locks.Stations
	args := kernel.ShadeArgs{Stations: stations, Count: len(stations)}
	count := batch(&args.Batch, index, len(stations))
	var places kernel.Vectors
	for lane, row := range args.Rows {
		places.Set(lane, stations[args.First+int(row)].Position)
		args.Wind.Set(lane, d.ambient.uniform)
	}
	d.ambient.blow(d.form, &places, &args.Wind, count)
	kernel.Shade(d.form, &args, count)
	copy(d.hair.locks.Depths[args.First:], args.Depth[:count])
}

// resist sets args.Sample for a batch, and returns its number of particles.
func (d *dragger) resist(args *kernel.MixArgs, index int) int {
	count := batch(&args.Batch, index, len(args.Particles))
	args.Homes = &d.hair.locks.Homes[index]
	kernel.FindHair(d.form, args, count)
	d.ambient.blow(d.form, &args.Position, &args.Sample.Wind, count)
	kernel.Resist(d.form, args, count)
	return count
}

func (d *dragger) plain(workers *engine.Workers) {
	d.shade(workers)
	workers.Run(d.hair.jobs(), d.plainJob)
}

func (d *dragger) plainBatches(_, job int) {
	var sample kernel.Sample
	args := d.args
	args.Sample = &sample
	for index, end := d.hair.batches(job); index < end; index++ {
		count := d.resist(&args, index)
		kernel.Drag(d.form, &args, count)
		d.hair.push(index, count, &args.Out)
	}
}

// open makes room for the hair of one character to deposit on a lattice.
func (d *dragger) open(lattice *kernel.Lattice, hair []fluidHair) {
	batches := 0
	d.lattice, d.starts = lattice, d.starts[:0]
	for i := range hair {
		d.starts = append(d.starts, batches)
		batches += simd.Batches(len(hair[i].particles))
	}
	d.samples = resize(d.samples, batches)
	d.deposits.reserve(lattice, min(chunks(batches, 128), 16))
}

func (d *dragger) deposit(workers *engine.Workers, head int) {
	d.start, d.args.Coupled, d.args.Lattice = d.starts[head], 1, *d.lattice
	d.shade(workers)
	workers.Run(d.deposits.parts, d.depositJob)
}

func (d *dragger) depositBatches(_, part int) {
	args, nodes := d.args, d.deposits.part(part)
	if d.start == 0 {
		clear(nodes)
	}
	for index, end := share(simd.Batches(len(args.Particles)), part, d.deposits.parts); index < end; index++ {
		args.Sample, args.Later = &d.samples[d.start+index], d.samples[d.start+index:]
		deposit(nodes, &args, d.resist(&args, index))
	}
}

func (d *dragger) collect(workers *engine.Workers, head int, disturbance []kernel.Node) {
	d.start, d.args.Coupled, d.args.Lattice, d.args.Nodes = d.starts[head], 1, *d.lattice, disturbance
	workers.Run(d.hair.jobs(), d.collectJob)
}

func (d *dragger) collectBatches(_, job int) {
	args := d.args
	for index, end := d.hair.batches(job); index < end; index++ {
		count := batch(&args.Batch, index, len(args.Particles))
		args.Sample, args.Later = &d.samples[d.start+index], d.samples[d.start+index:]
		kernel.Drag(d.form, &args, count)
		d.hair.push(index, count, &args.Out)
	}
}
