package level

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

func (l *Level) addPlants() {
	pink, gold, green := [2]uint32{0xd9739a, 0xffc9d8}, [2]uint32{0xdd8a3c, 0xffd777}, [2]uint32{0x3f8a5c, 0x9bd06e}
	for i, tree := range []struct {
		angle  float32
		leaves [2]uint32
	}{{3.62, pink}, {2.42, pink}, {4.35, green}, {1.35, gold}, {5.3, pink}, {0.62, green}} {
		l.addTree(shapes.Polar(tree.angle, 7.25, 0), i, shapes.RGB(tree.leaves[0]), shapes.RGB(tree.leaves[1]))
	}
	blooms := []uint32{0xfff3e0, 0xffd257, 0xf27d9b, 0xb9a0f0}
	for i := range 16 {
		b, angle := shapes.New(), f32.Turn*(float32(i)+0.5)/16
		at, size := shapes.Polar(angle, 7.6, 0), 0.32+0.16*noise(i)
		b.Ball(at.Add(up(size*0.6)), vec.Vec3{1.2, 1, 1.2}.Mul(size), 8, shapes.RGB(0x2c6e4f), shapes.RGB(0x76b85f))
		l.addPost(at, size)
		for k := range 7 {
			n := 100*i + 3*k
			radius := []float32{6.55, 6.7, 4.25}[k%3] + 0.55*noise(n)
			flower(b, shapes.Polar(angle+0.36*(noise(n+1)-0.5), radius, 0), 0.12+0.12*noise(n+2), shapes.RGB(blooms[(i+k/3)%4]))
		}
		l.add(b)
	}
}

func flower(b *shapes.Builder, at vec.Vec3, height float32, color vec.Vec3) {
	stem := shapes.RGB(0x4c9150)
	b.Rod(at, at.Add(up(height)), 0.012, 0, 3, stem)
	b.Lathe(shapes.At(at.Add(up(height))), 5, shapes.Ring{Height: -0.035, Color: color}, shapes.Ring{Radius: 0.045, Height: 0.012, Color: color},
		shapes.Ring{Color: color.Lerp(shapes.RGB(0xffc233), 0.6)})
}

func (l *Level) addTree(at vec.Vec3, seed int, below, above vec.Vec3) {
	b, bark := shapes.New(), shapes.RGB(0x7a5548)
	fork := at.Add(up(1.9)).Sub(at.Normalize().Mul(0.15))
	b.Lathe(shapes.Along(at, fork.Sub(at)), 8, shapes.Ring{Radius: 0.24, Height: -0.03, Color: bark.Mul(0.7)},
		shapes.Ring{Radius: 0.14, Height: 0.3, Color: bark}, shapes.Ring{Radius: 0.10, Height: 2.3, Color: bark})
	l.addPole(at, fork, 0.12)
	l.addPost(at, 0.12)
	crown := fork.Add(up(1.05))
	b.Ball(crown.Add(up(0.15)), vec.Vec3{1.05, 0.85, 1.05}, 12, below, above)
	for i := range 5 {
		n := 10*seed + i
		size := 0.55 + 0.25*noise(n)
		centre := crown.Add(shapes.Polar(f32.Turn*float32(i)/5+float32(seed), 0.95, -0.45+0.4*noise(n+5)))
		b.Rod(fork.Sub(up(0.25)), centre, 0.06, 0.035, 4, bark)
		b.Ball(centre, vec.Vec3{1, 0.78, 1}.Mul(size), 10, below, above.Lerp(below, 0.3*noise(n+7)))
	}
	l.foliage = append(l.foliage, Prop{Shape: components.Shape{Radii: even(1.45)}, Position: crown})
	l.add(b)
}

// addParapet rings the garden with a low wall between pillars.
func (l *Level) addParapet() {
	const bays = 24
	stone := shapes.RGB(0xf0e2cf)
	for quarter := range 4 {
		b := shapes.New()
		for i := quarter * bays / 4; i < (quarter+1)*bays/4; i++ {
			angle, half := f32.Turn*float32(i)/bays, float32(f32.Turn/bays/2)
			post := shapes.Polar(angle, Radius, 0)
			b.Box(vec.Rigid(post.Add(up(0.36)), shapes.Yaw(angle)), vec.Vec3{0.11, 0.36, 0.11}, stone)
			b.Lathe(vec.Rigid(post, shapes.Yaw(angle+f32.Turn/8)), 4, shapes.Ring{Height: 0.72, Color: stone},
				shapes.Ring{Radius: 0.21, Height: 0.72, Color: stone}, shapes.Ring{Height: 0.86, Color: stone})
			for _, rail := range [][2]float32{{0.55, 0.04}, {0.12, 0.12}} {
				middle := shapes.Polar(angle+half, Radius*f32.Cos(half), rail[0])
				b.Box(vec.Rigid(middle, shapes.Yaw(angle+half)), vec.Vec3{Radius * f32.Sin(half), rail[1], 0.06}, stone.Mul(0.9))
			}
		}
		l.add(b)
	}
}
