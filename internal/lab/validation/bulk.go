package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

const airDensity, airViscosity = 1.2, 1.5e-5 // kg/m³ and m²/s

// lock returns parallel strands whose roots fill a disc.
func lock(count int, centre, direction vec.Vec3, radius, length float32) (strands [][]vec.Vec3) {
	turn := vec.QuatBetween(down, direction)
	for i := range count {
		strands = append(strands, lab.Line(centre.Add(turn.Rotate(lab.Disc(i, count).Mul(radius))), direction, length, 16))
	}
	return strands
}

func sagging() tousle.HairOptions { return tousle.HairOptions{Sag: 1} }

func vacuumFall(n *lab.Notebook) {
	for _, guides := range []int{256, 32} {
		r := n.Play(lab.Empty(components.NoAir))
		r.WearStrands(sagging(), lock(guides, vec.Vec3{}, vec.Vec3{1, 0, 0}, 0.015, 1)...)
		r.Run(0.4)
		n.About(fmt.Sprintf("a level lock of 1 m and %d guides: drop of the tips in 0.4 s", guides), -float64(lab.Middle(r.Tips())[1]), 0.785, 0.039, "m")
	}
}

// lean returns the angle in degrees between the vertical and the lower half of the hair, along X.
func lean(r *lab.Rig) float64 {
	var way vec.Vec3
	for s, n := 0, r.Hair.PerStrand; s < len(r.Roots); s++ {
		way = way.Add(r.Tip(s).Sub(r.Start(s*n + n/2)))
	}
	return math.Atan2(float64(way[0]), -float64(way[1])) * 180 / math.Pi
}

// cylinder returns the drag coefficient of one.
func cylinder(reynolds float64) float64 { return 1 + 10*math.Pow(reynolds, -2.0/3) }

// leanOf returns the angle in degrees at which a limp cylinder hangs in a wind. Its drag takes the flow across it.
func leanOf(lineDensity, diameter, wind float64, coefficient func(reynolds float64) float64) float64 {
	lo, hi := 0.0, math.Pi/2
	for range 40 {
		angle := (lo + hi) / 2
		across := wind * math.Cos(angle)
		if airDensity/2*coefficient(across*diameter/airViscosity)*diameter*across*across > lineDensity*lab.Gravity*math.Sin(angle) {
			lo = angle
		} else {
			hi = angle
		}
	}
	return lo * 180 / math.Pi
}

func bundlesInWind(n *lab.Notebook) {
	for _, c := range []struct {
		air                    components.AirModel
		guides                 int
		diameter, fibres, wind float32
	}{{components.SPHAir, 100, 0.04, 10000, 1}, {components.DragAir, 24, 0.04, 10000, 1}, {components.SPHAir, 64, 0.02, 4000, 3}} {
		scene := lab.Empty(c.air)
		scene.Air.Wind = vec.Vec3{c.wind, 0, 0}
		r := n.Play(scene)
		r.WearStrands(fibres(c.fibres/float32(c.guides)), lock(c.guides, vec.Vec3{}, down, c.diameter/2, 0.25)...)
		r.Run(6)
		solid := leanOf(float64(c.fibres)*lab.LineDensity(components.DefaultMaterial()), float64(c.diameter), float64(c.wind), func(float64) float64 { return 1.2 })
		name := fmt.Sprintf("%.0f cm across, %g fibres, %g m/s: lean over a solid cylinder's %.1f°", 100*c.diameter, c.fibres, c.wind, solid)
		n.Between(name, lean(r)/solid, 0.5, 2, "")
	}
}

func fibreInWind(n *lab.Notebook) {
	material := components.DefaultMaterial()
	for _, wind := range []float32{0.3, 1, 3} {
		scene := lab.Empty(components.SPHAir)
		scene.Air.Wind = vec.Vec3{wind, 0, 0}
		r := n.Play(scene)
		r.WearStrands(tousle.HairOptions{Sag: 1, Stiffness: 1e-3, Material: material}, lab.Line(vec.Vec3{}, down, 0.3, 16))
		r.Run(6)
		want := leanOf(lab.LineDensity(material), 2*float64(material.Radius), float64(wind), cylinder)
		n.About(fmt.Sprintf("lean of a limp fibre in %g m/s", wind), lean(r), math.Round(10*want)/10, 3, "°")
	}
	scene := lab.Empty(components.DragAir)
	scene.Air.Wind = vec.Vec3{1, 0, 0}
	r := n.Play(scene)
	r.WearStrands(fibres(1), append(lock(400, vec.Vec3{}, down, 0.004, 0.25), lab.Line(vec.Vec3{0, 0, 0.04}, down, 0.25, 16))...)
	r.Run(lab.Step)
	felt, alone := dragOn(r, slices.IndexFunc(r.Roots, func(root components.Root) bool { return root.Position[2] > 0.03 }))
	n.Between("drag on a fibre 4 cm beside a bundle, over that on one alone", felt/alone, 0.95, 1.05, "")
}

// ribbon returns a level lock that is 1 cm thick, of strands that are up to a tenth shorter than its length.
func ribbon(count int, centre, direction vec.Vec3, width, length float32) (strands [][]vec.Vec3) {
	for i := range count {
		at := lab.Disc(i, count)
		root := centre.Add(down.Mul(0.005 * at[0])).Add(direction.Cross(down).Mul(width / 2 * at[2]))
		strands = append(strands, lab.Line(root, direction, length*(1-float32(i*7%10)/100), 16))
	}
	return strands
}

// lockOnLock drops a lock that lies along X across one that is tied at both ends along Z.
func lockOnLock(n *lab.Notebook) {
	for _, c := range []struct {
		guides            int
		width, drop, rate float32
	}{{200, 0.03, 0.02, 60}, {24, 0.01, 0.05, 60}, {100, 0.05, 0.03, 120}, {64, 0.01, 0.02, 30}} {
		var groom assets.Groom
		for _, points := range slices.Concat(
			ribbon(c.guides, vec.Vec3{0, 0, -0.1}, alongZ, c.width, 0.2), ribbon(c.guides, vec.Vec3{-0.08, c.drop, 0}, vec.Vec3{1, 0, 0}, c.width, 0.25),
		) {
			groom.Add(points...)
			for _, p := range points {
				groom.Tied = append(groom.Tied, p[2] > 0.07)
			}
		}
		r := atRate(n.Play(lab.Empty(components.SPHAir)), float64(c.rate))
		r.Wear(&groom, &tousle.HairOptions{Sag: 1, Guides: groom.Len(), Segments: 16})
		r.Run(2)
		var under float64
		for s := range r.Roots {
			if r.Roots[s].Position[0] < -0.05 && r.Tip(s)[0] < -0.03 { // it hangs from its root
				under += 100 / float64(c.guides)
			}
		}
		n.AtMost(fmt.Sprintf("1 × %.0f cm, dropped %.0f cm: share of the upper one under the taut one at 2 s", 100*c.width, 100*c.drop), under, 10, "%")
	}
}

// swingingLocks lets two locks go from 45° either side.
func swingingLocks(n *lab.Notebook) {
	for _, c := range []struct {
		guides         int
		radius, length float32
	}{{50, 0.005, 0.2}, {24, 0.015, 0.4}, {200, 0.02, 0.3}} {
		r := n.Play(lab.Empty(components.SPHAir))
		options := fibres(4000 / float32(c.guides))
		options.Sag = 1
		r.WearStrands(options, slices.Concat(
			lock(c.guides, vec.Vec3{-0.02, 0, 0}, vec.Vec3{-1, -1, 0}.Normalize(), c.radius, c.length),
			lock(c.guides, vec.Vec3{0.02, 0, 0}, vec.Vec3{1, -1, 0}.Normalize(), c.radius, c.length))...)
		var most float64
		r.Run(1.5, func() {
			var sides [2][]vec.Vec3
			for s, tip := range r.Tips() {
				side := int(math.Copysign(0.5, float64(r.Roots[s].Position[0])) + 0.5)
				sides[side] = append(sides[side], tip)
			}
			left, right := lab.Middle(sides[0])[0], lab.Middle(sides[1])[0]
			crossed := len(slices.DeleteFunc(sides[0], func(p vec.Vec3) bool { return p[0] < right+c.radius })) +
				len(slices.DeleteFunc(sides[1], func(p vec.Vec3) bool { return p[0] > left-c.radius }))
			most = max(most, 100*float64(crossed)/float64(2*c.guides))
		})
		n.AtMost(fmt.Sprintf("%.0f cm across, from 45° each side: the most tips that are ever through the other lock", 200*c.radius), most, 20, "%")
	}
}

// trembling tilts the head under five times the usual gravity, with frames of 5 to 35 ms.
func trembling(n *lab.Notebook) {
	r := n.Play(lab.Long(192, 0))
	lab.Check(r.SetGravity(down.Mul(5 * lab.Gravity)))
	r.Move(1, func(t float64) vec.Mat4 { return vec.QuatRotate(float32(0.7*t), vec.Vec3{0.6, 0, 0.8}).Mat4() })
	frames := 0
	uneven := func() {
		frames++
		r.FrameTime = 0.02 + 0.015*math.Sin(2.4*float64(frames))
	}
	r.Run(10, uneven)
	var fastest float64
	r.Run(1, uneven, func() { fastest = max(fastest, r.TipSpeed()) })
	n.AtMost("a head tilted 40° at 5 g, with frames of 5 to 35 ms: fastest tip after 10 s", 1000*fastest, 1, "mm/s")
}
