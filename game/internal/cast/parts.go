package cast

import (
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

// ball is the focus of a body that is not the figure: it holds the hair as that starts.
type ball struct {
	centre vec.Vec3
	radius float32
}

func (b *ball) measure(a *Actor) (err error) {
	var points []vec.Vec3
	for _, h := range a.Hair {
		if points, err = h.AppendPoints(points); err != nil {
			return err
		}
	}
	toOwn := a.Transform().Inv()
	lo := toOwn.Point(points[0]) // a groom has at least one strand
	hi := lo
	for _, p := range points {
		lo, hi = lo.Min(toOwn.Point(p)), hi.Max(toOwn.Point(p))
	}
	b.centre, b.radius = lo.Lerp(hi, 0.5), f32.Clamp(hi.Sub(lo).Len()/2.5, 0.16, 2)
	b.centre[1] += (hi[1] - lo[1]) / 4 // where a head would be, since the camera looks below it
	return nil
}

func (b *ball) focus() (vec.Vec3, float32) { return b.centre, b.radius }

const swaySeconds = 1.5

// sway is the gestures of a body that has no neck.
type sway struct {
	playing Gesture
	left    float32 // s
}

func (s *sway) gesture(g Gesture) {
	if s.left == 0 {
		s.playing, s.left = g, swaySeconds
	}
}

// advance lets dt seconds pass and returns the turn then.
func (s *sway) advance(dt float32) vec.Quat {
	s.left = max(s.left-dt, 0)
	angle := f32.Turn * s.left / swaySeconds
	if s.playing == Shake {
		return shapes.Yaw(f32.Sin(angle/2) * f32.Sin(3*angle))
	}
	return vec.QuatRotate(-0.9*f32.Sin(angle/2)*f32.Sin(angle), vec.Vec3{1, 0, 0})
}

func loadMesh(scene *assets.Scene, file string) (*mesh.Model, error) {
	if scene.FS == nil {
		return mesh.Load(file, nil)
	}
	return mesh.LoadFS(scene.FS, file, nil)
}
