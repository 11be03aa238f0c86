package cartoon

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// locks is a groom as a few broad locks, each drawn along one of its guides. Lengths are metres of head space.
type locks struct {
	stamp stamp
	measures

	width    float32 // half that of a lock; 0 until they are gathered
	flatness float32
	all      []lock
	stations []station // for each lock, one for each point of its guide

	owners []int // for each guide, its lock
}

// stamp is what the measures of a groom depend on.
type stamp struct {
	revision        uint32
	strands, pieces int
	extent          float32 // after a rollback, one revision can stand for two haircuts
	rope            float32 // the radius of each guide, if they are drawn as they are
	coiled          bool
}

// measures describe a groom as a whole.
type measures struct {
	centre, spread  vec.Vec3 // the mean of its points, and their standard deviation along each axis
	radius          float32  // of a ball about the centre that holds the roots
	length, longest float32  // of its guides
	spacing         float32  // between their roots
	colored         bool
	groomed         vec.Vec3 // the mean of its own colours
}

type lock struct {
	guide, members int
	length         float32
	tone, stagger  float32
	shape          shape
}

type station struct {
	normal       vec.Vec3 // out of the mass of hair
	radius, tone float32
}

// shape is a few points of a guide, by which guides are compared.
type shape [3]vec.Vec3

func point(in *view.Head, guide, i int) vec.Vec3 {
	if i == 0 {
		return in.Strands[guide].Origin
	}
	return in.Groomed[guide*in.Hair.PerStrand+i-1].End
}

func shapeOf(in *view.Head, guide int) shape {
	// Roots count most, since the locks must cover the scalp.
	const middle, tip = 0.5, 0.2
	n := in.Hair.PerStrand
	return shape{point(in, guide, 0), point(in, guide, (n+2)/3).Mul(middle), point(in, guide, n).Mul(tip)}
}

func (s *shape) distance2(o *shape) (sum float32) {
	for i := range s {
		x, y, z := s[i][0]-o[i][0], s[i][1]-o[i][1], s[i][2]-o[i][2]
		sum += x*x + y*y + z*z
	}
	return sum
}

func lengthOf(in *view.Head, guide int) (length float32) {
	for i := range in.Hair.PerStrand {
		length += point(in, guide, i+1).Sub(point(in, guide, i)).Len()
	}
	return length
}

// measure takes the measures of the groom, if that has changed.
func (l *locks) measure(in *view.Head) {
	n := len(in.Strands)
	now := stamp{revision: in.Hair.Revision, strands: n, pieces: in.Hair.PerStrand, coiled: in.Look.CoilRadius > 0}
	for i := range in.Strands {
		now.extent += in.Strands[i].Extent
	}
	if in.Look.Fibres <= n {
		now.rope = f32.Clamp(in.Look.Width/2, 1e-6, 1)
	}
	if l.colored = len(in.Followers.Colors) > 0; now == l.stamp {
		return
	}
	l.stamp, l.width, l.measures = now, 0, measures{colored: l.colored}
	share := 1 / float32(n*(now.pieces+1))
	for guide := range n {
		for i := range now.pieces + 1 {
			l.centre = l.centre.Add(point(in, guide, i).Mul(share))
		}
	}
	var variance vec.Vec3
	for guide := range n {
		for i := range now.pieces + 1 {
			d := point(in, guide, i).Sub(l.centre)
			variance = variance.Add(vec.Vec3{d[0] * d[0], d[1] * d[1], d[2] * d[2]}.Mul(share))
		}
		length := lengthOf(in, guide)
		l.length, l.longest, l.radius = l.length+length/float32(n), max(l.longest, length), max(l.radius, point(in, guide, 0).Sub(l.centre).Len())
	}
	for axis := range variance {
		l.spread[axis] = f32.Sqrt(variance[axis]) + l.length/20 + 1e-6
	}
	l.spacing = rootSpacing(in)
	for _, c := range in.Followers.Colors {
		l.groomed = l.groomed.Add(c.Mul(1 / float32(len(in.Followers.Colors))))
	}
}

// rootSpacing returns the side of the square of scalp that a guide has, from the nearest neighbours of a few.
func rootSpacing(in *view.Head) float32 {
	const (
		probes = 32
		lonely = 0.03 // guides that are further apart have no hair between them
		// The nearest of evenly scattered neighbours is about this share of the spacing away.
		nearest = 0.72
	)
	var sum, count float32
	for i := 0; i < len(in.Strands); i += 1 + len(in.Strands)/probes {
		least := float32(lonely)
		for j := range in.Strands {
			if gap := in.Strands[j].Origin.Sub(in.Strands[i].Origin).Len(); j != i && gap < least {
				least = gap
			}
		}
		sum, count = sum+least, count+1
	}
	return max(sum/count/nearest, 1e-4)
}

// gather groups the guides into locks of about the wanted half width, unless they are near enough to that already:
// a small change of distance must not change the locks.
func (l *locks) gather(in *view.Head, wanted, pixel float32) {
	const (
		tolerance = 1.3
		stubbiest = 0.22 // a lock's half width over its length
		packing   = 1.7  // the scalp under a lock, in squares of its half width
	)
	wanted = max(min(wanted, max(stubbiest*l.length, 0.7*pixel)), 0.6*l.spacing)
	if l.stamp.coiled {
		wanted *= 1.5
	}
	count := len(in.Strands)
	if l.flatness = flatness; l.stamp.rope > 0 {
		wanted, l.flatness = l.stamp.rope, 1
	} else if share := l.spacing * l.spacing / (packing * wanted * wanted); share < 1 {
		count = max(int(share*float32(count)), min(count, 6))
	}
	if wanted < l.width*tolerance && wanted > l.width/tolerance {
		return
	}
	// Any run of guides from the first covers the scalp evenly, so it is a good start for k-means.
	l.width, l.all, l.owners = wanted, frame.Resize(l.all, count), frame.Resize(l.owners, len(in.Strands))
	for i := range l.all {
		l.all[i], l.owners[i] = lock{guide: i, members: 1, shape: shapeOf(in, i)}, i
	}
	if count < len(in.Strands) {
		for range 3 {
			l.regroup(in)
		}
		l.chooseGuides(in)
	}
	l.describe(in)
}

// regroup gives each guide to the nearest lock, and each lock the mean shape of its guides.
func (l *locks) regroup(in *view.Head) {
	for guide := range l.owners {
		own, least := shapeOf(in, guide), float32(math.MaxFloat32)
		l.owners[guide] = 0
		for i := range l.all {
			if d := own.distance2(&l.all[i].shape); d < least {
				l.owners[guide], least = i, d
			}
		}
	}
	for i := range l.all {
		l.all[i].members = 0
	}
	for guide, i := range l.owners {
		lock, own := &l.all[i], shapeOf(in, guide)
		lock.members++
		for k := range own {
			lock.shape[k] = lock.shape[k].Lerp(own[k], 1/float32(lock.members))
		}
	}
}

// chooseGuides draws each lock along the guide that is nearest to its mean.
func (l *locks) chooseGuides(in *view.Head) {
	for guide, i := range l.owners {
		lock, own := &l.all[i], shapeOf(in, guide)
		if was := shapeOf(in, lock.guide); l.owners[lock.guide] != i || own.distance2(&lock.shape) < was.distance2(&lock.shape) {
			lock.guide = guide
		}
	}
}

// describe finds each lock's width and shade along its length.
func (l *locks) describe(in *view.Head) {
	const (
		golden = 0.618034
		// A point is in the shade of the hair if it is within this many standard deviations of the centre.
		inner, outer = 0.9, 1.6
		innerShade   = 0.3
	)
	points := in.Hair.PerStrand + 1
	l.stations = frame.Resize(l.stations, len(l.all)*points)
	clear(l.stations)
	for guide, i := range l.owners {
		lock := &l.all[i]
		for j := range points {
			tangent := point(in, lock.guide, min(j+1, points-1)).Sub(point(in, lock.guide, max(j-1, 0))).Normalize()
			aside := point(in, guide, j).Sub(point(in, lock.guide, j)).Cross(tangent)
			l.stations[i*points+j].radius += aside.Dot(aside) / float32(lock.members)
		}
	}
	for i := range l.all {
		lock, random := &l.all[i], golden*float32(l.all[i].guide)
		random = 2*(random-f32.Floor(random)) - 1
		lock.length, lock.tone, lock.stagger = lengthOf(in, lock.guide), 0.06+0.15*f32.Clamp(in.Look.Variation, 0, 1)*random, 0.35*random
		for j := range points {
			s, d := &l.stations[i*points+j], point(in, lock.guide, j).Sub(l.centre)
			// The mass of hair is taken for an ellipsoid.
			d = vec.Vec3{d[0] / l.spread[0], d[1] / l.spread[1], d[2] / l.spread[2]}
			s.normal = vec.Vec3{d[0] / l.spread[0], d[1] / l.spread[1], d[2] / l.spread[2]}.Normalize()
			s.tone = -innerShade * f32.Smooth(outer, inner, d.Len())
			if s.radius = f32.Clamp(1.5*f32.Sqrt(s.radius)+l.spacing/2, 0.6*l.width, 1.15*l.width); l.stamp.rope > 0 {
				s.radius, s.tone = l.width, 0
			}
		}
	}
}

// profile returns a lock's width a share t of the way along it, relative to that of its guides' spread.
func (l *locks) profile(t float32) float32 {
	if l.stamp.rope > 0 {
		return 1
	}
	emerged := min(0.8+t*l.length/(3*l.width), 1)
	if l.stamp.coiled { // tight curls end in a puff
		return emerged
	}
	// The point is about as long whatever the lock's length.
	left := min((1-t)*max(l.length/(7*l.width), 1.5), 1)
	return emerged * left * (2 - left)
}

// gap returns how far a lock must stand before another to be parted from it by a line. Pixel art has room for fewer
// lines, and tight curls are one mass.
func (l *locks) gap(whole bool) float32 {
	gap := 0.6 * l.width
	if whole {
		gap *= 1.6
	}
	if l.stamp.coiled {
		gap *= 2.5
	}
	return gap
}
