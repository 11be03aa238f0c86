// Package views draws what is inside the simulation over a picture: guides, particles, air, frames and colliders.
package views

import (
	"image/color"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render"
)

// Kind is a view.
type Kind uint8

// The views.
const (
	Hair Kind = iota
	Guides
	Density
	Air
	Frames
	Colliders
	Count
)

// String returns the view's name.
func (k Kind) String() string {
	return [Count]string{"Fibres", "Guides", "Density", "Air flow", "Frames", "Colliders"}[k]
}

// Unit returns the unit of the view's scale, if it has one.
func (k Kind) Unit() string { return [Count]string{Density: "kg/m³", Air: "m/s"}[k] }

// Legend says what the view shows.
func (k Kind) Legend() string {
	return [Count]string{
		"The hair as a player sees it.",
		"The simulated strands, from blue at the root to yellow at the tip. The other fibres follow them.",
		"The particles of the hair fluid, from blue where it is thin to red where it is densest. Needs the sph model.",
		"The air around the head, from blue where it is still to red where it is fastest. Look for the wake behind the hair.",
		"The material frames of some guides: the axes of the cross-section in red and green, and the twist-free Bishop axis in blue.",
		"What hair touches: the body in green, and the garden in yellow.",
	}[k]
}

// Ramp returns a colour from blue at 0 through green and yellow to red at 1.
func Ramp(t float32) color.NRGBA {
	stops := [...]vec.Vec3{{50, 90, 255}, {30, 200, 235}, {90, 235, 120}, {255, 225, 60}, {255, 70, 50}}
	if !(t > 0) {
		t = 0
	}
	t = min(t, 0.999) * float32(len(stops)-1)
	c := stops[int(t)].Lerp(stops[int(t)+1], t-float32(int(t)))
	return color.NRGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255}
}

// Painter draws the views of a world.
type Painter struct {
	world  *tousle.World
	heads  *components.Heads
	points []vec.Vec3
	top    [Count]float32 // the value at the red end of a view's scale

	// These hold during Draw.
	r     *render.System
	pixel float32 // the width of a thin line
	head  components.Head
}

// New returns a painter of a world.
func New(world *tousle.World) *Painter {
	return &Painter{world: world, heads: components.NewHeads(world.Engine())}
}

// Top returns the value that a view shows as red, or 0 if it has no scale.
func (p *Painter) Top(kind Kind) float32 { return p.top[kind] }

// Draw adds a view of some hair to the next picture, which is rows pixels high.
func (p *Painter) Draw(kind Kind, hair []tousle.Hair, rows int) error {
	p.r, p.pixel = p.world.Renderer(), max(1, float32(rows)/720)
	p.r.HideHair = kind == Guides || kind == Density || kind == Frames
	for _, h := range hair {
		var whole bool
		if p.head, whole = p.heads.Whole(h.Entity()); !whole || kind == Hair {
			continue
		}
		var err error
		if p.points, err = h.AppendPoints(p.points[:0]); err != nil {
			return err
		}
		switch kind {
		case Guides:
			p.guides(1500/len(hair), func(along float32) color.NRGBA { return Ramp(0.8 * along) })
		case Density:
			p.density()
		case Air:
			p.air()
		case Frames:
			p.frames()
		case Colliders:
			p.colliders()
		}
	}
	return nil
}

// shown converts a local position to the world, about the head as it is drawn rather than as it was last stepped.
func (p *Painter) shown(local vec.Vec3) vec.Vec3 {
	a := p.head.Anchor
	return a.Shown.Col(3).Add(a.Reflect(local).Mul(a.Scale))
}

// guides draws the first strands, which are spread evenly over the scalp.
func (p *Painter) guides(most int, tint func(along float32) color.NRGBA) {
	n := p.head.Hair.PerStrand
	for s := range min(len(p.head.Strands), most) {
		for i := range n {
			p.r.Line(p.points[s*(n+1)+i], p.points[s*(n+1)+i+1], p.pixel, tint(float32(i)/float32(n-1)))
		}
	}
}

func (p *Painter) frames() {
	const strands, size = 48, 0.009
	p.guides(strands, func(float32) color.NRGBA { return color.NRGBA{255, 255, 255, 255} })
	n := p.head.Hair.PerStrand
	for row, frame := range p.head.Frames[:min(len(p.head.Strands), strands)*n] {
		middle := p.points[row+row/n].Lerp(p.points[row+row/n+1], 0.5)
		p.r.Line(middle, middle.Add(frame.Bishop.Rotate(vec.Vec3{-size, 0, 0})), 1.5*p.pixel, Ramp(0))
		p.r.Line(middle, middle.Add(frame.Material.Rotate(vec.Vec3{0, size, 0})), 1.5*p.pixel, Ramp(0.5))
		p.r.Line(middle, middle.Add(frame.Material.Rotate(vec.Vec3{size, 0, 0})), 1.5*p.pixel, Ramp(1))
	}
}

// follow eases the top of a view's scale towards a value, and returns it.
func (p *Painter) follow(kind Kind, value float32) float32 {
	if p.top[kind] == 0 {
		p.top[kind] = value
	}
	p.top[kind] += (value - p.top[kind]) * 0.1
	return p.top[kind]
}

func (p *Painter) density() {
	ecs := p.world.Engine()
	set := engine.NewMap[components.Particles](ecs).Get(p.head.Entity)
	if set == nil {
		return
	}
	particles, crowding := engine.NewMap[components.Particle](ecs).Column(set.Table), engine.NewMap[components.Crowding](ecs).Column(set.Table)
	var sum float32
	for _, c := range crowding {
		sum += c.Density
	}
	top := p.follow(Density, 2*sum/float32(max(len(crowding), 1)))
	for i := range particles {
		tint := color.NRGBA{170, 170, 180, 255}
		if i < len(crowding) && p.head.Hair.Interaction == components.SPH {
			tint = Ramp(crowding[i].Density / top)
		}
		if particles[i].Mass > 0 {
			p.r.Dot(p.shown(particles[i].Position), 3.5*p.pixel, tint)
		}
	}
}

// air draws a streak for each air particle, or where there are none, for the points of a lattice.
func (p *Painter) air() {
	var fastest float32
	top := max(p.top[Air], 0.5)
	streak := func(at, velocity vec.Vec3) {
		fastest = max(fastest, velocity.Len())
		tint := Ramp(velocity.Len() / top)
		p.r.Line(at.Sub(velocity.Mul(0.05/top)), at, p.pixel, tint)
		p.r.Dot(at, 2.5*p.pixel, tint)
	}
	ecs := p.world.Engine()
	if air := engine.NewMap[components.AirParticles](ecs).Get(p.head.Hair.Character); air != nil && air.Active {
		particles := engine.NewMap[components.AirParticle](ecs).Column(air.Table)
		for i := range particles {
			streak(p.shown(particles[i].Position), particles[i].Velocity())
		}
	} else {
		for i := range 512 {
			at := p.shown(vec.Vec3{float32(i%8) - 3.5, float32(i/8%8) - 4.5, float32(i/64) - 3.5}.Mul(0.1))
			streak(at, p.world.SampleAir(at))
		}
	}
	p.follow(Air, max(fastest, 0.5))
}

// colliders outlines the solids that are near the hair. The character's own come first.
func (p *Painter) colliders() {
	own := 0
	for _, c := range p.world.Characters() {
		if c.Entity() == p.head.Hair.Character {
			own = len(c.Colliders())
		}
	}
	for i := range p.head.Body.Solids {
		solid, tint := &p.head.Body.Solids[i], Ramp(0.5)
		if i >= own {
			tint = Ramp(0.75)
		}
		outline(solid.Shape, func(from, to vec.Vec3) {
			p.r.Line(p.shown(solid.Position.Add(solid.Rotation.Rotate(from))), p.shown(solid.Position.Add(solid.Rotation.Rotate(to))), 1.5*p.pixel, tint)
		})
	}
}

// outline calls line for each edge of a wire frame of a shape. A field is shown by its bounds.
func outline(shape components.Shape, line func(from, to vec.Vec3)) {
	scaled := func(p vec.Vec3) vec.Vec3 {
		return vec.Vec3{p[0] * shape.Radii[0], p[1] * shape.Radii[1], p[2] * shape.Radii[2]}
	}
	lo, hi := shape.Radii.Mul(-1), shape.Radii
	switch shape.Kind {
	case components.RoundShape:
		const sides = 24
		for _, ring := range [][3]float32{{0, 1, 1}, {2, 1, 1}, {0, 2, 1}, {0, 2, -1}} { // two axes, and the end that it goes round
			var last vec.Vec3
			for i := range sides + 1 {
				var p vec.Vec3
				angle := f32.Turn * (float32(i) + 0.5) / sides
				p[int(ring[0])], p[int(ring[1])] = f32.Cos(angle), f32.Sin(angle)
				if p = scaled(p); p[1] < 0 {
					p[1] -= shape.HalfLength
				} else {
					p[1] += shape.HalfLength * ring[2]
				}
				if i > 0 {
					line(last, p)
				}
				last = p
			}
		}
		return
	case components.PlaneShape:
		lo, hi = vec.Vec3{-0.5, 0, -0.5}, vec.Vec3{0.5, 0, 0.5}
	case components.FieldShape:
		lo, hi = shape.Field.Bounds()
		lo, hi = scaled(lo), scaled(hi)
	}
	for corner := range 8 {
		from := lo
		for axis := range from {
			if corner>>axis&1 == 1 {
				from[axis] = hi[axis]
			}
		}
		for axis := range from {
			if to := from; corner>>axis&1 == 0 {
				to[axis] = hi[axis]
				line(from, to)
			}
		}
	}
}
