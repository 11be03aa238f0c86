package figure

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// maxGaze is how far the eyes turn each way, in radians, and gazeShift how far that moves the irises, in metres.
const maxGaze, gazeShift = 0.45, 0.0042

// eyeVertex is a vertex that moves with the eyes, and its moves in the bind pose in metres.
type eyeVertex struct {
	vertex int
	shut   vec.Vec3
	glance [2]vec.Vec3 // to the left (+X) and to the right
}

// acrossEye returns 0 at the inner corner of an eye, and 1 at the outer.
func acrossEye(x float32) float32 { return (f32.Abs(x)-eyeX)/eyeHalf/2 + 0.5 }

// eyeVertices finds the moves. The eyes are painted, so each slides vertices over the face.
func eyeVertices(positions []vec.Vec3) []eyeVertex {
	var all []eyeVertex
	for v, p := range positions {
		at, t := spotOf(p), acrossEye(p[0])
		if p[2] < 0.045 || t <= 0 || t >= 1 || f32.Abs(at.y-eyeY) > 0.018 {
			continue
		}
		slide := func(x, y float32) vec.Vec3 {
			move := vec.Vec3{x, y, 0}
			for range 2 {
				move[2] += Slim.distance(p) - Slim.distance(p.Add(move))
			}
			return move
		}
		low, high := lowerLid(t).y, upperLid(t).y
		near := f32.Smooth(eyeY+0.018, high+0.003, at.y) * f32.Smooth(eyeY-0.018, low-0.002, at.y)
		open := (f32.Clamp(at.y, low, high) - low) / (high - low)
		e := eyeVertex{vertex: v, shut: slide(0, -open*(high-low)*near)}
		for side, sign := range [2]float32{1, -1} {
			// The iris moves whole, the whites stretch, and what is on a lid stays on it.
			x := sign * gazeShift * near * min(min(t, 1-t)/0.22, 1)
			to := acrossEye(at.x + x)
			y := (lowerLid(to).y-low)*f32.Smooth(0.35, 0, open) + (upperLid(to).y-high)*f32.Smooth(0.65, 1, open)
			e.glance[side] = slide(x, y)
		}
		all = append(all, e)
	}
	return all
}

func (f *Figure) moveEyes(positions []vec.Vec3, eyes []eyeVertex, head *vec.Mat4) {
	blink := f.motion.blink()
	gaze, side := f.motion.gaze.value/maxGaze*(1-blink), 0
	if gaze < 0 {
		gaze, side = -gaze, 1
	}
	if blink == 0 && gaze == 0 {
		return
	}
	for i := range eyes {
		e := &eyes[i]
		positions[e.vertex] = positions[e.vertex].Add(head.Direction(e.shut.Mul(blink).Add(e.glance[side].Mul(gaze))))
	}
}
