package continuum

import (
	"unsafe"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const nodesPerWide = simd.Lanes / 4

// nodeCount returns the room that a lattice takes: whole vectors, and one to spare for a run that ends in the middle of one.
func nodeCount(l *kernel.Lattice) int {
	return (chunks(l.Layer*l.Row, nodesPerWide) + 1) * nodesPerWide
}

func nodeAt(l *kernel.Lattice, i, j, k int) int { return i + 1 + (j+1)*l.Row + (k+1)*l.Layer }

// wides returns the numbers of some nodes as count vectors.
func wides(nodes []kernel.Node, count int) []simd.Wide {
	return unsafe.Slice((*simd.Wide)(unsafe.Pointer(unsafe.SliceData(nodes[:count*nodesPerWide]))), count)
}

// blurNodes sets to as from, blurred by ¼ ½ ¼ along each axis. The skin of from must be zero; that of to is undefined.
func blurNodes(form simd.Form, l *kernel.Lattice, to, spare, from []kernel.Node) {
	count := chunks(l.Side*l.Layer, nodesPerWide)
	along := func(stride int, to, from []kernel.Node) {
		kernel.Blur(form, &kernel.BlendArgs{
			To: wides(to[l.Layer:], count), From: wides(from[l.Layer:], count), Count: count,
			Before: wides(from[l.Layer-stride:], count), After: wides(from[l.Layer+stride:], count),
		}, simd.Lanes)
	}
	along(l.Layer, to, from)
	along(l.Row, spare, to)
	along(1, to, spare)
}

// along converts a direction from local space to the axes of a lattice.
func along(l *kernel.Lattice, d vec.Vec3) vec.Vec3 {
	return vec.Vec3{l.Axes[0].Dot(d), l.Axes[1].Dot(d), l.Axes[2].Dot(d)}
}

// coordinates returns the i, j and k of a position.
func coordinates(l *kernel.Lattice, p vec.Vec3) vec.Vec3 {
	return along(l, p.Sub(l.Origin)).Mul(l.PerLength)
}

// position is the inverse of coordinates.
func position(l *kernel.Lattice, i, j, k float32) vec.Vec3 {
	return l.Origin.Add(l.Axes[0].Mul(i).Add(l.Axes[1].Mul(j)).Add(l.Axes[2].Mul(k)).Mul(1 / l.PerLength))
}

// interpolate reads the nodes at a position, fading to zero over a cell outside their box.
func interpolate(l *kernel.Lattice, nodes []kernel.Node, p vec.Vec3) vec.Vec3 {
	at, last := coordinates(l, p), vec.Vec3{1, 1, 1}.Mul(float32(l.Side-1))
	depth := at.Min(last.Sub(at))
	inside := f32.Clamp(min(depth[0], depth[1], depth[2])+1, 0, 1)
	if inside == 0 {
		return vec.Vec3{}
	}
	at = at.Max(vec.Vec3{}).Min(last.Mul(0.9999))
	i, j, k := f32.Floor(at[0]), f32.Floor(at[1]), f32.Floor(at[2])
	alongX := func(n int) vec.Vec3 { return nodes[n].Value.Lerp(nodes[n+1].Value, at[0]-i) }
	alongY := func(n int) vec.Vec3 { return alongX(n).Lerp(alongX(n+l.Row), at[1]-j) }
	cell := nodeAt(l, int(i), int(j), int(k))
	return alongY(cell).Lerp(alongY(cell+l.Layer), at[2]-k).Mul(inside)
}

// deposits are sums over particles at the nodes of a lattice. They are made in a number of parts that does not
// depend on the workers, so that neither does their rounding.
type deposits struct {
	nodes       []kernel.Node
	size, parts int
}

func (d *deposits) reserve(l *kernel.Lattice, parts int) {
	d.size, d.parts = nodeCount(l), parts
	d.nodes = resize(d.nodes, d.size*parts)
}

func (d *deposits) part(i int) []kernel.Node { return d.nodes[i*d.size:][:d.size] }

// total adds the other parts to the first, and returns that.
func (d *deposits) total(form simd.Form) []kernel.Node {
	count := d.size / nodesPerWide
	for part := 1; part < d.parts; part++ {
		kernel.Sum(form, &kernel.BlendArgs{To: wides(d.nodes, count), From: wides(d.part(part), count), Count: count}, simd.Lanes)
	}
	return d.part(0)
}

func add(n *kernel.Node, share, x, y, z, weight float32) {
	n.Value[0] += share * x
	n.Value[1] += share * y
	n.Value[2] += share * z
	n.Weight += share * weight
}

// deposit shares the output of a batch among the nodes around each particle.
func deposit(nodes []kernel.Node, args *kernel.MixArgs, count int) {
	s, out := args.Sample, &args.Out
	for lane := range min(count, simd.Lanes) {
		lane &= simd.Lanes - 1
		x, y, z, weight := out.Force.X[lane], out.Force.Y[lane], out.Force.Z[lane], out.Damping[lane]
		add(&nodes[s.Nodes[0][lane]], s.Shares[0][lane], x, y, z, weight)
		add(&nodes[s.Nodes[1][lane]], s.Shares[1][lane], x, y, z, weight)
		add(&nodes[s.Nodes[2][lane]], s.Shares[2][lane], x, y, z, weight)
		add(&nodes[s.Nodes[3][lane]], s.Shares[3][lane], x, y, z, weight)
	}
}
