package validation

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

const length = 0.3 // m, of a strand unless an experiment needs another

var alongZ, down = vec.Vec3{0, 0, 1}, vec.Vec3{0, -1, 0}

// Point is a place on a plot.
type Point struct{ X, Y float64 }

// Elastica returns the exact shape of a horizontal cantilever of unit length under its own weight, by shooting on
// θ″ = −Γ(1−s) cos θ with θ(0) = 0 and θ′(1) = 0.
func Elastica(gamma float64) []Point {
	const steps = 4000
	var shape []Point
	lo, hi := 0.0, gamma
	for range 60 {
		angle, curvature, at := 0.0, (lo+hi)/2, Point{}
		shape = append(shape[:0], at)
		for i := 0; i < steps && angle <= math.Pi/2 && curvature >= 0; i++ {
			angle += curvature / steps / 2
			at = Point{at.X + math.Cos(angle)/steps, at.Y - math.Sin(angle)/steps}
			curvature -= gamma * (1 - (float64(i)+0.5)/steps) * math.Cos(angle) / steps
			angle += curvature / steps / 2
			shape = append(shape, at)
		}
		if curvature > 0 {
			hi = (lo + hi) / 2
		} else {
			lo = (lo + hi) / 2
		}
	}
	return shape
}

// Cantilever returns the settled shape of a horizontal strand of 16 segments, in units of its length.
func Cantilever(n *lab.Notebook, model components.Model, gamma float64) []Point {
	r := n.Bare(lab.WithGamma(gamma, length), lab.Line(vec.Vec3{}, vec.Vec3{1, 0, 0}, length, 16)).Using(model)
	r.Drag = 5
	r.Run(15)
	shape := []Point{{}}
	for _, pose := range r.Poses {
		shape = append(shape, Point{float64(pose.End[0]) / length, float64(pose.End[1]) / length})
	}
	return shape
}

// Gammas are the weights, relative to their stiffness, at which cantilevers are compared with the elastica.
var Gammas = []float64{0.1, 1, 10, 100}

// CantileverError returns how far the worst of some cantilevers' tips is from the exact one, relative to the length.
func CantileverError(n *lab.Notebook, model components.Model, gammas ...float64) (worst float64) {
	for _, gamma := range gammas {
		exact := Elastica(gamma)
		got, want := Cantilever(n, model, gamma)[16], exact[len(exact)-1]
		worst = max(worst, math.Hypot(got.X-want.X, got.Y-want.Y))
	}
	return worst
}

func cantilevers(n *lab.Notebook) {
	for _, gamma := range Gammas {
		n.AtMost(fmt.Sprintf("tip from the exact one, Γ = %g", gamma), 100*CantileverError(n, components.Chain, gamma), 1, "% of length")
	}
}

func buckling(n *lab.Notebook) {
	lo, hi := 5.0, 11.0
	for range 9 {
		gamma := (lo + hi) / 2
		r := n.Bare(lab.WithGamma(gamma, length), lab.Line(vec.Vec3{}, vec.Vec3{0, 1, 0}, length, 16))
		r.Drag, r.Motions[15].Velocity[0] = 2, 0.01
		r.Run(10)
		early := math.Abs(float64(r.Tip(0)[0]))
		r.Run(5)
		if late := math.Abs(float64(r.Tip(0)[0])); late > max(early, 1e-6) || late > 0.01 {
			hi = gamma
		} else {
			lo = gamma
		}
	}
	n.About("least Γ at which a nudge grows", (lo+hi)/2, 7.837, 0.05*7.837, "")
}

// arch returns a strand that leaves the top of a head upwards, bends over and hangs.
func arch(segments int) []vec.Vec3 {
	points := []vec.Vec3{{0, 0.09, 0.01}}
	for i := range segments {
		angle := min(math.Pi, 0.5+7*(float64(i)+0.5)/float64(segments))
		points = append(points, points[i].Add(vec.Vec3{0, float32(math.Cos(angle)), float32(math.Sin(angle))}.Mul(length/float32(segments))))
	}
	return points
}

func keptShapes(n *lab.Notebook) {
	var sag, after float64
	root := vec.Vec3{0, 0, 0.09}
	for _, segments := range []int{4, 16, 64} {
		for _, shape := range [][]vec.Vec3{
			lab.Line(root, vec.Vec3{0, 0, 1}, length, segments), lab.Line(root, vec.Vec3{0, 1, 0}, length, segments),
			lab.Line(root, vec.Vec3{0, -1, 0.2}, length, segments), lab.Helix(root, alongZ, length, segments, min(0.8, 12/float32(segments))), arch(segments),
		} {
			for _, material := range []components.Material{components.DefaultMaterial(), lab.WithBending(8e-11)} {
				r := n.Bare(material, shape)
				r.Hair.KeepShape, r.Drag = 1, 3
				r.Run(3, func() { sag = max(sag, r.Sag()) })
				r.Shake(2)
				r.Run(8)
				after = max(after, r.Sag())
			}
		}
	}
	n.AtMost("sag of 30 level, upright, hanging, curled and arched strands", 100*sag/length, 1, "% of length")
	n.AtMost("the same, 8 s after a shake", 100*after/length, 1, "% of length")

	// An arch that hangs is the shape of long hair.
	fall := n.Bare(components.DefaultMaterial(), arch(16))
	fall.Hair.KeepShape, fall.Drag = 1, 3
	fall.Anchor.Acceleration = fall.Anchor.Gravity
	fall.Run(3)
	floated := fall.Sag()
	fall.Anchor.Acceleration = vec.Vec3{}
	fall.Run(8)
	n.AtMost("how far an arched strand moves from its groom in free fall", 100*floated/length, 1, "% of length")
	n.AtMost("the same, 8 s after landing", 100*fall.Sag()/length, 0.1, "% of length")
}
