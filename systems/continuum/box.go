package continuum

import (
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
	crowded   = 2   // particles at a node, above which some are taken away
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
	f.particles, f.lattice = f.column.Attach(set.Table), newLattice(n, side)
	if set.Active = len(f.particles) == n; !set.Active {
		return false
	}
	l := &f.lattice
	move := middle.Sub(set.Center).Mul(min(following*step, 1))
	set.Center, set.Size = set.Center.Add(move), l.Last.Add(vec.Vec3{1, 1, 1}).Mul(1/l.PerLength)
	l.Origin = l.Origin.Add(set.Center)
	state.side, state.lattice, state.disturbance = side, *l, resize(state.disturbance, nodeCount(l))
	for axis, phase := range state.phase.Sub(move.Mul(l.PerLength)) {
		state.phase[axis] = clamp(phase-floor(phase+0.5), -0.49, 0.49)
	}
	if fresh {
		state.phase, state.pace = vec.Vec3{}, 1
		state.order.Invalidate()
		for i := range f.particles {
			// Counting from the middle keeps the particles that are over or short at the edge.
			node := (i + max(nodeCount(l)-n, 0)/2) % nodeCount(l)
			f.particles[i] = components.AirParticle{Position: position(l, coordinates(l, node)), Density: kernel.DensityOfAir}
		}
	}
	return true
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

// recycler moves the particles that have left the box, or crowd a part of it, to where there are fewest.
// That is upwind, and in the lee of a body.
type recycler struct{ free, nodes []int32 }

func (r *recycler) recycle(particles []components.AirParticle, state *airState, nodes []kernel.Node, wind vec.Vec3) {
	l := &state.lattice
	r.free = resize(r.free, len(particles))[:0]
	for i := range particles {
		if spent(&particles[i], uint32(i), l, nodes) {
			r.free = append(r.free, int32(i))
		}
	}
	if len(r.free) == 0 {
		return
	}
	r.sortByWeight(nodes)
	for i, row := range r.free {
		node := int(r.nodes[i%len(nodes)])
		at := coordinates(l, node)
		p := components.AirParticle{Position: position(l, at.Add(state.phase)), Density: kernel.DensityOfAir, Wind: wind}
		// Air from outside is undisturbed. Within the box it joins the flow around it.
		if depth := at.Min(l.Last.Sub(at)); min(depth[0], depth[1], depth[2]) > 1 {
			p.Disturbance = state.disturbance[node].Value
		}
		particles[row] = p
	}
}

func spent(p *components.AirParticle, row uint32, l *kernel.Lattice, nodes []kernel.Node) bool {
	x := (p.Position[0]-l.Origin[0])*l.PerLength + 0.5
	y := (p.Position[1]-l.Origin[1])*l.PerLength + 0.5
	z := (p.Position[2]-l.Origin[2])*l.PerLength + 0.5
	inside := x > 0 && y > 0 && z > 0 && x < l.Last[0]+0.999 && y < l.Last[1]+0.999 && z < l.Last[2]+0.999
	d := &p.Disturbance
	if !inside || !(d[0]*d[0]+d[1]*d[1]+d[2]*d[2]+p.Density*p.Density < farthest*farthest) {
		return true
	}
	weight := nodes[int(x)+int(y)*l.Row+int(z)*l.Layer].Weight
	if weight <= crowded {
		return false
	}
	lot := (row + uint32(x*4096)) * 2654435761
	return float32(lot>>8)/(1<<24)*weight > crowded
}

// sortByWeight lists the nodes, roughly from the emptiest on.
func (r *recycler) sortByWeight(nodes []kernel.Node) {
	const levels = 32
	level := func(n *kernel.Node) int { return min(int(n.Weight*levels*0.75), levels-1) & (levels - 1) }
	var starts [levels + 1]int32
	for i := range nodes {
		starts[level(&nodes[i])+1]++
	}
	for i := range levels {
		starts[i+1] += starts[i]
	}
	r.nodes = resize(r.nodes, len(nodes))
	for i := range nodes {
		at := &starts[level(&nodes[i])]
		r.nodes[*at] = int32(i)
		*at++
	}
}
