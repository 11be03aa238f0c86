package level

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	fanHeight     = 1.38
	fanRadius     = 0.46
	updraftRadius = 0.85
)

type fan struct {
	hub            vec.Vec3
	heading, sweep float32 // rad: where it points, and how far it swings each way
	housing, rotor int     // in Meshes
	wind           int     // in Winds
}

// phase returns the angle that something has turned through at a rate in rad/s, precise however long the game runs.
func (l *Level) phase(rate float64) float32 { return float32(math.Mod(l.time*rate, f32.Turn)) }

func (l *Level) addFan(at vec.Vec3, heading, sweep float32, paint uint32) {
	color, cream, brass := shapes.RGB(paint), shapes.RGB(0xfff4e2), shapes.RGB(0xe9b458)
	stand := shapes.New()
	stand.Mesh.Gloss = 0.5
	stand.Lathe(shapes.At(at), 14, shapes.Ring{Radius: 0.36, Color: color}, shapes.Ring{Radius: 0.33, Height: 0.06, Color: color},
		shapes.Ring{Radius: 0.07, Height: 0.15, Color: color}, shapes.Ring{Radius: 0.04, Height: 0.4, Color: color},
		shapes.Ring{Radius: 0.04, Height: fanHeight, Color: color})
	l.add(stand)

	// The housing and the rotor are built blowing along Y.
	housing := shapes.New()
	housing.Mesh.Gloss = 0.5
	housing.Ball(vec.Vec3{}, vec.Vec3{0.13, 0.2, 0.13}, 10, color, color)
	housing.Hoop(shapes.At(up(0.24)), fanRadius, 0.035, 22, color)
	for i := range 6 {
		housing.Rod(vec.Vec3{}, shapes.Polar(f32.Turn*float32(i)/6, fanRadius, 0.23), 0.01, 0.01, 3, color)
	}
	rotor := shapes.New()
	rotor.Ball(up(0.24), even(0.07), 8, brass, brass)
	for i := range 3 {
		point := func(turn, radius float32) vec.Vec3 {
			return shapes.Polar(f32.Turn*float32(i)/3+turn, radius, 0.24+0.2*turn*radius)
		}
		rim := []vec.Vec3{point(-0.55, 0.25), point(-0.45, 0.37), point(-0.1, 0.41), point(0.3, 0.39), point(0.5, 0.27)}
		for k := range rim[1:] {
			rotor.Sheet(cream, up(0.24), rim[k], rim[k+1])
		}
	}

	if len(l.fans) == 0 {
		l.Signs[Fan] = Sign{"Fan", at.Add(shapes.Polar(heading, 1.3, 0)), 1.1, 2.05}
	}
	l.fans = append(l.fans, fan{at.Add(up(fanHeight)), heading, sweep, l.add(housing), l.add(rotor), len(l.Winds)})
	l.Winds = append(l.Winds, components.Wind{Kind: components.ConeWind, Radius: 0.62, Range: 5, Spread: 0.16, Turbulence: 0.3})
	l.addPost(at, 0.5)
}

func (l *Level) turnFan(f *fan) {
	yaw := shapes.Yaw(f.heading + f.sweep*f32.Sin(l.phase(0.6)))
	facing := yaw.Mul(vec.QuatRotate(f32.Turn/4, vec.Vec3{1, 0, 0}))
	l.Meshes[f.housing].Transform = vec.Rigid(f.hub, facing)
	// Slow enough not to seem to turn backwards at 15 frames a second.
	l.Meshes[f.rotor].Transform = vec.Rigid(f.hub, facing.Mul(shapes.Yaw(l.phase(12))))
	ahead := yaw.Rotate(vec.Vec3{0, 0, 1})
	l.Winds[f.wind].Position, l.Winds[f.wind].Velocity = f.hub.Add(ahead.Mul(0.25)), ahead.Mul(9)
}

// InFan reports whether a head is in the blast of a fan.
func (l *Level) InFan(head vec.Vec3) bool {
	for _, f := range l.fans {
		wind := &l.Winds[f.wind]
		if d := head.Sub(wind.Position); d.Len() < 3 && d.Normalize().Dot(wind.Velocity.Normalize()) > 0.88 {
			return true
		}
	}
	return false
}

func (l *Level) addUpdraft() {
	b, brass, glow := shapes.New(), shapes.RGB(0xe9b458), shapes.RGB(0x7ff0e6)
	b.Mesh.Gloss = 0.5
	b.Lathe(vec.Ident4(), groundSides, shapes.Ring{Radius: updraftRadius, Color: shapes.RGB(0x1f6f86)}, shapes.Ring{Color: glow.Mul(1.6)})
	for _, radius := range []float32{updraftRadius, 0.56, 0.28} {
		b.Hoop(vec.Ident4(), radius, 0.012+0.035*radius, 24, brass)
	}
	for i := range 8 {
		b.Rod(vec.Vec3{}, shapes.Polar(f32.Turn*float32(i)/8, updraftRadius, 0), 0.018, 0.018, 4, brass)
	}
	l.add(b)
	l.Signs[Updraft] = Sign{"Updraft", vec.Vec3{}, updraftRadius, 0.45}
	l.Winds = append(l.Winds,
		components.Wind{Kind: components.ConeWind, Velocity: up(10), Radius: 1.05, Range: 6, Spread: 0.04, Turbulence: 0.25},
		components.Wind{Kind: components.VortexWind, Velocity: up(1.6), Position: up(1.2), Radius: 0.5, Range: 2.2})
}
