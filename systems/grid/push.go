package grid

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// explicitCourant is the square of the voxels that sound may cross in a step without an implicit stiffness.
const explicitCourant = 0.5

// push turns the grid of one head into loads.
type push struct {
	head     *components.Head
	turn     vec64.Quat // head space to local space
	duration float64    // s
	cell     float64    // m
	stiction float64    // 1/s; under one per step, so it needs no implicit damping, which would slow a fall
	pressure float64    // m²/s²
}

// apply adds the loads of the segments from first up to end.
func (f *push) apply(v *voxels, first, end int) {
	stiffness := max(0, f.pressure/(f.cell*f.cell)-explicitCourant/(f.duration*f.duration))
	repulsion := f.pressure / (2 * f.cell)
	var weights [8]float32
	for i := first; i < min(end, len(v.points)); i++ {
		p := &v.points[i]
		if p.voxel < 0 {
			continue
		}
		p.weights(&weights)
		var vx, vy, vz, gx, gy, gz, pressure float32
		for k := range weights {
			at, w := int(p.voxel)+v.corners[k], weights[k]
			c := &v.cells[at]
			vx, vy, vz, pressure = vx+w*c.px, vy+w*c.py, vz+w*c.pz, pressure+w*c.pressure
			gx += w * (v.cells[at-1].pressure - v.cells[at+1].pressure)
			gy += w * (v.cells[at-v.y].pressure - v.cells[at+v.y].pressure)
			gz += w * (v.cells[at-v.z].pressure - v.cells[at+v.z].pressure)
		}
		motion, load := &f.head.Motions[i], &f.head.Loads[i]
		mass := float64(motion.Mass)
		around := vec64.Vec{X: float64(vx), Y: float64(vy), Z: float64(vz)}
		force := around.Sub(vec64.FromVec3(&motion.Velocity)).Mul(mass * f.stiction)
		if downhill := (vec64.Vec{X: float64(gx), Y: float64(gy), Z: float64(gz)}); downhill != (vec64.Vec{}) || pressure > 0 {
			// The stiffness holds the end to the hair around it, which moves, and not to the place where it is.
			force = force.AddMul(f.turn.Rotate(downhill), mass*repulsion).AddMul(around, mass*stiffness*f.duration*carry)
			load.Stiffness += float32(mass * stiffness)
		}
		load.Force[0] += float32(force.X)
		load.Force[1] += float32(force.Y)
		load.Force[2] += float32(force.Z)
	}
}

// carry is the share of the surrounding motion that the implicit stiffness follows. The rest damps.
const carry = 0.7
