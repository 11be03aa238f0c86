package solid

import (
	"cmp"
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec/vec64"
)

const leafSize = 4

type triangle struct {
	a, ab, ac  vec64.Vec
	normal     vec64.Vec // of unit length, or zero
	bb, bc, cc float64   // the dot products of ab and ac
}

func newTriangle(a, b, c vec64.Vec) triangle {
	ab, ac := b.Sub(a), c.Sub(a)
	normal := ab.Cross(ac)
	return triangle{a, ab, ac, normal.Mul(1 / max(normal.Len(), 1e-100)), ab.Dot(ab), ab.Dot(ac), ac.Dot(ac)}
}

// closer returns the squared distance from p to the triangle if it is under best, and otherwise at least best.
func (t *triangle) closer(p vec64.Vec, best float64) float64 {
	ap := p.Sub(t.a)
	height := ap.Dot(t.normal)
	if height *= height; height >= best {
		return best
	}
	pb, pc := ap.Dot(t.ab), ap.Dot(t.ac)
	// The barycentric coordinates of p's projection, times whole.
	u, v, whole := t.cc*pb-t.bc*pc, t.bb*pc-t.bc*pb, t.bb*t.cc-t.bc*t.bc
	if u > 0 && v > 0 && u+v < whole {
		return height
	}
	pp := ap.Dot(ap)
	best = toSegment(pp, pb, t.bb)
	if d := toSegment(pp, pc, t.cc); d < best {
		best = d
	}
	if d := toSegment(pp-2*pb+t.bb, pc-pb-t.bc+t.bb, t.bb-2*t.bc+t.cc); d < best {
		best = d
	}
	if best < 0 {
		return 0
	}
	return best
}

// toSegment returns the squared distance from p to the segment from the origin to e, given p·p, p·e and e·e.
func toSegment(pp, pe, ee float64) float64 {
	switch {
	case pe <= 0:
		return pp
	case pe >= ee:
		return pp - 2*pe + ee
	}
	return pp - pe*pe/ee
}

// node is a box in a tree. A leaf has count triangles from first; any other node has its children at first.
type node struct {
	lo, hi       vec64.Vec
	first, count int32
}

// gap returns twice the distance from x to an interval. It has no branch to mispredict.
func gap(x, lo, hi float64) float64 { return math.Abs(x-lo) + math.Abs(x-hi) - (hi - lo) }

func (n *node) distance(p vec64.Vec) float64 {
	x, y, z := gap(p.X, n.lo.X, n.hi.X), gap(p.Y, n.lo.Y, n.hi.Y), gap(p.Z, n.lo.Z, n.hi.Z)
	return (x*x + y*y + z*z) / 4
}

func (n *node) grow(p vec64.Vec) {
	n.lo = vec64.Vec{X: min(n.lo.X, p.X), Y: min(n.lo.Y, p.Y), Z: min(n.lo.Z, p.Z)}
	n.hi = vec64.Vec{X: max(n.hi.X, p.X), Y: max(n.hi.Y, p.Y), Z: max(n.hi.Z, p.Z)}
}

// tree is a hierarchy of boxes over triangles, split at medians.
type tree struct {
	nodes     []node
	triangles []triangle
}

// entry stands for a triangle while the tree is built.
type entry struct {
	centre [3]float64
	index  int
}

func newTree(triangles []triangle) *tree {
	entries := make([]entry, len(triangles))
	for i := range triangles {
		t := &triangles[i]
		centre := t.a.AddMul(t.ab.Add(t.ac), 1.0/3)
		entries[i] = entry{[3]float64{centre.X, centre.Y, centre.Z}, i}
	}
	t := &tree{nodes: make([]node, 1), triangles: make([]triangle, 0, len(triangles))}
	t.build(0, entries, triangles)
	return t
}

func (t *tree) build(at int, entries []entry, triangles []triangle) {
	n := node{lo: triangles[entries[0].index].a, hi: triangles[entries[0].index].a}
	if len(entries) <= leafSize {
		n.first, n.count = int32(len(t.triangles)), int32(len(entries))
		for _, e := range entries {
			f := triangles[e.index]
			n.grow(f.a)
			n.grow(f.a.Add(f.ab))
			n.grow(f.a.Add(f.ac))
			t.triangles = append(t.triangles, f)
		}
		t.nodes[at] = n
		return
	}
	widest, width := 0, 0.0
	for axis := range 3 {
		lo, hi := entries[0].centre[axis], entries[0].centre[axis]
		for i := range entries {
			lo, hi = min(lo, entries[i].centre[axis]), max(hi, entries[i].centre[axis])
		}
		if hi-lo > width {
			widest, width = axis, hi-lo
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.centre[widest], b.centre[widest]) })
	n.first, t.nodes = int32(len(t.nodes)), append(t.nodes, node{}, node{})
	for side, half := range [2][]entry{entries[:len(entries)/2], entries[len(entries)/2:]} {
		child := int(n.first) + side
		t.build(child, half, triangles)
		n.grow(t.nodes[child].lo)
		n.grow(t.nodes[child].hi)
	}
	t.nodes[at] = n
}

// nearest returns the squared distance to the nearest triangle, starting from the hinted one.
func (t *tree) nearest(p vec64.Vec, hint *int) float64 {
	best := t.triangles[*hint].closer(p, 1e300)
	var waiting [32]struct {
		node     int32
		distance float64
	}
	for depth := 1; depth > 0; {
		if depth--; waiting[depth].distance >= best {
			continue
		}
		n := &t.nodes[waiting[depth].node]
		for n != nil && n.count == 0 {
			near, far := n.first, n.first+1
			toNear, toFar := t.nodes[near].distance(p), t.nodes[far].distance(p)
			if toFar < toNear {
				near, far, toNear, toFar = far, near, toFar, toNear
			}
			if toFar < best {
				waiting[depth].node, waiting[depth].distance = far, toFar
				depth++
			}
			if n = nil; toNear < best {
				n = &t.nodes[near]
			}
		}
		for i := 0; n != nil && i < int(n.count); i++ {
			if d := t.triangles[int(n.first)+i].closer(p, best); d < best {
				best, *hint = d, int(n.first)+i
			}
		}
	}
	return best
}

// winding counts the faces that a ray from p leaves by, less those that it enters by.
func (t *tree) winding(p vec64.Vec) (count int) {
	// The slope is no simple ratio, so the ray misses the edges of a mesh that is modelled on a grid.
	const x, y, z = 0.3183098861837907, 0.1414213562373095, 1
	ray := vec64.Vec{X: x, Y: y, Z: z}
	var waiting [34]int32
	for depth := 1; depth > 0; {
		depth--
		n := &t.nodes[waiting[depth]]
		lo, hi := n.lo.Sub(p), n.hi.Sub(p)
		if max(0, lo.X*(1/x), lo.Y*(1/y), lo.Z) > min(hi.X*(1/x), hi.Y*(1/y), hi.Z)*(1+1e-9) {
			continue
		}
		if n.count == 0 {
			waiting[depth], waiting[depth+1], depth = n.first, n.first+1, depth+2
			continue
		}
		for i := range n.count {
			f := &t.triangles[n.first+i]
			ap, across := p.Sub(f.a), ray.Cross(f.ac)
			up := ap.Cross(f.ab)
			u, v, along, whole, side := ap.Dot(across), ray.Dot(up), f.ac.Dot(up), f.ab.Dot(across), -1
			if whole < 0 {
				u, v, along, whole, side = -u, -v, -along, -whole, 1
			}
			if u > 0 && v > 0 && u+v < whole && along > 0 {
				count += side
			}
		}
	}
	return count
}
