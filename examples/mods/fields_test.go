package mods_test

import (
	"fmt"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Hoop is a ring about the Y axis.
type Hoop struct{ Radius, Thickness float32 }

func (h Hoop) Distance(p vec.Vec3) (float32, vec.Vec3) {
	away := p.Sub(vec.Vec3{p[0], 0, p[2]}.Normalize().Mul(h.Radius))
	return away.Len() - h.Thickness, away.Normalize()
}

func (h Hoop) Bounds() (lo, hi vec.Vec3) {
	hi = vec.Vec3{h.Radius + h.Thickness, h.Thickness, h.Radius + h.Thickness}
	return hi.Mul(-1), hi
}

func Example_colliderShape() {
	world, hair := lock(nil)
	defer world.Close()
	hero := world.Characters()[0]

	hoop := tousle.Field(Hoop{Radius: 0.2, Thickness: 0.02})
	hoop.Position = vec.Vec3{0, -0.03, 0}
	_, err := hero.AddCollider(hoop)

	check(err)
	run(world, 3)
	gap := float32(math.Inf(1))
	for _, p := range must(hair.AppendPoints(nil)) {
		distance, _ := hoop.Distance(p)
		gap = min(gap, distance)
	}
	fmt.Println("it rests on the hoop:", gap > -0.0003 && gap < 0.003)
	// Output: it rests on the hoop: true
}

// Geyser blows upwards in bursts.
type Geyser struct{ Speed, Period float64 }

func (g Geyser) Velocity(_ vec.Vec3, time float64) vec.Vec3 {
	return vec.Vec3{0, float32(g.Speed * max(0, math.Sin(2*math.Pi*time/g.Period))), 0}
}

func Example_windSource() {
	world, hair := lock(nil)
	defer world.Close()

	_, err := world.AddWind(components.Wind{Kind: components.FieldWind, Field: Geyser{Speed: 10, Period: 8}})

	check(err)
	fmt.Println(direction(world, hair), direction(world, hair), direction(world, hair))
	// Output: up down up
}
