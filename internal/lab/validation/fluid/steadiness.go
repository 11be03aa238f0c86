package fluid

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/validation"
)

// sag returns the greatest distance of a segment's end from its groomed place, over the length of its strand.
func sag(s *Stage) (most float64) {
	head := s.Head()
	n := head.Hair.PerStrand
	for i, pose := range head.Poses {
		most = max(most, float64(pose.End.Sub(head.Groomed[i].End).Len()/head.Predicted[i/n*n+n-1].Reach))
	}
	return most
}

func shakeAndRest() []validation.Result {
	s := NewStage(Long(256, 0), 1)
	beside := vec.Vec3{0.22, -0.1, -0.05}
	s.Run(1.5)
	sagged, still, stirred := sag(s), float64(s.World.SampleAir(beside).Len()), 0.0
	s.Shake(4.0/3, func() { stirred = max(stirred, float64(s.World.SampleAir(beside).Len())) })
	s.Run(5)
	return []validation.Result{
		atMost("sag of a kept shape, of a strand's length", 100*sagged, 1, "%"),
		atMost("air speed 22 cm to the side, before the shake", 1000*still, 1, "mm/s"),
		between("the fastest there in the shake", 1000*stirred, 50, 1000, "mm/s"),
		atMost("fastest tip 5 s after the head stops", 1000*s.FastestTip(0.25), 1, "mm/s"),
	}
}

// gales raises the wind in steps. Hair cannot outrun it, and the air goes round the head at under twice its speed.
func gales() (results []validation.Result) {
	s := NewStage(Long(96, 0), 1)
	var hair, air float64
	for _, wind := range []float32{1, 3, 10, 20, 30} {
		must(0, s.World.SetWind(vec.Vec3{0, 0, -wind}))
		hair = max(hair, s.FastestTip(1)/float64(wind))
		_, particles := s.Air()
		for i := range particles {
			air = max(air, float64(particles[i].Velocity().Len()/wind))
		}
	}
	head := s.Head()
	var stretch float64
	for i := range head.Poses {
		if i%head.Hair.PerStrand > 0 {
			stretch = max(stretch, math.Abs(float64(head.Poses[i].End.Sub(head.Poses[i-1].End).Len()/head.Rests[i].Length)-1))
		}
	}
	return []validation.Result{
		atMost("fastest tip over the wind's speed", hair, 1, ""),
		atMost("fastest air over the wind's speed", air, 2, ""),
		atMost("stretch at 30 m/s", 100*stretch, 0.01, "%"),
		atMost("strands that were reset", float64(head.Hair.Resets), 0, ""),
	}
}

// outline returns the width of the hair in 13 directions, leaving out the outermost 2% on each side.
func outline(points []vec.Vec3) (widths []float64) {
	along := make([]float64, len(points))
	for index := 14; index < 27; index++ {
		direction := vec.Vec3{float32(index%3 - 1), float32(index/3%3 - 1), float32(index/9 - 1)}.Normalize()
		for i, p := range points {
			along[i] = float64(p.Dot(direction))
		}
		slices.Sort(along)
		widths = append(widths, along[len(along)*98/100]-along[len(along)*2/100])
	}
	return widths
}

func (folder scenes) outlines() []validation.Result {
	change := func(name string, scene *assets.Scene, guides int) validation.Result {
		var widths [2][]float64
		for i := range widths {
			scene.Hair[0].Guides, scene.Hair[0].KeepShape = guides<<i, 0
			s := NewStage(scene, 1)
			s.Run(1.5)
			widths[i] = outline(s.Points())
		}
		var most float64
		for i, width := range widths[0] {
			most = max(most, math.Abs(widths[1][i]/width-1))
		}
		return atMost(fmt.Sprintf("%s, %d to %d guides: greatest change of width", name, guides, 2*guides), 100*most, 5, "%")
	}
	return []validation.Result{change("long hair", Long(0, 0), 256), change("collapsed hair", folder.hadap("collapse"), 512)}
}
