package styles

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// root is a point on the skin and its outward normal.
type root struct {
	at, normal point
	depth      float32 // m inside the border of its region
}

// triangle is a piece of skin.
type triangle struct {
	corners, normals [3]point
	// on is the ellipsoid that the triangle approximates, or nil. Points are moved out to it.
	on *round
}

// draw returns a point of the triangle, evenly by area.
func (t *triangle) draw(random *rand.Rand) root {
	u, v := f32.Sqrt(random.Float32()), random.Float32()
	at := t.corners[0].lerp(t.corners[1].lerp(t.corners[2], v), u)
	if e := t.on; e != nil {
		unit := at.sub(e.centre).times(e.perRadius).unit()
		return root{at: e.centre.add(unit.times(e.half)), normal: unit.times(e.perRadius).unit()}
	}
	const sharpEdge = 0.3 // the cosine beyond which a smoothed normal is no use
	normal, flat := t.normals[0].lerp(t.normals[1].lerp(t.normals[2], v), u).unit(), t.doubleArea().unit()
	if normal.dot(flat) < sharpEdge {
		normal = flat
	}
	return root{at: at, normal: normal}
}

// doubleArea returns the triangle's normal times twice its area.
func (t *triangle) doubleArea() point {
	return t.corners[1].sub(t.corners[0]).cross(t.corners[2].sub(t.corners[0]))
}

// appendEllipsoid appends the triangles of an ellipsoid that is not turned.
func appendEllipsoid(skin []triangle, e *round) []triangle {
	const rings, sides = 20, 40
	var nodes [rings + 1][sides + 1]point
	for i := range nodes {
		level, height := f32.Sincos(math.Pi * float32(i) / rings)
		for j := range nodes[i] {
			sin, cos := f32.Sincos(f32.Turn * float32(j) / sides)
			nodes[i][j] = e.centre.add(point{level * sin, height, level * cos}.times(e.half))
			if i > 0 && j > 0 {
				a, b, c, d := nodes[i-1][j-1], nodes[i][j-1], nodes[i][j], nodes[i-1][j]
				skin = append(skin, triangle{corners: [3]point{a, b, c}, on: e}, triangle{corners: [3]point{a, c, d}, on: e})
			}
		}
	}
	return skin
}

// meshSkin checks a mesh and returns its triangles.
func meshSkin(positions []vec.Vec3, indices []uint32) ([]triangle, error) {
	if len(indices)%3 != 0 {
		return nil, fmt.Errorf("the mesh has %d indices, which is not three for each triangle", len(indices))
	}
	for _, i := range indices {
		if uint64(i) >= uint64(len(positions)) {
			return nil, fmt.Errorf("the mesh has index %d but only %d positions", i, len(positions))
		}
		if !(positions[i].Len() < 1e4) {
			return nil, fmt.Errorf("position %d of the mesh is not finite, or not within 10 km", i)
		}
	}
	// Normals are shared by position, so that fur does not split along the edges of a flat-shaded mesh.
	normals, skin, area := make(map[point]point, len(positions)), make([]triangle, 0, len(indices)/3), 0.0
	for i := range slices.Chunk(indices, 3) {
		t := triangle{corners: [3]point{pointOf(positions[i[0]]), pointOf(positions[i[1]]), pointOf(positions[i[2]])}}
		for _, p := range t.corners {
			normals[p] = normals[p].add(t.doubleArea())
		}
		skin, area = append(skin, t), area+float64(t.doubleArea().length())/2
	}
	if area < 1e-10 {
		return nil, errors.New("the mesh has no area to grow on")
	}
	for i := range skin {
		for k, p := range skin[i].corners {
			skin[i].normals[k] = normals[p].unit()
		}
	}
	return skin, nil
}

// patch is the part of some skin where roots may go.
type patch struct {
	triangles []*triangle
	sums      []float64           // m², the area up to the end of each triangle
	starts    []int32             // for each of many equal shares of the area, the triangle from which to search for it
	depth     func(point) float32 // about the distance inside the border, in metres
	suits     func(root) bool
}

// newPatch leaves out the triangles that are plainly outside the border, so that a small patch is quick to fill.
func newPatch(skin []triangle, depth func(point) float32, suits func(root) bool) *patch {
	p, sum := &patch{depth: depth, suits: suits}, 0.0
	for i := range skin {
		t := &skin[i]
		size := max(t.corners[1].sub(t.corners[0]).length(), t.corners[2].sub(t.corners[0]).length())
		if area := t.doubleArea().length() / 2; area > 0 && depth(t.corners[0]) > -1.2*size {
			sum += float64(area)
			p.triangles, p.sums = append(p.triangles, t), append(p.sums, sum)
		}
	}
	p.starts = make([]int32, 4*len(p.sums))
	for i, t := 0, int32(0); i < len(p.starts); i++ {
		for p.sums[t] < sum*float64(i-1)/float64(len(p.starts)) {
			t++
		}
		p.starts[i] = t
	}
	return p
}

// dart returns a point of the patch's triangles, evenly by area.
func (p *patch) dart(random *rand.Rand) root {
	share := 1 - random.Float64()
	area, t := share*p.sums[len(p.sums)-1], p.starts[min(int(share*float64(len(p.starts))), len(p.starts)-1)]
	for p.sums[t] < area {
		t++
	}
	return p.triangles[t].draw(random)
}

// takes notes the depth of a dart, and reports whether a root may go there.
func (p *patch) takes(r *root) bool {
	r.depth = p.depth(r.at)
	return r.depth > 0 && p.suits(*r)
}

// area returns about that of the patch in m², or 0 if there is next to none.
func (p *patch) area(random *rand.Rand) float32 {
	const trials, fewestHits = 2048, 4
	hits := 0
	for i := 0; i < trials && len(p.sums) > 0; i++ {
		if r := p.dart(random); p.takes(&r) {
			hits++
		}
	}
	if hits < fewestHits {
		return 0
	}
	return float32(p.sums[len(p.sums)-1]) * float32(hits) / trials
}

// scatter returns n roots by Poisson-disc sampling, or none if the patch has no area. It throws darts with a disc
// that shrinks as the patch fills, so the first k roots are evenly spread too, for any k.
func (p *patch) scatter(n int, random *rand.Rand) []root {
	// Darts jam when their discs cover 55% of the surface. At this share they still land often.
	const cover = 0.33
	area := p.area(random)
	if area == 0 {
		return nil
	}
	roots := make([]root, 0, n)
	for goal := min(8, n); len(roots) < n; goal = min(goal+goal/2, n) {
		radius := f32.Sqrt(cover * 4 / math.Pi * area / float32(goal))
		grid := gridOf(roots, radius, goal)
		for misses := 0; len(roots) < goal; {
			if r := p.dart(random); !p.takes(&r) {
				continue
			} else if !grid.crowds(r.at, radius) {
				roots, misses = append(roots, r), 0
				grid.add(r.at)
			} else if misses++; misses%200 == 0 {
				radius *= 0.9 // the surface lies on itself, and has less room than area
			}
		}
	}
	return roots
}
