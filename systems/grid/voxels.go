package grid

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	widest = 64 // voxels along an axis
	border = 1  // empty voxels around the hair, for the differences

	// sparsest is the distance from the head, in voxels, beyond which a point is taken to be wrong.
	sparsest = 1 << 20
)

// A point is the end of a segment in the grid.
type point struct {
	at    vec.Vec3 // in voxels, from the head's origin; after enclose, from the lowest corner of its own
	voxel int32    // that corner; -1 if it is outside the grid
}

type voxel struct {
	fill       float32 // 1 is as full as in the groom
	mass       float32
	px, py, pz float32 // momentum, in local space
	pressure   float32
}

// voxels is the grid of one head of hair, in head space. It is rebuilt in each step.
type voxels struct {
	points  []point
	cells   []voxel
	y, z    int // strides
	corners [8]int
}

// place builds an empty grid around the ends of a head's segments.
func (v *voxels) place(head *components.Head, cell float32) {
	back, scale := vec64.FromQuat(&head.Anchor.Head).Conjugate(), 1/float64(cell)
	x, y, z := back.Rotate(vec64.Vec{X: scale}), back.Rotate(vec64.Vec{Y: scale}), back.Rotate(vec64.Vec{Z: scale})
	v.points = slices.Grow(v.points[:0], len(head.Poses))[:len(head.Poses)]
	for i := range head.Poses {
		end, at := vec64.FromVec3(&head.Poses[i].End), &v.points[i].at
		p := x.Mul(end.X).AddMul(y, end.Y).AddMul(z, end.Z)
		at[0], at[1], at[2] = float32(p.X), float32(p.Y), float32(p.Z)
	}
	var roots vec64.Vec
	for i := range head.Roots {
		roots = roots.Add(vec64.FromVec3(&head.Roots[i].Position))
	}
	v.enclose(back.Rotate(roots).Mul(scale / float64(len(head.Roots))).Vec3())
}

// enclose sizes and clears the grid, and finds the voxel of each point. If the points spread too far, the grid keeps
// to those about the given middle.
func (v *voxels) enclose(middle vec.Vec3) {
	var lo, size [3]int
	for axis := range lo {
		least, most := float32(sparsest), float32(-sparsest)
		for i := range v.points {
			if x := v.points[i].at[axis]; x > -sparsest && x < sparsest {
				if x < least {
					least = x
				}
				if x > most {
					most = x
				}
			}
		}
		lo[axis] = int(math.Floor(float64(least))) - border
		size[axis] = max(int(math.Floor(float64(most)))+2+border-lo[axis], 0)
		if size[axis] > widest {
			lo[axis], size[axis] = int(middle[axis])-widest/2, widest
		}
	}
	v.y, v.z = size[0], size[0]*size[1]
	v.corners = [8]int{0, 1, v.y, v.y + 1, v.z, v.z + 1, v.z + v.y, v.z + v.y + 1}
	if v.cells == nil {
		// Pages that are never touched cost nothing, and a step never has to allocate.
		v.cells = make([]voxel, 0, widest*widest*widest)
	}
	v.cells = v.cells[:v.z*size[2]]
	clear(v.cells)

	x0, y0, z0 := float32(lo[0]), float32(lo[1]), float32(lo[2])
	x1, y1, z1 := float32(size[0]-border-1), float32(size[1]-border-1), float32(size[2]-border-1)
	for i := range v.points {
		p := &v.points[i]
		x, y, z := p.at[0]-x0, p.at[1]-y0, p.at[2]-z0
		if !(x >= border && y >= border && z >= border && x < x1 && y < y1 && z < z1) {
			p.voxel = -1
			continue
		}
		ix, iy, iz := int(x), int(y), int(z)
		p.at[0], p.at[1], p.at[2], p.voxel = x-float32(ix), y-float32(iy), z-float32(iz), int32(ix+iy*v.y+iz*v.z)
	}
}

// weights sets the trilinear weight of each corner of p's voxel.
func (p *point) weights(w *[8]float32) {
	x, y, z := p.at[0], p.at[1], p.at[2]
	a, b, c, d := (1-y)*(1-z), y*(1-z), (1-y)*z, y*z
	w[1], w[3], w[5], w[7] = a*x, b*x, c*x, d*x
	w[0], w[2], w[4], w[6] = a*(1-x), b*(1-x), c*(1-x), d*(1-x)
}

// spread adds each point's room, mass and momentum to its voxels. A point with a velocity that is not finite is
// left out, so that it spoils no other.
func (v *voxels) spread(motions []components.Motion, rooms []room) {
	var weights [8]float32
	for i := range v.points {
		p, motion := &v.points[i], &motions[i]
		mass, share := motion.Mass, rooms[i].Share
		px, py, pz := mass*motion.Velocity[0], mass*motion.Velocity[1], mass*motion.Velocity[2]
		if (px+py+pz)*0 != 0 {
			p.voxel = -1
		}
		if p.voxel < 0 {
			continue
		}
		p.weights(&weights)
		for k := range weights {
			c, w := &v.cells[int(p.voxel)+v.corners[k]], weights[k]
			c.fill, c.mass = c.fill+w*share, c.mass+w*mass
			c.px, c.py, c.pz = c.px+w*px, c.py+w*py, c.pz+w*pz
		}
	}
}

// press sets the pressure of the overfull voxels, and turns momentum into velocity. The logarithm keeps the speed
// of sound the same however crowded a voxel is.
func (v *voxels) press(fullness float32) {
	for i := range v.cells {
		c := &v.cells[i]
		if c.mass <= 1e-30 {
			continue
		}
		inverse := 1 / c.mass
		c.px, c.py, c.pz = c.px*inverse, c.py*inverse, c.pz*inverse
		if fill := c.fill * fullness; fill > 1 {
			c.pressure = float32(math.Log(float64(fill)))
		}
	}
}
