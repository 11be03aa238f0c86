// Package reference holds the scene that Tousle's speed is stated for.
package reference

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// The size of the reference scene.
const (
	Guides   = 1024
	Segments = 16
	Length   = 0.3 // m
	Shake    = 1.5 // Hz, of the head
	rate     = 60

	// The hair is teased out by up to this many metres. A sleek groom sets a short support, and has half as many
	// neighbours once the shake has spread it: too easy a case.
	body = 0.09
)

// OnHead is how many of the first solids of the standard bust turn with the head: the skull and the face.
const OnHead = 2

// Scene is long hair on the standard bust of 8 colliders, whose head yaws 60 degrees each way at 1.5 Hz
// in a wind of 3 m/s. It runs the default systems, with no sleeping and no level of detail.
type Scene struct {
	World     *tousle.World
	Character tousle.Character
	Hair      tousle.Hair
	steps     int
}

// New returns the scene with some other size, or with [Guides] and [Segments].
func New(guides, segments, workers int) (*Scene, error) {
	groom, err := grow(guides, segments)
	if err != nil {
		return nil, err
	}
	s := &Scene{}
	if s.World, err = tousle.NewWorld(&tousle.Options{Rate: rate, Workers: workers, Sleep: tousle.NeverSleep}); err != nil {
		return nil, err
	}
	if err := s.furnish(groom, segments); err != nil {
		s.World.Close()
		return nil, err
	}
	return s, nil
}

// grow teases a longer style, and cuts every strand to the same length.
func grow(guides, segments int) (*assets.Groom, error) {
	if guides < 1 {
		return nil, fmt.Errorf("guides must be at least 1, not %d", guides)
	}
	if segments < components.MinSegments || segments > components.MaxSegments {
		return nil, fmt.Errorf("segments must be from %d to %d, not %d", components.MinSegments, components.MaxSegments, segments)
	}
	long, err := styles.Grow("long", &styles.Options{Strands: guides, Length: 2 * Length})
	if err != nil {
		return nil, err
	}
	groom, random := &assets.Groom{}, rand.New(rand.NewPCG(1, 1))
	points, even := make([]vec.Vec3, 4*segments+1), make([]vec.Vec3, segments+1)
	for i := range long.Len() {
		assets.Resample(points, long.Strand(i), min(1, 1.05*Length/arc(long.Strand(i))))
		tease(points, body*random.Float32())
		assets.Resample(even, points, min(1, Length/arc(points)))
		groom.Add(even...)
	}
	return groom, nil
}

func arc(strand []vec.Vec3) (length float32) {
	for i, p := range strand[1:] {
		length += p.Sub(strand[i]).Len()
	}
	return length
}

// tease lifts a strand away from the head by some distance, gradually from its root.
func tease(strand []vec.Vec3, by float32) {
	for i, p := range strand {
		along := float32(i) / float32(len(strand)-1)
		strand[i] = p.Add(vec.Vec3{p[0], max(p[1], 0), p[2]}.Normalize().Mul(by * min(along/0.3, 1)))
	}
}

func (s *Scene) furnish(groom *assets.Groom, segments int) (err error) {
	if s.Character, err = s.World.AddCharacter(nil); err != nil {
		return err
	}
	if s.Hair, err = s.Character.AddHair(groom, &tousle.HairOptions{Guides: groom.Len(), Segments: segments}); err != nil {
		return err
	}
	for i, solid := range styles.Bust() {
		collider, err := s.Character.AddCollider(solid)
		if i >= OnHead {
			err = errors.Join(err, collider.SetTransform(vec.Ident4()))
		}
		if err != nil {
			return err
		}
	}
	return s.World.SetWind(vec.Vec3{0, 0, -3})
}

// Yaw returns the rotation at a time of a head that swings 60 degrees each way, at a frequency in hertz.
func Yaw(time, frequency float64) vec.Quat {
	return vec.QuatRotate(float32(math.Pi/3*math.Sin(2*math.Pi*frequency*time)), vec.Vec3{0, 1, 0})
}

// Step moves the head and takes one step.
func (s *Scene) Step() error {
	s.steps++
	if err := s.Character.SetHead(Yaw(float64(s.steps)/rate, Shake).Mat4()); err != nil {
		return err
	}
	return s.World.Update(1.0 / rate)
}

// Neighbours steps through one swing of the head, and returns the mean number of particles within the support of one,
// by brute force on a sample.
func (s *Scene) Neighbours() (float64, error) {
	const swing, samples = 40, 32
	w, found := s.World.Engine(), 0
	for step := range swing {
		if err := s.Step(); err != nil {
			return 0, err
		}
		cloud := engine.NewMap[components.Particles](w).Get(s.Hair.Entity())
		particles := engine.NewMap[components.Particle](w).Column(cloud.Table)
		for sample := range samples {
			const prime = 7919
			i := (step*samples + sample) * prime % len(particles)
			for j := range particles {
				if d := particles[i].Position.Sub(particles[j].Position); j != i && d.Dot(d) < cloud.Support*cloud.Support {
					found++
				}
			}
		}
	}
	return float64(found) / (swing * samples), nil
}
