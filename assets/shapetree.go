package assets

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// shapePoints is the number of points, from root to tip, by which strands are compared.
const shapePoints = 4

// shape is a strand as a point of a space in which near strands are near all along their length.
type shape [3 * shapePoints]float32

func shapeOf(strand []vec.Vec3) (s shape) {
	var points [shapePoints]vec.Vec3
	sample(points[:], strand, arcLength(strand))
	for i, p := range points {
		copy(s[3*i:], p[:])
	}
	return s
}

func (s *shape) point(i int) vec.Vec3 { return vec.Vec3(s[3*i:]) }

func (s *shape) distance2(t *shape) (sum float32) {
	for i := range s {
		d := s[i] - t[i]
		sum += float32(d * d) // the conversion forbids fusing, so every machine picks the same guides
	}
	return sum
}

// shapeTree is a k-d tree of shapes.
type shapeTree struct {
	shapes []shape
	order  []int32 // indices of shapes; each node covers a run of them
	nodes  []shapeNode
}

type shapeNode struct {
	lo, hi      shape
	from, to    int32
	left, right int32 // zero in a leaf
}

func newShapeTree(shapes []shape) *shapeTree {
	t := &shapeTree{shapes: shapes, order: upTo(len(shapes))}
	t.build(0, int32(len(shapes)))
	return t
}

func upTo(n int) []int32 {
	out := make([]int32, n)
	for i := range out {
		out[i] = int32(i)
	}
	return out
}

func (t *shapeTree) build(from, to int32) int32 {
	const leaf = 8
	at, node := len(t.nodes), shapeNode{from: from, to: to}
	t.nodes = append(t.nodes, node)
	node.lo, node.hi = sortAlongWidest(t.shapes, t.order[from:to])
	if to-from > leaf {
		node.left = t.build(from, (from+to)/2)
		node.right = t.build((from+to)/2, to)
	}
	t.nodes[at] = node
	return int32(at)
}

// sortAlongWidest sorts indices of shapes along the longest side of their box, which it returns.
func sortAlongWidest(shapes []shape, indices []int32) (lo, hi shape) {
	lo, hi = shapes[indices[0]], shapes[indices[0]]
	for _, i := range indices {
		for axis, v := range &shapes[i] {
			if v < lo[axis] {
				lo[axis] = v
			} else if v > hi[axis] {
				hi[axis] = v
			}
		}
	}
	widest := 0
	for axis := range lo {
		if hi[axis]-lo[axis] > hi[widest]-lo[widest] {
			widest = axis
		}
	}
	// Whole numbers sort several times as fast. Each is a coordinate, with its bits put in order, and then an index.
	keys := make([]uint64, len(indices))
	for at, i := range indices {
		bits := math.Float32bits(shapes[i][widest] + 0)
		keys[at] = uint64(bits^(uint32(int32(bits)>>31)|1<<31))<<32 | uint64(i)
	}
	slices.Sort(keys)
	for at, key := range keys {
		indices[at] = int32(uint32(key))
	}
	return lo, hi
}

func (n *shapeNode) distance2(s *shape) (sum float32) {
	for i, v := range s {
		// x + |x| is twice the positive part of x, with no branch to mispredict.
		below, above := n.lo[i]-v, v-n.hi[i]
		d := (below + f32.Abs(below)) + (above + f32.Abs(above))
		sum += float32(d * d)
	}
	return sum / 4
}

type neighbour struct {
	index     int32
	distance2 float32
}

// nearest fills found with the shapes nearest to s, the nearest first. The tree must hold that many.
func (t *shapeTree) nearest(s *shape, found []neighbour) {
	for i := range found {
		found[i] = neighbour{distance2: math.MaxFloat32}
	}
	t.search(&t.nodes[0], s, found)
}

func (t *shapeTree) search(n *shapeNode, s *shape, found []neighbour) {
	last := len(found) - 1
	if n.left == 0 {
		for _, index := range t.order[n.from:n.to] {
			if d := s.distance2(&t.shapes[index]); d < found[last].distance2 {
				at := last
				for ; at > 0 && found[at-1].distance2 > d; at-- {
					found[at] = found[at-1]
				}
				found[at] = neighbour{index, d}
			}
		}
		return
	}
	near, far := &t.nodes[n.left], &t.nodes[n.right]
	toNear, toFar := near.distance2(s), far.distance2(s)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear < found[last].distance2 {
		t.search(near, s, found)
	}
	if toFar < found[last].distance2 {
		t.search(far, s, found)
	}
}

// farthestFirst returns the shapes in the order in which each is the farthest from all before it.
func (t *shapeTree) farthestFirst(first int32) []int32 {
	gaps := make([]float32, len(t.shapes)) // the squared distance to the nearest chosen shape; -1 once chosen
	widest := make([]neighbour, len(t.nodes))
	for i := range gaps {
		gaps[i] = math.MaxFloat32
	}
	for i := range widest {
		widest[i].distance2 = math.MaxFloat32
	}
	place := make([]int32, len(t.shapes))
	for at, index := range t.order {
		place[index] = int32(at)
	}
	var choose func(at, chosen int32) neighbour
	choose = func(at, chosen int32) neighbour {
		n, s := &t.nodes[at], &t.shapes[chosen]
		if holds := n.from <= place[chosen] && place[chosen] < n.to; !holds && n.distance2(s) >= widest[at].distance2 {
			return widest[at]
		}
		best := neighbour{distance2: -1}
		if n.left == 0 {
			for _, index := range t.order[n.from:n.to] {
				if gaps[index] = min(gaps[index], s.distance2(&t.shapes[index])); gaps[index] > best.distance2 {
					best = neighbour{index, gaps[index]}
				}
			}
		} else {
			best = choose(n.left, chosen)
			if right := choose(n.right, chosen); right.distance2 > best.distance2 {
				best = right
			}
		}
		widest[at] = best
		return best
	}
	order := make([]int32, len(t.shapes))
	for i := range order {
		order[i], gaps[first] = first, -1
		first = choose(0, first).index
	}
	return order
}
