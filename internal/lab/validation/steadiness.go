package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// sag returns the greatest distance of a segment's end from its groomed place, over the length of its strand.
func sag(s *lab.Rig) (most float64) {
	head := s.Head
	n := head.Hair.PerStrand
	for i, pose := range head.Poses {
		most = max(most, float64(pose.End.Sub(head.Groomed[i].End).Len()/head.Predicted[i/n*n+n-1].Reach))
	}
	return most
}

func shakeAndRest(n *lab.Notebook) {
	s := n.Play(lab.Long(256, 0))
	beside := vec.Vec3{0.22, -0.1, -0.05}
	s.Run(1.5)
	sagged, still, stirred := sag(s), float64(s.SampleAir(beside).Len()), 0.0
	s.Shake(4.0/3, func() { stirred = max(stirred, float64(s.SampleAir(beside).Len())) })
	s.Run(10)
	n.AtMost("sag of a kept shape, of a strand's length", 100*sagged, 1, "%")
	n.AtMost("air speed 22 cm to the side, before the shake", 1000*still, 1, "mm/s")
	n.Between("the fastest there in the shake", 1000*stirred, 50, 1000, "mm/s")
	n.AtMost("fastest tip 10 s after the head stops", 1000*s.FastestTip(0.25), 1, "mm/s")
}

// restingStyles watches some styles for a minute, as all would take too long.
func restingStyles(n *lab.Notebook) {
	var atFirst, later float64
	for _, style := range styles.Names() {
		r := n.Play(lab.Bust(components.SPHAir, 0))
		r.Wear(lab.Style(style, 512), &tousle.HairOptions{Guides: 64, Segments: 16})
		r.Shake(4.0 / 3)
		r.Run(9.75)
		atFirst = max(atFirst, r.FastestTip(0.25))
		if style == "long" || style == "ponytail" {
			later = max(later, r.FastestTip(60))
		}
	}
	n.AtMost("fastest tip of any built-in style 10 s after the head stops", 1000*atFirst, 1, "mm/s")
	n.AtMost("fastest tip of `long` and `ponytail` in the minute after that", 1000*later, 1, "mm/s")
}

// gales raises the wind in steps. Hair cannot outrun it, and the air goes round the head at under twice its speed.
func gales(n *lab.Notebook) {
	s := n.Play(lab.Long(96, 0))
	var hair, air float64
	for _, wind := range []float32{1, 3, 10, 20, 30} {
		lab.Check(s.SetWind(vec.Vec3{0, 0, -wind}))
		hair = max(hair, s.FastestTip(1)/float64(wind))
		_, particles := s.Air()
		for i := range particles {
			air = max(air, float64(particles[i].Velocity().Len()/wind))
		}
	}
	n.AtMost("fastest tip over the wind's speed", hair, 1, "")
	n.AtMost("fastest air over the wind's speed", air, 2, "")
	n.AtMost("stretch at 30 m/s", 100*s.Stretch(), 0.01, "%")
	n.AtMost("strands that were reset", float64(s.Hair.Resets), 0, "")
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

func outlines(n *lab.Notebook) {
	change := func(name string, scene *assets.Scene, guides int) {
		var widths [2][]float64
		for i := range widths {
			scene.Hair[0].Guides, scene.Hair[0].KeepShape = guides<<i, 0
			s := n.Play(scene)
			s.Run(1.5)
			widths[i] = outline(s.Points())
		}
		var most float64
		for i, width := range widths[0] {
			most = max(most, math.Abs(widths[1][i]/width-1))
		}
		n.AtMost(fmt.Sprintf("%s, %d to %d guides: greatest change of width", name, guides, 2*guides), 100*most, 5, "%")
	}
	change("long hair", lab.Long(0, 0), 256)
	change("collapsed hair", lab.SceneFile("hadap-collapse"), 512)
}
