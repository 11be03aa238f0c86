package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// shadowReach is how far beyond its volume hair shades the vertices of meshes, in metres of head space.
// From there on, the shadow maps take over.
const shadowReach = 0.3

// scalp is how densely roots lie around each point of head space: 1 among them, and 0 far from any.
type scalp struct {
	roots  []vec.Vec3 // as the cells were filled for
	cells  []float32
	size   [3]int
	origin vec.Vec3
	side   float32
}

// update fills the cells again if a root has moved, as on a deforming mesh.
func (s *scalp) update(g *guides, points []vec.Vec3) {
	moved := len(s.roots) != len(g.all)
	s.roots = resize(s.roots, len(g.all))
	for row := 0; row < len(s.roots) && !moved; row++ {
		moved = distance2(&s.roots[row], &points[row*(g.pieces+1)]) > g.spacing*g.spacing/400
	}
	if !moved && s.side > 0 {
		return
	}
	lo, hi := vec.Vec3{maxReach, maxReach, maxReach}, vec.Vec3{-maxReach, -maxReach, -maxReach}
	for row := range s.roots {
		if s.roots[row] = points[row*(g.pieces+1)]; !(s.roots[row].Len() < maxReach) {
			s.roots[row] = g.roots[row]
		}
		lo, hi = lo.Min(s.roots[row]), hi.Max(s.roots[row])
	}
	s.side = max(0.65*g.spacing, g.rootSpan/64, hi.Sub(lo).Len()/128)
	const radius = 2.2 // cells
	for i := range s.size {
		s.origin[i] = (float32(math.Floor(float64(lo[i]/s.side))) - 3) * s.side
		s.size[i] = int((hi[i]-s.origin[i])/s.side) + 5
	}
	s.cells = resize(s.cells, s.size[0]*s.size[1]*s.size[2])
	clear(s.cells)
	for row, root := range s.roots {
		if g.all[row].nearCount < 3 {
			continue
		}
		// The kernel sums to 1 over a surface with this spacing of roots.
		spacing, p := min(g.all[row].spacing, 1.2*g.spacing)/s.side, root.Sub(s.origin).Mul(1/s.side)
		weight := 3 * spacing * spacing / (math.Pi * radius * radius)
		x0, y0, z0 := max(int(p[0])-1, 0), max(int(p[1])-1, 0), max(int(p[2])-1, 0)
		for z := z0; z < min(z0+4, s.size[2]); z++ {
			for y := y0; y < min(y0+4, s.size[1]); y++ {
				for x := x0; x < min(x0+4, s.size[0]); x++ {
					dx, dy, dz := float32(x)-p[0], float32(y)-p[1], float32(z)-p[2]
					if left := 1 - (dx*dx+dy*dy+dz*dz)/(radius*radius); left > 0 {
						s.cells[x+s.size[0]*(y+s.size[1]*z)] += weight * left * left
					}
				}
			}
		}
	}
}

func (s *scalp) at(p vec.Vec3) float32 {
	x, y, z := (p[0]-s.origin[0])/s.side, (p[1]-s.origin[1])/s.side, (p[2]-s.origin[2])/s.side
	if !(x >= 0 && y >= 0 && z >= 0 && x < float32(s.size[0]-1) && y < float32(s.size[1]-1) && z < float32(s.size[2]-1)) {
		return 0
	}
	first := int(x) + s.size[0]*(int(y)+s.size[1]*int(z))
	x, y, z = x-float32(int(x)), y-float32(int(y)), z-float32(int(z))
	var sum float32
	for i, weight := range [4]float32{(1 - y) * (1 - z), y * (1 - z), (1 - y) * z, y * z} {
		pair := s.cells[first+s.size[0]*(i&1+s.size[1]*(i>>1)):][:2]
		sum += weight * (pair[0] + x*(pair[1]-pair[0]))
	}
	return sum
}

// Reaches reports whether the hair can change the look of anything in a box of view space.
func (h *Head) Reaches(lo, hi vec.Vec3) bool {
	return h.visible && h.centre.Max(lo).Min(hi).Sub(h.centre).Len() < h.reach+shadowReach*h.scale
}

// Touch darkens a mesh's vertex at p, in view space, by the hair's shadow. Among the roots it also gives the vertex
// their colour, which stands for the fine hair that hides a scalp.
func (h *Head) Touch(v *frame.Vertex, p *vec.Vec3) {
	m, last := &h.viewToVolume, h.volume.lastCell()
	x := m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12]
	y := m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13]
	z := m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14]
	beyond := (z - last[2]) * h.volume.side / shadowReach
	if !(x > 0 && y > 0 && z > 0 && x < last[0] && y < last[1] && beyond < 1) {
		return
	}
	sun, open := h.volume.at(vec.Vec3{x, y, z})
	v.Sun *= 1 - (1-sun)*(1-smooth(beyond, 0.5, 1))
	if z >= last[2] {
		return
	}
	inside := smooth(min(x, y, z, last[0]-x, last[1]-y, last[2]-z), 0, margin+1)
	v.Open *= 1 - inside*(1-open)
	if cover := smooth(h.scalp.at(h.viewToHead.Point(*p)), 0.3, 0.75) * h.undercoat; cover > 0 && v.Gloss >= 0 {
		v.Color, v.Gloss = v.Color.Lerp(h.color.Mul(0.6), cover), v.Gloss*(1-cover)
	}
}

// Shadow returns the matrix from view space to the hair's volume, and the corners, in view space, of the rectangle
// across the key light from which the shadow maps show its shadow.
func (h *Head) Shadow() (toVolume *vec.Mat4, corners [4]vec.Vec3) {
	last, back := h.volume.lastCell(), h.viewToVolume.Inv()
	z := last[2] + 0.6*shadowReach/h.volume.side
	for i := range corners {
		corners[i] = back.Point(vec.Vec3{last[0] * float32(i&1), last[1] * float32(i>>1), z})
	}
	return &h.viewToVolume, corners
}

// Blocks reports whether the hair stops most of the key light on the line through column x and row y of its volume.
func (h *Head) Blocks(x, y float32) bool {
	sun, _ := h.volume.at(vec.Vec3{x, y, maxReach})
	return sun < 0.6
}
