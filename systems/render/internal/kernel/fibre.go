package kernel

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The optics of a round fibre with a refractive index of 1.55, after Chiang et al. (2016).
const (
	HeadOn  = 0.0465 // the share of light that its surface reflects at normal incidence
	Fresnel = 0.074  // and the mean of that across its width
	// Absorption takes a colour c to the share of light that one crossing lets through, exp(−Absorption ln²c).
	// It is a mean chord of 1.87 radii, over the square of their 5.175 for an azimuthal roughness of 0.6.
	Absorption = 0.0698
	// Forward is the mean cosine by which a clear fibre turns light about its axis. That share of the light counts
	// as not scattered at all. It is 0.55 for light at right angles to the fibre, and less for the rest.
	Forward = 0.5
	// Scatterings is how many fibres light meets in thick, light hair before it leaves.
	Scatterings = 15
	Darkest     = 1e-3 // of a colour's channels
)

// Fibre returns what fibres of a colour do to light: the share that they scatter forwards, and the share of the rest
// that they scatter and do not absorb. The kernel Shade does the same for each ribbon.
func Fibre(color vec.Vec3) (forward, albedo vec.Vec3) {
	for c := range color {
		log := math.Log(float64(f32.Clamp(color[c], Darkest, 1)))
		pass := float32(math.Exp(-Absorption * log * log))
		all := Fresnel + (1-Fresnel)*(1-Fresnel)*pass/(1-Fresnel*pass)
		forward[c] = Forward * pass
		albedo[c] = (all - forward[c]) / (1 - forward[c])
	}
	return forward, albedo
}

// Broad is the lobe of light that has met several fibres, each of which left it near the same cone.
type Broad struct {
	Sharpness    float32 // its inverse width, in the sine of the angle to the fibre's normal plane
	Level, Steep float32 // its peak, seen from across the fibre and from along it
}

// NewBroad returns that lobe for fibres whose R lobe has a deviation in radians.
func NewBroad(deviation float32) Broad {
	// To be turned aside once, light meets 2.2 fibres. By their energy, R's variance of 1, TT's ¼ and TRT's 4 then
	// add up to 1.6 times that of R. This light has been turned twice.
	const variance = 2 * 1.6
	s := float64(0.627 / (deviation * f32.Sqrt(variance)))
	// The lobe 1/(1+x²)² is to have an integral of ½ over the sines from −1 to 1.
	twice := func(x float64) float64 { return x/(1+x*x) + math.Atan(x) }
	return Broad{float32(s), float32(s / (2 * twice(s))), float32(s / twice(2*s))}
}
