package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

const (
	margin       = 2    // empty cells around the hair
	sunDensity   = 0.42 // the key light's extinction for each layer of fibres
	openDensity  = 0.3  // the soft light's
	openRecovery = 0.05 // m, over which soft light fills in behind hair
)

// volume is the light inside a head of hair, on a grid whose Z axis runs with the key light.
type volume struct {
	size     [3]int
	side     float32  // m, of a cell
	fromHead vec.Mat4 // head space to cells
	density  []float32
	cells    []kernel.Cell
	lines    []float32 // the light that is on its way along each line of a sweep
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
	v.density, v.cells, v.lines = frame.Resize(v.density, n), frame.Resize(v.cells, n), frame.Resize(v.lines, v.size[0]*(2*v.size[1]+1))
	clear(v.density)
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
			px, py, pz := a[0][lane]+t*(b[0][lane]-a[0][lane]), a[1][lane]+t*(b[1][lane]-a[1][lane]), a[2][lane]+t*(b[2][lane]-a[2][lane])
			x, y, z := m[0]*px+m[4]*py+m[8]*pz+m[12], m[1]*px+m[5]*py+m[9]*pz+m[13], m[2]*px+m[6]*py+m[10]*pz+m[14]
			if !(x >= 0 && y >= 0 && z >= 0 && x < last[0] && y < last[1] && z < last[2]) {
				continue
			}
			i, k, l := int(x), int(y), int(z)
			x, y, z = x-float32(i), y-float32(k), z-float32(l)
			mass := radius[lane] * weights[lane] * scale
			far := mass * z
			near := mass - far
			cells := v.density[i+k*row+l*slab:]
			spread(cells, near-near*y, x)
			spread(cells[row:], near*y, x)
			spread(cells[slab:], far-far*y, x)
			spread(cells[slab+row:], far*y, x)
		}
	}
}

func spread(pair []float32, mass, t float32) {
	pair[1] += mass * t
	pair[0] += mass - mass*t
}

// light sweeps light through the grid from all six sides. The vectors are along the grid's axes.
func (v *volume) light(up, toRim vec.Vec3) {
	nx, ny := v.size[0], v.size[1]
	fill := min(v.side/openRecovery, 0.6)
	alongY, alongZ, sun := v.lines[:nx], v.lines[nx:nx+nx*ny], v.lines[nx+nx*ny:]
	for pass, sign := range [2]float32{-1, 1} {
		var open, rim vec.Vec3
		for i := range open {
			open[i], rim[i] = (1+0.6*sign*up[i])/6, max(sign*toRim[i], 0)*f32.Abs(toRim[i])
		}
		ones(v.lines)
		for z := range v.size[2] {
			ones(alongY)
			for y := range ny {
				first := (z*ny + y) * nx
				if pass == 0 {
					v.forward(first, alongY, alongZ[y*nx:], sun[y*nx:], open, rim, fill)
				} else {
					v.backward(len(v.cells)-nx-first, alongY, alongZ[y*nx:], open, rim, fill)
				}
			}
		}
	}
}

// forward lights a row from the low sides, and replaces its density by its transparency to soft light.
func (v *volume) forward(first int, alongY, alongZ, sun []float32, open, rim vec.Vec3, fill float32) {
	n := len(alongY)
	density, cells, alongZ, sun := v.density[first:][:n], v.cells[first:][:n], alongZ[:n], sun[:n]
	o0, o1, o2, r0, r1, r2, keep, x := open[0], open[1], open[2], rim[0], rim[1], rim[2], 1-fill, float32(1)
	for i, d := range density {
		y, z, c := alongY[i], alongZ[i], &cells[i]
		c.Sun, c.Open, c.Rim = sun[i], o0*x+o1*y+o2*z, r0*x+r1*y+r2*z
		through := 1 / (1 + openDensity*d)
		density[i] = through
		// The floor keeps clear of denormal numbers.
		sun[i] = sun[i]/(1+sunDensity*d) + 1e-9
		a, b := through*keep, through*fill
		x, alongY[i], alongZ[i] = a*x+b, a*y+b, a*z+b
	}
}

// backward adds the light from the high sides.
func (v *volume) backward(first int, alongY, alongZ []float32, open, rim vec.Vec3, fill float32) {
	n := len(alongY)
	through, cells, alongZ := v.density[first:][:n], v.cells[first:][:n], alongZ[:n]
	o0, o1, o2, r0, r1, r2, keep, x := open[0], open[1], open[2], rim[0], rim[1], rim[2], 1-fill, float32(1)
	for i := n - 1; i >= 0; i-- {
		y, z, c := alongY[i], alongZ[i], &cells[i]
		c.Open += o0*x + o1*y + o2*z
		c.Rim += r0*x + r1*y + r2*z
		a, b := through[i]*keep, through[i]*fill
		x, alongY[i], alongZ[i] = a*x+b, a*y+b, a*z+b
	}
}

func ones(s []float32) {
	for i := range s {
		s[i] = 1
	}
}

// at interpolates the cells at a place in the grid, which is moved to the nearest inside it.
func (v *volume) at(p vec.Vec3) (sun, open float32) {
	last := v.lastCell()
	x, y, z := f32.Clamp(p[0], 0, last[0]), f32.Clamp(p[1], 0, last[1]), f32.Clamp(p[2], 0, last[2])
	first := int(x) + v.size[0]*(int(y)+v.size[1]*int(z))
	x, y, z = x-float32(int(x)), y-float32(int(y)), z-float32(int(z))
	for i, weight := range bilinear(y, z) {
		pair := v.cells[first+v.size[0]*(i&1+v.size[1]*(i>>1)):][:2]
		sun += weight * (pair[0].Sun + x*(pair[1].Sun-pair[0].Sun))
		open += weight * (pair[0].Open + x*(pair[1].Open-pair[0].Open))
	}
	return sun, open
}
