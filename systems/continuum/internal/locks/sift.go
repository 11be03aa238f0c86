package locks

import (
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// Of the sections whose boxes overlap, about one pair in ten touches. A kernel sifts out the rest.

// marks has a bit for each section, in words of a batch each. The last word stays empty.
type marks [mostStations/simd.Lanes + 1]uint32

// run returns the bits of up to a batch of sections, from first on.
func (m *marks) run(first, count int) uint32 {
	word, lane := uint(first)/simd.Lanes, uint(first)%simd.Lanes
	return (m[word] | m[word+1]<<simd.Lanes) >> lane & (1<<uint(count) - 1)
}

func (m *Meeting) loadBatches() {
	s := m.set
	for i := range simd.Batches(len(s.Stations)) * simd.Lanes {
		b, lane := &m.batches[i/simd.Lanes], i%simd.Lanes
		if i >= len(s.Stations) || m.swept[i] == nowhere {
			b.Lo.Set(lane, nowhere.lo.Vec3())
			b.Hi.Set(lane, nowhere.hi.Vec3())
			b.Lock[lane], b.Spacings[lane] = 0, 0
			continue
		}
		from, section, lock := m.nodes[i].position, &m.sections[i], i/s.PerStrand
		b.Lo.Set(lane, m.swept[i].lo.Vec3())
		b.Hi.Set(lane, m.swept[i].hi.Vec3())
		b.From.Set(lane, from.Vec3())
		b.Span.Set(lane, m.nodes[i+1].position.Sub(from).Vec3())
		b.Travel.Set(lane, section.travel.Vec3())
		b.Girth[lane], b.Wholeness[lane], b.Along[lane] = float32(section.girth), float32(section.wholeness), float32(i-lock*s.PerStrand)
		b.Lock[lane], b.Spacings[lane] = int32(lock), int32(i*s.Count())
	}
}

// sift marks the sections of later locks that those of one may touch.
func (m *Meeting) sift(form simd.Form, lock int) {
	s := m.set
	later := (lock + 1) * s.PerStrand
	args := kernel.SiftArgs{First: later / simd.Lanes, End: simd.Batches(len(s.Stations)), Sections: m.batches[:], Spacings: s.Spacings}
	for i := lock * s.PerStrand; i < later; i++ {
		if m.near[i] = (marks{}); m.swept[i] != nowhere {
			args.Own, args.Lane, args.Marks = &m.batches[i/simd.Lanes], i%simd.Lanes, m.near[i][:]
			kernel.Sift(form, &args, simd.Lanes)
		}
	}
}

// markPast marks the pairs that may [recall] a contact, since they can touch from the far side.
func (m *Meeting) markPast() {
	last := len(m.set.Stations) - 1
	for i := range m.before {
		c, around := &m.before[i], 0
		if c.Deep {
			around = 1
		}
		for a := max(int(c.A)-around, 0); a <= min(int(c.A)+around, last); a++ {
			for b := max(int(c.B)-around, 0); b <= min(int(c.B)+around, last); b++ {
				m.near[a][b/simd.Lanes] |= 1 << (b % simd.Lanes)
			}
		}
	}
}
