package main

import (
	"strconv"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// The lighting here is also written in Kage, in gpu/kage/surface.kage.

func interpolate(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		run := args.Field("Runs").At(i)
		corners := func(c int) lanes.Ref { return run.Field("Corners." + strconv.Itoa(c)) }
		cover, single := run.Int("Cover"), lanes.Index(int(kernel.OneTriangle))
		k.IfLess(single, cover, func() {
			blend(args, run, func(c int) lanes.Ref { return args.Field("Vertices").Rows(corners(c), lanes.Index(0)) })
		})
		k.IfLess(lanes.Index(0), cover, func() {
			k.IfLess(cover, single.Plus(1), func() {
				blend(args, run, func(c int) lanes.Ref { return args.Field("Vertices").At(corners(c).At(lanes.Index(0)).Int("")) })
			})
			k.Loop(lanes.Index(0), args.Int("ShadeCount"), func(j lanes.Int) { underHair(k, args, run, args.Field("Shades").At(j)) })
		})
	})
}

func blend(args, run lanes.Ref, vertex func(corner int) lanes.Ref) {
	a, b, c := vertex(0), vertex(1), vertex(2)
	x, y := run.F("X").Add(args.F("Column")), run.F("Y")
	px, py := x.Sub(a.F("X")), y.Sub(a.F("Y"))
	bx, by, cx, cy := b.F("X").Sub(a.F("X")), b.F("Y").Sub(a.F("Y")), c.F("X").Sub(a.F("X")), c.F("Y").Sub(a.F("Y"))
	// Triangles that face the camera have a negative area.
	inverse := bx.Mul(cy).Sub(by.Mul(cx)).Min(lanes.Const(-1e-12)).Inv()
	wb, wc := px.Mul(cy).Sub(py.Mul(cx)).Mul(inverse).Clamp(0, 1), py.Mul(bx).Sub(px.Mul(by)).Mul(inverse).Clamp(0, 1)
	wa := one().Sub(wb).Sub(wc)
	number := func(name string) lanes.F { return a.F(name).Mul(wa).Add(b.F(name).Mul(wb)).Add(c.F(name).Mul(wc)) }
	vector := func(name string) lanes.Vec {
		return a.Vec(name).Mul(wa).Add(b.Vec(name).Mul(wb)).Add(c.Vec(name).Mul(wc))
	}

	lens, key := args.Field("Lens"), number("Key")
	perspective := lanes.Less(lanes.F{}, lens.F("Perspective"))
	w := lanes.Select(perspective, key, one()).Inv()
	size := w.Mul(lens.F("Focal").Inv())
	place := lanes.Vec{X: x.Sub(lens.F("CentreX")).Mul(size), Y: y.Sub(lens.F("CentreY")).Mul(size), Z: lanes.Select(perspective, w, key.Neg())}
	run.Set("Place", place)
	run.Set("Gloss", number("Gloss").Mul(w))
	run.Set("Color", vector("Color").Mul(w))
	run.Set("Sun", number("Sun").Mul(w))
	normal := vector("Normal").Normalize()
	run.Set("Normal", normal)
	run.Set("Open", number("Open").Mul(w))
	for _, i := range []string{"0", "1"} {
		shadow := args.Field("Maps." + i)
		run.Set("Shadow."+i, point(shadow.Field("FromView"), place.Add(normal.Mul(shadow.F("Lift")))))
	}
}

// underHair darkens a run by a [frame.Shade].
func underHair(k *lanes.Kernel, args, run, shade lanes.Ref) {
	at, last := point(shade.Field("FromView"), run.Vec("Place")), shade.Vec("Last")
	beyond := at.Z.Sub(last.Z).Mul(shade.F("Fade"))
	inside := lanes.Less(lanes.F{}, at.X.Min(at.Y).Min(at.Z).Min(last.X.Sub(at.X)).Min(last.Y.Sub(at.Y)).Min(one().Sub(beyond)))
	k.IfAny(inside, func() {
		// The choice also keeps NaN from an index.
		at := lanes.Select(lanes.Less(at.Dot(at), lanes.Const(1e12)), at.Max(lanes.Vec{}).Min(last), lanes.Vec{})
		own := trilinear(args, shade, at, func(c lanes.Ref) lanes.List { return lanes.List{c.F("Sun"), c.F("Open")} })
		gone := lanes.Select(inside, smooth(beyond, 0.5, 1), one())
		run.Set("Sun", run.F("Sun").Mul(own[0].Lerp(one(), gone)))
		run.Set("Open", run.F("Open").Mul(own[1].Lerp(one(), gone)))
	})
}

// trilinear interpolates the cells of a [frame.Shade] at a place among them.
func trilinear(args, grid lanes.Ref, at lanes.Vec, read func(cell lanes.Ref) lanes.List) lanes.List {
	corner := each(at, lanes.F.Floor)
	t, row, slab := at.Sub(corner), grid.Int("Row"), grid.Int("Slab")
	args.Set("Cell", corner.X.Add(corner.Y.Mul(row.F())).Add(corner.Z.Mul(slab.F())))
	cell := func(i lanes.Int) lanes.List { return read(grid.Field("Cells").Rows(args.Field("Cell"), i)) }
	line := func(first lanes.Int) lanes.List { return mix(cell(first), cell(first.Plus(1)), t.X) }
	face := func(first lanes.Int) lanes.List { return mix(line(first), line(first.Add(row)), t.Y) }
	return mix(face(lanes.Index(0)), face(slab), t.Z)
}

func illuminate(k *lanes.Kernel, args lanes.Ref) {
	lens, light := args.Field("Lens"), args.Field("Light")
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		run := args.Field("Runs").At(i)
		x, y := run.F("X").Add(args.F("Column")).Sub(lens.F("CentreX")), run.F("Y").Sub(lens.F("CentreY"))
		// Without perspective, the background is that of a long lens.
		ray := lanes.Vec{X: x, Y: y, Z: lens.F("CentreY").Scale(4).Lerp(lens.F("Focal"), lens.F("Perspective"))}
		ray = ray.Mul(ray.Dot(ray).InvSqrt())
		sky := background(light, ray.Dot(light.Vec("Up")))
		color := lanes.NewVar(k, sky)
		k.IfLess(lanes.Index(0), run.Int("Cover"), func() {
			toEye := lanes.Vec{Z: one()}.Lerp(ray, lens.F("Perspective")).Neg()
			far := run.Vec("Place").Dot(run.Vec("Place")).Mul(light.F("Haze"))
			hazed := sky.Lerp(surface(k, light, run, toEye), far.Plus(1).Inv())
			color.Set(lanes.Select(lanes.Less(lanes.F{}, run.F("Solid")), hazed, sky))
		})
		dither := args.F("Dither").Add(run.F("Y").Scale(0.5698403))
		dither = dither.Sub(dither.Floor()).Scale(0.99)
		rgb := each(color.Get(), func(x lanes.F) lanes.F { return display(x).Scale(255).Add(dither).Floor() })
		run.Set("RGB", rgb.X.Add(rgb.Y.Scale(1<<8)).Add(rgb.Z.Scale(1<<16)))
	})
}

func background(light lanes.Ref, rise lanes.F) lanes.Vec {
	pole := lanes.Select(lanes.Less(rise, lanes.F{}), light.Vec("Nadir"), light.Vec("Zenith"))
	return light.Vec("Horizon").Lerp(pole, rise.Square().Scale(1.08).Div(rise.Square().Plus(0.08)))
}

// lighten returns the share of a light that a surface takes in, and the share that it gives back as a highlight.
func lighten(run lanes.Ref, toEye, toLight lanes.Vec) (direct, highlight lanes.F) {
	n, gloss := run.Vec("Normal"), run.F("Gloss")
	facing, polish := n.Dot(toLight), gloss.Square()
	direct = smooth(facing, -0.12, 0.5).Mul(facing.Scale(0.42).Plus(0.48))
	off := one().Sub(n.Dot(toLight.Add(toEye).Normalize()))
	spot := off.Mul(polish.Square().Scale(160).Add(polish.Scale(50)).Plus(5)).Plus(1).Square().Square().Inv()
	return direct, spot.Mul(gloss.Mul(polish.Scale(2.4).Plus(0.3))).Mul(direct)
}

func surface(k *lanes.Kernel, light, run lanes.Ref, toEye lanes.Vec) lanes.Vec {
	n, color, sun, open := run.Vec("Normal"), run.Vec("Color"), run.F("Sun"), run.F("Open")
	direct, highlight := lighten(run, toEye, light.Vec("ToKey"))
	direct, front := direct.Mul(sun), n.Dot(toEye).Clamp(0, 1)
	// Light that has bounced or soaked in has the surface's colour twice, which keeps the shadows on skin warm.
	bounce := n.Dot(light.Vec("ToKey")).Scale(0.06).Plus(0.27).Mul(one().Sub(direct)).Mul(open.Scale(0.6).Plus(0.4))
	soft := light.Vec("Ground").Lerp(light.Vec("Sky"), n.Dot(light.Vec("Up")).Scale(0.5).Plus(0.5)).Mul(open.Mul(front.Scale(0.2).Plus(0.62)))
	lit := color.Times(soft.Add(light.Vec("Key").Times(grey(direct).Add(color.Mul(bounce))))).Add(light.Vec("Key").Mul(highlight.Mul(sun)))

	edge := one().Sub(front)
	rim := edge.Square().Mul(smooth(n.Dot(light.Vec("ToRim")), 0.05, 0.6)).Mul(open.Square())
	sum := lanes.NewVar(k, lit.Add(light.Vec("Rim").Times(color.Scale(0.7).Add(grey(lanes.Const(0.2)))).Mul(rim)))

	k.Loop(lanes.Index(0), light.Int("LampCount"), func(i lanes.Int) {
		toLamp, hue := shine(light.Field("Lamps").At(i), run.Vec("Place"))
		direct, highlight := lighten(run, toEye, toLamp)
		sum.Add(hue.Times(color.Mul(direct).Add(grey(highlight))).Mul(open))
	})
	return sum.Get()
}

// display is frame.Display.
func display(x lanes.F) lanes.F {
	x = x.Clamp(1e-8, 100)
	x = x.Mul(root(x.Square().Square().Plus(1)).RoughInvSqrt())
	return root(x.Plus(0.0004)).Plus(-0.02).Scale(1.21).Sub(x.Scale(0.186)).Clamp(0, 1)
}
