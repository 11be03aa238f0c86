package styles

import (
	"math"

	"github.com/tousle/tousle/internal/compute/f32"
)

// lock is a bunch of neighbouring strands that close up, stray and curl as one.
type lock struct {
	side   float32
	spine  curve     // as combed
	shift  curve     // what curl and straying add to the spine
	grip   []float32 // 0 to 1 along the spine: how free of the scalp, and so how closed up, the lock is
	extent float32   // the share of the combed length that is left after cutting
	tied   float32   // the share of the spine that a band holds
}

// addLocks lays a strand from each root, and clumps the strands into locks.
func (s *salon) addLocks(roots []root) {
	locks := make([]lock, max(len(roots)/s.Clump.Strands, 1))
	// The first roots are evenly spread, so they lead the locks. Some of the rest show how far off a leader can be.
	leaders, reach := roots[:len(locks)], float32(0.002)
	for _, r := range roots[len(locks):min(len(locks)+32, len(roots))] {
		reach = max(reach, 1.5*leaders[nearestOf(leaders, r.at)].at.sub(r.at).length())
	}
	grid := gridOf(leaders, reach, len(leaders))
	for i := range locks {
		locks[i] = s.newLock(leaders[i])
	}
	var path curve
	for n, r := range roots {
		var tied float32
		path, tied = s.lay(r, path[:0])
		side := s.side(r.at)
		if i := grid.nearest(r.at, reach, func(i int) bool { return locks[i].side == side && leaders[i].normal.dot(r.normal) > 0 }); i >= 0 {
			s.addToLock(path, tied, &locks[i])
		} else {
			s.addToLock(path, tied, new(s.newLock(r)))
		}
		if n < s.leaders {
			s.endStrand(leadsItself)
		} else {
			s.endStrand(followsNearest)
		}
	}
}

// addToLock adds the points of a strand, drawn towards its lock and cut with it.
func (s *salon) addToLock(path curve, tied float32, l *lock) {
	const (
		rootLength = 0.02   // m in which a strand leaves the skin and takes up its lock's curl
		gap        = 0.0015 // m, from the body after that
	)
	cut, length := s.random.Float32(), path.length()
	extent := f32.Lerp(l.extent*(1-s.Cut.Ragged*cut*cut), 1, tied)
	pull := s.Clump.Tightness * f32.Lerp(0.8, 1.1, s.random.Float32())
	// A strand whose lock ends far from its own end went the other way round a shoulder, and stays out of it.
	// Nor can a short strand reach a lock that is rooted far off.
	pull *= f32.Smooth(0.11, 0.07, path.at(1).sub(l.spine.at(1)).length()) * f32.Smooth(1.2*length, 0.2*length, path[0].sub(l.spine[0]).length())
	sunk, _ := s.body.nearest(path[0], skinGap)
	risen := func(t float32) float32 { return f32.Smooth(0, rootLength, t*length) }
	s.addPoint(path[0], tied > 0)
	// The points are placed first and cleared after: two short loops are quicker than one long one.
	s.scratch = s.scratch[:0]
	for i := 1; i < s.points; i++ {
		t := extent * float32(i) / float32(s.points-1)
		p := path.at(t)
		if t > tied {
			// Tied strands pass the band at different shares of their length, so they line up from there.
			u := f32.Lerp(l.tied, 1, (t-tied)/(1-tied))
			k, share := l.spine.edgeAt(u)
			spine, shift := l.spine[k].lerp(l.spine[k+1], share), l.shift[k].lerp(l.shift[k+1], share)
			p = p.lerp(spine, pull*l.grip[int(u*float32(len(l.grip)-1))]).addMul(shift, risen(t))
		}
		s.scratch = append(s.scratch, p)
	}
	for i, p := range s.scratch {
		t := extent * float32(i+1) / float32(s.points-1)
		s.addPoint(s.body.clear(p, f32.Lerp(sunk, gap, risen(t))), t <= tied)
	}
}

func (s *salon) newLock(r root) lock {
	const (
		radiusSpread, pitchSpread = 0.25, 0.2 // how far locks differ
		standOff                  = 0.6       // of its radius: a helix lies on the hair under it
		swayRate                  = 22        // rad/m, of a lock's wandering
		fringeCurl                = 0.25      // of the rest's
	)
	path, tied := s.lay(r, nil)
	n, length, c := 2*s.points, path.length(), &s.Coil
	l := lock{
		side: s.side(r.at), tied: tied, extent: 1 - s.Cut.Ragged*s.random.Float32(),
		spine: make(curve, n), shift: make(curve, n), grip: make([]float32, n),
	}
	for i := range l.spine {
		l.spine[i] = path.at(float32(i) / float32(n-1))
	}
	phase, pitch := math.Pi*c.Disorder*s.signed(), c.Pitch*(1+pitchSpread*c.Disorder*s.signed())
	radius := c.Radius * (1 + radiusSpread*s.signed())
	if l.side == inFringe {
		radius *= fringeCurl
	}
	drift, sway, swayPhase := s.randomPoint(), s.randomPoint(), math.Pi*s.signed()
	standing := f32.Smooth(0.15, 0.08, length) // 1 for hair that is too short to hang
	if s.Comb.Way == brush {
		standing = 1
	}
	out := r.normal
	for i, p := range l.spine {
		t := float32(i) / float32(n-1)
		run, tangent := (t-tied)*length, l.spine.tangent(i)
		// Hair on top of the head lies flat. It curls and closes up once it hangs.
		loose := f32.Smooth(0, min(0.05, length), run)
		free := f32.Smooth(0, min(0.06, length), run) * max(f32.Smooth(0.085, -0.02, p.y), standing)
		wander := drift.mul(0.4+t).addMul(sway, 0.6*f32.Sin(swayPhase+run*swayRate))
		l.shift[i] = wander.across(tangent).mul(s.Clump.Stray * loose * (1 + free) / 2)
		l.grip[i] = max(0.3*loose, free*f32.Lerp(f32.Lerp(0.45, 1, t), 1, c.Disorder*c.Disorder))
		if radius > 0 {
			// Waves keep step by height, as a set leaves them. Ringlets each go their own way.
			sin, cos := f32.Sincos(phase + f32.Turn*f32.Lerp(f32.Lerp(-p.y, run, standing), run, c.Disorder)/pitch)
			out = faceOutward(out, p, tangent)
			l.shift[i] = l.shift[i].addMul(out.cross(tangent).mul(sin).addMul(out, (cos+standOff)*c.Round), radius*free)
		}
	}
	return l
}
