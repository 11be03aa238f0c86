package level

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

// groundSides is the number of sides of every ring of the ground, so that the rings meet without gaps.
const groundSides = 48

// addGround lays the paving and the lawns. It comes after what stands on them, which shades them.
func (l *Level) addGround() {
	sand, clay, slate := shapes.RGB(0xe6cfae), shapes.RGB(0xd4906c), shapes.RGB(0x8fb3b0)
	b := shapes.New()
	l.pave(b, updraftRadius, 1.15, 2, 0, slate, slate.Mul(0.8))
	l.pave(b, 1.15, 1.8, 4, 0, sand, sand.Lerp(clay, 0.25))
	l.pave(b, 1.8, 2.45, 3, 1, sand, sand.Lerp(clay, 0.25))
	l.pave(b, 2.45, 2.7, 1, 0, clay, clay.Mul(0.75))
	l.pave(b, 2.7, 3.3, 2, 0, sand, sand.Lerp(clay, 0.25))
	l.pave(b, 3.3, 3.9, 2, 1, sand, sand.Lerp(clay, 0.25))
	l.layLawn(b, 3.9, 4.5, PathRadius-0.65)
	l.pave(b, PathRadius-0.65, PathRadius, 1, 0, clay.Lerp(sand, 0.35), clay.Lerp(sand, 0.6))
	l.pave(b, PathRadius, PathRadius+0.65, 1, 0, clay.Lerp(sand, 0.35), clay.Lerp(sand, 0.6))
	l.layLawn(b, PathRadius+0.65, 7, 7.6, Radius+0.3)
	l.add(b)

	b = shapes.New()
	earth, rock := shapes.RGB(0xa9795a), shapes.RGB(0x7d7590)
	b.Lathe(vec.Ident4(), groundSides, shapes.Ring{Height: -7, Color: rock}, shapes.Ring{Radius: 6.5, Height: -2.6, Color: rock},
		shapes.Ring{Radius: Radius + 0.3, Color: earth})
	l.add(b)
}

// pave lays a ring of tiles, each some sides wide, in colours between two.
func (l *Level) pave(b *shapes.Builder, inner, outer float32, width, shift int, light, dark vec.Vec3) {
	for first := shift; first < groundSides+shift; first += width {
		color := light.Lerp(dark, noise(first+int(inner*1000))).Mul(1 - 0.09*float32(first/width%2))
		for side := first; side <= first+width; side++ {
			angle := f32.Turn * float32(side%groundSides) / groundSides
			i := l.groundVertex(b, shapes.Polar(angle, inner, 0), color.Mul(0.94))
			l.groundVertex(b, shapes.Polar(angle, outer, 0), color)
			if side > first {
				b.Triangle(i-2, i-1, i+1)
				b.Triangle(i-2, i+1, i)
			}
		}
	}
}

// layLawn covers rings of the given radii.
func (l *Level) layLawn(b *shapes.Builder, radii ...float32) {
	lush, dry := shapes.RGB(0x5d9e52), shapes.RGB(0x9cc160)
	for ring, radius := range radii {
		first := uint32(len(b.Mesh.Positions))
		for side := range groundSides {
			color := lush.Lerp(dry, noise(side+int(radius*1000)))
			l.groundVertex(b, shapes.Polar(f32.Turn*float32(side)/groundSides, radius, 0), color)
		}
		for side := uint32(0); ring > 0 && side < groundSides; side++ {
			next := (side + 1) % groundSides
			b.Triangle(first-groundSides+side, first+side, first+next)
			b.Triangle(first-groundSides+side, first+next, first-groundSides+next)
		}
	}
}

// groundVertex adds a vertex that is darker where less of the sky reaches it.
func (l *Level) groundVertex(b *shapes.Builder, at, color vec.Vec3) uint32 {
	open := float32(1)
	for i := range l.blocks {
		if o := &l.blocks[i]; o.bottom == 0 {
			open *= 1 - min(o.radius, 0.3)*(1-f32.Smooth(0, 0.7, o.offset(at).Len()-o.radius))
		}
	}
	return b.Vertex(at, up(1), color.Mul(open))
}

// addDistance puts clouds, peaks and other islands around the garden.
func (l *Level) addDistance() {
	for i := range 14 {
		b := shapes.New()
		angle, size := f32.Turn*(float32(i)+0.6*noise(i))/14, 3+3*noise(i+20)
		centre := shapes.Polar(angle, 55+25*noise(i+40), -5+17*float32(i%2)*noise(i+60))
		for puff, share := range []float32{0.55, 1, 0.8, 0.45} {
			at := centre.Add(shapes.Polar(angle+f32.Turn/4, size*0.95*(float32(puff)-1.5), size*0.5*share))
			b.Ball(at, vec.Vec3{1.15, 0.68, 1.15}.Mul(size*share), 9, shapes.RGB(0xf6dfe4).Mul(1.7), even(1.45))
		}
		l.add(b)
	}
	for i := range 18 {
		b := shapes.New()
		height, foot, scree := 17+17*noise(i+80), shapes.RGB(0x6d8fb8), shapes.RGB(0x8a9cc8)
		at := shapes.Polar(f32.Turn*(float32(i)+0.7*noise(i+100))/18, 115+40*float32(i%2), -14)
		b.Lathe(vec.Rigid(at, shapes.Yaw(float32(i))), 7, shapes.Ring{Radius: 3.2 * height, Height: -height, Color: foot},
			shapes.Ring{Radius: 0.62 * height, Height: 0.55 * height, Color: foot},
			shapes.Ring{Radius: 0.24 * height, Height: 0.84 * height, Color: scree}, shapes.Ring{Height: height, Color: even(1.3)})
		l.add(b)
	}
}
