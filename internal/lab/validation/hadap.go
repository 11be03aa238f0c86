package validation

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// volume returns that of the cubes of 2 cm that hold the end of a segment, in litres.
func volume(s *lab.Rig) float64 {
	const side = 0.02
	cubes := map[[3]int]bool{}
	for _, p := range s.Points() {
		cubes[[3]int{int(p[0]/side + 100), int(p[1]/side + 100), int(p[2]/side + 100)}] = true
	}
	return float64(len(cubes)) * side * side * side * 1000
}

func collapse(n *lab.Notebook) {
	settled := func(pressure float32) float64 {
		scene := lab.SceneFile("hadap-collapse")
		scene.Hair[0].Volume.Pressure *= pressure
		s := n.Play(scene)
		s.Run(2)
		return volume(s)
	}
	n.AtMost("volume without pressure over that with it", settled(0)/settled(1), 1/1.25, "")
}

// breadth returns the root mean square of the level distance of some points from their middle.
func breadth(points []vec.Vec3) (square float64) {
	middle := lab.Middle(points)
	for _, p := range points {
		x, z := float64(p[0]-middle[0]), float64(p[2]-middle[2])
		square += (x*x + z*z) / float64(len(points))
	}
	return math.Sqrt(square)
}

func drop(n *lab.Notebook) {
	s := n.Play(lab.SceneFile("hadap-drop"))
	s.Run(0.3)
	falling, lowest, bounce := breadth(s.Tips()), math.Inf(1), 0.0
	s.Run(1.2, func() {
		height := float64(lab.Middle(s.Tips())[1])
		lowest, bounce = min(lowest, height), max(bounce, height-lowest)
	})
	s.Run(8.5)
	before := s.Tips()
	s.Run(lab.Step)
	speeds := make([]float64, len(before))
	for i, tip := range s.Tips() {
		speeds[i] = float64(tip.Sub(before[i]).Len()) / lab.Step
	}
	slices.Sort(speeds)
	n.Between("rebound of the middle of the tips", 1000*bounce, 5, 55, "mm")
	n.AtMost("breadth of the tips as they fall over that on the body", falling/breadth(before), 0.67, "")
	n.AtMost("speed that 9 tips in 10 are under at 10 s", 1000*speeds[len(speeds)*9/10], 1, "mm/s")
}

// behind returns the mean speed of the air over a disc of the head's size, 30 cm behind it.
func behind(s *lab.Rig) (speed float64) {
	const samples = 24
	for i := range samples {
		r, angle := 0.09*math.Sqrt((float64(i)+0.5)/samples), 2.4*float64(i)
		speed += float64(s.SampleAir(vec.Vec3{float32(r * math.Cos(angle)), float32(r * math.Sin(angle)), -0.3}).Len()) / samples
	}
	return speed
}

func wind(n *lab.Notebook) {
	scene := lab.SceneFile("hadap-wind")
	hairy := n.Play(scene)
	scene.Hair = nil
	bald := n.Play(scene)
	hairy.Run(1.5)
	bald.Run(1.5)
	var withHair, without, felt, alone float64
	bald.Run(1, func() { without += behind(bald) })
	hairy.Run(1, func() {
		withHair += behind(hairy)
		for strand := range hairy.Roots {
			f, a := dragOn(hairy, strand)
			felt, alone = felt+f, alone+a
		}
	})
	n.AtMost("air speed behind the hair over that behind the bald head", withHair/without, 0.95, "")
	n.AtMost("drag on the fibres over that on each alone in the same air", felt/alone, 0.2, "")
}

// dragOn returns the sum of the sizes of the drags on a strand's particles, and that on as many lone cylinders.
func dragOn(s *lab.Rig, strand int) (felt, alone float64) {
	particles, drags := lab.Particles[components.Particle](s), lab.Particles[components.Drag](s)
	per := len(particles) / len(s.Roots)
	for i := strand * per; i < (strand+1)*per; i++ {
		p := &particles[i]
		across, diameter := float64(drags[i].Air.Sub(p.Velocity).Cross(p.Span.Normalize()).Len()), 2*float64(p.Radius)
		felt += float64(drags[i].Force.Len())
		alone += airDensity / 2 * cylinder(across*diameter/airViscosity+1e-9) * across * across * diameter * float64(p.Span.Len()*p.Fibres)
	}
	return felt, alone
}
