package locks

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	contactsPerStation = 12 // the most that are kept, on average, so that a step need not allocate

	slack    = 0.85 // locks that were groomed closer than their girths touch at this share of that distance
	parallel = 0.8  // the cosine above which such locks are mingled

	// Closer than core times their spacing, two sections keep the sides that they came from. So a lock that a blow
	// has driven through another comes back. It is let through when its contact has yielded, or when it is deepest beyond.
	core    = 0.3
	deepest = 0.04 // m

	// A lock that has scattered is no body to lie on. It thins to nothing as its radius goes from gathered to scattered
	// times its girth.
	gathered, scattered = 1.5, 2.5
)

// contact is what is remembered of two sections that are near. A section runs from a station to the next.
type contact struct {
	A, B   int32
	Normal vec.Vec3 // from B to A
	Offset vec.Vec3 // m, between their nearest points
	Held   vec.Vec3 // N, of static friction on A
	Gap    float32  // m, negative where they overlap. It only shrinks as they close, so that no overlap is a source of energy.
	Deep   bool     // they are within the core
}

// node is a station during a meeting.
type node struct {
	position, velocity vec64.Vec
	mass               float64
	stiffness          float64   // N/m, the sum of its contacts'
	mobility           float64   // 1/kg, with the added inertia
	force              vec64.Vec // N
}

// section bounds one from a station to the next.
type section struct {
	middle, travel vec64.Vec // m
	half           float64   // m, of its length
	groomed        vec64.Vec // its direction in the groom
	girth          float64   // m
	wholeness      float64   // 1, or less if it is scattered
}

type box struct{ lo, hi vec64.Vec }

func (b *box) overlaps(c *box) bool {
	return b.lo.X < c.hi.X && c.lo.X < b.hi.X && b.lo.Y < c.hi.Y && c.lo.Y < b.hi.Y && b.lo.Z < c.hi.Z && c.lo.Z < b.hi.Z
}

func (b *box) add(p vec64.Vec, radius float64) {
	b.lo = vec64.Vec{X: lesser(b.lo.X, p.X-radius), Y: lesser(b.lo.Y, p.Y-radius), Z: lesser(b.lo.Z, p.Z-radius)}
	b.hi = vec64.Vec{X: greater(b.hi.X, p.X+radius), Y: greater(b.hi.Y, p.Y+radius), Z: greater(b.hi.Z, p.Z+radius)}
}

// lesser and greater are min and max without the care for NaN, which is most of their cost.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

var nowhere = box{vec64.Vec{X: 1e9, Y: 1e9, Z: 1e9}, vec64.Vec{X: -1e9, Y: -1e9, Z: -1e9}}

// Meeting finds the contacts between the locks of one set at a time. It holds only scratch.
type Meeting struct {
	set  *Set
	step float64

	nodes    [mostStations]node
	sections [mostStations]section
	swept    [mostStations]box // of each section
	batches  [mostStations / simd.Lanes]kernel.Sections
	near     [mostStations]marks // for each section, those that it may touch
	before   []contact           // those of the last step that are still to be matched
	old      []contact
	touches  []touch
}

// Meet adds the forces between locks to their shoves. Firmness multiplies their pressure, and friction their friction.
func (m *Meeting) Meet(form simd.Form, s *Set, step, firmness, friction float32, anchor *components.Anchor) {
	m.set, m.step = s, float64(step)
	most := contactsPerStation * len(s.Stations)
	m.old, m.touches = append(slices.Grow(m.old[:0], most), s.Contacts...), slices.Grow(m.touches[:0], most)
	if jump := anchor.Jump; jump != (vec.Quat{}) {
		for i := range m.old {
			c := &m.old[i]
			c.Normal, c.Offset, c.Held = jump.Rotate(c.Normal), jump.Rotate(c.Offset), jump.Rotate(c.Held)
		}
	}
	m.before, s.Contacts = m.old, slices.Grow(s.Contacts[:0], most)
	m.load()
	m.loadBatches()
	for a := range s.Count() {
		m.sift(form, a)
	}
	m.markPast()
	for a := range s.Count() {
		for b := a + 1; b < s.Count(); b++ {
			m.pair(a, b)
		}
	}
	down := anchor.Fall().Normalize()
	m.press(float64(firmness), float64(friction), vec64.FromVec3(&down))
	m.solve(float64(friction))
	m.set = nil
}

func (m *Meeting) load() {
	s := m.set
	for i := range s.Stations {
		station := &s.Stations[i]
		m.nodes[i] = node{position: vec64.FromVec3(&station.Position), velocity: vec64.FromVec3(&station.Velocity), mass: float64(station.Mass)}
	}
	for lock := range s.Count() {
		for i := lock * s.PerStrand; i < (lock+1)*s.PerStrand-1; i++ {
			from, to, swept := &m.nodes[i], &m.nodes[i+1], nowhere
			girth := float64(s.Girths[i]+s.Girths[i+1]) / 2
			way := s.Groomed[i+1].Position.Sub(s.Groomed[i].Position).Normalize()
			m.sections[i] = section{
				groomed: vec64.FromVec3(&way),
				middle:  from.position.Add(to.position).Mul(0.5), travel: from.velocity.Add(to.velocity).Mul(m.step / 2),
				half: to.position.Sub(from.position).Len() / 2, girth: girth,
				wholeness: float64(f32.Smooth(scattered, gathered, (s.Stations[i].Radius+s.Stations[i+1].Radius)/float32(2*girth))),
			}
			if from.mass > 0 && to.mass > 0 && m.sections[i].wholeness > 0 {
				for _, end := range [2]*node{from, to} {
					swept.add(end.position, (1+kernel.Mingled)*girth)
					swept.add(end.position.AddMul(end.velocity, m.step), (1+kernel.Mingled)*girth)
				}
			}
			m.swept[i] = swept
		}
		m.swept[(lock+1)*s.PerStrand-1] = nowhere
	}
}

// pair finds the contacts between two locks.
func (m *Meeting) pair(a, b int) {
	n := m.set.PerStrand
	firstA, firstB, known := a*n, b*n, 0
	for known < len(m.before) && uint(int(m.before[known].A)-firstA) < uint(n) && uint(int(m.before[known].B)-firstB) < uint(n) {
		known++
	}
	past := m.before[:known]
	m.before = m.before[known:]
	for i := firstA; i < firstA+n-1; i++ {
		for near := m.near[i].run(firstB, n-1); near != 0; near &= near - 1 {
			if j := firstB + bits.TrailingZeros32(near); m.swept[i].overlaps(&m.swept[j]) {
				m.try(i, j, lesser(m.spacing(i, b), m.spacing(j, a)), past)
			}
		}
	}
}

// spacing returns the distance that a section keeps from a lock at the most, so that the groom is at ease.
func (m *Meeting) spacing(i, lock int) float64 {
	s := m.set
	kept := &s.Spacings[i*s.Count()+lock]
	if *kept < 0 {
		at := func(i int) vec64.Vec { return vec64.FromVec3(&s.Groomed[i].Position) }
		least := math.Inf(1)
		for j := lock * s.PerStrand; j < (lock+1)*s.PerStrand-1; j++ {
			_, _, offset := nearest(at(i), at(i+1), at(j), at(j+1))
			least = lesser(offset.Len(), least)
		}
		*kept = float32(slack * least)
	}
	return float64(*kept)
}

// nearest returns how far along two sections their nearest points are, and the way from the second point to the first.
func nearest(a0, a1, b0, b1 vec64.Vec) (s, t float64, offset vec64.Vec) {
	u, v, w := a1.Sub(a0), b1.Sub(b0), a0.Sub(b0)
	uu, vv, uv := u.Dot(u), v.Dot(v), u.Dot(v)
	pull := kernel.Centring*(uu+vv)/2 + 1e-18
	uu, vv = uu+pull, vv+pull
	p, q := pull/2-u.Dot(w), pull/2+v.Dot(w)
	unit := func(x float64) float64 { return lesser(greater(x, 0), 1) }
	s = unit((p*vv + q*uv) / (uu*vv - uv*uv))
	if t = (q + uv*s) / vv; t < 0 || t > 1 {
		t = unit(t)
		s = unit((p + uv*t) / uu)
	}
	return s, t, w.AddMul(u, s).AddMul(v, -t)
}

// recall returns the contact of two sections in the last step. If they had none, it may be that of their neighbours,
// since a crossing slides from one section to the next.
func recall(past []contact, a, b int32) (found *contact, own bool) {
	for i := range past {
		c := &past[i]
		if c.A == a && c.B == b {
			return c, true
		}
		if c.Deep && (c.A-a)*(c.A-a)+(c.B-b)*(c.B-b) <= 2 {
			found = c
		}
	}
	return found, false
}

// try makes a contact of two sections if they touch or soon may.
func (m *Meeting) try(a, b int, groomed float64, past []contact) {
	first, second := &m.sections[a], &m.sections[b]
	spacing, travel := lesser(first.girth+second.girth, groomed)*lesser(first.wholeness, second.wholeness), first.travel.Sub(second.travel).Len()
	reach, apart, clings := spacing+travel+kernel.Margin, first.middle.Sub(second.middle), 0.0
	mingles := groomed < first.girth+second.girth && math.Abs(first.groomed.Dot(second.groomed)) > parallel
	if mingles && a%m.set.PerStrand == b%m.set.PerStrand {
		clings = (1 + kernel.Mingled) * spacing
		reach = greater(reach, clings)
	}
	if far := reach + first.half + second.half; spacing < kernel.LeastSpacing || apart.Dot(apart) > far*far {
		return
	}
	a0, a1, b0, b1 := m.nodes[a].position, m.nodes[a+1].position, m.nodes[b].position, m.nodes[b+1].position
	s, t, offset := nearest(a0, a1, b0, b1)
	distance := offset.Len()
	if !(distance < reach+deepest) {
		return
	}
	now, normal := contact{A: int32(a), B: int32(b)}, offset.Mul(1/(distance+1e-12))
	was, own := recall(past, now.A, now.B)
	// Hair that has been put somewhere, as by a reset, has not come through anything.
	if own && offset.Sub(vec64.FromVec3(&was.Offset)).Len() > 2*travel+spacing {
		was, own = nil, false
	}
	if own {
		now.Held = was.Held
	}
	if was != nil && (was.Gap < 0 || !was.Deep) && !mingles {
		side := vec64.FromVec3(&was.Normal)
		if height, least := offset.Dot(side), core*spacing; height < least && height > -deepest {
			aside := offset.AddMul(side, -height)
			normal, distance = across(side, a1.Sub(a0), b1.Sub(b0)), math.Sqrt(aside.Dot(aside)+least*least)-least+height
			now.Deep = true
		}
	}
	gap := greater(distance-spacing, 0)
	if own {
		gap = greater(distance-spacing, lesser(float64(was.Gap)+offset.Sub(vec64.FromVec3(&was.Offset)).Dot(normal), 0))
	}
	if distance < reach && len(m.touches) < contactsPerStation*len(m.set.Stations) {
		now.Normal, now.Offset, now.Gap = normal.Vec3(), offset.Vec3(), float32(gap)
		m.set.Contacts = append(m.set.Contacts, now)
		m.touches = append(m.touches, touch{mingles: mingles, a: a, b: b, s: s, t: t, normal: normal, spacing: spacing, gap: gap,
			cling: lesser(greater(clings-distance, 0)*(1+kernel.Mingled)/(kernel.Mingled*clings+1e-12), 1)})
	}
}

// across turns a direction half-way to being square to two others.
func across(d, u, v vec64.Vec) vec64.Vec {
	d = d.AddMul(u, -0.5*d.Dot(u)/(u.Dot(u)+1e-18))
	d = d.AddMul(v, -0.5*d.Dot(v)/(v.Dot(v)+1e-18))
	return d.Mul(1 / (d.Len() + 1e-12))
}

// shove hands the forces on the nodes to their stations.
func (m *Meeting) shove() {
	for i := range m.set.Shoves {
		if n, shove := &m.nodes[i], &m.set.Shoves[i]; n.mass > 0 {
			*shove = kernel.Shove{
				Acceleration: shove.Acceleration.Add(n.force.Mul(1 / n.mass).Vec3()),
				Inertia:      float32(greater(steadiness*n.stiffness*m.step*m.step/n.mass-1, 0)),
			}
		}
	}
}
