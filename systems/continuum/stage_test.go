package continuum_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const step = 1.0 / 60

// stage is a world with one character.
type stage struct {
	testing.TB
	world     *tousle.World
	character tousle.Character
	hair      []tousle.Hair
	scene     *assets.Scene
	time      float64
}

func (s *stage) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func newStage(t testing.TB, scene *assets.Scene) *stage {
	t.Helper()
	s := &stage{TB: t, scene: scene}
	var err error
	s.world, err = tousle.NewWorld(&tousle.Options{Workers: 1, Sleep: tousle.NeverSleep})
	s.must(err)
	t.Cleanup(s.world.Close)
	s.character, err = s.world.AddCharacter(nil)
	s.must(err)
	s.hair, err = s.character.AddScene(scene)
	s.must(err)
	return s
}

// bald returns a scene of the standard bust in a wind.
func bald(air components.AirModel, wind vec.Vec3) *assets.Scene {
	scene := assets.DefaultScene()
	scene.Head.Bust, scene.Air.Model, scene.Air.Wind = true, air, wind
	return scene
}

// longHair returns that scene with hair.
func longHair(guides int, air components.AirModel, wind vec.Vec3) *assets.Scene {
	scene, hair := bald(air, wind), assets.DefaultSceneHair()
	hair.Style, hair.Length, hair.Guides, hair.Segments = "long", 0.3, guides, 16
	scene.Hair = append(scene.Hair, hair)
	return scene
}

// run plays the scene on for some seconds, and calls each of the watchers after every step.
func (s *stage) run(seconds float64, watchers ...func()) {
	s.Helper()
	for range int(math.Round(seconds / step)) {
		s.time += step
		if len(s.scene.Keys) > 0 {
			s.must(s.character.PlayScene(s.scene, s.time))
		}
		s.must(s.world.Update(step))
		for _, watch := range watchers {
			watch()
		}
	}
}

// shake yaws the head 60° each way at 1.5 Hz.
func (s *stage) shake(seconds float64, watchers ...func()) {
	s.Helper()
	for range int(math.Round(seconds / step)) {
		yaw := float32(math.Pi / 3 * math.Sin(3*math.Pi*(s.time+step)))
		s.must(s.character.SetHead(vec.QuatRotate(yaw, vec.Vec3{0, 1, 0}).Mat4()))
		s.run(step, watchers...)
	}
}

func component[T any](s *stage, e engine.Entity) *T { return engine.NewMap[T](s.world.Engine()).Get(e) }

// particles returns a column of the particles of the first head of hair.
func particles[T any](s *stage) []T {
	return engine.NewMap[T](s.world.Engine()).Column(component[components.Particles](s, s.hair[0].Entity()).Table)
}

func (s *stage) air() (*components.AirParticles, []components.AirParticle) {
	set := component[components.AirParticles](s, s.character.Entity())
	return set, engine.NewMap[components.AirParticle](s.world.Engine()).Column(set.Table)
}

func (s *stage) head() components.Head {
	head, _ := components.NewHeads(s.world.Engine()).Whole(s.hair[0].Entity())
	return head
}

func (s *stage) tips() []vec.Vec3 {
	head := s.head()
	tips := make([]vec.Vec3, len(head.Roots))
	for i := range tips {
		tips[i] = head.Poses[(i+1)*head.Hair.PerStrand-1].End
	}
	return tips
}

// tipSpeeds takes a step, and returns the greatest and the mean speed of the tips in it.
func (s *stage) tipSpeeds() (most, mean float32) {
	before := s.tips()
	s.run(step)
	for i, tip := range s.tips() {
		speed := tip.Sub(before[i]).Len() / step
		most, mean = max(most, speed), mean+speed/float32(len(before))
	}
	return most, mean
}

func middle(points []vec.Vec3) (mean vec.Vec3) {
	for _, p := range points {
		mean = mean.Add(p.Mul(1 / float32(len(points))))
	}
	return mean
}
