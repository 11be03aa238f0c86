package lab

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Line returns the points of a straight strand.
func Line(root, direction vec.Vec3, length float32, segments int) []vec.Vec3 {
	points := make([]vec.Vec3, segments+1)
	for i := range points {
		points[i] = root.Add(direction.Normalize().Mul(length * float32(i) / float32(segments)))
	}
	return points
}

// Helix returns the points of a strand that leaves root along direction, and turns by curl radians at each joint.
func Helix(root, direction vec.Vec3, length float32, segments int, curl float32) []vec.Vec3 {
	axis := vec.Vec3{0.94, 0, 0.341} // 20° off the normal, so that the turns do not close into a ring
	points, rotation := []vec.Vec3{root}, vec.QuatBetween(vec.Vec3{0, 0, 1}, direction)
	for i := range segments {
		rotation = rotation.Mul(vec.QuatRotate(curl, axis))
		points = append(points, points[i].Add(rotation.Rotate(vec.Vec3{0, 0, length / float32(segments)})))
	}
	return points
}

// Disc returns point i of count that fill a level disc of unit radius evenly, on a sunflower's spiral.
func Disc(i, count int) vec.Vec3 {
	goldenAngle := math.Pi * (3 - math.Sqrt(5))
	sin, cos := math.Sincos(float64(i) * goldenAngle)
	return vec.Vec3{float32(cos), 0, float32(sin)}.Mul(float32(math.Sqrt((float64(i) + 0.5) / float64(count))))
}

// Bundle returns strands of 0.2 m and 12 segments, whose roots fill a level disc. They point down, and outwards by up
// to flare.
func Bundle(count int, radius, flare float32) (strands [][]vec.Vec3) {
	for i := range count {
		out := Disc(i, count)
		strands = append(strands, Line(out.Mul(radius), out.Mul(flare).Sub(vec.Vec3{0, 1, 0}), 0.2, 12))
	}
	return strands
}

// Sphere returns a solid ball.
func Sphere(centre vec.Vec3, radius, friction float32) components.Solid {
	return components.Solid{Shape: components.Shape{Radii: vec.Vec3{radius, radius, radius}}, Position: centre, Friction: friction}
}

// LineDensity returns a material's mass per length, in kg/m.
func LineDensity(m components.Material) float64 {
	return float64(m.Density) * math.Pi * math.Pow(float64(m.Radius), 2)
}

// Bending returns a round material's EI, in N·m².
func Bending(m components.Material) float64 {
	return float64(m.Young) * math.Pi * math.Pow(float64(m.Radius), 4) / 4
}

// WithBending returns hair with its moduli scaled to give a bending stiffness EI.
func WithBending(bending float64) components.Material {
	m := components.DefaultMaterial()
	scale := float32(bending / Bending(m))
	m.Young, m.Shear = m.Young*scale, m.Shear*scale
	return m
}

// WithGamma returns hair whose weight relative to its stiffness, λgL³/EI, is gamma at the given length.
func WithGamma(gamma, length float64) components.Material {
	return WithBending(LineDensity(components.DefaultMaterial()) * Gravity * length * length * length / gamma)
}
