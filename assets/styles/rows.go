package styles

import (
	"math"

	"github.com/tousle/tousle/internal/compute/f32"
)

// Rows run from the forehead to the nape on circles about the ears, and so keep their distance from each other.
const (
	earLevel   = -0.03 // m
	outermost  = 1.15  // rad from the middle of the head, where the last row's strip of scalp ends
	rowStretch = 0.06  // m of its row that a strand runs along
)

// latitude returns the angle of a point from the middle plane of the head, seen from between the ears.
func latitude(p point) float32 { return f32.Atan2(p.x, f32.Hypot(p.y-earLevel, p.z)) }

// rowRopes returns a rope along each row, which goes on to hang from the hairline.
func (s *salon) rowRopes(roots []root) []rope {
	const steps = 72
	ropes, radius, probes := make([]rope, s.Parting.Rows), s.rope().Radius, roots[:min(len(roots), probeRoots)]
	for i := range ropes {
		aside, around := f32.Sincos(outermost * (float32(2*i+1)/float32(len(ropes)) - 1))
		var line curve
		for k := range steps {
			sin, cos := f32.Sincos(1.5 * math.Pi * float32(k) / steps)
			way := point{aside, around * sin, around * cos}
			if p := skinTowards(probes, point{0, earLevel, 0}, way); s.depth(p) > 0 {
				line = append(line, p.addMul(way, radius*0.6))
			} else if len(line) > steps/6 {
				break
			}
		}
		if len(line) == 0 {
			line = append(line, probes[i%len(probes)].at)
		}
		end, lying := line[len(line)-1], line.length()
		heading := line.tangent(len(line) - 1)
		for p, k := end, 0; k < steps/3; k++ {
			heading = heading.lerp(point{0, -1, -0.15}, 0.3).unit()
			p = s.body.clear(p.addMul(heading, s.Length/(steps/3)), radius*f32.Smooth(0, 3, float32(k)))
			line = append(line, p)
		}
		line.relax()
		r := s.newRope(line, 0, 1)
		lying = min(lying, 0.99*r.length)
		r.tied, r.start, r.roots = lying, max(lying-2*radius, 0), rootsNear(roots, end)[:1]
		ropes[i] = r
	}
	return ropes
}

// skinTowards returns the point of the skin that lies in a unit direction from a centre, by the roots near there.
func skinTowards(roots []root, centre, way point) point {
	var sum, weights float32
	for _, r := range roots {
		to := r.at.sub(centre)
		distance := to.length()
		off := 1.002 - to.dot(way)/(distance+1e-9)
		weight := 1 / (off * off * off * off)
		sum, weights = sum+weight*distance, weights+weight
	}
	return centre.addMul(way, sum/weights)
}

// feedRow adds a strand that runs from its root into the nearest row, and some way along that.
func (s *salon) feedRow(ropes []rope, at root, leader int32) {
	row := int((latitude(at.at)/outermost + 1) / 2 * float32(s.Parting.Rows))
	r := &ropes[max(0, min(row, len(ropes)-1))]
	from, least := float32(0), float32(math.MaxFloat32)
	for i := 0; i < len(r.spine); i += 4 {
		if d := r.spine[i].sub(at.at); d.dot(d) < least {
			from, least = r.length*float32(i)/float32(len(r.spine)-1), d.dot(d)
		}
	}
	// The last strands go on into the hanging part, to hide where that starts.
	end := min(r.tied+2*s.rope().Radius, r.length)
	from = max(min(from, end-rowStretch/3), 0)
	held := *r
	held.tied = 2 * r.length
	s.addFibre(&held, at, from, min(from+rowStretch, end), leader)
}
