package level

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

// pennants and petals show the wind. Each is a sheet: six vertices of its mesh.
type pennants struct {
	mesh int
	tips []vec.Vec3 // unit vectors from the line to each tip
}

type petals struct {
	mesh  int
	all   []petal
	count int // how many have been released
}

type petal struct {
	position, velocity vec.Vec3
	age                float32 // s
}

const (
	pennantLength = 0.3
	petalLife     = 7 // s
)

// setSheet moves the i-th sheet of a mesh.
func (l *Level) setSheet(mesh, i int, p, q, r vec.Vec3) {
	// Thin things are lit through, so both sides take the light of the sky.
	m, normal := &l.Meshes[mesh], q.Sub(p).Cross(r.Sub(p)).Normalize().Mul(0.6)
	front, back := up(1).Add(normal).Normalize(), up(1).Sub(normal).Normalize()
	copy(m.Positions[6*i:], []vec.Vec3{p, q, r, p, r, q})
	copy(m.Normals[6*i:], []vec.Vec3{front, front, front, back, back, back})
}

// addPennants strings bunting between masts around the garden.
func (l *Level) addPennants() {
	const masts, perSpan, height = 8, 14, 3.5
	flags, cream := shapes.New(), shapes.RGB(0xfff4e2)
	colors := []uint32{0xf0785a, 0xffc857, 0x2fa8a0, 0xfff4e2, 0x8f86d9}
	for mast := range masts {
		b := shapes.New()
		from, to := shapes.Polar(f32.Turn*float32(mast)/masts, Radius, height), shapes.Polar(f32.Turn*float32(mast+1)/masts, Radius, height)
		b.Rod(flat(from), from, 0.045, 0.03, 6, cream)
		b.Ball(from, even(0.08), 6, shapes.RGB(0xe9b458), shapes.RGB(0xe9b458))
		line := func(t float32) vec.Vec3 { return from.Lerp(to, t).Sub(up(0.1 + 3*t*(1-t))) }
		for i := range perSpan {
			t, dt := float32(i)/perSpan, float32(1)/perSpan
			b.Rod(line(t), line(t+dt), 0.008, 0.008, 3, cream)
			left, right := line(t+0.2*dt), line(t+0.8*dt)
			flags.Sheet(shapes.RGB(colors[(mast+i)%len(colors)]), left, right, left.Sub(up(pennantLength)))
			l.pennants.tips = append(l.pennants.tips, up(-1))
		}
		l.add(b)
	}
	l.pennants.mesh = l.add(flags)
}

func (l *Level) flutter(dt float32, air Air) {
	corners, wind := l.Meshes[l.pennants.mesh].Positions, vec.Vec3{}
	for i := range l.pennants.tips {
		tip, left, right := &l.pennants.tips[i], corners[6*i], corners[6*i+1]
		if i%4 == 0 {
			wind = air(left)
		}
		flap := 1 + 0.45*f32.Sin(l.phase(9)+6*noise(i))
		*tip = tip.Lerp(wind.Mul(0.4*flap).Sub(up(1)).Normalize(), f32.Ease(12, dt))
		l.setSheet(l.pennants.mesh, i, left, right, left.Lerp(right, 0.5).Add(tip.Mul(pennantLength)))
	}
}

func (l *Level) addPetals() {
	b, colors := shapes.New(), []uint32{0xffc9d8, 0xfff0f3, 0xf79ab5}
	for i := range 150 {
		for range 2 {
			b.Sheet(shapes.RGB(colors[i%len(colors)]), vec.Vec3{}, up(1), even(1))
		}
		p := l.release(i)
		p.age = petalLife * noise(i)
		p.position[1] = 0.2 + 3*noise(i+500)
		l.petals.all = append(l.petals.all, p)
	}
	l.petals.mesh = l.add(b)
}

// release starts a petal where it will show the wind: over the updraft, at a fan, or anywhere overhead.
func (l *Level) release(i int) petal {
	l.petals.count++
	n := 3 * l.petals.count
	angle, share := f32.Turn*noise(n), f32.Sqrt(noise(n+1))
	switch i % 4 {
	case 0:
		return petal{position: shapes.Polar(angle, updraftRadius*share, 0.05), age: petalLife - 1.5 - noise(n+2)}
	case 1:
		housing := l.Meshes[l.fans[i/4%len(l.fans)].housing].Transform
		return petal{position: housing.Point(shapes.Polar(angle, fanRadius*share, 0.3)), age: petalLife - 1.5 - noise(n+2)}
	default:
		return petal{position: shapes.Polar(angle, Radius*share, 2.5+1.5*noise(n+2))}
	}
}

func (l *Level) drift(dt float32, air Air) {
	for i := range l.petals.all {
		p := &l.petals.all[i]
		if p.age += dt; p.age > petalLife {
			*p = l.release(i)
		}
		spin := float32(i)
		if p.position[1] > 0.02 {
			p.velocity = p.velocity.Lerp(air(p.position).Mul(0.55).Sub(up(0.5)), f32.Ease(2.5, dt))
			p.position = p.position.Add(p.velocity.Mul(dt))
			p.position[1] = max(p.position[1], 0.02)
			spin += p.age * (3 + 3*noise(i))
		}
		size := 0.022 * min(1, 0.05+3*p.age, 0.05+3*(petalLife-p.age))
		turn := vec.QuatRotate(spin, vec.Vec3{noise(i + 1), 1, noise(i + 2)})
		long, wide := turn.Rotate(vec.Vec3{size, 0, 0}), turn.Rotate(vec.Vec3{0, 0, 0.65 * size})
		base, tip, middle := p.position.Sub(long), p.position.Add(long), p.position.Add(long.Mul(0.3))
		l.setSheet(l.petals.mesh, 2*i, base, tip, middle.Add(wide))
		l.setSheet(l.petals.mesh, 2*i+1, base, middle.Sub(wide), tip)
	}
}
