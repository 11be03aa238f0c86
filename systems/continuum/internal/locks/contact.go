package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	parallel = 0.8 // the cosine above which locks that were groomed within their girths are mingled

	// Closer than core times their spacing, two sections keep the sides that they came from. So a lock that a blow
	// has driven through another comes back. It is let through when its contact has yielded, or when it is deepest beyond.
	core    = 0.3
	deepest = 0.04 // m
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

// nearest returns how far along two sections their nearest points are, and the way from the second point to the first.
func nearest(a0, a1, b0, b1 vec64.Vec) (s, t float64, offset vec64.Vec) {
	u, v, w := a1.Sub(a0), b1.Sub(b0), a0.Sub(b0)
	uu, vv, uv := u.Dot(u), v.Dot(v), u.Dot(v)
	pull := kernel.Centring*(uu+vv)/2 + 1e-18
	uu, vv = uu+pull, vv+pull
	p, q := pull/2-u.Dot(w), pull/2+v.Dot(w)
	unit := func(x float64) float64 { return f32.Lesser(f32.Greater(x, 0), 1) }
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
	spacing, travel := f32.Lesser(first.girth+second.girth, groomed)*f32.Lesser(first.wholeness, second.wholeness), first.travel.Sub(second.travel).Len()
	reach, apart, clings := spacing+travel+kernel.Margin, first.middle.Sub(second.middle), 0.0
	mingles := groomed < first.girth+second.girth && math.Abs(first.groomed.Dot(second.groomed)) > parallel
	if mingles && a%m.set.PerStrand == b%m.set.PerStrand {
		clings = (1 + kernel.Mingled) * spacing
		reach = f32.Greater(reach, clings)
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
	gap := f32.Greater(distance-spacing, 0)
	if own {
		gap = f32.Greater(distance-spacing, f32.Lesser(float64(was.Gap)+offset.Sub(vec64.FromVec3(&was.Offset)).Dot(normal), 0))
	}
	if distance < reach && len(m.touches) < contactsPerStation*len(m.set.Stations) {
		now.Normal, now.Offset, now.Gap = normal.Vec3(), offset.Vec3(), float32(gap)
		m.set.Contacts = append(m.set.Contacts, now)
		m.touches = append(m.touches, touch{mingles: mingles, a: a, b: b, s: s, t: t, normal: normal, spacing: spacing, gap: gap,
			cling: f32.Lesser(f32.Greater(clings-distance, 0)*(1+kernel.Mingled)/(kernel.Mingled*clings+1e-12), 1)})
	}
}

// across turns a direction half-way to being square to two others.
func across(d, u, v vec64.Vec) vec64.Vec {
	d = d.AddMul(u, -0.5*d.Dot(u)/(u.Dot(u)+1e-18))
	d = d.AddMul(v, -0.5*d.Dot(v)/(v.Dot(v)+1e-18))
	return d.Mul(1 / (d.Len() + 1e-12))
}
