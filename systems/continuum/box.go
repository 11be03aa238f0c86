package continuum

import (
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// The box of SPH air.
const (
	usualParticles = 2048
	leastParticles = 64
	mostParticles  = 1 << 20

	baldSide  = 0.7 // m
	sideStep  = 0.1 // m, to which its side is rounded, so that a trim does not restart the air
	clearance = 0.4 // m, by which it is longer than the longest strand
	following = 3   // 1/s, at which it moves to the middle of the hair

)

// begin places the box of a character's air, and fills it if it is new. It reports whether there are particles.
func (f *flow) begin(w *engine.World, character engine.Entity, n int, hair []fluidHair, step float32) bool {
	if n <= 0 {
		n = usualParticles
	}
	n = max(leastParticles, min(n, mostParticles))
	if !f.sets.Has(character) {
		f.sets.Set(character, components.AirParticles{})
	}
	if !f.states.Has(character) {
		f.states.Set(character, airState{})
	}
	f.set, f.state, f.step = f.sets.Get(character), f.states.Get(character), step
	set, state := f.set, f.state
	side, middle := boxAround(hair)
	fresh := !set.Active || set.Table == (engine.Table{}) || w.Len(set.Table) != n || side != state.side || !sane(set.Center)
	if fresh {
		set.Table, set.Center = fillTable(w, character, set.Table, n), middle
	}
	f.particles = f.column.Attach(set.Table)
	if set.Active = len(f.particles) == n; !set.Active {
		return false
	}
	anchor := &f.ambient.anchor
	if fresh {
		state.side, state.turn, state.pace = side, vec.QuatIdent(), 1
		f.fill()
	} else if turn := anchor.HeadBefore.Mul(state.head.Conjugate()); turn.V.Len() > 1e-5 {
		f.teleport(turn, hair)
	}
	state.head = anchor.Head
	set.Center, set.Size = set.Center.Lerp(middle, min(following*step, 1)), vec.Vec3{side, side, side}

	l, axes := &state.lattice, state.turn.Mat4()
	l.Origin, l.Axes, l.PerLength = set.Center, [3]vec.Vec3{axes.Col(0), axes.Col(1), axes.Col(2)}, float32(l.Row)/side
	back := -float32(l.Row-1) / 2
	l.Origin = position(l, back, back, back)
	f.lattice = *l
	return true
}

// fill starts the air undisturbed, on the smallest lattice that holds the particles. Its corners go without.
func (f *flow) fill() {
	state, n, row := f.state, len(f.particles), 1
	for row*row*row < n {
		row++
	}
	state.lattice = kernel.Lattice{Row: row, Layer: row * row}
	state.rows, state.disturbance = resize(state.rows, row*row*row), resize(state.disturbance, row*row*row)
	far := func(node int32) int {
		i, j, k := 2*(int(node)%row)+1-row, 2*(int(node)/row%row)+1-row, 2*(int(node)/row/row)+1-row
		return i*i + j*j + k*k
	}
	f.nearest = resize(f.nearest, len(state.rows))
	for node := range state.rows {
		state.rows[node], f.nearest[node] = -1, int64(far(int32(node)))<<32|int64(node)
	}
	slices.Sort(f.nearest)
	for _, key := range f.nearest[:n] {
		state.rows[int32(key)] = 0
	}
	next := int32(0)
	for node, used := range state.rows {
		if used == 0 {
			state.rows[node], f.particles[next] = next, components.AirParticle{Density: kernel.DensityOfAir}
			next++
		}
	}
	state.order.Invalidate()
}

// teleport turns the air with a head that has jumped, so that the wake of its hair carries on.
func (f *flow) teleport(turn vec.Quat, hair []fluidHair) {
	f.state.turn, f.set.Center = turn.Mul(f.state.turn).Normalize(), turn.Rotate(f.set.Center)
	for i := range f.particles {
		p := &f.particles[i]
		p.Position, p.Disturbance = turn.Rotate(p.Position), turn.Rotate(p.Disturbance)
	}
	for i := range hair {
		for k := range hair[i].drags {
			d := &hair[i].drags[k]
			d.Air, d.Velocity = turn.Rotate(d.Air), turn.Rotate(d.Velocity)
		}
	}
}

// boxAround returns the side and the middle of a cube that holds the hair and the near part of its wake.
func boxAround(hair []fluidHair) (side float32, middle vec.Vec3) {
	if len(hair) == 0 {
		return baldSide, vec.Vec3{}
	}
	var count float32
	for i := range hair {
		h := &hair[i]
		side = max(side, h.bulk.longest+clearance, max(h.bulk.extent[0], h.bulk.extent[1], h.bulk.extent[2])+clearance/2)
		for row := 0; row < len(h.particles); row += len(h.particles)/128 | 1 {
			if p := &h.particles[row]; p.Mass > 0 && sane(p.Position) {
				middle, count = middle.Add(p.Position), count+1
			}
		}
	}
	return floor(side/sideStep+0.5) * sideStep, middle.Mul(1 / max(count, 1))
}
