// Package level is the demo's garden in the sky: what it looks like, what blows in it, what hair brushes against
// and where one can walk. It holds plain data, which the game copies into its world.
//
// It is in metres, with the middle of the garden at the origin.
package level

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
)

// The radii of the garden, and of the middle of the path around it, in metres.
const (
	Radius     = 8.2
	PathRadius = 5.7
)

// Prop is something that hair touches.
type Prop struct {
	Shape    components.Shape
	Position vec.Vec3
	Rotation vec.Quat
}

// Spot names a place worth visiting.
type Spot uint8

// The spots.
const (
	Fan Spot = iota
	Updraft
	Trampoline
	Turntable
	Lanterns
	LowBar
	spotCount
)

// Sign marks a spot.
type Sign struct {
	Name   string
	Centre vec.Vec3 // on the ground
	Radius float32  // m, within which one is there
	Height float32  // m, at which to show its name
}

// Level is the garden at a moment. The values in its slices change, but never their lengths.
type Level struct {
	Meshes []components.Mesh
	Props  []Prop
	Winds  []components.Wind
	Signs  [spotCount]Sign

	blocks   []block
	foliage  []Prop // stops the camera, but not hair
	fans     []fan
	lanterns []lantern
	pennants pennants
	petals   petals
	table    int // the turntable's mesh
	time     float64
}

// Air gives the wind in m/s at a place.
type Air func(at vec.Vec3) vec.Vec3

// New builds the garden.
func New() *Level {
	l := &Level{}
	l.addUpdraft()
	l.addFan(vec.Vec3{-3.7, 0, -1.3}, 0.95, 0, 0x2fa8a0)
	l.addFan(vec.Vec3{4.2, 0, 1.0}, -1.25, 0.55, 0xf0785a)
	l.addTrampoline(vec.Vec3{2.9, 0, -2.4})
	l.addTurntable(vec.Vec3{-1.5, 0, -3.2})
	l.addSteps()
	l.addArches(2.95)
	l.addLowBar(1.75)
	l.addParapet()
	l.addPlants()
	l.addPennants()
	l.addPetals()
	l.addGround()
	l.addDistance()
	l.Update(0, nil, nil)
	l.Drift(0, func(vec.Vec3) vec.Vec3 { return vec.Vec3{} })
	return l
}

// Update lets dt seconds pass. The air and heads push the lanterns.
func (l *Level) Update(dt float32, air Air, heads []vec.Vec3) {
	l.time += float64(dt)
	for i := range l.fans {
		l.turnFan(&l.fans[i])
	}
	for i := range l.lanterns {
		l.swing(&l.lanterns[i], dt, air, heads)
	}
	l.Meshes[l.table].Transform = vec.Rigid(l.Signs[Turntable].Centre, shapes.Yaw(l.phase(tableSpin)))
}

// Drift lets the air move the petals and the pennants for dt seconds. They are only for show.
func (l *Level) Drift(dt float32, air Air) {
	l.flutter(dt, air)
	l.drift(dt, air)
}

// At reports whether feet are at a spot.
func (l *Level) At(spot Spot, feet vec.Vec3) bool {
	return flat(feet.Sub(l.Signs[spot].Centre)).Len() < l.Signs[spot].Radius
}

func (l *Level) add(b *shapes.Builder) int {
	l.Meshes = append(l.Meshes, b.Mesh)
	return len(l.Meshes) - 1
}

// addPole makes a capsule that hair touches.
func (l *Level) addPole(from, to vec.Vec3, radius float32) {
	shape := components.Shape{Radii: even(radius), HalfLength: to.Sub(from).Len() / 2}
	l.Props = append(l.Props, Prop{shape, from.Lerp(to, 0.5), vec.QuatBetween(up(1), to.Sub(from))})
}

func up(height float32) vec.Vec3 { return vec.Vec3{0, height, 0} }
func even(size float32) vec.Vec3 { return vec.Vec3{size, size, size} }
func flat(v vec.Vec3) vec.Vec3   { return vec.Vec3{v[0], 0, v[2]} }

// noise returns a number from 0 to 1 that depends only on i. It is MurmurHash3's finaliser.
func noise(i int) float32 {
	h := uint32(i)*0x9e3779b9 + 0x7f4a7c15
	h = (h ^ h>>16) * 0x85ebca6b
	h = (h ^ h>>13) * 0xc2b2ae35
	return float32((h^h>>16)>>8) / (1 << 24)
}
