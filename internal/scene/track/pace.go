package track

import (
	"math"
	"slices"
)

const (
	slowestTick = 1.0 / 15 // s; a head that changes more rarely is taken to stop and start
	longestRun  = 16       // a head that changes in this many updates in a row has no clock of its own
	memory      = 400      // ticks that the estimate of a clock averages over
)

// pace follows a head that moves on a slower clock than the updates, such as that of a game's physics. Stamped
// with the updates' times, its samples would stop and dash. So once the pattern is seen, they are spaced evenly,
// by an estimate of that clock, and played one tick late.
type pace struct {
	Period float64 // s between ticks; 0 while the head moves with the updates
	Tick   float64 // s, the estimated time of the newest tick
	Frame  float64 // s, the mean length of an update
	Known  int     // the number of ticks that Period rests on
	Locked int     // the same for Tick; 0 once the head has missed one

	Changed float64 // s, when the head last changed
	Run     int     // updates in a row in which it did
	Ahead   float64 // s by which that run has gained on the clock
	Resumed float64 // s, when it last changed after a short hold
	Since   int     // changes since then
}

// Observe records the head at the end of an update.
func (t *Track) Observe(f Frame) {
	t.Metre, t.Precise = f.Metre, f.Precise
	p := &t.Pace
	gap := f.Now - p.Changed
	resumed := f.Changed && p.Run == 0 && gap <= slowestTick+f.Elapsed
	if f.Changed {
		if p.Run > 0 {
			p.Ahead += p.Period - f.Elapsed
		} else if f.Elapsed > p.Period {
			p.Ahead = -p.Period
		}
		p.Changed, p.Run, p.Since = f.Now, p.Run+1, p.Since+1
	} else {
		p.Run, p.Ahead = 0, 0
	}

	switch {
	case p.Period > 0 && (p.Run > longestRun || p.Ahead > 2*p.Frame):
		t.retime(f.Now-f.Elapsed, p.Period)
		p.Period, p.Resumed = 0, 0
		t.add(f.Now, &f)
	case p.Period > 0:
		t.follow(&f, gap)
	case resumed && p.Resumed > 0 && f.Now-p.Resumed < 4*slowestTick && !f.Teleport:
		t.lock(&f, min((f.Now-p.Resumed)/float64(p.Since), slowestTick))
	default:
		t.add(f.Now, &f)
	}
	if resumed {
		p.Resumed, p.Since = f.Now, 0
	}
}

// lock starts to follow the head's clock. The past is replaced by a steady approach to the new sample.
func (t *Track) lock(f *Frame, period float64) {
	p := &t.Pace
	p.Period, p.Tick, p.Frame, p.Known, p.Locked = period, f.Now-f.Elapsed/2, f.Elapsed, p.Since+1, 2
	previous := t.Samples[0]
	t.add(previous.Time+period, f)
	newest, back := t.Samples[0], t.Samples[1]
	for i := range t.Samples {
		ticks := float64(i)
		t.Samples[i] = sample{
			Time: p.stamp() - ticks*period,
			Pose: Pose{
				newest.Position.Add(back.Position.Sub(newest.Position).Mul(ticks)),
				newest.Rotation.Slerp(back.Rotation, float32(ticks)).Normalize(),
			},
		}
	}
	t.Last.Position = t.at(t.Time).Position
	t.Motion.Position, t.Motion.Acceleration = t.Last.Position, Point{}
}

// stamp returns when the newest tick is played: late enough that the next one is known by then.
func (p *pace) stamp() float64 { return p.Tick + p.Period + p.Frame }

func (t *Track) follow(f *Frame, gap float64) {
	p := &t.Pace
	if !f.Changed {
		for f.Now > p.stamp() {
			p.Tick, p.Locked = p.Tick+p.Period, 0
			t.add(t.Newest()+p.Period, f)
		}
		return
	}

	if f.Elapsed > p.Period && p.Locked > 0 {
		t.catchUp(f)
		return
	}
	seen := f.Now - min(f.Elapsed, p.Period)/2
	p.Frame += (min(f.Elapsed, p.Period) - p.Frame) / 32
	miss := seen - p.Tick - p.Period
	switch {
	case p.Locked == 0 && gap <= slowestTick:
		p.Period, p.Known = gap, 2
	case p.Locked > 0:
		if math.Abs(miss) > f.Elapsed+p.Frame/2 {
			p.Known, p.Locked = min(p.Known, 3), min(p.Locked, 3)
		}
		p.Known = min(p.Known+1, memory)
		p.Period = max(p.Frame/2, min(p.Period+6*miss/float64(p.Known*(p.Known+1)), slowestTick))
	}
	// These gains make the estimate the least-squares line through the ticks so far.
	p.Locked = min(p.Locked+1, memory)
	n := float64(p.Locked)
	p.Tick = seen - miss*(1-2*(2*n-1)/(n*(n+1)))

	t.retime(p.stamp()-p.Period, p.Period)
	t.add(p.stamp(), f)
}

// catchUp follows an update so long that it may hide some ticks. Where the clock leaves their number in doubt,
// the distance that the head has gone settles it.
func (t *Track) catchUp(f *Frame) {
	p := &t.Pace
	fewest := max(math.Floor((f.Now-p.Tick-p.Frame)/p.Period), 1)
	miss := func(ticks float64) float64 {
		at := t.at(t.Newest() + ticks*p.Period)
		return at.Position.Sub(f.Position).Len()/f.Metre + float64(at.Rotation.Mul(f.Rotation.Conjugate()).V.Len())
	}
	ticks := fewest
	for p.Tick+(ticks+1)*p.Period < f.Now+p.Frame && miss(ticks+1) < miss(ticks) {
		ticks++
	}
	p.Tick += ticks * p.Period
	t.add(t.Newest()+ticks*p.Period, f)
	var hidden [len(t.Samples)]sample
	n := min(int(ticks), len(hidden))
	for i := range n {
		hidden[i].Time = t.Newest() - float64(i)*p.Period
		hidden[i].Pose = t.at(hidden[i].Time)
	}
	copy(t.Samples[:], t.Samples[1:])
	for _, s := range slices.Backward(hidden[:n]) {
		t.Samples.Push(s.Time, s.Pose)
	}
}

// retime spaces the samples evenly. The estimates of the last step move with them, so that a better guess of the
// clock is not felt as an acceleration.
func (t *Track) retime(newest, period float64) {
	at, from := t.at(t.Time).Position, t.at(t.Time-t.Span).Position
	for i := range t.Samples {
		t.Samples[i].Time = newest - float64(i)*period
	}
	moved, movedFrom := t.at(t.Time).Position.Sub(at), t.at(t.Time-t.Span).Position.Sub(from)
	t.revise(moved, moved.Sub(movedFrom).Mul(1/t.Span))
}
