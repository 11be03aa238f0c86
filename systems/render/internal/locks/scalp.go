package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// rootsPerGuide is the most followers of a guide that mark out the scalp.
const rootsPerGuide = 12

// scalp is how densely roots lie around each point of head space: 1 among them, and 0 far from any.
type scalp struct {
	roots        []vec.Vec3 // of the guides, as the cells were filled for
	cells, spare []float32
	size         [3]int
	origin       vec.Vec3
	side         float32
}

// fits reports whether the cells were filled for the roots, which are every stride-th of the points.
func (s *scalp) fits(b *binding, points []vec.Vec3, stride int) bool {
	const slack = 0.05 // of the spacing of the roots
	fits := s.side > 0
	for row := 0; fits && row < len(s.roots); row++ {
		fits = !(distance2(&s.roots[row], &points[row*stride]) > slack*slack*b.spacing*b.spacing)
	}
	return fits
}

// findScalp returns the binding's scalp, unless a root has moved from there, as on a deforming mesh.
func (h *Head) findScalp() *scalp {
	points, stride := h.in.Drawn.Points, h.pieces+1
	if h.scalp.fits(h.binding, points, stride) {
		return &h.scalp
	}
	if !h.moved.fits(h.binding, points, stride) {
		h.moved.fill(h.binding, points, stride)
	}
	return &h.moved
}

func (s *scalp) fill(b *binding, points []vec.Vec3, stride int) {
	s.place(b, points, stride)
	for row := range b.all {
		g := &b.all[row]
		if g.nearCount < 3 {
			continue
		}
		// A surface's worth of roots gives about 1 after the blur.
		area, followers := min(g.spacing, 1.3*b.spacing)/s.side, g.followers[:min(len(g.followers), rootsPerGuide)]
		weight := 2.5 * area * area / float32(len(followers)+1)
		s.add(s.roots[row], weight)
		for _, f := range followers {
			if b.spanOf(f, g) > 0 { // the skin shows between fine hairs
				continue
			}
			root := s.roots[row]
			addGap(&root, &b.follower(f)[0], &b.roots[row], 1)
			s.add(root, weight)
		}
	}
	for _, step := range [3]int{1, s.size[0], s.size[0] * s.size[1]} {
		low, middle, high := s.cells[:len(s.cells)-2*step], s.cells[step:], s.cells[2*step:]
		for i := range low {
			s.spare[step+i] = 0.25*(low[i]+high[i]) + 0.5*middle[i]
		}
		s.cells, s.spare = s.spare, s.cells
	}
}

// place fits an empty grid around the roots.
func (s *scalp) place(b *binding, points []vec.Vec3, stride int) {
	s.roots = frame.Resize(s.roots, len(b.all))
	lo, hi := vec.Vec3{maxReach, maxReach, maxReach}, vec.Vec3{-maxReach, -maxReach, -maxReach}
	for row := range s.roots {
		if s.roots[row] = points[row*stride]; !(s.roots[row].Len() < maxReach) {
			s.roots[row] = b.roots[row]
		}
		lo, hi = lo.Min(s.roots[row]), hi.Max(s.roots[row])
	}
	s.side = max(0.62*b.spacing, b.rootSpan/64, hi.Sub(lo).Len()/128)
	for i := range s.size {
		s.origin[i] = (float32(math.Floor(float64(lo[i]/s.side))) - 3) * s.side
		s.size[i] = int((hi[i]-s.origin[i])/s.side) + 5
	}
	s.cells = frame.Resize(s.cells, s.size[0]*s.size[1]*s.size[2])
	s.spare = frame.Resize(s.spare, len(s.cells))
	clear(s.cells)
	clear(s.spare)
}

// locate returns the first of the eight cells around p and p's place among them, or -1.
func (s *scalp) locate(p vec.Vec3) (first int, x, y, z float32) {
	x, y, z = (p[0]-s.origin[0])/s.side, (p[1]-s.origin[1])/s.side, (p[2]-s.origin[2])/s.side
	if !(x >= 1 && y >= 1 && z >= 1 && x < float32(s.size[0]-2) && y < float32(s.size[1]-2) && z < float32(s.size[2]-2)) {
		return -1, 0, 0, 0
	}
	return int(x) + s.size[0]*(int(y)+s.size[1]*int(z)), x - float32(int(x)), y - float32(int(y)), z - float32(int(z))
}

func (s *scalp) add(p vec.Vec3, weight float32) {
	if first, x, y, z := s.locate(p); first >= 0 {
		for i, share := range bilinear(y, z) {
			spread(s.cells[first+s.size[0]*(i&1+s.size[1]*(i>>1)):], weight*share, x)
		}
	}
}

func (s *scalp) at(p vec.Vec3) (sum float32) {
	if first, x, y, z := s.locate(p); first >= 0 {
		for i, share := range bilinear(y, z) {
			pair := s.cells[first+s.size[0]*(i&1+s.size[1]*(i>>1)):][:2]
			sum += share * (pair[0] + x*(pair[1]-pair[0]))
		}
	}
	return sum
}

func spread(pair []float32, mass, t float32) {
	pair[1] += mass * t
	pair[0] += mass - mass*t
}

func bilinear(y, z float32) [4]float32 {
	return [4]float32{(1 - y) * (1 - z), y * (1 - z), (1 - y) * z, y * z}
}
