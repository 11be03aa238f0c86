package continuum

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// wave is one shear wave of a field of eddies. It sways across its number, so the field has no divergence.
type wave struct {
	number vec.Vec3 // cycles per eddy size
	sway   vec.Vec3
}

const waveCount = 6

// waves returns waves whose lengths share no factor and whose sum has a root mean square of 1.
func waves() [waveCount]wave {
	return [waveCount]wave{
		{vec.Vec3{0.31, 0.12, 0.17}, vec.Vec3{-0.05, 0.66, -0.3747}},
		{vec.Vec3{-0.19, 0.11, 0.42}, vec.Vec3{0.66, 0.10, 0.2724}},
		{vec.Vec3{0.47, -0.39, 0.21}, vec.Vec3{-0.12, 0.15, 0.5471}},
		{vec.Vec3{0.23, 0.57, -0.61}, vec.Vec3{0.47, -0.21, -0.0190}},
		{vec.Vec3{-1.03, 0.35, 0.53}, vec.Vec3{0.02, 0.38, -0.2121}},
		{vec.Vec3{0.71, 0.83, 1.19}, vec.Vec3{0.27, 0.10, -0.2308}},
	}
}

// drift is how far eddies have been carried, as the phase of each wave in cycles. It is a component of a wind's
// entity. Summing it step by step lets a game change the wind without a jump in its eddies.
type drift struct{ phases [waveCount]float32 }

// carry moves the eddies by a distance in eddy sizes. They also change as they go, the smaller ones faster.
func (d *drift) carry(by vec.Vec3) {
	if !sane(by) {
		return
	}
	far := by.Len()
	for i, w := range waves() {
		phase := d.phases[i] - w.number.Dot(by) - 0.2*far*w.number.Len()
		d.phases[i] = phase - floor(phase)
	}
}

// eddies is a turbulent velocity field in a character's local space.
type eddies struct {
	waves  [waveCount]wave // numbers in cycles per metre, sways in m/s
	phases [waveCount]float32
}

// newEddies returns eddies of a size and a speed about an origin, which is in the units of the size. A local metre
// is scale of those units, and flip is -1 if local X is mirrored.
func newEddies(d *drift, origin [3]float64, size, scale, flip, speed float32) eddies {
	e := eddies{waves: waves()}
	for i := range e.waves {
		w := &e.waves[i]
		phase := float64(d.phases[i])
		for axis, at := range origin {
			phase += float64(w.number[axis]) * at / float64(size)
		}
		e.phases[i] = float32(phase - math.Floor(phase))
		w.number, w.sway = w.number.Mul(scale/size), w.sway.Mul(speed)
		w.number[0], w.sway[0] = w.number[0]*flip, w.sway[0]*flip
	}
	return e
}

func (e *eddies) at(x, y, z float32) (u, v, w float32) {
	for i := range e.waves {
		k := &e.waves[i]
		t := k.number[0]*x + k.number[1]*y + k.number[2]*z + e.phases[i]
		t -= floor(t) + 0.5
		s := t * (1 - 4*t*t) * 5.2 // close to a sine, and smooth where it wraps
		u, v, w = u+k.sway[0]*s, v+k.sway[1]*s, w+k.sway[2]*s
	}
	return u, v, w
}
