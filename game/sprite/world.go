package sprite

import (
	"errors"
	"fmt"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// World holds the hair of any number of sprites, and what it meets. Make one with [NewWorld].
type World struct {
	core   hidden[tousle.World]
	hair   []*Hair
	wind   Wind
	time   float64 // s
	camera ebiten.GeoM

	painter painter
	atlas   atlas
}

// farthest bounds every place and size, in pixels. Further out, float32 cannot hold a tenth of a pixel.
const farthest = 1e6

// NewWorld returns an empty world. It starts no goroutines, so there is nothing to close.
func NewWorld() (*World, error) {
	core, err := tousle.NewWorld(&tousle.Options{Workers: 1, UnitsPerMetre: usualSize / 2 / headRadius, Sleep: tousle.AllowSleep})
	if err != nil {
		return nil, fail("NewWorld", err)
	}
	w := &World{core: hide(core)}
	schedule := core.Schedule()
	if err := errors.Join(
		schedule.Add(components.Animate, "sprite motion", &motionSystem{world: w}),
		schedule.Add(components.Continuum, "sprite air", &airSystem{world: w}),
	); err != nil {
		return nil, fail("NewWorld", err)
	}
	// Each would look through every sprite in every step, to find none that names it.
	for _, unused := range []string{"particles", "sph", "grid", "wisps", "air", "boundary", "rod", "transport", "springs"} {
		if err := schedule.SetEnabled(unused, false); err != nil {
			return nil, fail("NewWorld", err)
		}
	}
	return w, nil
}

// Update lets dt seconds pass, at the end of which hair and colliders are where they were last put. Call it once in
// each of the game's updates, after moving them.
func (w *World) Update(dt float64) error {
	if err := w.check(); err != nil {
		return fail("Update", err)
	}
	if !(dt >= 0) || math.IsInf(dt, 1) {
		return fail("Update", fmt.Errorf("dt is %v; it must be a finite number of seconds, 0 or more", dt))
	}
	if dt == 0 {
		return nil
	}
	w.time += min(dt, longestFrame)
	for _, h := range w.hair {
		if err := h.follow(dt); err != nil {
			return fail("Update", err)
		}
	}
	return fail("Update", w.core.get().Update(dt))
}

// Wind is moving air.
type Wind struct {
	X, Y  float64 // pixels a second
	Gusts float64 // 0 is steady; at 1 the speed swings from nothing to twice as much, in waves that cross the level
}

// SetWind sets the wind. A sprite that stands in a wind has the hair of one that runs at that speed.
func (w *World) SetWind(wind Wind) error {
	err := first(w.check(), place("wind.X", wind.X), place("wind.Y", wind.Y), within("wind.Gusts", wind.Gusts, 0, 1))
	if err == nil {
		w.wind = wind
	}
	return fail("SetWind", err)
}

// WindAt returns the wind at a place now, in pixels a second, to move leaves or snow with.
func (w *World) WindAt(x, y float64) (speedX, speedY float64) {
	if w == nil || w.wind.X == 0 && w.wind.Y == 0 {
		return 0, 0
	}
	// Gusts are waves of three periods that never line up. They travel downwind, a little faster than the air.
	const gustSpeed = 1.5
	speed2 := w.wind.X*w.wind.X + w.wind.Y*w.wind.Y
	phase := 2 * math.Pi * (w.time - (x*w.wind.X+y*w.wind.Y)/(gustSpeed*speed2+1))
	gust := 1 + w.wind.Gusts*(0.5*math.Sin(phase/4.3)+0.3*math.Sin(phase/1.9)+0.2*math.Sin(phase/0.83))
	return gust * w.wind.X, gust * w.wind.Y
}

// SetCamera sets the matrix from the level to the screen, which the game also applies to its sprites. It may scroll,
// zoom and turn. Hair keeps its pixels, so a camera cannot make it shimmer. For split screen, set it before each view.
func (w *World) SetCamera(camera ebiten.GeoM) error {
	err := first(w.check(), checkGeoM("camera", &camera))
	if err == nil {
		w.camera = camera
	}
	return fail("SetCamera", err)
}

func (w *World) check() error {
	if w == nil || w.core.get() == nil {
		return errors.New("the world was not made by NewWorld")
	}
	return nil
}

// toCore returns a place in the level as the simulation has it, with Y up.
func toCore(x, y float64) vec.Vec3 { return vec.Vec3{float32(x), -float32(y), 0} }

func fail(call string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("sprite: %s: %w", call, err)
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func within[T int | float64](name string, value, lo, hi T) error {
	if value >= lo && value <= hi {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be from %v to %v", name, value, lo, hi)
}

func place(name string, value float64) error { return within(name, value, -farthest, farthest) }

// scaleOf returns the mean scale of a matrix.
func scaleOf(m *ebiten.GeoM) float64 { return math.Sqrt(math.Abs(determinant(m))) }

func determinant(m *ebiten.GeoM) float64 {
	return m.Element(0, 0)*m.Element(1, 1) - m.Element(0, 1)*m.Element(1, 0)
}

func checkGeoM(name string, m *ebiten.GeoM) error {
	const largest = 1000
	for column, most := range [3]float64{largest, largest, largest * farthest} {
		if !(math.Abs(m.Element(0, column)) <= most && math.Abs(m.Element(1, column)) <= most) {
			return fmt.Errorf("%s is %s; it must be finite, and scale by at most %d", name, m.String(), largest)
		}
	}
	if scaleOf(m) < 1.0/largest {
		return fmt.Errorf("%s is %s; it must scale by at least 1/%d", name, m.String(), largest)
	}
	return nil
}
