// Package studio films hair with no display: on the built-in figure, on a character file, or in a scene.
// [Shoot] does all of it.
package studio

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// subject is what stands before the camera.
type subject interface {
	// pose moves it to a time in seconds, which is dt after the last.
	pose(time, dt float64) error
	// show brings its surface up to date with its pose, for a picture.
	show()
	// frame returns the shot that shows it, and is called once.
	frame() (shot, error)
	// follow returns the world point that the camera moves with.
	follow() vec.Vec3
}

// set is a world with a subject in it.
type set struct {
	world *tousle.World
	subject
	ticks int // since the film started; negative during the lead-in
}

// tickRate is how often the subject is posed and the world updated in a second, whatever the film's own rate, which
// therefore changes nothing. It is a multiple of the usual rates; a frame at any other shows the nearest tick.
const tickRate = 600

// time returns the set's time in seconds.
func (s *set) time() float64 { return float64(s.ticks) / tickRate }

// leadIn is how long a figure moves, and the wind blows, before the film starts, in seconds. A scene has none.
const leadIn = 1.5

// Shoot simulates and draws what the options say, and writes it to Options.Out.
// If it fails or ctx is cancelled, a PNG or a GIF that was there is left as it was.
func Shoot(ctx context.Context, o Options) error {
	j, err := newJob(o)
	if err != nil {
		return err
	}
	s, err := j.build()
	if err != nil {
		return err
	}
	defer s.world.Close()
	times := j.times()
	out, err := j.create(len(times))
	if err != nil {
		return err
	}
	defer out.Discard()

	// Drawing a frame counts for as much as simulating this many seconds.
	const drawing = 0.5
	start, drawn := s.time(), 0
	report := func() error {
		j.Progress((s.time() - start + drawing*float64(drawn)) / (times[len(times)-1] - start + drawing*float64(len(times))))
		return ctx.Err()
	}
	if j.Sheet {
		if err := s.rehearse(times, j.seconds, report); err != nil {
			return err
		}
	}
	var view shot
	var drawer soft.Drawer
	picture := image.NewRGBA(image.Rect(0, 0, j.Size.Width, j.Size.Height))
	for i, time := range times {
		if err := s.runTo(time, report); err != nil {
			return err
		}
		if s.show(); i == 0 {
			if view, err = j.compose(ctx, s); err != nil {
				return err
			}
		}
		j.apply(s.world)
		frame, err := s.world.Render(view.camera(j, s.follow()), j.Size.Width, j.Size.Height)
		if err != nil {
			return err
		}
		clear(picture.Pix)
		drawer.Draw(picture, frame, nil)
		if err := out.Add(picture); err != nil {
			return err
		}
		drawn++
		if err := report(); err != nil {
			return err
		}
	}
	j.warn(s.world.Warnings()...)
	warning, err := out.Finish()
	j.warn(warning)
	return err
}

// times returns the time of each frame. A GIF leaves out the last, which is its first again when it loops.
func (j *job) times() []float64 {
	if j.Sheet {
		return j.sheetTimes()
	}
	if j.kind == film.Still {
		return []float64{j.seconds}
	}
	n := int(math.Round(j.seconds*j.FPS)) + 1
	if j.kind == film.GIF {
		n = max(n-1, 1)
	}
	times := make([]float64, n)
	for i := range times {
		times[i] = float64(i) / j.FPS
	}
	return times
}

func (j *job) build() (_ *set, err error) {
	world, err := tousle.NewWorld(&tousle.Options{Sleep: tousle.NeverSleep})
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			world.Close()
		}
	}()
	r := world.Renderer()
	r.Quality = j.quality
	// More key and rim than daylight has, to model the hair.
	r.Light.Key, r.Light.Sky, r.Light.Ground, r.Light.Rim = r.Light.Key.Mul(1.12), r.Light.Sky.Mul(0.8), r.Light.Ground.Mul(0.8), r.Light.Rim.Mul(1.6)
	s := &set{world: world, ticks: -leadIn * tickRate}
	switch {
	case j.Character != "":
		s.subject, err = newActor(j, world)
	case j.scene != nil:
		s.ticks = 0
		s.subject, err = newStaged(j, world)
	default:
		s.subject, err = newSitter(j, world)
	}
	if err != nil {
		return nil, err
	}
	if j.Wind > 0 {
		gusts := components.Wind{Kind: components.GustWind, Velocity: bearing(j.WindFrom, -8).Mul(-j.Wind), Radius: 0.35, Turbulence: 0.45}
		if _, err := world.AddWind(gusts); err != nil {
			return nil, err
		}
	}
	if !j.Transparent {
		r.Background = render.Background{
			Opaque: true, Zenith: vec.Vec3{0.012, 0.016, 0.030}, Horizon: vec.Vec3{0.050, 0.066, 0.100}, Nadir: vec.Vec3{0.010, 0.012, 0.020},
		}
	}
	j.warn(world.Warnings()...)
	return s, s.pose(s.time(), 0)
}

// runTo simulates up to a time. It calls report after each tick, and stops at its error.
func (s *set) runTo(time float64, report func() error) error {
	for until := int(math.Round(time * tickRate)); s.ticks < until; {
		s.ticks++
		if err := s.pose(s.time(), 1.0/tickRate); err != nil {
			return err
		}
		if err := s.world.Update(1.0 / tickRate); err != nil {
			return err
		}
		if err := report(); err != nil {
			return fmt.Errorf("stopped at %.2f s: %w", max(s.time(), 0), err)
		}
	}
	return nil
}

// addMesh puts a surface in the world, and returns a way to reach it.
func addMesh(world *tousle.World, mesh components.Mesh) func() *components.Mesh {
	meshes, e := engine.NewMap[components.Mesh](world.Engine()), world.Engine().NewEntity()
	meshes.Set(e, mesh)
	return func() *components.Mesh { return meshes.Get(e) }
}
