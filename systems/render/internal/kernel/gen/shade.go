package main

import "github.com/tousle/tousle/internal/compute/lanes"

// screenLimit keeps edges within the range of the rasterisers, in samples.
const screenLimit = 30000

func shade(k *lanes.Kernel, args lanes.Ref) {
	ribbons, lens := args.Field("Ribbons"), args.Field("Lens")
	presence := args.F("Share").Sub(ribbons.F("Rank")).Mul(args.F("Fade")).Clamp(0, 1)
	lo, hi := emptyBox(k)
	k.Loop(lanes.Index(0), args.Int("Count"), func(j lanes.Int) {
		posed, station := args.Field("Posed").At, args.Field("Stations").At(j)
		args.Field("Pairs").PrefetchNext(args.Field("FirstPair"), args.Int("Count"), j, 1)
		here := posed(j).Vec("Point")
		light := lookUp(args, here).Mul(station.F("Emerged").Scale(0.65).Plus(0.35))
		sun := light.X.Mul(posed(j).F("Sun")).Mul(args.F("Sun"))

		chord := posed(j.Plus(1).Min(args.Int("Count").Plus(-1))).Vec("Point").Sub(posed(j.Plus(-1).Max(lanes.Index(0))).Vec("Point"))
		tangent, p := direction(args.Field("ToView"), chord).Normalize(), point(args.Field("ToView"), here)
		depth := p.Z.Max(lens.F("Near"))
		shrink := one().Lerp(depth, lens.F("Perspective")).Inv()
		x, y := p.X.Mul(shrink), p.Y.Mul(shrink)
		ray := lanes.Vec{X: x.Mul(lens.F("Perspective")), Y: y.Mul(lens.F("Perspective")), Z: one()}

		color := ribbons.Vec("Root").Lerp(ribbons.Vec("Tip"), station.F("Along").Square())
		diffuse, angle, r, trt := scatter(args, color, tangent, ray.Normalize().Neg(), sun, light.Y, light.Z)

		// A ribbon is never much under two samples wide: a thinner one is fainter instead.
		radius := args.Field("Rest").At(j).F("Radius").Mul(args.F("Widen")).Mul(presence)
		half := radius.Mul(shrink).Mul(lens.F("Focal")).Min(lanes.Const(2000))
		padded := half.Square().Plus(0.8).Sqrt()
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

// lookUp interpolates the fields of the cells around a point in head space.
func lookUp(args lanes.Ref, p lanes.Vec) lanes.Vec {
	at := point(args.Field("ToVolume"), p).Max(lanes.Vec{}).Min(args.Vec("LastCell"))
	corner := each(at, lanes.F.Floor)
	t, row, slab := at.Sub(corner), args.Int("Row"), args.Int("Slab")
	args.Set("Cell", corner.X.Add(corner.Y.Mul(row.F())).Add(corner.Z.Mul(slab.F())))
	line := func(first lanes.Int) lanes.Vec {
		cell := func(i lanes.Int) lanes.Vec {
			c := args.Field("Cells").Rows(args.Field("Cell"), i)
			return lanes.Vec{X: c.F("Sun"), Y: c.F("Open"), Z: c.F("Rim")}
		}
		return cell(first).Lerp(cell(first.Plus(1)), t.X)
	}
	face := func(first lanes.Int) lanes.Vec { return line(first).Lerp(line(first.Add(row)), t.Y) }
	return face(lanes.Index(0)).Lerp(face(slab), t.Z)
}

// scatter lights a fibre after Marschner et al. (2003). Light leaves it on a cone: reflected at the surface (R),
// through it (TT), or reflected inside it (TRT). The back ends shape R and TRT at each sample from the angle and the
// two peaks. The broad lobes are summed here, with the light that has passed through many fibres.
func scatter(args lanes.Ref, color, tangent, toEye lanes.Vec, sun, open, rim lanes.F) (diffuse lanes.Vec, angle, r, trt lanes.F) {
	light, ribbons := args.Field("Light"), args.Field("Ribbons")
	toKey, shine, sharpness := light.Vec("ToKey"), ribbons.F("Shine"), args.F("Sharpness")
	sinKey, sinEye := tangent.Dot(toKey), tangent.Dot(toEye)
	cosKey, cosEye := root(one().Sub(sinKey.Square())), root(one().Sub(sinEye.Square()))
	// facing is cos² of half the azimuth between the light and the eye.
	facing := toKey.Dot(toEye).Sub(sinKey.Mul(sinEye)).Div(cosKey.Mul(cosEye).Plus(0.02)).Scale(0.5).Plus(0.5).Clamp(0, 1)
	eye := sinEye.Add(ribbons.F("Shift"))
	angle = sinKey.Add(eye)
	glare := shine.Mul(sun).Mul(args.F("Clear"))
	r, trt = glare.Mul(root(facing).Scale(0.27).Plus(0.08)), glare.Mul(facing.Scale(0.95).Plus(0.18))

	// One pass through a fibre tints light less than the many that make up its diffuse colour.
	tint := each(color, root)
	deep := root(sun).Sub(sun).Scale(0.9)
	body := color.Times(grey(sun).Add(tint.Mul(deep))).Mul(cosKey.Scale(0.5).Plus(0.2))
	tt := one().Sub(facing).Square().Square().Mul(lobe(angle.Scale(1.8))).Mul(sun).Scale(1.1)
	diffuse = body.Add(tint.Mul(tt)).Times(light.Vec("Key"))

	soft := light.Vec("Ground").Lerp(light.Vec("Sky"), lanes.Const(0.6))
	diffuse = diffuse.Add(color.Times(soft).Times(grey(open.Mul(open.Scale(0.6).Plus(0.5))).Add(tint.Mul(one().Sub(open).Scale(0.25)))))

	// The sky and the rim light keep hair glossy where the key light does not reach.
	gloss := shine.Mul(open.Square()).Mul(lobe(tangent.Dot(light.Vec("Up")).Scale(0.75).Add(eye.Scale(1.5)).Mul(sharpness).Scale(0.7)))
	diffuse = diffuse.Add(light.Vec("Sky").Times(tint.Scale(0.2).Add(grey(lanes.Const(0.02)))).Mul(gloss))
	halo := rim.Square().Mul(lobe(tangent.Dot(light.Vec("ToRim")).Add(eye).Scale(1.3)))
	diffuse = diffuse.Add(light.Vec("Rim").Times(tint.Scale(0.65).Add(grey(lanes.Const(0.04)))).Mul(halo))
	return diffuse.Mul(args.F("Clear")).Add(args.Vec("Haze")), angle, r, trt
}
