package styles

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The kinds of skin that a region is on.
const (
	onScalp = "scalp"
	onFace  = "face"
	onBody  = "body"
)

// outside is the depth of a point that is nowhere near a region, and its opposite that of a region with no border.
const outside = -1e5

// OnScalp reports whether a point on a head, in head space, is inside the hairline. It goes by the direction from
// the centre of the skull, so it serves any head of about the standard size.
func OnScalp(p vec.Vec3) bool { return onHead(pointOf(p)) && pastHairline(pointOf(p)) > 0 }

// onHead reports whether a point is nearer to the skull than the shoulders are.
func onHead(p point) bool { return p.times(point{1 / skullX, 1 / skullY, 1 / skullZ}).length() < 1.7 }

// hairline is its height on the standard skull, in metres, at every 10° from the brow round to the nape: forehead,
// temple, sideburn, over the ear, and down behind it.
var hairline = [...]float32{
	0.050, 0.050, 0.049, 0.046, 0.040, 0.028, 0.010, -0.016, -0.030, -0.008,
	-0.012, -0.036, -0.054, -0.064, -0.068, -0.072, -0.073, -0.074, -0.074, -0.074,
}

// pastHairline returns about how far a point is inside the hairline, in metres.
func pastHairline(p point) float32 {
	const stride = skullX * math.Pi / 18 // m between the heights
	u := p.times(point{1 / skullX, 1 / skullY, 1 / skullZ})
	x := f32.Clamp(f32.Atan2(f32.Abs(u.x), u.z)*18/math.Pi, 0, 18)
	i := int(x)
	slope := (hairline[i+1] - hairline[i]) / stride
	return (u.unit().y*skullY - f32.Lerp(hairline[i], hairline[i+1], x-float32(i))) / f32.Sqrt(1+slope*slope)
}

// inOutline returns how far (x, y) is inside a polygon. An edge that lies on X = 0 is no border, since the
// polygon's mirror image joins it there.
func inOutline(corners [][2]float32, x, y float32) float32 {
	least, sign, a := float32(-outside), float32(-1), corners[len(corners)-1]
	for _, b := range corners {
		if (a[1] > y) != (b[1] > y) && x < a[0]+(y-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
			sign = -sign
		}
		edge, to := point{b[0] - a[0], b[1] - a[1], 0}, point{x - a[0], y - a[1], 0}
		if a[0] != 0 || b[0] != 0 {
			least = min(least, to.addMul(edge, -f32.Clamp(to.dot(edge)/edge.dot(edge), 0, 1)).length())
		}
		a = b
	}
	return sign * least
}

// depthOn returns the function that says about how far a point of the skin is inside the region, in metres.
// With wholeBody, the skin is that of an animal and not a head.
func (r *region) depthOn(skin []triangle, wholeBody bool) func(point) float32 {
	back, front, end := float32(-outside), float32(outside), skin[0].corners[0]
	for i := range skin {
		for _, p := range skin[i].corners {
			if back, front = min(back, p.z), max(front, p.z); p.sub(end).dot(pointOf(r.End)) > 0 {
				end = p
			}
		}
	}
	z := r.Z
	if wholeBody && r.Along != [2]float32{} {
		z = [2]float32{max(z[0], f32.Lerp(back, front, r.Along[0])), min(z[1], f32.Lerp(back, front, r.Along[1]))}
	}
	between := func(limits [2]float32, x float32) float32 { return min(x-limits[0], limits[1]-x) }
	return func(p point) float32 {
		depth := min(r.Width/2-f32.Abs(p.x), between(r.Y, p.y), between(z, p.z))
		if len(r.Outline) > 0 {
			depth = min(depth, inOutline(r.Outline, f32.Abs(p.x), p.y))
		}
		if r.End != (vec.Vec3{}) {
			depth = min(depth, r.Radius-p.sub(end).length())
		}
		if r.On != onFace && !wholeBody {
			depth = min(depth, pastHairline(p))
		}
		return depth
	}
}

// plot finds the skin of the layer's region. The mesh is nil for the standard head.
func (s *salon) plot(mesh []triangle) {
	r, standard := &s.Region, newBody(Bust())
	if s.skin = mesh; mesh == nil {
		s.skin = appendEllipsoid(nil, &standard.rounds[0])
		if r.On == onFace {
			s.skin = appendEllipsoid(s.skin, &standard.rounds[1])
		}
	}
	wholeBody := r.On == onBody && mesh != nil
	s.depth = r.depthOn(s.skin, wholeBody)
	facing := pointOf(r.Facing).unit()
	s.suits = func(p root) bool {
		const widestFacing, buried = 0.2, -1e-5 // a cosine; m
		switch {
		case facing != point{} && p.normal.dot(facing) < widestFacing:
			return false
		case wholeBody:
			return true
		case mesh == nil && r.On == onFace:
			return standard.standOff(p.at) > buried
		}
		return onHead(p.at) && p.normal.dot(p.at) > 0 // the inner surfaces of a head face the wrong way
	}
}

// fullness goes from 0 at the border of the region to 1 where the hair is as long and as dense as the layer says.
func (s *salon) fullness(r root) float32 {
	if r.depth >= s.Region.Soft {
		return 1
	}
	return f32.Smooth(0, s.Region.Soft, r.depth)
}

// scatter returns n roots in the region, which thin out towards its border, or none if it has no area.
func (s *salon) scatter(n int) []root {
	thinning := float32(1)
	if s.Region.Fine > 0 { // full hair leaves more of the border to the fine
		thinning = 2
	}
	const sparsest = 0.02 // so that a region which is all border still fills
	return newPatch(s.skin, s.depth, func(r root) bool {
		return s.suits(r) && (r.depth >= s.Region.Soft || s.random.Float32() < max(f32.Pow(s.fullness(r), thinning), sparsest))
	}).scatter(n, s.random)
}
