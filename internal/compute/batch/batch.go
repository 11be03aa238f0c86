// Package batch runs a job over the strands of many heads of hair, a kernel's worth at a time, on all workers.
package batch

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/simd"
)

// Batch is up to [simd.Lanes] neighbouring strands of one head.
type Batch struct {
	Head         *components.Head
	HeadIndex    int // counts the heads in the order that they were added
	First, Count int
	Failed       uint16 // a bit for each strand that the job found broken
}

// Rows sets each lane's row in the table of strands, and that of its first segment.
func (b *Batch) Rows(strands, segments *simd.Rows) {
	n := b.Head.Hair.PerStrand
	strands.Spread(b.First, 1, b.Count)
	segments.Spread(b.First*n, n, b.Count)
}

// Span returns the rows of the batch's segments.
func (b *Batch) Span() (first, end int) {
	n := b.Head.Hair.PerStrand
	return b.First * n, (b.First + b.Count) * n
}

// Runner holds the batches of one step, and each worker's scratch.
type Runner[Scratch any] struct {
	Form    simd.Form
	Batches []Batch
	heads   int
	workers *engine.Workers
	scratch []*Scratch
	job     func(worker, index int)
}

// apart keeps a worker's value out of the cache lines that another's is fetched with.
type apart[T any] struct {
	value T
	_     [512]byte
}

// NewRunner returns a runner of job, with the form of kernels that this machine should use.
func NewRunner[Scratch any](w *engine.World, job func(*Scratch, *Batch)) (*Runner[Scratch], error) {
	form, err := simd.Choose()
	r := &Runner[Scratch]{Form: form, workers: w.Workers()}
	r.job = func(worker, index int) { job(r.scratch[worker], &r.Batches[index]) }
	return r, err
}

// Add queues the strands of a head.
func (r *Runner[Scratch]) Add(head *components.Head) {
	for first := 0; first < len(head.Roots); first += simd.Lanes {
		r.Batches = append(r.Batches, Batch{Head: head, HeadIndex: r.heads, First: first, Count: min(simd.Lanes, len(head.Roots)-first)})
	}
	r.heads++
}

// Scratch returns the caller's scratch, for work outside Run.
func (r *Runner[Scratch]) Scratch() *Scratch {
	for len(r.scratch) < r.workers.Count() {
		r.scratch = append(r.scratch, &new(apart[Scratch]).value)
	}
	return r.scratch[0]
}

// Run does the job for each queued batch.
func (r *Runner[Scratch]) Run() {
	r.Scratch()
	r.workers.Run(len(r.Batches), r.job)
}

// Clear empties the queue.
func (r *Runner[Scratch]) Clear() {
	clear(r.Batches)
	r.Batches, r.heads = r.Batches[:0], 0
}

// Sized returns a slice of at least n elements, which is scratch itself if that is long enough.
func Sized[T, Scratch any](r *Runner[Scratch], scratch []T, n int) []T {
	switch {
	case len(scratch) >= n:
		return scratch
	case r.workers.Count() == 1:
		return make([]T, n)
	default:
		// A processor fetches this many elements past the end of a sweep. If those were another worker's,
		// both would run at half speed.
		const overshoot = 16
		return make([]T, n, n+overshoot)
	}
}

// Failures yields the strands that the job found broken.
func (b *Batch) Failures(yield func(strand int) bool) {
	for lane := 0; b.Failed>>lane != 0; lane++ {
		if b.Failed>>lane&1 == 1 && !yield(b.First+lane) {
			return
		}
	}
}
