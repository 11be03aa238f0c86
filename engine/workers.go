package engine

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// patience is how long a worker leaves a slower one to finish its share. Taking some of it moves that data to
	// another core's cache and, in the next loop, back again.
	patience = 40 * time.Microsecond
	// lingering is how long a worker stays awake after a step, in case another follows: about what waking it costs.
	lingering = 100 * time.Microsecond
	// courtesy is how often one that waits lets other goroutines run. That is dear if it is locked to its thread.
	courtesy = 500 * time.Microsecond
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
	span  atomic.Uint64
	start atomic.Uint32 // the first index that it had
	_     [116]byte
}

// begun reports whether its owner has turned up.
func (s *share) begun() bool { return uint32(s.span.Load()) != s.start.Load() }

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
	for i := range slices.Backward(p.shares) { // the caller's last, or an idle worker would take it
		first, end := n*i/len(p.shares), n*(i+1)/len(p.shares)
		p.shares[i].start.Store(uint32(first))
		p.shares[i].span.Store(uint64(end)<<32 | uint64(first))
	}
	p.rouse()
	p.drain(0)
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
		start := time.Now()
		for needed, yielded := time.Duration(0), time.Duration(0); ; {
			p.drain(worker)
			now := time.Since(start)
			if p.awake.Load() {
				needed = now
			} else if now-needed > lingering {
				break
			}
			relax(now, &yielded)
		}
	}
}

// drain returns when no loop is unfinished. It works through the worker's own share from the front, then through
// the others' from the back.
func (p *Workers) drain(worker int) {
	var start time.Time
	var yielded time.Duration
	for p.left.Load() > 0 {
		fresh := p.work(worker, &p.shares[worker], false) || start.IsZero()
		if fresh {
			start, yielded = time.Now(), 0
		}
		waited := time.Since(start)
		for i := 1; i < len(p.shares); i++ {
			// The caller does not wait for a worker that is still asleep.
			if other := &p.shares[(worker+i)%len(p.shares)]; waited > patience || worker == 0 && fresh && !other.begun() {
				p.work(worker, other, true)
			}
		}
		relax(waited, &yielded)
	}
}

// work runs the jobs of a share, and reports whether there were any.
func (p *Workers) work(worker int, from *share, last bool) bool {
	var done int64
	for index, ok := from.take(last); ok; index, ok = from.take(last) {
		p.job(worker, index)
		done++
	}
	if done > 0 {
		p.left.Add(-done)
	}
	return done > 0
}

// relax lets other goroutines run now and then, in case there are more workers than cores.
func relax(now time.Duration, yielded *time.Duration) {
	if now-*yielded > courtesy {
		*yielded = now
		runtime.Gosched()
	}
}
