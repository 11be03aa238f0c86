package continuum

import (
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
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
	leash     = 0.1 // of its side: how far the middle of the hair may stray before the box follows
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
		state.side, state.turn, state.pace = side, anchor.Head, 1
		f.fill()
	} else if turn := anchor.HeadBefore.Mul(state.head.Conjugate()); turn.V.Len() > 1e-5 {
		f.teleport(turn, hair)
	}
	state.head = anchor.Head
	// A lattice that moved with every sway would meet the body differently each time, and stir the air.
	if off := set.Center.Sub(middle); off.Len() > leash*side {
		set.Center = middle.Add(limit(off, leash*side))
	}
	set.Size = vec.Vec3{side, side, side}

	l, axes := &state.lattice, state.turn.Mat4()
	l.Origin, l.Axes, l.PerLength = set.Center, [3]vec.Vec3{axes.Col(0), axes.Col(1), axes.Col(2)}, float32(l.Side)/side
	back := -float32(l.Side-1) / 2
	l.Origin = position(l, back, back, back)
	f.lattice = *l
	return true
}

// fill starts the air undisturbed, on the smallest lattice that holds the particles. Its corners go without.
func (f *flow) fill() {
	state, n, side := f.state, len(f.particles), 1
	for side*side*side < n {
		side++
	}
	state.lattice = kernel.Lattice{Side: side, Row: side + 2, Layer: (side + 2) * (side + 2)}
	state.homes, state.nodes = resize(state.homes, simd.Batches(n)), resize(state.nodes, nodeCount(&state.lattice))
	clear(state.nodes)
	f.ranks = resize(f.ranks, side*side*side)
	for index := range f.ranks {
		i, j, k := index%side, index/side%side, index/side/side
		x, y, z := 2*i+1-side, 2*j+1-side, 2*k+1-side
		f.ranks[index] = int64(x*x+y*y+z*z)<<32 | int64(nodeAt(&state.lattice, i, j, k))
	}
	slices.Sort(f.ranks)
	homes := f.ranks[:n]
	for i := range homes {
		homes[i], f.particles[i] = int64(int32(homes[i])), components.AirParticle{Density: kernel.DensityOfAir}
	}
	slices.Sort(homes)
	for i := range len(state.homes) * simd.Lanes {
		state.homes[i/simd.Lanes][i%simd.Lanes] = int32(homes[min(i, n-1)])
	}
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
	return f32.Floor(side/sideStep+0.5) * sideStep, middle.Mul(1 / max(count, 1))
}
