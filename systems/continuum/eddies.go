package continuum

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// waves returns eddies of size 1. Each wave sways across its number, so their sum has no divergence. Their lengths
// share no factor, and the root mean square of their sum is 1.
func waves() [kernel.Waves]kernel.Wave {
	return [...]kernel.Wave{
		{Number: vec.Vec3{0.31, 0.12, 0.17}, Sway: vec.Vec3{-0.05, 0.66, -0.3747}},
		{Number: vec.Vec3{-0.19, 0.11, 0.42}, Sway: vec.Vec3{0.66, 0.10, 0.2724}},
		{Number: vec.Vec3{0.47, -0.39, 0.21}, Sway: vec.Vec3{-0.12, 0.15, 0.5471}},
		{Number: vec.Vec3{0.23, 0.57, -0.61}, Sway: vec.Vec3{0.47, -0.21, -0.0190}},
		{Number: vec.Vec3{-1.03, 0.35, 0.53}, Sway: vec.Vec3{0.02, 0.38, -0.2121}},
		{Number: vec.Vec3{0.71, 0.83, 1.19}, Sway: vec.Vec3{0.27, 0.10, -0.2308}},
	}
}

// drift is how far eddies have been carried, as the phase of each wave in cycles. It is a component of a wind's
// entity. Summing it step by step lets a game change the wind without a jump in its eddies.
type drift struct{ phases [kernel.Waves]float32 }

// carry moves the eddies by a distance in eddy sizes, but not so far that they alias. They also change as they go,
// the smaller ones faster.
func (d *drift) carry(by vec.Vec3) {
	by = limit(by, 0.2)
	far := by.Len()
	for i, w := range waves() {
		phase := d.phases[i] - w.Number.Dot(by) - 0.2*far*w.Number.Len()
		d.phases[i] = phase - f32.Floor(phase)
	}
}

// eddies returns the waves of eddies of a size and a strength in a local space, whose origin is in the units of the
// size. A local metre is scale of those units, and flip is -1 if local X is mirrored.
func (d *drift) eddies(origin [3]float64, size, scale, flip, strength float32) [kernel.Waves]kernel.Wave {
	all := waves()
	for i := range all {
		w, phase := &all[i], float64(d.phases[i])+0.382*float64(i*i)
		for axis, at := range origin {
			phase += float64(w.Number[axis]) * at / float64(size)
		}
		w.Number, w.Phase, w.Sway = w.Number.Mul(scale/size), float32(phase-math.Floor(phase)), w.Sway.Mul(strength)
		w.Number[0], w.Sway[0] = w.Number[0]*flip, w.Sway[0]*flip
	}
	return all
}
