package main

import (
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
)

// mote is a speck of dust, a spark or a petal, which the wind carries.
type mote struct {
	at, speed point
	life      float64 // s
	ink       rune
}

// puff throws out a ring of motes.
func (g *game) puff(at point, count int, ink rune) {
	for i := range count {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(count))
		speed := 30 + 40*noise(g.frame, i)
		if ink == dust {
			sin = -0.4 * math.Abs(sin)
		}
		g.motes = append(g.motes, mote{point{at.x, at.y - 1}, point{speed * cos, speed * sin}, 0.25 + 0.25*noise(i, g.frame), ink})
	}
}

// drift moves the motes with the wind that moves the hair, and lets a petal fall now and then.
func (g *game) drift() {
	const drag, petalEvery = 5, 14
	if g.frame%petalEvery == 1 {
		at := point{g.camera.x + 1.6*width*noise(g.frame, 0), g.camera.y - 2}
		g.motes = append(g.motes, mote{at: at, life: 9, ink: petal})
	}
	for i := range g.motes {
		m := &g.motes[i]
		x, y := g.hair.world.WindAt(m.at.x, m.at.y)
		if m.ink == petal {
			x, y = 2.5*x, 16+12*math.Sin(3*m.life)
		}
		m.speed = point{m.speed.x + drag*tick*(x-m.speed.x), m.speed.y + drag*tick*(y-m.speed.y)}
		m.at, m.life = point{m.at.x + m.speed.x*tick, m.at.y + m.speed.y*tick}, m.life-tick
	}
	g.motes = slices.DeleteFunc(g.motes, func(m mote) bool { return m.life <= 0 || solidAt(m.at.x, m.at.y) })
}

func (g *game) drawMotes(screen *ebiten.Image, camera ebiten.GeoM) {
	for _, m := range g.motes {
		x, y := camera.Apply(math.Floor(m.at.x), math.Floor(m.at.y))
		across, down := 1.0, 1.0
		if m.ink == petal {
			across += float64(int(4*m.life) % 2)
		} else if m.life > 0.2 {
			across, down = 2, 2
		}
		g.art.box(screen, x, y, across, down, colors[m.ink])
	}
	for i, at := range g.fireflies {
		phase := float64(g.frame)/25 + float64(i)
		x, y := camera.Apply(math.Round(at.x+2*math.Sin(0.7*phase)), math.Round(at.y+2*math.Sin(phase)))
		ray := float64(2 + (g.frame/12+i)%2)
		g.art.box(screen, x-ray, y, 2*ray+1, 1, colors['a'])
		g.art.box(screen, x, y-ray, 1, 2*ray+1, colors['a'])
		g.art.box(screen, x-1, y-1, 3, 3, colors[glow])
		g.art.box(screen, x, y, 1, 1, colors[dust])
	}
}
