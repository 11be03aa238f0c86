package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

const margin = 2 // empty cells around the hair

// volume is the light inside a head of hair, on a grid whose Z axis runs with the key light.
type volume struct {
	size     [3]int
	side     float32  // m, of a cell
	fromHead vec.Mat4 // head space to cells
	freePath float32  // m, between two fibres, where most of them are
	layers   []kernel.Layers
	cells    []kernel.Cell
	slopes   []kernel.Slope // only if there are lamps
	forward  vec.Vec3       // see [kernel.Fibre]
}

// place fits the grid to bounds along the axes. Cells keep their place relative to the head, so shadows do not swim.
func (v *volume) place(axes *[3]vec.Vec3, lo, hi vec.Vec3, side float32, most int) {
	extent := hi.Sub(lo)
	v.side = max(side, float32(math.Cbrt(float64(extent[0]*extent[1]*extent[2])/float64(most))), extent.Len()/200, 1e-5)
	v.fromHead = vec.Ident4()
	for i, axis := range axes {
		first := float32(math.Floor(float64(lo[i]/v.side))) - margin
		v.size[i] = int(f32.Clamp(hi[i]/v.side-first, 0, 256)) + margin + 2
		v.fromHead[i], v.fromHead[4+i], v.fromHead[8+i], v.fromHead[12+i] = axis[0]/v.side, axis[1]/v.side, axis[2]/v.side, -first
	}
	n := v.size[0] * v.size[1] * v.size[2]
	v.layers, v.cells = frame.Resize(v.layers, n), frame.Resize(v.cells, n)
	clear(v.layers)
}

func (v *volume) lastCell() vec.Vec3 {
	return vec.Vec3{float32(v.size[0]) - 1.01, float32(v.size[1]) - 1.01, float32(v.size[2]) - 1.01}
}

// add spreads a batch of ribbons over the cells. Each lane has a weight: its length, times any widening.
func (v *volume) add(posed []kernel.Posed, rest []kernel.Rest, stations []kernel.Station, weights *simd.Wide) {
	m, last := &v.fromHead, v.lastCell()
	row, slab := v.size[0], v.size[0]*v.size[1]
	for j := 1; j < len(posed); j++ {
		scale := 2 * frame.FibreFill * (stations[j].Along - stations[j-1].Along) / (v.side * v.side)
		a, b, radius := &posed[j-1].Point, &posed[j].Point, &rest[j].Radius
		for lane := range simd.Lanes {
			// Each lane takes its own point between two stations, or the stations would show as bands.
			t := (float32(lane) + 0.5) / simd.Lanes
			dx, dy, dz := b[0][lane]-a[0][lane], b[1][lane]-a[1][lane], b[2][lane]-a[2][lane]
			px, py, pz := a[0][lane]+t*dx, a[1][lane]+t*dy, a[2][lane]+t*dz
			x, y, z := m[0]*px+m[4]*py+m[8]*pz+m[12], m[1]*px+m[5]*py+m[9]*pz+m[13], m[2]*px+m[6]*py+m[10]*pz+m[14]
			if !(x >= 0 && y >= 0 && z >= 0 && x < last[0] && y < last[1] && z < last[2]) {
				continue
			}
			i, k, l := int(x), int(y), int(z)
			x, y, z = x-float32(i), y-float32(k), z-float32(l)
			mass := radius[lane] * weights[lane] * scale
			along := (m[2]*dx + m[6]*dy + m[10]*dz) * v.side
			sin := f32.Sqrt(f32.Abs(1 - along*along/(dx*dx+dy*dy+dz*dz+1e-20)))
			far := mass * z
			near := mass - far
			cells := v.layers[i+k*row+l*slab:]
			fill(cells, near-near*y, x, sin)
			fill(cells[row:], near*y, x, sin)
			fill(cells[slab:], far-far*y, x, sin)
			fill(cells[slab+row:], far*y, x, sin)
		}
	}
}

func fill(pair []kernel.Layers, area, t, sin float32) {
	two, high := (*[2]kernel.Layers)(pair), area*t
	low := area - high
	two[0].Side, two[0].ToKey, two[1].Side, two[1].ToKey = two[0].Side+low, two[0].ToKey+low*sin, two[1].Side+high, two[1].ToKey+high*sin
}
