package fluid

import (
	"errors"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// Step is the time step in seconds.
const Step = 1.0 / 60

// Stage is a world with the default systems and one character that never sleeps. It is for experiments on scenes that
// are known to be good, so it panics where the library returns an error.
type Stage struct {
	World     *tousle.World
	Character tousle.Character
	Hair      tousle.Hair // the first, if there is any
	time      float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// NewStage sets up a scene. With one worker it needs no closing.
func NewStage(scene *assets.Scene, workers int) *Stage {
	s := &Stage{World: must(tousle.NewWorld(&tousle.Options{Workers: workers, Sleep: tousle.NeverSleep}))}
	s.Character = must(s.World.AddCharacter(nil))
	if hair := must(s.Character.AddScene(scene)); len(hair) > 0 {
		s.Hair = hair[0]
	}
	return s
}

// Bald returns a scene of the standard bust in SPH air, with a wind of some m/s in its face.
func Bald(wind float32) *assets.Scene {
	scene := assets.DefaultScene()
	scene.Head.Bust, scene.Air.Wind = true, vec.Vec3{0, 0, -wind}
	return scene
}

// Long returns that scene with long hair.
func Long(guides int, wind float32) *assets.Scene {
	scene, hair := Bald(wind), assets.DefaultSceneHair()
	hair.Style, hair.Length, hair.Guides, hair.Segments = "long", 0.4, guides, 16
	scene.Hair = append(scene.Hair, hair)
	return scene
}

// Run holds the head still for some seconds, and calls each of the watchers after every step.
func (s *Stage) Run(seconds float64, watchers ...func()) {
	for range int(math.Round(seconds / Step)) {
		must(0, s.World.Update(Step))
		for _, watch := range watchers {
			watch()
		}
	}
}

// Shake yaws the head 60° each way at 1.5 Hz.
func (s *Stage) Shake(seconds float64, watchers ...func()) {
	for range int(math.Round(seconds / Step)) {
		s.time += Step
		must(0, s.Character.SetHead(bare.Yaw(s.time, 1.5).Mat4()))
		s.Run(Step, watchers...)
	}
}

// Head returns the columns of the hair.
func (s *Stage) Head() components.Head {
	head, ok := components.NewHeads(s.World.Engine()).Whole(s.Hair.Entity())
	if !ok {
		panic(errors.New("the stage has no hair"))
	}
	return head
}

// Component returns a component of an entity, or nil.
func Component[T any](s *Stage, e engine.Entity) *T { return engine.NewMap[T](s.World.Engine()).Get(e) }

// Particles returns a column of the hair's particles.
func Particles[T components.Particle | components.Crowding | components.Drag](s *Stage) []T {
	return engine.NewMap[T](s.World.Engine()).Column(Component[components.Particles](s, s.Hair.Entity()).Table)
}

// Air returns the character's SPH air.
func (s *Stage) Air() (*components.AirParticles, []components.AirParticle) {
	set := Component[components.AirParticles](s, s.Character.Entity())
	return set, engine.NewMap[components.AirParticle](s.World.Engine()).Column(set.Table)
}

// Points returns the ends of all segments.
func (s *Stage) Points() []vec.Vec3 { return s.every(1) }

// Tips returns the ends of the strands.
func (s *Stage) Tips() []vec.Vec3 { return s.every(s.Head().Hair.PerStrand) }

func (s *Stage) every(n int) (points []vec.Vec3) {
	poses := s.Head().Poses
	for i := n - 1; i < len(poses); i += n {
		points = append(points, poses[i].End)
	}
	return points
}

// FastestTip runs for some seconds, and returns the greatest speed of any tip in m/s.
func (s *Stage) FastestTip(seconds float64) (speed float64) {
	before := s.Tips()
	s.Run(seconds, func() {
		now := s.Tips()
		speed, before = max(speed, Apart(before, now)/Step), now
	})
	return speed
}

// Apart returns the greatest distance between matching points.
func Apart(a, b []vec.Vec3) (most float64) {
	for i := range a {
		most = max(most, float64(a[i].Sub(b[i]).Len()))
	}
	return most
}

// Middle returns the mean of some points.
func Middle(points []vec.Vec3) (mean vec.Vec3) {
	for _, p := range points {
		mean = mean.Add(p.Mul(1 / float32(len(points))))
	}
	return mean
}
