package anatomy

import (
	"errors"
	"fmt"
	"math"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// place brings the model into upright space, and surveys it there.
func (b *Body) place() error {
	if !(surface.Area(b.Model.Positions, b.Model.Indices) > 0) {
		return errors.New("the mesh has no area")
	}
	b.Min, b.Max = b.Model.Positions[b.Model.Indices[0]], b.Model.Positions[b.Model.Indices[0]]
	for _, v := range b.Model.Indices {
		b.Min, b.Max = b.Min.Min(b.Model.Positions[v]), b.Max.Max(b.Model.Positions[v])
	}
	unit, unitBasis := b.chooseUnit()
	up, upBasis := b.chooseUp()
	if size := b.Max.Sub(b.Min).Len() * float32(unit); !(size > 0.005 && size < 200) {
		return fmt.Errorf("at a unit of %v m the character is %.3g m across: give another unit", unit, size)
	}
	b.apply(vec.Scale3D(float32(unit), float32(unit), float32(unit)).Mul4(Upright(up)))
	if b.findRoles(); len(b.Samples) == 0 {
		return errors.New("the mesh has no area")
	}

	// Left and right tell the facing. Without them the mirror plane tells its axis, and the anatomy which way.
	angle, named := b.angleByNames()
	if !named && b.mirrorsAlongZ() {
		angle = math.Pi / 2
	}
	b.sided = named
	if b.turn(-angle); angle != 0 && !named && b.pairsOfLegs() == 0 { // what it holds may have spoilt its symmetry
		if b.turn(angle); b.pairsOfLegs() > 0 {
			angle = 0
		}
		b.turn(-angle)
	}
	doubts, err := b.survey()
	if err != nil {
		return err
	}
	further := b.given.Turn * math.Pi / 180
	lead := b.lead()
	// Left and right may be named as the artist saw them, from the front.
	if lead <= -1 && (!named || angle == math.Pi && b.Model.Humanoid == nil && b.toes() <= -2) {
		angle, further = angle+math.Pi, further+math.Pi
	}
	if further != 0 {
		b.turn(further)
		if doubts, err = b.survey(); err != nil {
			return err
		}
	}
	b.Warnings = doubts
	if !named && f32.Abs(lead) < 1 && b.given.Turn == 0 && (b.Model.Source.Format == "obj" || angle != 0) {
		b.Warnings = append(b.Warnings, "nothing tells its front from its back: if hair covers the face, give --turn 180")
	}
	line := fmt.Sprintf("%s, %.2f m tall, unit %v m (%s), %s up (%s)", b.kindName(), b.Max[1], unit, unitBasis, up, upBasis)
	if angle != 0 && angle != 2*math.Pi {
		line += ", turned to face +Z"
	}
	b.Notes = append(b.Notes, line)
	return nil
}

func (b *Body) kindName() string {
	if b.Kind == assets.OtherBody {
		return "neither biped nor quadruped"
	}
	return "a " + string(b.Kind)
}

func (b *Body) apply(by vec.Mat4) {
	b.Model.Transform(by)
	for i := range b.Samples {
		b.Samples[i].Position = by.Point(b.Samples[i].Position)
	}
	b.Upright = by.Mul4(b.Upright)
	b.Min, b.Max = surface.Box(positions(b.Samples), 0)
}

// turn turns the model about Y by an angle in radians, and stands it on the origin.
func (b *Body) turn(angle float32) {
	const stray = 0.05 // the share of the surface, on each side, that may be something held out
	b.apply(vec.QuatRotate(angle, vec.Vec3{0, 1, 0}).Mat4())
	lo, hi := surface.Box(positions(b.Samples), stray)
	middle, _ := b.mirrorPlane(b.finder(), 0)
	b.apply(vec.Translate3D(-middle, -b.Min[1], -(lo[2]+hi[2])/2))
}

// chooseUnit keeps metres if they give a likely size, and otherwise takes the power of ten that does.
func (b *Body) chooseUnit() (assets.Unit, assets.Basis) {
	const smallest, largestOBJ, largestGLTF, usual = 0.1, 3, 12, 0.8 // m
	size := b.Max.Sub(b.Min)
	longest := float64(max(size[0], size[1], size[2]))
	switch {
	case b.given.Unit != 0:
		return b.given.Unit, assets.Given
	case b.Model.Source.Format != "obj" && longest > smallest && longest < largestGLTF:
		return 1, assets.Declared
	case longest > smallest && longest < largestOBJ:
		return 1, assets.Inferred
	}
	return assets.Unit(math.Pow(10, math.Round(math.Log10(usual/longest)))), assets.Inferred
}

// chooseUp tells Y from Z for an OBJ file: a character stands on the origin, or else is far taller than deep.
func (b *Body) chooseUp() (assets.Axis, assets.Basis) {
	size := b.Max.Sub(b.Min)
	onY, onZ := b.Min[1] > -0.1*size[1], b.Min[2] > -0.1*size[2]
	switch {
	case b.given.Up != "":
		return b.given.Up, assets.Given
	case b.Model.Source.Format != "obj":
		return "y", assets.Declared
	case onZ && !onY, onZ == onY && size[2] > 2.5*size[1]:
		return "z", assets.Inferred
	}
	return "y", assets.Inferred
}

// Upright returns the turn that takes a valid axis to +Y.
func Upright(up assets.Axis) vec.Mat4 {
	var direction vec.Vec3
	if direction[up[len(up)-1]-'x'] = 1; up[0] == '-' {
		direction = direction.Mul(-1)
	}
	return vec.QuatBetween(direction, vec.Vec3{0, 1, 0}).Mat4()
}

// angleByNames returns the whole quarter turns, in radians from +Z, to where the left and right bones face.
func (b *Body) angleByNames() (angle float32, named bool) {
	var sides [3][]vec.Vec3 // right, neither and left
	add := func(name string, bone int) {
		if bone >= 0 && bone < len(b.Model.Bones) {
			sides[1+side(name)] = append(sides[1+side(name)], b.Model.Bones[bone].Rest.Col(3))
		}
	}
	for name, bone := range b.Model.Humanoid {
		add(name, bone)
	}
	for i := 0; i < len(b.Model.Bones) && len(b.Model.Humanoid) == 0; i++ {
		add(b.names[i], i)
	}
	across := surface.Mean(sides[2]).Sub(surface.Mean(sides[0]))
	if across[1] = 0; len(sides[0]) == 0 || len(sides[2]) == 0 || !(across.Len() > 0.02*(b.Max[1]-b.Min[1])) {
		return 0, false
	}
	quarters := int(f32.Round(f32.Atan2(-across[2], across[0])/(math.Pi/2))+4) % 4
	return float32(quarters) * (math.Pi / 2), true
}

// toes returns how far the feet reach ahead of the shins, where 1 is just enough to tell.
func (b *Body) toes() float32 {
	if b.Kind != assets.Biped || b.Lying {
		return 0
	}
	layer := func(from, to float32) float32 {
		return surface.Mean(positions(b.samples(func(s *surface.Sample) bool {
			return s.Position[1] >= from*b.Max[1] && s.Position[1] <= to*b.Max[1]
		})))[2]
	}
	return (layer(0, 0.03) - layer(0.1, 0.2)) / (0.008 * b.Max[1])
}

// lead returns the first clear sign that the character faces +Z, as 1 or more, or -Z, as -1 or less.
func (b *Body) lead() float32 {
	radius := b.Head.Radius()
	if ahead := b.Head.Center[2] / (0.15 * (b.Max[2] - b.Min[2])); b.Lying && f32.Abs(ahead) >= 1 {
		return ahead
	}
	if toes := b.toes(); f32.Abs(toes) >= 1 && b.Max[1] > 7*radius {
		return toes
	}
	var near []vec.Vec3 // a face takes more vertices than the back of a head
	for v, p := range b.Model.Positions {
		if p = p.Sub(b.Head.Center); p.Len() < 1.5*radius && b.Roles[v] == Skin {
			near = append(near, p)
		}
	}
	lead := surface.Mean(near)[2] / (0.2 * radius)
	if b.Model.Source.Format != "obj" && b.Model.Source.Format != "" {
		return max(lead, lead/2) // glTF asks for +Z, so it takes more to say otherwise
	}
	return lead
}

// mirrored returns the share of the surface whose mirror image, about a place on an axis, is on the surface too.
func (b *Body) mirrored(finder *surface.Finder, axis int, about float32) float32 {
	const trials = 250
	hits := 0
	for i := range trials {
		p := b.Samples[i*len(b.Samples)/trials].Position
		if p[axis] = 2*about - p[axis]; finder.Nearest(p) != nil {
			hits++
		}
	}
	return float32(hits) / trials
}

func (b *Body) finder() *surface.Finder {
	return surface.NewFinder(b.Samples, b.Max.Sub(b.Min).Len()/100)
}

// mirrorPlane returns the place on an axis about which the body is most symmetrical, and the share that mirrors.
// It looks near the middle of the legs, which a large weapon does not move.
func (b *Body) mirrorPlane(finder *surface.Finder, axis int) (place, share float32) {
	const steps, stray, clearly = 8, 0.25, 0.05
	height := b.Max[1] - b.Min[1]
	lo, hi := surface.Box(positions(b.samples(func(s *surface.Sample) bool { return s.Position[1] <= b.Min[1]+height/3 })), stray)
	guess, step := (lo[axis]+hi[axis])/2, (b.Max[axis]-b.Min[axis])/80
	place, share = guess, b.mirrored(finder, axis, guess)
	for i, least := float32(-steps), share+clearly; i <= steps; i++ {
		if s := b.mirrored(finder, axis, guess+i*step); s > least {
			place, share, least = guess+i*step, s, s
		}
	}
	return place, share
}

// mirrorsAlongZ reports whether the body is clearly more symmetrical along Z than along X.
func (b *Body) mirrorsAlongZ() bool {
	finder := b.finder()
	_, alongX := b.mirrorPlane(finder, 0)
	_, alongZ := b.mirrorPlane(finder, 2)
	return alongZ > alongX+0.1
}
