package engine

import (
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// Waking a goroutine costs more than most loops, so workers wait actively, but never for long: whoever they wait
// for may need the same core.
const (
	// stealAfter is how long a worker leaves a slower one to finish its share. Taking some of it moves that data to
	// another core's cache and, in the next loop, back again.
	stealAfter = 40 * time.Microsecond
	// spinForLoop is how long it waits for the last jobs of a loop before it sleeps.
	spinForLoop = 250 * time.Microsecond
	// spinForNext is how long it waits for the next loop.
	spinForNext = 100 * time.Microsecond
	// wakeInterval is how long one that fell asleep among a run of loops is left alone. It probably has no core of its own.
	wakeInterval = 2 * time.Millisecond
)

// cacheLine is the padding in bytes that keeps what different cores write apart. Some processors fetch lines in pairs.
const cacheLine = 128

// Workers spreads loops over goroutines. The caller is one of them. The others stay awake while loops follow each
// other closely, as in a step, and sleep between frames. Where they cost more time than they save, as on a machine
// with no core free, the caller goes on alone for a while.
type Workers struct {
	job     func(worker, index int)
	shares  []share
	helpers []*sleeper // the workers after the caller
	caller  sleeper
	stopped sync.WaitGroup
	_       [cacheLine]byte

	left atomic.Int64 // indices not finished
	_    [cacheLine]byte

	finished, woken time.Time // when the last loop ended, and when the helpers were last woken
	account         account
}

// sleeper is a goroutine that may be waiting to be woken.
type sleeper struct {
	asleep atomic.Bool
	alarm  chan struct{}
}

func (s *sleeper) wake() {
	if s.asleep.Load() && s.asleep.Swap(false) {
		s.alarm <- struct{}{}
	}
}

// share is the range of indices that one worker has yet to take: the first in the low half, the end in the high.
// A worker starts on the same share of each loop, so that its data stays in its core's cache.
type share struct {
	span atomic.Uint64
	// What its worker has done in this loop, of any share.
	done  int64
	spent time.Duration
	_     [cacheLine - 24]byte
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
func (p *Workers) Count() int { return len(p.helpers) + 1 }

// SetCount sets the number of workers. A count of 1 or less stops every goroutine and waits for it.
// In a world of package tousle, set Options.Workers instead.
func (p *Workers) SetCount(n int) {
	for _, helper := range p.helpers {
		close(helper.alarm)
	}
	p.stopped.Wait()
	p.account = account{}
	p.helpers, p.shares, p.caller.alarm, p.finished = nil, make([]share, max(n, 1)), make(chan struct{}, 1), time.Time{}
	for worker := 1; worker < n; worker++ {
		helper := &sleeper{alarm: make(chan struct{}, 1)}
		helper.asleep.Store(true)
		p.helpers = append(p.helpers, helper)
		p.stopped.Go(func() {
			for range helper.alarm {
				p.serve(worker)
				helper.asleep.Store(true)
			}
		})
	}
}

// Run calls job for each index below n and returns when all are done. The worker, which is below
// [Workers.Count], picks private scratch; the result must not depend on it, nor on the order of the calls.
// A job must not call Run, and may be on another goroutine, where the caller cannot recover from its panic.
// To keep a step free of allocation, make the func value once.
func (p *Workers) Run(n int, job func(worker, index int)) {
	if n > 1 && len(p.helpers) > 0 {
		if now := time.Now(); now.After(p.account.aloneUntil) {
			p.runShared(n, job, now)
			p.account.enter(time.Duration(n)*p.pace()-p.finished.Sub(now), p.finished)
			return
		}
	}
	for index := range n {
		job(0, index)
	}
}

// pace returns the time that a job of the last loop took the fastest worker, who is the least likely to have lost
// its core meanwhile.
func (p *Workers) pace() time.Duration {
	least := time.Duration(math.MaxInt64)
	for i := range p.shares {
		if s := &p.shares[i]; s.done > 0 {
			least = min(least, s.spent/time.Duration(s.done))
			s.done, s.spent = 0, 0
		}
	}
	return least
}

func (p *Workers) runShared(n int, job func(worker, index int), now time.Time) {
	p.job = job
	p.left.Store(int64(n))
	first := func(share int) int { return n * share / len(p.shares) }
	// The caller's is set last, or an idle helper would take it. slices.Backward would copy shares that helpers write.
	for i := len(p.shares) - 1; i >= 0; i-- {
		p.shares[i].span.Store(uint64(first(i+1))<<32 | uint64(first(i)))
	}
	if now.Sub(p.finished) > spinForNext || now.Sub(p.woken) > wakeInterval {
		p.woken = now
		for _, helper := range p.helpers {
			helper.wake()
		}
	}

	p.work(0, 0)
	for i := 1; i < len(p.shares); i++ {
		if uint32(p.shares[i].span.Load()) == uint32(first(i)) { // its helper has not turned up
			p.work(0, i)
		}
	}
	for !p.drain(0) {
		p.caller.asleep.Store(true)
		if p.left.Load() > 0 || !p.caller.asleep.Swap(false) {
			<-p.caller.alarm
		}
	}
	p.finished = time.Now()
}

// serve works until there has been nothing to do for a while.
func (p *Workers) serve(worker int) {
	for idle := time.Now(); time.Since(idle) < spinForNext; {
		if p.left.Load() > 0 {
			if !p.drain(worker) {
				return
			}
			idle = time.Now()
		}
	}
}

// drain does a worker's own share and then helps the others. It reports true once the loop has ended, and
// false if it stalls first.
func (p *Workers) drain(worker int) (ended bool) {
	for idle := time.Now(); p.left.Load() > 0; {
		if p.work(worker, worker) {
			idle = time.Now()
		}
		waited := time.Since(idle)
		if waited < stealAfter {
			continue
		}
		for i := 1; i < len(p.shares); i++ {
			if p.work(worker, (worker+i)%len(p.shares)) {
				idle, waited = time.Now(), 0
			}
		}
		if waited > spinForLoop {
			return false
		}
	}
	return true
}

// work runs the jobs of a share, a worker's own from the front and another's from the back. It reports whether
// there were any.
func (p *Workers) work(worker, owner int) bool {
	from, own := &p.shares[owner], &p.shares[worker]
	index, ok := from.take(worker != owner)
	if !ok {
		return false
	}
	began, done := time.Now(), int64(0)
	for ; ok; index, ok = from.take(worker != owner) {
		p.job(worker, index)
		done++
	}
	own.done, own.spent = own.done+done, own.spent+time.Since(began)
	if p.left.Add(-done) == 0 {
		p.caller.wake()
	}
	return true
}
