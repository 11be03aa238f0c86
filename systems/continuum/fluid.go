package continuum

import (
	"slices"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/kdtree"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	leavesPerJob = kdtree.Width / 2
	// The portable form takes a pair once if both of its points are in one job, so its jobs are larger.
	leavesPerScalarJob = 4 * kdtree.Width
)

// fluid runs the passes of SPH over the particles of one head of hair. It holds only scratch.
type fluid struct {
	args     kernel.FluidArgs // all but what differs between leaves
	tree     kdtree.Tree
	searcher searcher
	searched bool // since the particles were located
	kept     *kdtree.Order
	perJob   int              // leaves
	totals   [][]kernel.Total // for each worker, in the portable form

	loadJob              func(first, end int)
	densityJob, forceJob func(worker, job int)
}

func (f *fluid) initialize(form simd.Form) {
	f.tree.Form, f.tree.Whole = form, form == simd.AVX512
	f.loadJob = f.loadLeaves
	sum := f.sum
	if f.perJob = leavesPerJob; form == simd.Portable {
		sum, f.perJob = f.sumScalar, leavesPerScalarJob
	}
	f.densityJob = func(worker, job int) { sum(worker, job, false) }
	f.forceJob = func(worker, job int) { sum(worker, job, true) }
}

// locate loads the particles that args names into the tree, for a kernel that reaches as far as support.
// Hurried particles move too fast for lists of neighbours to last.
func (f *fluid) locate(workers *engine.Workers, search Search, order *kdtree.Order, perStrand int, support float32, hurried bool) {
	n := len(f.args.Particles)
	f.tree.Hurried = hurried
	// Sparse hair has too few neighbours to outweigh a strand's own, which would stiffen it.
	if f.args.Sparse, f.args.PerStrand = 0, float32(perStrand); support >= mostSupport {
		f.args.Sparse = 1
	}
	f.args.Points, f.args.PerLength, f.kept = resize(f.args.Points, n), 2/support, order
	if f.tree.Form == simd.Portable {
		f.totals = resize(f.totals, workers.Count())
		for i := range f.totals {
			f.totals[i] = resize(f.totals[i], n)
		}
	}
	// The kernel's distances are good to one part in 2,000.
	f.tree.Update(workers, order, n, support*1.001, f.loadJob)
	f.searcher, f.searched = search.over(&f.tree, n, support*1.001), false
}

func (f *fluid) density(workers *engine.Workers) {
	workers.Run(f.jobs(), f.densityJob)
	f.searched = true
}

// jobs returns the number of pieces that a pass is cut into.
func (f *fluid) jobs() int { return chunks(len(f.tree.Leaves), f.perJob) }

// release lets go of the world's memory.
func (f *fluid) release() { f.args, f.kept = kernel.FluidArgs{Points: f.args.Points}, nil }

// aim points the arguments at up to most slots, and returns the number that hold a point.
func (f *fluid) aim(args *kernel.FluidArgs, first, most int) int {
	rows := f.kept.Points[first:]
	args.FirstSlot = first
	spread(&args.Slots, len(rows))
	if len(rows) >= simd.Lanes {
		args.Rows = simd.Rows(rows)
		return most
	}
	for lane := range args.Rows {
		args.Rows[lane] = rows[min(lane, len(rows)-1)]
	}
	return min(len(rows), most)
}

func (f *fluid) loadLeaves(first, end int) {
	args := f.args
	for ; first < end; first += kdtree.Width {
		// The rows are far apart, so those of a later leaf are asked for now.
		args.Leaf, args.Ahead = (*kernel.Vectors)(&f.tree.Leaves[first/kdtree.Width]), simd.Rows{}
		if ahead := first + 2*kdtree.Width; ahead+simd.Lanes <= len(f.kept.Points) {
			args.Ahead = simd.Rows(f.kept.Points[ahead:])
		}
		kernel.LoadHair(f.tree.Form, &args, f.aim(&args, first, kdtree.Width))
	}
}

// sum runs the kernel of density, or that of force, over the leaves of a job.
func (f *fluid) sum(worker, job int, force bool) {
	args, width := f.args, kdtree.Half
	if f.tree.Whole {
		width = kdtree.Width
	}
	for leaf, end := chunk(len(f.tree.Leaves), job, f.perJob); leaf < end; leaf++ {
		var near [2][]int32
		if f.searched {
			near = f.searcher.Again(worker, leaf)
		} else {
			near = f.searcher.Near(worker, leaf)
		}
		for first := leaf * kdtree.Width; first < min((leaf+1)*kdtree.Width, len(args.Points)); first += width {
			f.run(&args, near[first/kdtree.Half%2], first, width, force)
		}
	}
}

// sumScalar is sum for the portable form, which gives each point a list of its own.
func (f *fluid) sumScalar(worker, job int, force bool) {
	args := f.args
	leaf, end := chunk(len(f.tree.Leaves), job, f.perJob)
	done := len(f.tree.Leaves) * kdtree.Width
	if force {
		// The totals of other jobs' points are added to as well, but never read.
		args.Totals, done = f.totals[worker], leaf*kdtree.Width
		clear(args.Totals[done:min(end*kdtree.Width, len(args.Totals))])
	}
	visit := func(slot int, near []int32) { f.run(&args, near, slot, 1, force) }
	for ; leaf < end; leaf++ {
		if tree, flat := f.searcher.(*kdtree.Tree); flat {
			tree.Each(worker, leaf, done, visit)
			continue
		}
		near := f.searcher.Near(worker, leaf)
		for slot := leaf * kdtree.Width; slot < min((leaf+1)*kdtree.Width, len(args.Points)); slot++ {
			visit(slot, slices.DeleteFunc(slices.Clone(near[slot/kdtree.Half%2]), func(other int32) bool { return int(other) >= done && int(other) < slot }))
		}
	}
}

func (f *fluid) run(args *kernel.FluidArgs, near []int32, first, most int, force bool) {
	args.Near, args.Count = near, len(near)
	if count := f.aim(args, first, most); force {
		kernel.HairForce(f.tree.Form, args, count)
	} else {
		kernel.HairDensity(f.tree.Form, args, count)
	}
}
