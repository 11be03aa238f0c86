package cartoon

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// locks is a groom as a few broad locks, each drawn along one of its strands. Lengths are metres of head space.
type locks struct {
	stamp stamp
	measures
	strands strands
	shapes  []shape // for each strand
	owners  []int   // for each strand, its lock

	width    float32 // half that of a lock; 0 until they are gathered
	flatness float32
	matted   bool // the hair is too short or too tightly curled for pointed locks
	whole    bool // they are for pixel art
	all      []lock
	stations []station
}

// stamp is what the measures of a groom depend on.
type stamp struct {
	revision                           uint32
	strands, pieces, followers, colors int
	extent                             float32 // after a rollback, one revision can stand for two haircuts
	rope                               float32 // the radius of each guide, if they are drawn as they are
	coiled                             bool
}

// measures describe a groom as a whole.
type measures struct {
	centre, spread  vec.Vec3 // the mean of its points, and their standard deviation along each axis
	radius          float32  // of a ball about the centre that holds the roots
	length, longest float32  // of its strands
	spacing         float32  // between their roots
	colored         bool
	groomed         vec.Vec3 // the mean of its own colours
}

type lock struct {
	strand, members int
	first, end      int // its stations
	length          float32
	tone, stagger   float32
	mean            shape
	patch           bool // it is a short piece that covers bare scalp
}

// station is a place on a lock.
type station struct {
	along        float32  // the share of its strand's length
	at, offset   vec.Vec3 // as groomed, and from the guide
	normal       vec.Vec3 // out of the mass of hair
	radius, tone float32
}

// measure takes the measures of the groom, if that has changed.
func (l *locks) measure(in *view.Head) {
	now := stamp{
		revision: in.Hair.Revision, strands: len(in.Strands), pieces: in.Hair.PerStrand, followers: len(in.Followers.Points),
		colors: len(in.Followers.Colors) + len(in.Followers.GuideColors), coiled: in.Look.CoilRadius > 0,
	}
	for i := range in.Strands {
		now.extent += f32.Clamp(in.Strands[i].Extent, 0, 1000)
	}
	if in.Look.Fibres <= len(in.Strands) {
		now.rope = f32.Clamp(in.Look.Width/2, 1e-6, 1)
	}
	if now == l.stamp {
		return
	}
	l.stamp, l.width, l.measures = now, 0, measures{}
	l.strands.choose(in, now.rope > 0)
	const probes = 8 // along each strand
	list, share := l.strands.list, 1/float32(len(l.strands.list))
	var squares vec.Vec3
	l.shapes = frame.Resize(l.shapes, len(list))
	for i, s := range list {
		for j := range probes {
			p := s.groomed(in, float32(j)/(probes-1))
			l.centre, squares = l.centre.Add(p.Mul(share/probes)), squares.Add(vec.Vec3{p[0] * p[0], p[1] * p[1], p[2] * p[2]}.Mul(share/probes))
		}
		length := s.length(in)
		l.shapes[i], l.length, l.longest = s.shape(in), l.length+length*share, max(l.longest, length)
	}
	for axis, mean := range l.centre {
		l.spread[axis] = f32.Sqrt(max(squares[axis]-mean*mean, 0)) + l.length/20 + 1e-6
	}
	for i := range l.shapes {
		l.radius = max(l.radius, l.shapes[i][0].Sub(l.centre).Len())
	}
	l.spacing = rootSpacing(l.shapes)
	colors := in.Followers.Colors
	if len(colors) == 0 {
		colors = in.Followers.GuideColors
	}
	for _, c := range colors {
		l.colored, l.groomed = true, l.groomed.Add(c.Mul(1/float32(len(colors))))
	}
}

// rootSpacing returns the side of the square of scalp that a strand has, from the nearest neighbours of a few.
func rootSpacing(shapes []shape) float32 {
	const (
		probes = 48
		lonely = 0.03 // strands that are further apart have no hair between them
		// The nearest of some scattered neighbours is about this share of the spacing away.
		nearest = 0.58
	)
	var sum, count float32
	for i := 0; i < len(shapes); i += 1 + len(shapes)/probes {
		least := float32(lonely)
		for j := range shapes {
			if gap := shapes[j][0].Sub(shapes[i][0]).Len(); gap > 0 && gap < least {
				least = gap
			}
		}
		sum, count = sum+least, count+1
	}
	return max(sum/count/nearest, 1e-4)
}

// gather groups the strands into locks of about the wanted half width, unless they are near enough to that already:
// a small change of distance must not change the locks.
func (l *locks) gather(in *view.Head, wanted, pixel float32, whole bool) {
	const (
		tolerance = 1.3
		stubbiest = 0.22 // a lock's half width over its length
		puff      = 1.3  // how much wider a lock of matted hair is
	)
	wanted = max(min(wanted, max(stubbiest*l.length, 0.7*pixel)), 0.6*l.spacing)
	// The scalp under a lock, in squares of its half width. In pixel art, locks that overlap much are only noise.
	packing := float32(1.7)
	if whole {
		packing = 3
	}
	matted, count, flat := l.stamp.coiled || l.length < 3*wanted, len(l.shapes), float32(flatness)
	if matted {
		wanted *= puff
	}
	if l.stamp.rope > 0 {
		wanted, flat = l.stamp.rope, 1
	} else if share := l.spacing * l.spacing / (packing * wanted * wanted); share < 1 {
		count = max(int(share*float32(count)), min(count, 6))
	}
	if whole == l.whole && wanted < l.width*tolerance && wanted > l.width/tolerance {
		return
	}
	l.width, l.flatness, l.matted, l.whole = wanted, flat, matted, whole
	l.all, l.owners = frame.Resize(l.all, count), frame.Resize(l.owners, len(l.shapes))
	for i := range l.all {
		l.all[i], l.owners[i] = lock{strand: i, members: 1, mean: l.shapes[i]}, i
	}
	if count < len(l.shapes) {
		for range 3 {
			l.regroup()
		}
		l.chooseStrands()
	}
	l.describe(in)
	l.patch(in)
}

// regroup is a round of k-means: it gives each strand to the nearest lock, and each lock the mean of its strands.
func (l *locks) regroup() {
	for s := range l.owners {
		least := float32(math.MaxFloat32)
		l.owners[s] = 0
		for i := range l.all {
			if d := l.shapes[s].distance2(&l.all[i].mean); d < least {
				l.owners[s], least = i, d
			}
		}
	}
	for i := range l.all {
		l.all[i].members = 0
	}
	for s, i := range l.owners {
		lock := &l.all[i]
		lock.members++
		for k, p := range l.shapes[s] {
			lock.mean[k] = lock.mean[k].Lerp(p, 1/float32(lock.members))
		}
	}
}

// chooseStrands draws each lock along the strand that is nearest to its mean.
func (l *locks) chooseStrands() {
	for s, i := range l.owners {
		if lock := &l.all[i]; l.owners[lock.strand] != i || l.shapes[s].distance2(&lock.mean) < l.shapes[lock.strand].distance2(&lock.mean) {
			lock.strand = s
		}
	}
}

// addStations gives a lock its stations, over a share of its strand.
func (l *locks) addStations(in *view.Head, lock *lock, legs int, share float32) {
	const (
		// A point is in the shade of the hair if it is within this many standard deviations of the centre.
		inner, outer = 0.9, 1.6
		innerShade   = 0.3
	)
	s := l.strands.list[lock.strand]
	lock.first, lock.end, lock.length = len(l.stations), len(l.stations)+legs+1, share*s.length(in)
	for j := range legs + 1 {
		t := share * float32(j) / float32(legs)
		at := s.groomed(in, t)
		// The mass of hair is taken for an ellipsoid.
		shrink := func(p vec.Vec3) vec.Vec3 { return vec.Vec3{p[0] / l.spread[0], p[1] / l.spread[1], p[2] / l.spread[2]} }
		out := shrink(at.Sub(l.centre))
		l.stations = append(l.stations, station{
			along: t, at: at, offset: at.Sub(s.onGuide(in, t)), normal: shrink(out).Normalize(), tone: -innerShade * f32.Smooth(outer, inner, out.Len()),
		})
	}
}

// describe finds each lock's width and shade along its length. It is as wide as its strands are spread, within limits.
func (l *locks) describe(in *view.Head) {
	const narrowest, widest = 0.5, 1.15 // of the usual width
	l.stations = l.stations[:0]
	for i := range l.all {
		lock, random := &l.all[i], golden*float32(i)
		random = 2*(random-f32.Floor(random)) - 1
		lock.tone, lock.stagger = 0.06+0.15*f32.Clamp(in.Look.Variation, 0, 1)*random, 0.35*random
		l.addStations(in, lock, l.strands.legs, 1)
	}
	for s, i := range l.owners {
		own := l.stations[l.all[i].first:l.all[i].end]
		for j := range own {
			tangent := own[min(j+1, len(own)-1)].at.Sub(own[max(j-1, 0)].at).Normalize()
			aside := l.strands.list[s].groomed(in, own[j].along).Sub(own[j].at).Cross(tangent)
			own[j].radius += aside.Dot(aside) / float32(l.all[i].members)
		}
	}
	for i := range l.stations {
		s := &l.stations[i]
		switch s.radius = f32.Clamp(1.5*f32.Sqrt(s.radius)+l.spacing/2, narrowest*l.width, widest*l.width); {
		case l.stamp.rope > 0:
			s.radius, s.tone = l.width, 0
		case l.matted:
			s.radius = widest * l.width
		}
	}
}

// patch covers the scalp that broad locks leave bare, at a parting and the hairline, with the roots of the strands there.
func (l *locks) patch(in *view.Head) {
	const cover = 0.6 // of a lock's radius is sure to be hidden by it
	broad := len(l.all)
	for s := 0; s < len(l.shapes) && broad < len(l.shapes); s++ {
		covered := false
		for i := 0; i < len(l.all) && !covered; i++ {
			lock := &l.all[i]
			for j := lock.first; j < min(lock.end-1, lock.first+l.strands.legs/2+1) && !covered; j++ {
				from, to := &l.stations[j], &l.stations[j+1]
				way, root := to.at.Sub(from.at), l.shapes[s][0].Sub(from.at)
				miss := root.Sub(way.Mul(f32.Clamp(root.Dot(way)/way.Dot(way), 0, 1)))
				covered = miss.Dot(miss) < cover*cover*from.radius*from.radius
			}
		}
		if covered {
			continue
		}
		patch := lock{strand: s, patch: true}
		l.addStations(in, &patch, 2, min(3*l.width/(l.strands.list[s].length(in)+1e-6), 1))
		for j := patch.first; j < patch.end; j++ {
			l.stations[j].radius = max(l.spacing, 0.4*l.width)
		}
		l.all = append(l.all, patch)
	}
}

// profile returns a lock's width a share t of the way along it, relative to that of its stations.
func (l *locks) profile(lock *lock, t float32) float32 {
	if l.stamp.rope > 0 || l.matted || lock.patch {
		return 1
	}
	// The point is about as long whatever the lock's length.
	emerged, left := min(0.65+t*lock.length/(3*l.width), 1), min((1-t)*max(lock.length/(7*l.width), 1.5), 1)
	return emerged * left * (2 - left)
}

// gap returns how far a lock must stand before another to be parted from it by a line. Pixel art has room for fewer
// lines, and matted hair is one mass.
func (l *locks) gap() float32 {
	gap := 0.6 * l.width
	if l.whole {
		gap *= 1.2
	}
	if l.matted {
		gap *= 2.5
	}
	return gap
}
