package figure

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The figure is a signed distance field in the bind pose, symmetric about X = 0.

// neckBlend is the distance over which the neck flows into the shoulders, in metres.
const neckBlend = 0.028

func (b Build) distance(at vec.Vec3) float32 {
	p := point{f32.Abs(at[0]), at[1], at[2]}
	switch {
	case p.y > 1.42:
		return b.headShape(p)
	case p.y > 1.36:
		return f32.Lerp(smoothMin(b.neckShape(p), b.torsoShape(p), neckBlend), b.headShape(p), f32.Smooth(1.36, 1.38, p.y))
	case p.y > 1.0:
		return smoothMin(smoothMin(b.neckShape(p), b.torsoShape(p), neckBlend), b.armShape(p), f32.Lerp(0.004, 0.022, f32.Smooth(1.19, 1.27, p.y)))
	case p.x > 0.25:
		return min(b.armShape(p), p.x-0.2)
	case p.y > 0.7:
		return smoothMin(b.torsoShape(p), b.legShape(p), 0.045)
	}
	return b.legShape(p)
}

// normalAt returns the distance from the surface and the outward normal, smoothed over a step.
func (b Build) normalAt(p vec.Vec3, step float32) (float32, vec.Vec3) {
	var slope vec.Vec3
	var sum float32
	for _, k := range [4]vec.Vec3{{1, -1, -1}, {-1, -1, 1}, {-1, 1, -1}, {1, 1, 1}} {
		d := b.distance(p.Add(k.Mul(step)))
		slope, sum = slope.Add(k.Mul(d)), sum+d
	}
	return sum * step / max(slope.Len(), 2*step), slope.Normalize()
}

func (b Build) neckShape(p point) float32 {
	return p.capsule(point{0, 1.47, -0.010}, 0.0335, point{0, 1.33, -0.022}, 0.033) - choose[float32](b, 0, 0.013)
}

func (b Build) headShape(at point) float32 {
	p := point{at.x, at.y - HeadHeight, at.z}
	// The skull is a hair's breadth inside the standard one, so that roots are never buried.
	d := p.ellipsoid(point{}, point{0.0795, 0.0945, 0.0945})
	if p.y > 0.04 {
		return d
	}
	d += choose[float32](b, 0.006, 0.002) * f32.Smooth(0.0, -0.05, p.y) * f32.Smooth(-0.02, 0.04, p.z)
	// The face is one ellipsoid, which narrows and leans forward towards the chin.
	low := f32.Clamp((-0.040-p.y)/0.083, 0, 1.3)
	face := point{p.x / (1 - 0.27*low*low), p.y, p.z - 0.036*low*low}.ellipsoid(point{0, -0.036, 0.019}, point{0.0685, 0.088, 0.0695})
	// The line of the jaw rises from the chin to the ear.
	face = -smoothMin(-face, 0.88*(p.y+0.1235)+0.40*(p.z-0.066)-0.22*f32.Sqrt(p.x*p.x+0.0001), 0.022)
	if b == Broad {
		jaw := p.ellipsoid(point{0, -0.052, 0.029}, point{0.0645, 0.078, 0.0635})
		face = smoothMin(face, -smoothMin(-jaw, 0.95*(p.y+0.128)+0.28*(p.z-0.066), 0.016), 0.004)
		face = smoothMin(face, p.ellipsoid(point{0.008, -0.110, 0.066}, point{0.020, 0.016, 0.018}), 0.016) // the chin
	}
	d = smoothMin(d, face, 0.012)
	if p.z > 0.04 {
		d -= relief(p.x, p.y) * f32.Smooth(0.04, 0.06, p.z)
	}
	if p.x > 0.05 {
		d = smoothMin(d, earShape(p), 0.006)
	}
	body := b.neckShape(at)
	if at.y < 1.42 {
		body = smoothMin(body, b.torsoShape(at), neckBlend)
	}
	return smoothMin(d, body, f32.Lerp(0.03, 0.016, f32.Smooth(-0.03, 0.01, p.z)))
}

// relief returns how far the features stand out from the face, at a point of head space seen from the front.
func relief(x, y float32) float32 {
	socket := -0.0052 * bump((x-0.029)/0.034, (y-eyeY-0.001)/0.027)
	eyeball := 0.0030 * bump((x-eyeX-0.001)/0.024, (y-eyeY)/0.018)
	bridge := f32.Lerp(0.0005, 0.0085, f32.Smooth(-0.018, -0.068, y)) * f32.Smooth(0.005, -0.02, y) * f32.Smooth(-0.071, -0.055, y) * bump(x/0.0165, 0)
	tip := 0.0058*f32.Sqrt(bump(x/0.0135, (y+0.0585)/0.0135)+0.01) - 0.00058
	wings := 0.0028 * bump((x-0.0090)/0.0090, (y+0.0625)/0.0085)
	cheek := 0.0022 * bump((x-0.038)/0.034, (y+0.056)/0.028)
	y -= mouthLine(x)
	lips := 0.0030*bump(x/0.028, (y-0.0032)/0.0085) + 0.0036*bump(x/0.024, (y+0.0048)/0.0085) - 0.0012*bump(x/0.03, y/0.004)
	dimples := -0.0008*bump((x-0.022)/0.012, y/0.012) - 0.0012*bump(x/0.03, (y+0.015)/0.012)
	return cheek + socket + eyeball + bridge + tip + wings + lips + dimples
}

// earShape takes a point in head space.
func earShape(p point) float32 {
	// The ear's own axes: out of its hollow, up, and forward along it.
	x, y, z := p.x-0.0750, p.y+0.034, p.z+0.001
	z += 0.22 * y
	x -= 0.20 * y
	q := point{0.91*x + 0.42*z, y, 0.91*z - 0.42*x}
	shell := smoothMin(q.ellipsoid(point{0, 0.005, 0}, point{0.0058, 0.019, 0.0145}), q.ellipsoid(point{0, -0.014, 0.003}, point{0.0048, 0.010, 0.008}), 0.008)
	return -smoothMin(-shell, q.ellipsoid(point{0.0065, 0.003, 0.002}, point{0.0052, 0.0125, 0.0085}), 0.004)
}

func (b Build) torsoShape(p point) float32 {
	hem := 0.004 * f32.Smooth(hemY-0.008, hemY+0.006, p.y) * f32.Smooth(1.08, 0.98, p.y)
	if b == Broad {
		d := p.ellipsoid(point{0, 1.215, -0.008}, point{0.146, 0.138, 0.100})
		d = smoothMin(d, p.ellipsoid(point{0, 1.06, 0.002}, point{0.130, 0.17, 0.096}), 0.04)
		d = smoothMin(d, p.ellipsoid(point{0, 0.915, -0.010}, point{0.138, 0.115, 0.092}), 0.04)
		return smoothMin(d, p.capsule(point{0.012, 1.330, -0.028}, 0.046, point{0.145, 1.285, -0.020}, 0.042), 0.04) - hem
	}
	d := p.ellipsoid(point{0, 1.205, -0.014}, point{0.110, 0.143, 0.081})
	d = smoothMin(d, p.ellipsoid(point{0, 1.06, -0.004}, point{0.098, 0.15, 0.070}), 0.04)
	if p.y < 1.15 {
		hips := p.ellipsoid(point{0, 0.915, -0.012}, point{0.138, 0.115, 0.088})
		d = smoothMin(d, hips, 0.06)
	}
	if p.y > 1.05 {
		d = smoothMin(d, point{f32.Sqrt(p.x*p.x + 0.0012), p.y, p.z}.ellipsoid(point{0.036, 1.192, 0.028}, point{0.066, 0.060, 0.058}), 0.06)
		d = smoothMin(d, p.capsule(point{0.012, 1.331, -0.026}, 0.032, point{0.112, 1.283, -0.020}, 0.033), 0.04)
	}
	return d - hem
}

// alongArm converts a point to the left arm's own space, in which the arm hangs straight down from the origin.
func alongArm(p point) point {
	x, y := p.x-shoulderX, p.y-shoulderY
	return point{x*armCos + y*armSin, y*armCos - x*armSin, p.z - shoulderZ}
}

func (b Build) armShape(at point) float32 {
	const wristAt = -upperArmLength - forearmLength
	p := alongArm(point{at.x - b.shoulderGain(), at.y, at.z})
	d := p.tube(-0.010, wristAt, []float32{0.034, 0.034, 0.030, 0.0255, 0.0275, 0.025, 0.020, 0.017})
	d -= choose[float32](b, 0, f32.Lerp(0.013, 0.003, f32.Smooth(-0.05, wristAt, p.y)))
	if p.y > wristAt+0.05 {
		return d
	}
	return smoothMin(d, handShape(point{p.x, p.y - wristAt, p.z}), 0.014)
}

// handShape takes a point relative to the wrist. The palm faces -X and the thumb is towards +Z.
func handShape(p point) float32 {
	palm := p.ellipsoid(point{0, -0.050, 0.001}, point{0.0135, 0.046, 0.032})
	fingers := float32(1)
	for i, length := range [4]float32{0.054, 0.068, 0.073, 0.066} {
		z, curl := (float32(i)-1.5)*0.0158, 1.3-0.2*float32(i)
		base, joint := point{0.001, -0.078, z}, point{-0.005 * curl, -0.080 - length*0.52, z * 1.12}
		tip := point{-0.021 * curl, -0.078 - length*0.95, z * 1.12}
		fingers = min(fingers, p.capsule(base, 0.0082, joint, 0.0072), p.capsule(joint, 0.0072, tip, 0.0060))
	}
	joint := point{-0.015, -0.056, 0.037}
	thumb := min(p.capsule(point{-0.004, -0.024, 0.016}, 0.013, joint, 0.0088), p.capsule(joint, 0.0088, point{-0.024, -0.083, 0.040}, 0.0070))
	return smoothMin(smoothMin(palm, fingers, 0.012), thumb, 0.012)
}

func (b Build) legShape(p point) float32 {
	calf := 0.012 * bump((p.y-0.35)/0.2, 0)
	d := point{p.x - hipX + 0.006*f32.Smooth(0.6, 0.85, p.y), p.y, p.z + calf + 0.004}.tube(0.85, 0.08,
		[]float32{0.074, 0.071, 0.063, 0.053, 0.045, 0.047, 0.044, 0.033, 0.026})
	d -= 0.004 * f32.Smooth(cuffY-0.008, cuffY+0.006, p.y) * f32.Smooth(0.32, 0.2, p.y)
	d -= choose[float32](b, 0, 0.008*f32.Smooth(0.1, 0.3, p.y)*f32.Smooth(0.85, 0.55, p.y))
	if p.y > 0.2 {
		return d
	}
	shoe := smoothMin(p.capsule(point{hipX, 0.026, -0.016}, 0.037, point{hipX + 0.003, 0.012, 0.112}, 0.036),
		p.capsule(point{hipX, 0.066, -0.002}, 0.033, point{hipX, 0.026, 0.085}, 0.028), 0.02)
	return -smoothMin(-smoothMin(d, shoe, 0.016), p.y, 0.008)
}
