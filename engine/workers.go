package engine

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers spreads loops over goroutines. The caller is one of them. The others wait actively
// between the loops of one step, where waking them would cost more than a loop, and sleep between steps.
type Workers struct {
	job     func(worker, index int)
	shares  []share
	left    atomic.Int64 // indices not finished
	awake   atomic.Bool
	held    bool // a schedule keeps them awake
	wake    []chan struct{}
	stopped sync.WaitGroup
}

// share is the range of indices that one worker has yet to take: the first in the low half, the end in the high.
// A worker starts on the same share of each loop, so that its data stays in its core's cache.
type share struct {
	span atomic.Uint64
	_    [120]byte
}

func (s *share) take(last bool) (index int, ok bool) {
	for {
		span := s.span.Load()
		first, end := uint32(span), uint32(span>>32)
		switch {
		case first >= end:
			return 0, false
		case last && s.span.CompareAndSwap(span, span-1<<32):
			return int(end - 1), true
		case !last && s.span.CompareAndSwap(span, span+1):
			return int(first), true
		}
	}
}

// Count returns the number of workers, the caller included.
func (p *Workers) Count() int { return len(p.wake) + 1 }

// SetCount sets the number of workers. A count of 1 or less stops every goroutine and waits for it.
func (p *Workers) SetCount(n int) {
	for _, wake := range p.wake {
		close(wake)
	}
	p.awake.Store(false)
	p.stopped.Wait()
	p.wake, p.shares = nil, make([]share, max(n, 1))
	for worker := 1; worker < n; worker++ {
		wake := make(chan struct{}, 1)
		p.wake = append(p.wake, wake)
		p.stopped.Go(func() { p.serve(worker, wake) })
	}
}

// Run calls job for each index below n and returns when all are done. The worker, which is below
// [Workers.Count], picks private scratch; the result must not depend on it, nor on the order of the calls.
// A job must not call Run. To keep a step free of allocation, make the func value once.
func (p *Workers) Run(n int, job func(worker, index int)) {
	if n < 2 || len(p.wake) == 0 {
		for index := range n {
			job(0, index)
		}
		return
	}
	p.job = job
	p.left.Store(int64(n))
	for i := range p.shares {
		p.shares[i].span.Store(uint64(n*(i+1)/len(p.shares))<<32 | uint64(n*i/len(p.shares)))
	}
	p.rouse()
	p.drain(0)
	for spins := 1; p.left.Load() > 0; spins++ {
		relax(spins)
	}
	if !p.held {
		p.awake.Store(false)
	}
}

func (p *Workers) rouse() {
	if p.awake.Swap(true) {
		return
	}
	for _, wake := range p.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
}

// hold keeps the workers awake, once a loop has woken them, until it is called with false.
func (p *Workers) hold(held bool) {
	p.held = held
	if !held {
		p.awake.Store(false)
	}
}

func (p *Workers) serve(worker int, wake <-chan struct{}) {
	for range wake {
		for spins := 1; p.awake.Load(); spins++ {
			p.drain(worker)
			relax(spins)
		}
	}
}

// drain works through the worker's own share from the front, then through the others' from the back.
func (p *Workers) drain(worker int) {
	var done int64
	for i := range p.shares {
		from := &p.shares[(worker+i)%len(p.shares)]
		for index, ok := from.take(i > 0); ok; index, ok = from.take(i > 0) {
			p.job(worker, index)
			done++
		}
	}
	if done > 0 {
		p.left.Add(-done)
	}
}

// relax lets other goroutines run now and then, in case there are more workers than cores.
func relax(spins int) {
	if spins%2048 == 0 {
		runtime.Gosched()
	}
}
