package figure

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// surface is a triangle mesh under construction.
type surface struct {
	positions, normals []vec.Vec3
	triangles          [][3]int32
}

// lattice is a grid over the left half of the figure, bent so that it is finest at the face and the hands.
// The first layer of cells straddles X = 0.
type lattice struct {
	heights  []float32
	values   []float32 // the distance at each node, or 0 until it is needed
	vertices []int32   // for each cell, 1 + the number of its vertex
}

const (
	latticeX, latticeZ = 64, 112
	bodyCell, faceCell = 0.0095, 0.0024 // m
)

func cellSize(y float32) float32 { return f32.Lerp(bodyCell, faceCell, f32.Smooth(1.27, 1.40, y)) }

// A node's number is that of the cell of which it is the lowest corner.
var latticeSteps = [3]int32{1, latticeX * latticeZ, latticeX}

func (l *lattice) node(n int32) vec.Vec3 {
	y := l.heights[n/(latticeX*latticeZ)]
	size := cellSize(y)
	x := (float32(n%latticeX) - 0.5) * size
	hand := f32.Smooth(0.24, 0.36, x)
	return vec.Vec3{x - 0.45*max(x-0.34, 0), y, float32(n/latticeX%latticeZ-latticeZ/2)*f32.Lerp(size, 0.003, hand) + 0.004}
}

func (l *lattice) value(n int32) float32 {
	if l.values[n] == 0 {
		l.values[n] = Slim.distance(l.node(n)) + 1e-12
	}
	return l.values[n]
}

// extract meshes the left half of the figure by surface nets, following the surface from the top of the head.
func extract() surface {
	var l lattice
	for y := float32(-0.014); y < HeadHeight+0.11; y += cellSize(y) * f32.Lerp(1, 0.6, bump((y-0.78)/0.2, 0)) * f32.Lerp(1, 1.6, bump((y-0.45)/0.3, 0)) {
		l.heights = append(l.heights, y)
	}
	nodes := len(l.heights) * latticeX * latticeZ
	l.values, l.vertices = make([]float32, nodes), make([]int32, nodes)

	seed := int32(len(l.heights)-1)*latticeSteps[1] + latticeZ/2*latticeSteps[2] + 1
	for l.value(seed) > 0 {
		seed -= latticeSteps[1]
	}
	var s surface
	var cells []int32
	vertex := func(cell int32) int32 {
		if l.vertices[cell] == 0 {
			cells = append(cells, cell)
			l.vertices[cell] = int32(len(cells))
			p, n := l.place(cell)
			s.positions, s.normals = append(s.positions, p), append(s.normals, n)
		}
		return l.vertices[cell] - 1
	}
	vertex(seed)
	for next := 0; next < len(cells); next++ {
		cell := cells[next]
		for axis, along := range latticeSteps {
			u, v := latticeSteps[(axis+1)%3], latticeSteps[(axis+2)%3]
			for _, n := range [4]int32{cell, cell + u, cell + v, cell + u + v} {
				inside := l.value(n) < 0
				if n%latticeX == 0 || inside == (l.value(n+along) < 0) {
					continue
				}
				a, b, c, d := vertex(n), vertex(n-u), vertex(n-u-v), vertex(n-v)
				if !inside {
					b, d = d, b
				}
				if n == cell {
					s.triangles = append(s.triangles, [3]int32{a, b, c}, [3]int32{a, c, d})
				}
			}
		}
	}
	return s
}

// place returns a point of the surface in a cell, and the normal there.
func (l *lattice) place(cell int32) (position, normal vec.Vec3) {
	var sum vec.Vec3
	var count float32
	for axis, along := range latticeSteps {
		u, v := latticeSteps[(axis+1)%3], latticeSteps[(axis+2)%3]
		for _, n := range [4]int32{cell, cell + u, cell + v, cell + u + v} {
			if a, b := l.value(n), l.value(n+along); (a < 0) != (b < 0) {
				sum, count = sum.Add(l.node(n).Lerp(l.node(n+along), a/(a-b))), count+1
			}
		}
	}
	position = sum.Mul(1 / count)
	d, normal := Slim.normalAt(position, 0.0003)
	position = position.Sub(normal.Mul(f32.Clamp(d, -0.002, 0.002)))
	if cell%latticeX == 0 {
		position[0], normal[0] = 0, 0
	} else {
		position[0] = max(position[0], 1e-4)
	}
	return position, normal.Normalize()
}
