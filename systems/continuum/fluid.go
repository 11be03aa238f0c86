package continuum

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/kdtree"
	"github.com/tousle/tousle/internal/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const leavesPerJob = 8

// fluid runs the passes of SPH over the particles of one head of hair. It holds only scratch.
type fluid struct {
	args     kernel.FluidArgs // all but what differs between leaves
	tree     kdtree.Tree
	searcher searcher
	searched bool // since the particles were located
	kept     *kdtree.Order

	loadJob              func(first, end int)
	densityJob, forceJob func(worker, job int)
}

func (f *fluid) initialize(form simd.Form) {
	f.tree.Form = form
	f.loadJob, f.densityJob, f.forceJob = f.loadLeaves, f.densityOfLeaves, f.forceOnLeaves
}

// locate loads the n particles that args names into the tree, for a kernel that reaches as far as support.
func (f *fluid) locate(workers *engine.Workers, search Search, order *kdtree.Order, n int, support float32) {
	f.args.Points, f.args.PerLength, f.kept = resize(f.args.Points, n), 2/support, order
	// The kernel's distances are good to one part in 2,000.
	f.tree.Update(workers, order, n, support*1.001, f.loadJob)
	f.searcher, f.searched = search.over(&f.tree, n, support*1.001), false
}

func (f *fluid) density(workers *engine.Workers) {
	workers.Run(chunks(len(f.tree.Leaves), leavesPerJob), f.densityJob)
	f.searched = true
}

func (f *fluid) force(workers *engine.Workers) {
	workers.Run(chunks(len(f.tree.Leaves), leavesPerJob), f.forceJob)
}

// release lets go of the world's memory.
func (f *fluid) release() { f.args, f.kept = kernel.FluidArgs{Points: f.args.Points}, nil }

// aim points the arguments at a leaf, and returns the number of its points.
func (f *fluid) aim(args *kernel.FluidArgs, leaf int) int {
	args.FirstSlot = leaf * kdtree.Width
	rows := f.kept.Points[args.FirstSlot:]
	count := spread(&args.Slots, len(rows))
	if count == simd.Lanes {
		args.Rows = simd.Rows(rows)
		return count
	}
	for lane := range args.Rows {
		args.Rows[lane] = rows[min(lane, count-1)]
	}
	return count
}

func (f *fluid) loadLeaves(first, end int) {
	args := f.args
	for leaf := first / kdtree.Width; leaf*kdtree.Width < end; leaf++ {
		args.Leaf = (*kernel.Vectors)(&f.tree.Leaves[leaf])
		kernel.LoadHair(f.tree.Form, &args, f.aim(&args, leaf))
	}
}

func (f *fluid) densityOfLeaves(worker, job int) {
	args := f.args
	for leaf := job * leavesPerJob; leaf < min((job+1)*leavesPerJob, len(f.tree.Leaves)); leaf++ {
		args.Near = f.searcher.Near(worker, leaf)
		args.Count = len(args.Near)
		kernel.HairDensity(f.tree.Form, &args, f.aim(&args, leaf))
	}
}

func (f *fluid) forceOnLeaves(worker, job int) {
	args := f.args
	for leaf := job * leavesPerJob; leaf < min((job+1)*leavesPerJob, len(f.tree.Leaves)); leaf++ {
		if f.searched {
			args.Near = f.searcher.Again(worker, leaf)
		} else {
			args.Near = f.searcher.Near(worker, leaf)
		}
		args.Count = len(args.Near)
		kernel.HairForce(f.tree.Form, &args, f.aim(&args, leaf))
	}
}
