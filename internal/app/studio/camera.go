package studio

import (
	"cmp"
	"context"
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render"
)

// fieldOfView is that of a portrait lens, in radians.
const fieldOfView = 0.33

// shot is what the camera must show, and from where if the options do not say.
type shot struct {
	points    []vec.Vec3 // m, relative to the point that the camera follows
	margin    float32    // the size of the picture over that of the points
	view      Bearing
	elevation float32 // degrees
	keepsTop  bool    // zooming out shows more below, not all round

	target, toCamera vec.Vec3 // set by aim
}

// bearing returns the unit vector in a direction, with an elevation in degrees.
func bearing(b Bearing, elevation float32) vec.Vec3 {
	sin, cos := math.Sincos(float64(b) * math.Pi / 180)
	up, level := math.Sincos(float64(elevation) * math.Pi / 180)
	return vec.Vec3{float32(sin * level), float32(up), float32(cos * level)}
}

// compose aims the camera for the whole film.
func (j *job) compose(ctx context.Context, s *set) (shot, error) {
	view, err := s.frame()
	if err != nil {
		return view, err
	}
	if _, ok := s.subject.(*staged); ok && j.kind != film.Still {
		// Nothing says where a scene's hair will go, so rehearse it.
		rehearsal, err := j.build()
		if err != nil {
			return view, err
		}
		defer rehearsal.world.Close()
		for i := 1; i <= 16; i++ {
			if err := rehearsal.runTo(j.seconds*float64(i)/16, ctx.Err); err != nil {
				return view, err
			}
			later, err := rehearsal.frame()
			if err != nil {
				return view, err
			}
			view.points = append(view.points, later.points...)
		}
	}
	view.margin *= j.room()
	view.aim(j)
	return view, nil
}

func (s *shot) aim(j *job) {
	back := bearing(*cmp.Or(j.View, &s.view), *cmp.Or(j.Elevation, &s.elevation))
	right := vec.Vec3{0, 1, 0}.Cross(back).Normalize()
	up := back.Cross(right)
	seen := func(p vec.Vec3) vec.Vec3 { return vec.Vec3{p.Dot(right), p.Dot(up), p.Dot(back)} }
	lo, hi := seen(s.points[0]), seen(s.points[0])
	for _, p := range s.points {
		lo, hi = lo.Min(seen(p)), hi.Max(seen(p))
	}
	centre, slope := lo.Lerp(hi, 0.5), float32(math.Tan(fieldOfView/2))
	aspect, distance := float32(j.Size.Width)/float32(j.Size.Height), float32(0.01)
	for _, p := range s.points {
		p = seen(p).Sub(centre)
		distance = max(distance, p[2]+s.margin*max(f32.Abs(p[0])/aspect, f32.Abs(p[1]))/slope)
	}
	if s.keepsTop {
		// The top of the head keeps its place in the picture.
		centre[1] += (hi[1] - centre[1]) * (1 - 1/j.Zoom)
	}
	s.target = right.Mul(centre[0]).Add(up.Mul(centre[1])).Add(back.Mul(centre[2]))
	s.toCamera = back.Mul(distance)
}

// camera zooms with its lens, so that it never ends up inside the subject.
func (s *shot) camera(j *job, followed vec.Vec3) render.Camera {
	target, closer := followed.Add(s.target), min(j.Zoom, 1)
	fov := 2 * math.Atan(math.Tan(fieldOfView/2)*float64(closer/j.Zoom))
	return render.Perspective(target.Add(s.toCamera.Mul(1/closer)), target, float32(fov))
}

// appendBall appends points that bound a ball, near enough.
func appendBall(points []vec.Vec3, centre vec.Vec3, radius float32) []vec.Vec3 {
	for elevation := float32(-90); elevation <= 90; elevation += 30 {
		for b := Bearing(0); b < 360; b += 30 {
			points = append(points, centre.Add(bearing(b, elevation).Mul(radius)))
		}
	}
	return points
}
