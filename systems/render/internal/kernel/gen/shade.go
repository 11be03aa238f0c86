package main

import "github.com/tousle/tousle/internal/compute/lanes"

// screenLimit keeps edges within the range of the rasterisers, in samples.
const screenLimit = 30000

func shade(k *lanes.Kernel, args lanes.Ref) {
	ribbons, lens := args.Field("Ribbons"), args.Field("Lens")
	presence := args.F("Share").Sub(ribbons.F("Rank")).Mul(args.F("Fade")).Clamp(0, 1)
	rootPass, tipPass := crossing(ribbons.Vec("Root")), crossing(ribbons.Vec("Tip"))
	drift(k, args)
	tipward := lanes.NewVar(k, args.Field("Lit").Scratch().At(lanes.Index(0)).Vec("Rootward"))
	lo, hi := emptyBox(k)
	k.Loop(lanes.Index(0), args.Int("Count"), func(j lanes.Int) {
		posed, station := args.Field("Posed").At, args.Field("Stations").At(j)
		args.Field("Pairs").PrefetchNext(args.Field("FirstPair"), args.Int("Count"), j, 1)
		here := posed(j).Vec("Point")
		light := lookUp(args, j, tipward)
		light.sun = posed(j).F("Sun")
		light.bury(station.F("Emerged").Scale(0.65).Plus(0.35))

		chord := posed(j.Plus(1).Min(args.Int("Count").Plus(-1))).Vec("Point").Sub(posed(j.Plus(-1).Max(lanes.Index(0))).Vec("Point"))
		tangent, p := direction(args.Field("ToView"), chord).Normalize(), point(args.Field("ToView"), here)
		depth := p.Z.Max(lens.F("Near"))
		shrink := one().Lerp(depth, lens.F("Perspective")).Inv()
		x, y := p.X.Mul(shrink), p.Y.Mul(shrink)
		ray := lanes.Vec{X: x.Mul(lens.F("Perspective")), Y: y.Mul(lens.F("Perspective")), Z: one()}

		faded := station.F("Along").Square()
		color, pass := ribbons.Vec("Root").Lerp(ribbons.Vec("Tip"), faded), rootPass.Lerp(tipPass, faded)
		light.place = p
		diffuse, angle, r, trt := scatter(k, args, newFibre(args, color, pass, tangent, ray.Normalize().Neg()), light)

		// A ribbon is never much under two samples wide: a thinner one is fainter instead.
		radius := args.Field("Rest").At(j).F("Radius").Mul(args.F("Widen")).Mul(presence).Mul(thin(k, args, here))
		half := radius.Mul(shrink).Mul(lens.F("Focal")).Min(lanes.Const(2000))
		padded := half.Square().Add(args.F("Padding")).Sqrt()
		alpha := half.Div(padded).Mul(p.Z.Div(lens.F("Near")).Plus(-1).Scale(3).Clamp(0, 1))
		dx, dy := tangent.X.Sub(ray.X.Mul(tangent.Z)), tangent.Y.Sub(ray.Y.Mul(tangent.Z))
		across := padded.Mul(dx.Square().Add(dy.Square()).Plus(0.004).InvSqrt())
		x = x.Mul(lens.F("Focal")).Add(lens.F("CentreX")).Clamp(-screenLimit, screenLimit)
		y = y.Mul(lens.F("Focal")).Add(lens.F("CentreY")).Clamp(-screenLimit, screenLimit)
		// A ribbon stands for a round lock, whose front is nearer than its middle.
		depth = depth.Sub(radius.Scale(0.7))

		lo.Set(lo.Get().Min(lanes.Vec{X: x.Sub(padded), Y: y.Sub(padded), Z: depth}))
		hi.Set(hi.Get().Max(lanes.Vec{X: x.Add(padded), Y: y.Add(padded), Z: depth}))
		side, row := ribbons.F("Side"), ribbons.F("Row").Add(station.F("Row"))
		pair := args.Field("Pairs").Rows(args.Field("FirstPair"), j)
		edge := func(name string, x, y, u lanes.F) {
			pair.Field(name).SetFields(lanes.Fields{
				"X": x, "Y": y, "U": u, "V": row, "Diffuse": diffuse, "Alpha": alpha, "Z": depth, "Angle": angle, "R": r, "TRT": trt,
			})
		}
		edge("0", x.Add(dy.Mul(across)), y.Sub(dx.Mul(across)), side)
		edge("1", x.Sub(dy.Mul(across)), y.Add(dx.Mul(across)), one().Sub(side))
	})
	widen(args, lo.Get(), hi.Get())
}

// thin returns the share of its width that a ribbon keeps. Distant ones are drawn broader than they are, and where
// many lie on each other, their faint sides would add up to solid hair and swell the outline.
func thin(k *lanes.Kernel, args lanes.Ref, p lanes.Vec) lanes.F {
	const needed = 1 // layers in a cell, which it takes to look solid
	share := lanes.NewVar(k, one())
	k.IfLess(lanes.Index(0), args.Int("Distant"), func() {
		layers := sample(args, p, "Layers", func(c lanes.Ref) lanes.List { return lanes.List{c.F("Side")} })[0]
		share.Set(layers.Plus(-needed).Positive().Mul(args.F("Thinning")).Plus(1).Inv())
	})
	return share.Get()
}

// arrival is the light that reaches a point on a ribbon. See [kernel.Cell].
type arrival struct {
	drifted                       lanes.Vec // glow that has run along the ribbon
	glow                          lanes.Vec
	beam, escape, sky, above, rim lanes.F
	body                          lanes.F          // the share of all directions in which the body is met
	sun                           lanes.F          // the share of the key light that round colliders let through
	slope                         func() lanes.Vec // it is read only if there are lamps
	place                         lanes.Vec        // in view space
}

// sample interpolates the cells around a point in head space. It reads only the four corners of the tetrahedron that
// the point is in, of the six that share their cube's diagonal.
func sample(args lanes.Ref, p lanes.Vec, slice string, read func(cell lanes.Ref) lanes.List) lanes.List {
	at := point(args.Field("ToVolume"), p).Max(lanes.Vec{}).Min(args.Vec("LastCell"))
	corner, row, slab := each(at, lanes.F.Floor), args.Int("Row"), args.Int("Slab")
	t, first, diagonal := at.Sub(corner), corner.X.Add(corner.Y.Mul(row.F())).Add(corner.Z.Mul(slab.F())), row.Add(slab).Plus(1)
	most, least := t.X.Max(t.Y).Max(t.Z), t.X.Min(t.Y).Min(t.Z)
	middle := t.X.Add(t.Y).Add(t.Z).Sub(most).Sub(least)
	longest := lanes.Select(lanes.Less(t.X, most), lanes.Select(lanes.Less(t.Y, most), slab.F(), row.F()), one())
	shortest := lanes.Select(lanes.Less(least, t.X), lanes.Select(lanes.Less(least, t.Y), slab.F(), row.F()), one())
	args.Set("Corners", lanes.List{first, first.Add(longest), first.Add(diagonal.F()).Sub(shortest)})
	var sum lanes.List
	add := func(corner string, offset lanes.Int, weight lanes.F) {
		for i, x := range read(args.Field(slice).Rows(args.Field("Corners."+corner), offset)) {
			if i == len(sum) {
				sum = append(sum, lanes.F{})
			}
			sum[i] = sum[i].Add(x.Mul(weight))
		}
	}
	add("0", lanes.Index(0), one().Sub(most))
	add("1", lanes.Index(0), most.Sub(middle))
	add("2", lanes.Index(0), middle.Sub(least))
	add("0", diagonal, least)
	return sum
}

// drift looks up the light at each station, and lets the key light's glow run along the ribbon. Scattering turns
// light about a fibre but hardly changes its angle to it, so it travels much further along hair than the grid knows,
// and mostly the way that it came in.
func drift(k *lanes.Kernel, args lanes.Ref) {
	const spread = 0.4 // the mean sine of its angle to the normal plane, for light that came in at none
	posed, lit, last := args.Field("Posed").At, args.Field("Lit").Scratch().At, args.Int("Count").Plus(-1)
	rootward := lanes.NewVar(k, lanes.Vec{})
	k.LoopDown(lanes.Index(0), args.Int("Count"), func(j lanes.Int) {
		here := posed(j).Vec("Point")
		key := sample(args, here, "Cells", func(c lanes.Ref) lanes.List { return append(c.List("Glow", 3), c.F("Beam")) })
		chord := posed(j.Plus(1).Min(last)).Vec("Point").Sub(posed(j.Plus(-1).Max(lanes.Index(0))).Vec("Point"))
		step := root(chord.Dot(chord)).Scale(0.5)
		share := chord.Dot(args.Vec("WithKey")).Div(step).Scale(0.25).Plus(0.5).Clamp(0.02, 0.98)
		keep := func(share lanes.F) lanes.F {
			reach := share.Mul(args.F("Path")).Scale(2 * spread)
			return reach.Div(reach.Add(step))
		}
		rootward.Set(vector(key).Lerp(rootward.Get(), keep(one().Sub(share))))
		lit(j).SetFields(lanes.Fields{"Key": key, "Rootward": rootward.Get(), "Share": share, "Keep": keep(share)})
	})
}

// lookUp returns the light at a station. It must be called for each in turn, from the root.
func lookUp(args lanes.Ref, j lanes.Int, tipward lanes.Var[lanes.Vec]) arrival {
	lit, p := args.Field("Lit").Scratch().At(j), args.Field("Posed").At(j).Vec("Point")
	key := lit.List("Key", 4)
	tipward.Set(vector(key).Lerp(tipward.Get(), lit.F("Keep")))
	soft := sample(args, p, "Cells", func(c lanes.Ref) lanes.List { return lanes.List{c.F("Escape"), c.F("Sky"), c.F("Above"), c.F("Rim")} })
	return arrival{
		glow: vector(key), drifted: lit.Vec("Rootward").Lerp(tipward.Get(), lit.F("Share")), beam: key[3],
		escape: soft[0], sky: soft[1], above: soft[2], rim: soft[3], body: soft[0].Sub(soft[1]),
		slope: func() lanes.Vec {
			return vector(sample(args, p, "Slopes", func(c lanes.Ref) lanes.List { return c.List("Along", 3) }))
		},
	}
}

// bury puts the point under more hair than the grid knows of, which lets a share of the outside through.
func (a *arrival) bury(share lanes.F) {
	for _, x := range [...]*lanes.F{&a.beam, &a.escape, &a.sky, &a.above, &a.rim, &a.body} {
		*x = x.Mul(share)
	}
}

func mix(a, b lanes.List, t lanes.F) (mixed lanes.List) {
	for i := range a {
		mixed = append(mixed, a[i].Lerp(b[i], t))
	}
	return mixed
}

func vector(l lanes.List) lanes.Vec { return lanes.Vec{X: l[0], Y: l[1], Z: l[2]} }
