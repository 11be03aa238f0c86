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

	slack = 0.85 // locks that were groomed closer than their girths touch at this share of that distance

	// A lock that has scattered is no body to lie on. It thins to nothing as its radius goes from gathered to scattered
	// times its girth.
	gathered, scattered = 1.5, 2.5
)

// node is a station during a meeting.
type node struct {
	position, velocity vec64.Vec
	mass               float64
	stiffness          float64   // N/m, the sum of its contacts'
	needed             float64   // kg, the mass that keeps those stable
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
	b.lo = vec64.Vec{X: f32.Lesser(b.lo.X, p.X-radius), Y: f32.Lesser(b.lo.Y, p.Y-radius), Z: f32.Lesser(b.lo.Z, p.Z-radius)}
	b.hi = vec64.Vec{X: f32.Greater(b.hi.X, p.X+radius), Y: f32.Greater(b.hi.Y, p.Y+radius), Z: f32.Greater(b.hi.Z, p.Z+radius)}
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
			m.sections[i] = section{
				groomed: vec64.FromVec3(&s.Groomed[i].Span),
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
				m.try(i, j, f32.Lesser(m.spacing(i, b), m.spacing(j, a)), past)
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
			least = f32.Lesser(offset.Len(), least)
		}
		*kept = float32(slack * least)
	}
	return float64(*kept)
}
