package locks

import (
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// shape is the groomed form of the ribbons at the most stations that any camera needs. Batches are shaped when they are first drawn.
type shape struct {
	stations []kernel.Station
	follower []kernel.Station // the same places on an uncut follower
	guides   []vec.Vec3       // each guide at each station
	rest     []kernel.Rest    // batch after batch
	batches  progress
}

// progress counts the batches that are filled in as they are first drawn.
type progress struct {
	done   int // before this frame
	wanted int // after it
}

// want starts a frame that draws n batches.
func (p *progress) want(n int) { p.done, p.wanted = p.wanted, max(p.wanted, n) }

// start empties the shape and sets its number of stations.
func (h *shape) start(b *binding, count int) {
	h.stations, h.follower, h.batches = frame.Resize(h.stations, count), frame.Resize(h.follower, count), progress{}
	stations(h.stations, 1, b.crowding, b.pieces)
	stations(h.follower, 1, b.crowding, max(b.followers.PerStrand-1, 1))
	h.guides = frame.Resize(h.guides, len(b.all)*count)
	for row := range int32(len(b.all)) {
		sample(h.guide(row), b.curve(row), h.stations)
	}
}

// reserve makes room for the first n batches, which fill will then be called for. It only reads a complete shape.
func (h *shape) reserve(n int) {
	if n > h.batches.done {
		h.batches.want(n)
		h.rest = frame.Resize(h.rest, h.batches.wanted*len(h.stations))
	}
}

func (h *shape) batch(i int) []kernel.Rest { return h.rest[i*len(h.stations):][:len(h.stations)] }

func (h *shape) guide(row int32) []vec.Vec3 {
	return h.guides[int(row)*len(h.stations):][:len(h.stations)]
}

// The outline of a ribbon. Lengths with no unit are shares of its own.
const (
	plainTaper    = 0.3    // the share of its width that it has lost at the tip
	clumpTaper    = 0.35   // and what a Clump of 1 adds to that
	flareWidth    = 0.0032 // m: it is this much broader at the root, to cover the scalp
	mostFlare     = 0.55   // but by no more than this share
	flareLength   = 0.05
	strayRadius   = 0.55 // of Look.Width: a flyaway is one fibre
	shortestStray = 0.25
	strayRange    = 0.9   // between the shortest flyaway and the longest
	strayTip      = 0.2   // over which one thins to nothing
	fineRadius    = 0.8   // of Look.Width, for a fine hair
	edgePoint     = 0.15  // at a hairline a ribbon starts with this share of its radius
	edgeLength    = 0.018 // m in which it widens from there
)

// fill shapes one batch.
func (h *shape) fill(b *binding, batch int, s *scratch) {
	count := len(h.stations)
	rest := h.batch(batch)
	s.curve = frame.Resize(s.curve, count)
	for lane := range simd.Lanes {
		r := b.ribbon(batch*simd.Lanes + lane)
		h.trace(s.curve, b, r, s)
		h.weigh(rest, lane, s.curve, b, r)
		h.gather(s.curve, b, r)
		h.ruffle(s.curve, b, r)
		if b.look.CoilRadius > 0 {
			h.coil(s.curve, b, r)
		}
		d, radius, end := dice(r.seed+3), b.radius, float32(2)
		if r.stray {
			radius, end = min(strayRadius*b.look.Width, b.radius), shortestStray+strayRange*d.unit()
		}
		g, tip, start := &b.all[r.guides[0]], float32(strayTip), float32(1)
		if r.span > 0 {
			radius, end, tip = min(radius, fineRadius*b.look.Width), r.span, r.span/2
		} else if g.atEdge && !r.stray {
			start = edgePoint
		}
		taper, flare := plainTaper+clumpTaper*b.look.Clump, min(mostFlare, flareWidth/b.radius)
		if b.stamp.blunt {
			taper -= plainTaper
		}
		if b.ropes() || r.span > 0 {
			taper, flare = 0, 0
		}
		for j := range rest {
			t := h.stations[j].Along
			rest[j].Point.Set(lane, s.curve[j])
			rest[j].Radius[lane] = radius * (1 - taper*t*t*t) * (1 + flare/(1+t*t/(flareLength*flareLength))) * f32.Clamp((end-t)/tip, 0, 1)
			rest[j].Radius[lane] *= f32.Lerp(start, 1, min(t*g.length/edgeLength, 1))
		}
	}
}

// trace fills curve with the ribbon's own line, before any styling.
func (h *shape) trace(curve []vec.Vec3, b *binding, r *ribbon, s *scratch) {
	g, own := &b.all[r.guides[0]], h.guide(r.guides[0])
	if r.follower < 0 {
		copy(curve, own)
	} else {
		h.traceFollower(curve, b, r, s)
	}
	for i, share := range r.between {
		if share == 0 {
			continue
		}
		// It blends into a neighbour that runs alongside, and keeps parallel to its guide next to one that does not.
		other, alike := h.guide(r.guides[i+1]), float32(0)
		if r.follower < 0 {
			alike = 1 - f32.Smooth(g.spacing, 3*g.spacing, b.apart(r.guides[0], r.guides[i+1]))
		}
		for j := range curve {
			addGap(&curve[j], &other[j], &own[j], share*alike)
			addGap(&curve[j], &other[0], &own[0], share*(1-alike))
		}
	}
	if r.follower < 0 && !r.first && g.nearCount < 3 {
		d, tangent := dice(r.seed+4), own[1].Sub(own[0]).Normalize()
		aside := d.vector().Cross(tangent).Mul(0.4 * min(g.spacing, 0.004))
		for j := range curve {
			curve[j] = curve[j].Add(aside)
		}
	}
}

// traceFollower cuts or extends a follower as its guide has been, and keeps it within reach of that guide.
func (h *shape) traceFollower(curve []vec.Vec3, b *binding, r *ribbon, s *scratch) {
	g, own, at := &b.all[r.guides[0]], h.guide(r.guides[0]), h.follower
	extent := g.extent
	if r.span > 0 { // a fine hair takes only the first of its guide's stations
		extent = 1 / r.span
	}
	if extent != 1 {
		s.stations = frame.Resize(s.stations, len(curve))
		at = s.stations
		stations(at, extent, b.crowding, b.followers.PerStrand-1)
	}
	sample(curve, b.follower(r.follower), at)
	if extent > 1 {
		grown := slices.IndexFunc(at, func(s kernel.Station) bool { return s.Along >= 1 })
		for j := grown + 1; j < len(curve); j++ {
			curve[j] = curve[grown].Add(own[j].Sub(own[grown]))
		}
	}
	reach := 4*g.spacing + 0.2*g.length
	for j := range curve {
		switch gap := distance2(&curve[j], &own[j]); {
		case gap <= reach*reach:
		case gap < maxReach:
			curve[j] = own[j].Lerp(curve[j], reach/f32.Sqrt(gap))
		default:
			curve[j] = own[j]
		}
	}
}

// weigh sets the say of the second and third guides. One that runs elsewhere, as across a parting, has none.
func (h *shape) weigh(rest []kernel.Rest, lane int, curve []vec.Vec3, b *binding, r *ribbon) {
	own, slack := h.guide(r.guides[0]), 1.5*b.all[r.guides[0]].spacing
	for i := range 2 {
		other, weight, kept := h.guide(r.guides[i+1]), r.weights[i+1]/r.weights[0], float32(1)
		for j := range curve {
			ratio := distance2(&curve[j], &other[j]) / (4*distance2(&curve[j], &own[j]) + slack*slack)
			if say := 1 / (1 + ratio*ratio*ratio*ratio); say < kept {
				kept = say
			}
			rest[j].Weights[i][lane] = weight * kept
		}
	}
}

// gather draws a ribbon towards its guide, and that towards the leader of its lock.
func (h *shape) gather(curve []vec.Vec3, b *binding, r *ribbon) {
	if r.stray {
		return
	}
	g, d := &b.all[r.guides[0]], dice(r.seed+5)
	own, leader := h.guide(r.guides[0]), h.guide(g.leader)
	clump := b.look.Clump * (1 - (1-b.look.Clump)*0.7*d.unit()*d.unit())
	// Only sideways: pulling along the hair would shorten some ribbons and stretch others.
	for j := 1; j < len(curve); j++ {
		t := h.stations[j].Along
		var pull, tangent vec.Vec3
		addGap(&pull, &own[j], &curve[j], 0.7)
		addGap(&pull, &leader[j], &own[j], 1)
		addGap(&tangent, &own[j], &own[j-1], 1)
		along := pull.Dot(tangent) / (tangent.Dot(tangent) + 1e-12)
		tangent[0], tangent[1], tangent[2] = tangent[0]*along, tangent[1]*along, tangent[2]*along
		addGap(&curve[j], &pull, &tangent, clump*t*(2-t)/(1+distance2(&pull, &tangent)/(16*g.spacing*g.spacing)))
	}
}

// ruffle adds frizz, and lifts a flyaway from its lock.
func (h *shape) ruffle(curve []vec.Vec3, b *binding, r *ribbon) {
	const (
		wavelength = 0.11  // m
		mostWaves  = 5     // on long hair, which has too few stations for more
		mostLift   = 0.016 // m
	)
	g, d := &b.all[r.guides[0]], dice(r.seed+6)
	// Waves are laid out along the uncut hair, so that a cut does not move them. A few ribbons get most of the frizz.
	size, rate := b.look.Frizz*(0.5+2.2*d.unit()*d.unit()), min(g.length/g.extent/wavelength, mostWaves)*g.extent
	var lift vec.Vec3
	if r.stray {
		reach := min(0.1*g.length, mostLift) * (0.2 + d.unit()*d.unit()*d.unit())
		size, rate = size+0.3*reach, 0.4*rate
		lift = curve[len(curve)/4].Normalize().Add(d.vector().Mul(0.8)).Mul(reach)
	}
	if size == 0 {
		return
	}
	phase, speed := vec.Vec3{d.unit(), d.unit(), d.unit()}, vec.Vec3{0.6 + 0.6*d.unit(), 0.6 + 0.6*d.unit(), 0.6 + 0.6*d.unit()}
	for j := range curve {
		t := h.stations[j].Along
		uncut := f32.Clamp(t*g.extent, 0, 1)
		free := f32.Clamp(5*uncut, 0, 0.5+0.5*uncut)
		for c := range 3 {
			curve[j][c] += free * (size*wave(phase[c]+speed[c]*rate*t) + 2*lift[c])
		}
	}
}

// coil winds a ribbon about its line, in a frame that is carried along it without twist.
func (h *shape) coil(curve []vec.Vec3, b *binding, r *ribbon) {
	const stationsPerTurn = 3.5
	g := &b.all[r.guides[0]]
	d, lock := dice(r.seed+7), dice(b.all[g.leader].seed+7)
	turns := min(g.length/b.look.CoilPitch*(1+0.2*lock.signed()), float32(len(curve)-1)/stationsPerTurn)
	phase, radius, hand := lock.unit()+0.3*d.unit(), b.look.CoilRadius*(1+0.25*d.signed()), 2*float32(int(2*lock.unit()))-1
	normal, before := lock.vector(), curve[0]
	for j := 1; j < len(curve); j++ {
		tangent := curve[j].Sub(before).Normalize()
		normal, before = normal.Sub(tangent.Mul(normal.Dot(tangent))).Normalize(), curve[j]
		turn := turns * h.stations[j].Along
		around := normal.Mul(wave(phase + turn + 0.25)).Add(tangent.Cross(normal).Mul(hand * wave(phase+turn)))
		curve[j] = curve[j].Add(around.Mul(radius * f32.Clamp(2*turn, 0, 1)))
	}
}
