package locks

import (
	"cmp"
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const (
	maxPerGuide = 256 // ribbons, on a usual guide
	minPlanted  = 3   // ribbons on a planted guide
	fineSpan    = 0.3 // a follower under this share of its guide's length is a fine hair, as at a hairline
	bluntBelow  = 0.1 // hair with less Look.Clump has blunt ends
	minLayers   = 3.5 // ribbons widen until they would cover the scalp this many times
)

// ribbon is a lock of fibres that is drawn as one strip.
type ribbon struct {
	rank     float32 // from 0 to 1: ribbons of any range of ranks are spread evenly over the scalp
	seed     uint32
	guides   [3]int32
	weights  [3]float32
	follower int32      // whose shape it has, or -1
	between  [2]float32 // how far it lies towards its second and third guide
	tone     float32    // from about -1 to 1, how its colour is set apart from the rest
	own      *vec.Vec3  // its colour in the groom, if that has colours
	span     float32    // for a fine hair, the share of its guide that it reaches along; otherwise 0
	stray    bool       // it is a single flyaway fibre
	first    bool       // it is the first on its guide
}

// binding is the ribbons of a groom: which there are, their guides, and their shape. It has no colours, so a change
// of colour leaves it alone, as does a cut. Once it is complete it is only read, and heads may share it.
type binding struct {
	guides
	stamp     stamp
	look      components.Look // only what shapes ribbons
	followers components.Followers
	shape     shape
	scalp     scalp // around the roots as groomed; only a shared binding has it

	perRibbon int      // fibres
	ribbons   []ribbon // by rank
	wanted    []int32  // the guides, in the order that ribbons first need them
	needs     []int    // for each batch, how many of those it and the batches before it need
	batches   []kernel.Ribbons
	quota     float32  // ribbons for each guide
	width     float32  // m, the radius that a ribbon's own fibres call for
	radius    float32  // m, of a ribbon at its root
	thinning  float32  // the fibres that cast shadows over those that are drawn, by area
	bend      float32  // 1/m, the typical curvature of a ribbon
	crowding  float32  // of its stations towards the root
	ownColor  vec.Vec3 // the mean of the groom's own colours, if it has any
}

// stamp is everything that a binding depends on, but for the shape of the guides.
type stamp struct {
	look            components.Look
	strands, pieces int
	detail          Detail
	blunt           bool
	followers       *vec.Vec3
	points, colors  int
}

func newStamp(in *view.Head, look *components.Look, detail *Detail) stamp {
	s := stamp{
		look: components.Look{
			Fibres: look.Fibres, Width: look.Width, Clump: look.Clump, Frizz: look.Frizz, Flyaways: look.Flyaways,
			CoilRadius: look.CoilRadius, CoilPitch: look.CoilPitch,
		},
		strands: len(in.Strands), pieces: in.Hair.PerStrand, detail: *detail, points: len(in.Followers.Points), colors: len(in.Followers.Colors) + len(in.Followers.GuideColors),
	}
	s.blunt = in.Look.Clump < bluntBelow // when dry, so that the ends do not jump as hair dries
	if s.points > 0 {
		s.followers = &in.Followers.Points[0]
	}
	return s
}

// usable returns f, or no followers if its slices do not agree.
func usable(f components.Followers) components.Followers {
	n := len(f.Guides)
	if f.PerStrand < 2 || len(f.Points)/f.PerStrand != n || len(f.Weights) != n {
		return components.Followers{GuideColors: f.GuideColors}
	}
	if len(f.Colors) != n {
		f.Colors = nil
	}
	return f
}

// bind chooses the ribbons. Their shapes are filled in as they are first drawn.
func (b *binding) bind(in *view.Head, stamp *stamp, s *scratch) {
	detail := &stamp.detail
	b.stamp, b.look, b.followers = *stamp, stamp.look, usable(in.Followers)
	b.read(&in.Head, &b.followers)
	b.measureBend(s)
	b.bundle(detail)
	b.choose(detail)
	b.describe()
	b.listNeeds()
	b.shape.start(b, b.stationsFor((b.length+b.longest)/2, 0))
}

// stationsFor returns how many stations ribbons of a length need, if an error under unseen does not show.
// Both are in metres.
func (b *binding) stationsFor(length, unseen float32) int {
	const (
		finer = 2.5 // short hair has stations to spare, and is drawn this much closer to its curve
		step  = 10  // the numbers go up by a tenth, so that a moving camera seldom changes them
	)
	detail := &b.stamp.detail
	most := detail.Points
	if !b.ropes() {
		most = min(most, int(detail.Load*float32(b.perRibbon)))
	}
	spare := min(detail.points(length, b.bend, max(detail.Tolerance/finer, unseen)), most*5/6)
	wanted, count := max(detail.points(length, b.bend, max(detail.Tolerance, unseen)), spare), 3
	for count < wanted {
		count += 1 + count/step
	}
	return min(count, most)
}

// bundle sets the fibres in a ribbon. They go in steps, since each number has a texture of its own, and by the uncut
// length, so that a cut changes no other lock.
func (b *binding) bundle(detail *Detail) {
	if b.look.Fibres <= b.slots {
		b.perRibbon = 1
		return
	}
	var uncut float32
	for i := range b.all {
		uncut += b.all[i].length / b.all[i].extent * b.all[i].share / b.shares
	}
	points := float32(detail.points(1.1*uncut, b.bend, detail.Tolerance))
	b.perRibbon = detail.Fibres
	for _, more := range [...]int{16, 22, 32, 44} {
		if float32(b.perRibbon)*detail.Load < points {
			b.perRibbon = max(b.perRibbon, more)
		}
	}
}

func (b *binding) fibres() *frame.Fibres {
	return frame.FibresOf(frame.Lock{Fibres: b.perRibbon, Blunt: b.stamp.blunt})
}

// ropes reports whether each ribbon is one solid fibre.
func (b *binding) ropes() bool { return b.perRibbon == 1 }

// choose gives each guide its share of the ribbons.
func (b *binding) choose(detail *Detail) {
	perRibbon := b.perRibbon
	// The number of layers of fibres over the scalp.
	layers := float32(b.look.Fibres) * b.look.Width * b.length / (float32(b.slots) * b.spacing * b.spacing)
	kept := 1 - detail.Skip*f32.Smooth(10, 25, layers)
	if b.ropes() {
		kept = 1
	}
	wanted := max(kept*float32(b.look.Fibres)/float32(perRibbon), float32(min(b.look.Fibres, b.slots, 64)))
	quota := min(wanted/float32(b.slots), maxPerGuide)
	strays := min(b.look.Flyaways*float32(perRibbon), 0.06+b.look.Flyaways/2) * quota
	b.ribbons = b.ribbons[:0]
	for row := range int32(len(b.all)) {
		g := &b.all[row]
		if g.length == 0 || wanted == 0 {
			continue
		}
		g.atEdge = slices.ContainsFunc(g.followers, func(f int32) bool { return b.spanOf(f, g) > 0 })
		d, own := dice(g.seed), quota*g.share
		if g.planted {
			own = max(quota, minPlanted)
		}
		for k, start := 0, d.unit(); float32(k)+start < own; k++ {
			b.ribbons = append(b.ribbons, b.newRibbon(row, k, (float32(k)+start)/own))
		}
		for k, start := 0, d.unit(); float32(k)+start < strays*g.share; k++ {
			r := b.newRibbon(row, max(int(own)+1, maxPerGuide)+k, d.unit())
			r.stray = true
			b.ribbons = append(b.ribbons, r)
		}
	}
	slices.SortFunc(b.ribbons, func(p, q ribbon) int {
		if p.rank != q.rank {
			return int(math.Float32bits(p.rank)) - int(math.Float32bits(q.rank))
		}
		return cmp.Compare(p.seed, q.seed)
	})

	// The fibres of a fuller ribbon are finer, or it would be too broad for its curls.
	finer := float32(math.Pow(max(float64(perRibbon)/float64(detail.Fibres), 1), 2.0/3))
	b.width, b.thinning, b.quota = b.look.Width*float32(perRibbon)/finer/frame.FibreFill/2, finer/kept, quota
	b.radius = b.radiusAt(1)
}

// radiusAt returns the radius of a ribbon at its root, once it is cut to a share of its length.
func (b *binding) radiusAt(kept float32) float32 {
	radius := b.width
	if b.length > 0 && b.look.Fibres >= 4*b.slots {
		radius = max(radius, minLayers*b.spacing*b.spacing/(2*kept*b.length*b.quota))
	}
	// A few guides, or short ones, must not turn into broad blades.
	radius = min(radius, max(b.look.Width, min(0.9*b.spacing/f32.Sqrt(min(b.quota, 1)+1e-6), 0.2*kept*b.longest)))
	if b.look.CoilRadius > 0 {
		radius = min(radius, max(b.look.Width, 1.3*b.look.CoilRadius))
	}
	return radius
}

// newRibbon returns the k-th ribbon of a guide. It is one of the guide's followers while they last, then a copy of
// one moved a little; with no followers, it lies between the guide and two of its neighbours.
func (b *binding) newRibbon(row int32, k int, rank float32) ribbon {
	g := &b.all[row]
	r := ribbon{rank: rank, seed: mix(g.seed, uint32(k)), guides: [3]int32{row, row, row}, weights: [3]float32{1}, follower: -1, first: k == 0}
	if n := len(g.followers); n > 0 && (k < n || n >= 3) {
		r.follower = g.followers[k%n]
		r.span = b.spanOf(r.follower, g)
		for i := 1; i < 3; i++ {
			if other := b.row(b.followers.Guides[r.follower][i]); other >= 0 && b.all[other].length > 0 {
				r.guides[i], r.weights[i] = other, f32.Clamp(b.followers.Weights[r.follower][i], 0, 1)
			}
		}
		r.weights[0] = f32.Clamp(b.followers.Weights[r.follower][0], 0.05, 1)
		if d := dice(r.seed + 1); k >= n {
			r.between = [2]float32{d.signed() / f32.Sqrt(float32(n)) / 2, d.signed() / f32.Sqrt(float32(n)) / 2}
		}
		return r
	}
	d := dice(r.seed + 1)
	for i := 1; i < 3 && g.nearCount > 0 && k > 0; i++ {
		if other := g.near[int(d.unit()*float32(g.nearCount))]; b.all[other].length > 0 {
			r.guides[i], r.between[i-1] = other, 0.42*d.unit()
			r.weights[0], r.weights[i] = r.weights[0]-r.between[i-1], r.between[i-1]
		}
	}
	return r
}

// How much ribbons differ from each other: by their own chance, and by that of their lock.
const (
	ownTone, lockTone   = 0.75, 0.7
	ownShift, lockShift = 0.06, 0.07 // of their highlights: see frame.Edge.Angle
	ownShine, lockShine = 0.25, 0.15
)

// describe fills the batches. Lanes beyond the last ribbon repeat it, with a rank that is never drawn.
func (b *binding) describe() {
	b.batches, b.ownColor = frame.Resize(b.batches, simd.Batches(len(b.ribbons))), vec.Vec3{}
	for i := range len(b.batches) * simd.Lanes {
		r, batch, lane := b.ribbon(i), &b.batches[i/simd.Lanes], i%simd.Lanes
		g := &b.all[r.guides[0]]
		d, lock := dice(r.seed+2), dice(b.all[g.leader].seed+2)
		if r.tone, r.own = ownTone*d.signed()+lockTone*lock.signed(), b.colorOf(r); r.own != nil && r.own.Finite() {
			b.ownColor = b.ownColor.Add(r.own.Mul(1 / float32(len(b.batches)*simd.Lanes)))
		}
		batch.Rank[lane] = r.rank
		if i >= len(b.ribbons) {
			batch.Rank[lane] = 2
		}
		batch.Row[lane], batch.Side[lane] = float32(int(d.unit()*frame.FibreVariants)*frame.FibreRows), float32(int(2*d.unit()))
		batch.Shift[lane] = ownShift*d.signed() + lockShift*lock.signed()
		batch.Shine[lane] = 1 + ownShine*d.signed() + lockShine*lock.signed()
	}
}

// colored reports whether the groom has colours of its own.
func (b *binding) colored() bool { return len(b.followers.Colors)+len(b.followers.GuideColors) > 0 }

// colorOf returns a ribbon's colour in the groom, or nil: that of its follower, or else of its guide or of the
// nearest guide that has one, as a planted guide does not.
func (b *binding) colorOf(r *ribbon) *vec.Vec3 {
	f, g := &b.followers, &b.all[r.guides[0]]
	if r.follower >= 0 && len(f.Colors) > 0 {
		return &f.Colors[r.follower]
	}
	for i := 0; b.colored(); i++ {
		switch {
		case g.id >= 0 && int(g.id) < len(f.GuideColors):
			return &f.GuideColors[g.id]
		case len(g.followers) > 0 && len(f.Colors) > 0:
			return &f.Colors[g.followers[0]]
		case i < b.all[r.guides[0]].nearCount:
			g = &b.all[b.all[r.guides[0]].near[i]]
		case len(f.Colors) > 0:
			return &f.Colors[0]
		default:
			return &f.GuideColors[0]
		}
	}
	return nil
}

// ribbon returns the ribbon in a lane, counted over all batches.
func (b *binding) ribbon(i int) *ribbon { return &b.ribbons[min(i, len(b.ribbons)-1)] }

func (b *binding) listNeeds() {
	b.wanted, b.needs = b.wanted[:0], b.needs[:0]
	clear(b.counts)
	for batch := range slices.Chunk(b.ribbons, simd.Lanes) {
		for i := range batch {
			for _, row := range batch[i].guides {
				if b.counts[row]++; b.counts[row] == 1 {
					b.wanted = append(b.wanted, row)
				}
			}
		}
		b.needs = append(b.needs, len(b.wanted))
	}
}

// measureBend finds how curved the hair is, which sets how many points its ribbons need.
func (b *binding) measureBend(s *scratch) {
	const probes, points = 24, 97
	// Straight hair bends this much as it swings.
	const least = 9
	var sum, count float32
	s.curve, s.stations = frame.Resize(s.curve, points), frame.Resize(s.stations, points)
	var passed float32
	for row := range b.all {
		// A guide is probed as often as its share of the ribbons says.
		before := passed
		passed += b.all[row].share * probes / b.shares
		weight := float32(int(passed) - int(before))
		if weight == 0 {
			continue
		}
		nodes := b.curve(int32(row))
		if list := b.all[row].followers; len(list) > 0 && b.spanOf(list[0], &b.all[row]) == 0 {
			nodes = b.follower(list[0])
		}
		stations(s.stations, 1, 0, len(nodes)-1)
		sample(s.curve, nodes, s.stations)
		for j := 1; j < points-1; j++ {
			before, after := s.curve[j].Sub(s.curve[j-1]), s.curve[j+1].Sub(s.curve[j])
			sum, count = sum+weight*f32.Clamp(after.Sub(before).Len()/before.Dot(before), 0, 400), count+weight
		}
	}
	b.bend = max(sum/max(count, 1), least)
	if b.look.CoilRadius > 0 {
		rate := 2 * math.Pi / b.look.CoilPitch
		b.bend += b.look.CoilRadius * rate * rate
	}
	// Hair that is not curly bends most over the skull.
	b.crowding = 0.55 * (1 - f32.Smooth(20, 60, b.bend))
}

// spanOf returns the length of a follower over that of its guide if it is a fine hair, and otherwise 0.
func (b *binding) spanOf(follower int32, g *guide) float32 {
	curve, span := b.follower(follower), float32(0)
	for i := 1; i < len(curve) && span < fineSpan; i++ {
		span += f32.Sqrt(distance2(&curve[i-1], &curve[i])) / g.length
	}
	if span < fineSpan*min(1/g.extent, 1) {
		return max(span, 1e-3)
	}
	return 0
}

func (b *binding) follower(i int32) []vec.Vec3 {
	return b.followers.Points[int(i)*b.followers.PerStrand:][:b.followers.PerStrand]
}
