package styles

import (
	"math"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// lock is a bunch of neighbouring strands that gather, stray and curl as one.
type lock struct {
	side   float32
	spine  curve     // as combed
	shift  curve     // what curl and straying add to the spine
	grip   []float32 // 0 to 1 along the spine: how free of the scalp, and so how gathered, the lock is
	extent float32   // the share of the combed length that is left after cutting
	tied   float32   // the share of the spine that a band holds
}

// dress combs a strand from each root and gathers the strands into locks.
func (s *salon) dress(roots []root) *assets.Groom {
	locks := make([]lock, max(len(roots)/s.perLock, 1))
	// The first roots are evenly spread, so they lead the locks.
	reach := float32(0.002)
	for _, r := range roots[len(locks):min(len(locks)+32, len(roots))] {
		least := float32(math.MaxFloat32)
		for _, leader := range roots[:len(locks)] {
			least = min(least, leader.at.Sub(r.at).Len())
		}
		reach = max(reach, 1.5*least)
	}
	leaders := newGrid(reach, len(locks))
	for i := range locks {
		locks[i] = s.newLock(roots[i])
		leaders.add(roots[i].at)
	}

	groom := &assets.Groom{Points: make([]vec.Vec3, 0, len(roots)*s.points)}
	var path curve
	for _, r := range roots {
		var tied float32
		path, tied = s.comb(s, r, path[:0])
		side := s.section(r.at)
		var l *lock
		if i := leaders.nearest(r.at, reach, func(i int) bool {
			return locks[i].side == side && roots[i].normal.Dot(r.normal) > 0
		}); i >= 0 {
			l = &locks[i]
		} else {
			alone := s.newLock(r)
			l = &alone
		}
		s.addStrand(groom, path, tied, l)
	}
	return groom
}

func (s *salon) addStrand(groom *assets.Groom, path curve, tied float32, l *lock) {
	cut := s.random.Float32()
	extent := f32.Lerp(l.extent*(1-s.ragged*cut*cut), 1, tied)
	// A strand whose lock ends far from its own end went the other way round a shoulder, and stays out of it.
	gather := s.gather * f32.Lerp(0.8, 1.1, s.random.Float32()) * f32.Smooth(0.11, 0.07, path.at(1).Sub(l.spine.at(1)).Len())
	sunk, _ := s.body.nearest(path[0], 0.001)
	length := path.length()
	// Nor can a short strand reach a lock that is rooted far off.
	gather *= f32.Smooth(1.2*length, 0.2*length, path[0].Sub(l.spine[0]).Len())
	groom.Points = append(groom.Points, path[0])
	for i := 1; i < s.points; i++ {
		t := extent * float32(i) / float32(s.points-1)
		// Tied strands pass the band at different shares of their length, so they line up from there.
		u := t
		if tied > 0 {
			u = f32.Lerp(l.tied, 1, (t-tied)/(1-tied))
		}
		p := path.at(t)
		if t > tied {
			grip := l.grip[int(u*float32(len(l.grip)-1))]
			p = p.Lerp(l.spine.at(u), gather*grip).Add(l.shift.at(u).Mul(f32.Smooth(0, 0.02, t*length)))
		}
		groom.Points = append(groom.Points, s.body.clear(p, f32.Lerp(sunk, 0.0015, f32.Smooth(0, 0.02, t*length))))
	}
	groom.Ends = append(groom.Ends, int32(len(groom.Points)))
	if tied > 0 {
		for i := range s.points {
			groom.Tied = append(groom.Tied, extent*float32(i)/float32(s.points-1) <= tied)
		}
	}
}

// spread returns a random number between -1 and 1.
func (s *salon) spread() float32 { return 2*s.random.Float32() - 1 }

func (s *salon) newLock(r root) lock {
	path, tied := s.comb(s, r, nil)
	n, length := 2*s.points, path.length()
	l := lock{side: s.section(r.at), tied: tied, extent: 1 - s.ragged*s.random.Float32()}
	spread := s.spread
	phase, pitch := math.Pi*s.discord*spread(), s.pitch*(1+0.2*s.discord*spread())
	radius := s.curl * (1 + 0.25*spread())
	if l.side == 0 {
		radius /= 4
	}
	drift, sway, swayPhase := vec.Vec3{spread(), spread(), spread()}, vec.Vec3{spread(), spread(), spread()}, math.Pi*spread()
	out := r.normal
	for i := range n {
		t := float32(i) / float32(n-1)
		p, run := path.at(t), (t-tied)*length
		tangent := path.at(t + 0.02).Sub(path.at(t - 0.02)).Normalize()
		out = across(out.Lerp(vec.Vec3{p[0], max(p[1], 0), p[2]}.Normalize(), 0.3), tangent).Normalize()
		// Hair on top of the head lies flat; it curls and gathers once it hangs, or if it is too short to hang.
		free := f32.Smooth(0, min(0.06, length), run) * max(f32.Smooth(0.085, -0.02, p[1]), f32.Smooth(0.15, 0.08, length))
		// Waves keep step by height, as a set leaves them. Ringlets each go their own way.
		sin, cos := f32.Sincos(phase + 2*math.Pi*f32.Lerp(-p[1]*f32.Smooth(0.08, 0.15, length)+run*f32.Smooth(0.15, 0.08, length), run, s.discord)/pitch)
		shift := out.Cross(tangent).Mul(sin * radius).Add(out.Mul((cos + 0.6) * radius * s.round)).Mul(free)
		wander, _ := f32.Sincos(swayPhase + run*22)
		loose := f32.Smooth(0, min(0.05, length), run)
		shift = shift.Add(across(drift.Mul(0.4+t).Add(sway.Mul(0.6*wander)), tangent).Mul(s.stray * loose * (0.5 + 0.5*free)))
		l.spine, l.shift = append(l.spine, p), append(l.shift, shift)
		l.grip = append(l.grip, max(0.3*loose, free*f32.Lerp(f32.Lerp(0.45, 1, t), 1, s.discord*s.discord)))
	}
	return l
}
