package main

import (
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// A light of 1 shows a white matt surface as 1, so a fibre's radiance is π times its scattering function, which is
// the product of a share of the energy, a lobe along the fibre and a lobe around it. Each lobe has an integral of 1.

const (
	// leastEscape bounds how often light is scattered deep in white hair.
	leastEscape = 0.02
	// again is the share of light that meets more hair, near the face of a thick layer. Light that has been turned
	// aside more than twice has forgotten its cone.
	again = 0.75
	// even is the lobe of light that is scattered equally to all sides: π over 4π.
	even = 0.25
	// gathering is the share of the sky's even sheen that is drawn into a highlight, for show.
	gathering = 0.8
	// blur is what the roughness around a fibre leaves of cos² of half the azimuth, where that is 0.
	blur = 0.06
)

// fibre is the optics of a point on a ribbon. See [kernel.Fibre].
type fibre struct {
	color            lanes.Vec
	pass             lanes.Vec // the share of light that one crossing lets through
	forward, aside   lanes.Vec // the shares that it scatters forwards, and to all sides
	albedo           lanes.Vec // aside, as a share of what does not go forwards
	tangent, toEye   lanes.Vec
	sinEye, cosEye   lanes.F
	shift, shine     lanes.F
	sharpness        lanes.F
	narrowing, boost lanes.F   // see [kernel.ShadeArgs]
	spread           lanes.Ref // a [kernel.Broad]
}

// crossing returns the share of light that passes once through a fibre of a colour.
func crossing(color lanes.Vec) lanes.Vec {
	return each(color, func(c lanes.F) lanes.F {
		r := c.Clamp(kernel.Darkest, 1).Sqrt().Sqrt().Sqrt().Sqrt()
		log := r.Plus(-1).Div(r.Plus(1)).Scale(32)
		return log.Square().Scale(kernel.Absorption/4).Polynomial(1, 1, 0.5, 1.0/6).Square().Square().Inv()
	})
}

func newFibre(args lanes.Ref, color, pass, tangent, toEye lanes.Vec) *fibre {
	const f = kernel.Fresnel
	ribbons, sinEye := args.Field("Ribbons"), tangent.Dot(toEye)
	forward := pass.Scale(kernel.Forward)
	aside := each(pass, func(t lanes.F) lanes.F {
		return t.Polynomial(f, (1-f)*(1-f)-kernel.Forward, (1-f)*f)
	})
	return &fibre{
		color: color, pass: pass, forward: forward, aside: aside, albedo: aside.Times(each(grey(one()).Sub(forward), lanes.F.Inv)),
		tangent: tangent, toEye: toEye, sinEye: sinEye, cosEye: root(one().Sub(sinEye.Square())),
		shift: ribbons.F("Shift"), shine: ribbons.F("Shine"), sharpness: args.F("Sharpness"), narrowing: args.F("Narrowing"), boost: args.F("Boost"), spread: args.Field("Broad"),
	}
}

// tint returns the share of a beam that is left in one channel, given the share that clear fibres would let through.
// About the square of that has met no fibre.
func tint(beam, forward lanes.F) lanes.F {
	return beam.Lerp(one(), forward.Scale(1/kernel.Forward).Square())
}

// lobes is how a fibre scatters one light towards the eye, after Marschner et al. (2003). Light leaves on a cone:
// reflected at the surface (R), through the fibre (TT), or reflected inside it (TRT).
type lobes struct {
	facing lanes.F // cos² of half the azimuth between the light and the eye
	angle  lanes.F // from the cone; see [frame.Edge]
	r, trt lanes.F // peaks; the second is for a clear fibre
	tt     lanes.F // for a clear fibre
	ahead  lanes.F // TT, for light that has already passed through some fibres
	twice  lanes.F // for light that has been turned aside twice
}

func (f *fibre) lobes(toLight lanes.Vec) lobes {
	const through = (1 - kernel.Fresnel) * (1 - kernel.Fresnel)
	sin, both := f.tangent.Dot(toLight), toLight.Dot(f.toEye)
	cos := root(one().Sub(sin.Square()))
	facing := both.Sub(sin.Mul(f.sinEye)).Div(cos.Mul(f.cosEye).Plus(0.02)).Scale(0.5).Plus(0.5).Clamp(0, 1)
	// A cone that is near the fibre's axis is small, and its light all the brighter.
	slant := cos.Add(f.cosEye).Scale(0.5).Max(lanes.Const(0.4))
	narrow, sum := slant.Inv(), sin.Add(f.sinEye)
	angle := sum.Add(f.shift).Mul(narrow)
	// The integral of lobe is π/2.
	peak := f.sharpness.Mul(narrow).Scale(2)
	glare := peak.Mul(f.shine)

	half := root(facing.Scale(1 - blur).Plus(blur))
	grazing := one().Sub(half.Mul(slant))
	fresnel := grazing.Square().Square().Mul(grazing).Scale(1 - kernel.HeadOn).Plus(kernel.HeadOn)
	// Highlights may be narrowed for show, but not the light that passes through.
	sharpTT := f.sharpness.Div(f.narrowing).Scale(1 / frame.WidthTT)
	sharpAhead := sharpTT.Scale(0.5)
	steep := f.sinEye.Square().Polynomial(0, 0.5, 0.5)
	return lobes{
		facing: facing, angle: angle,
		r:     glare.Mul(fresnel).Mul(half).Mul(f.boost).Scale(0.25),
		trt:   glare.Mul(around(facing)).Scale(through * kernel.Fresnel / frame.WidthTRT),
		tt:    lobe(angle.Mul(sharpTT)).Mul(sharpTT).Mul(narrow).Mul(around(one().Sub(facing))).Scale(2 * through),
		ahead: lobe(angle.Mul(sharpAhead)).Mul(sharpAhead).Mul(narrow).Mul(around(one().Sub(facing))).Scale(2 * kernel.Forward),
		twice: lobe(sum.Mul(f.spread.F("Sharpness"))).Mul(f.spread.F("Level").Lerp(f.spread.F("Steep"), steep)),
	}
}

// broad returns the radiance of light that comes from the hair around. Part has been turned aside once, near here,
// and part many times, on its way along the fibres.
func (f *fibre) broad(l lobes, near, drifted lanes.Vec) lanes.Vec {
	often := f.albedo.Scale(again)
	return grey(one()).Sub(often).Times(near).Mul(l.twice).Add(often.Times(drifted).Scale(even))
}

// around is the lobe of TT and of TRT about the fibre, at cos² of half the angle from its peak. Its mean cosine is 0.7.
func around(x lanes.F) lanes.F {
	return x.Square().Polynomial(0, 0.6*4/(3*math.Pi), 0.4*64/(35*math.Pi))
}

// surround is the hair about a point, as far as the share of directions that are free of it tells.
type surround struct {
	scattered lanes.Vec // the radiance of that hair, for each unit of light that reaches the point from outside
	behind    lanes.F   // the share of the view behind the fibre that it fills
	gain      lanes.Vec // what the fibre sends to the eye, for each unit of that radiance
}

// surround treats the point as in a layer. At the face of a thick one, half of all directions are free, and the
// fibres that are seen from there have a quarter. Light is scattered among them until it escapes or is absorbed.
// They are nearer to the body, so more of their light is lost on it.
func (f *fibre) surround(escape, body lanes.F) surround {
	deeper := escape.Square().Polynomial(1.0/3, 2.0/3)
	kept, behind := one().Sub(escape.Mul(deeper)).Sub(body.Mul(one().Sub(deeper).Scale(2))).Positive(), one().Sub(escape).Scale(2).Min(one())
	return surround{
		scattered: each(f.albedo, func(a lanes.F) lanes.F { return a.Mul(deeper).Div(one().Sub(a.Mul(kept)).Max(lanes.Const(1e-3))) }),
		behind:    behind, gain: f.aside.Mul(one().Sub(escape)).Add(f.forward.Mul(behind)),
	}
}

// scatter lights a fibre. The back ends shape the key light's R and TRT at each sample, from the angle and the two
// peaks. All else is summed here. As in dual scattering (Zinke et al. 2008), light reaches the fibre in two ways:
// forwards through the hair in front of it, and back from the hair around it.
func scatter(k *lanes.Kernel, args lanes.Ref, f *fibre, in arrival) (diffuse lanes.Vec, angle, r, trt lanes.F) {
	light, gathered := args.Field("Light"), args.F("Richness").Scale(gathering*kernel.Fresnel)
	key := f.lobes(light.Vec("ToKey"))
	// A fibre that the eye sees is also lit, if the light is behind the eye: they look through the same gap.
	// Nor are the outermost fibres shaded by the blur of their own area in the grid.
	in.beam = in.beam.Lerp(root(in.beam), key.facing.Square().Square()).Max(smooth(in.beam, 0.1, 0.9))
	beam := each(f.forward, func(forward lanes.F) lanes.F { return tint(in.beam, forward) }).Mul(in.beam.Mul(in.sun))
	// The grid holds the glow of the head's mean colour.
	own := f.color.Add(grey(lanes.Const(kernel.Darkest))).Times(args.Vec("PerColor"))
	near := f.surround(in.escape, in.body)
	// The eye also sees forwards through the fibre. For light that has just come in, it sees others that are lit
	// much as this one is. The rest is on its way out, and so comes mostly from behind.
	alike := f.aside.Times(each(grey(one()).Sub(f.forward.Mul(near.behind)), lanes.F.Inv))
	outward := f.aside.Add(f.forward.Mul(one().Sub(in.escape).Max(lanes.Const(0.6)).Inv()))
	back := f.broad(key, in.glow.Times(alike), in.drifted.Times(outward)).Times(own)
	// What other fibres have scattered forwards is spread out along them.
	direct := in.beam.Square().Mul(in.sun)
	passed := beam.Sub(grey(direct)).Mul(key.ahead).Add(grey(direct.Mul(key.tt)))
	diffuse = passed.Times(f.pass).Add(back).Times(light.Vec("Key"))
	glare := beam.Y.Mul(args.F("Clear"))

	multiple := near.scattered.Times(near.gain)
	// Thin hair also passes on the sky that is behind it.
	single := f.aside.Sub(grey(gathered)).Add(f.forward.Mul(lanes.Const(2).Sub(in.sky.Max(lanes.Const(0.5)).Inv())))
	soft := light.Vec("Sky").Mul(in.above).Add(light.Vec("Ground").Mul(in.sky.Sub(in.above)))
	// Coloured fibres pass less of it forwards. That changes nothing in the directions that have no fibres at all.
	filter := each(f.forward, func(forward lanes.F) lanes.F { return tint(in.escape.Lerp(one(), lanes.Const(0.25)), forward) })
	diffuse = diffuse.Add(soft.Times(filter).Times(single.Add(multiple)))

	// Single fibres are much paler than a mass of them. For show, thin hair is given the hue of thick.
	eye, tinge := f.sinEye.Add(f.shift), each(f.color, root)
	palest := tinge.X.Max(tinge.Y).Max(tinge.Z).Min(one())
	hue, thin := tinge.Mul(palest.Lerp(one(), lanes.Const(0.3)).Inv()).Min(grey(one())), in.escape.Square().Add(in.body.Scale(3)).Min(one())
	// No head is thick enough for very light hair to reach its hue.
	thin = thin.Lerp(one(), palest.Square().Square().Polynomial(0.15, 0.45))
	diffuse = diffuse.Times(grey(one()).Lerp(hue, thin.Mul(args.F("Richness"))))

	// For show, the sky has a highlight too, and the rim light outlines the hair. They keep it glossy in the shade.
	gloss := f.shine.Mul(in.sky.Square()).Mul(lobe(f.tangent.Dot(light.Vec("Up")).Scale(0.75).Add(eye.Scale(1.5)).Mul(f.sharpness).Scale(0.7)))
	diffuse = diffuse.Add(light.Vec("Sky").Times(tinge.Scale(3).Add(grey(one()))).Mul(gloss.Mul(gathered)))
	halo := in.rim.Square().Mul(lobe(f.tangent.Dot(light.Vec("ToRim")).Add(eye).Scale(1.3)))
	diffuse = diffuse.Add(light.Vec("Rim").Times(tinge.Scale(0.65).Add(grey(lanes.Const(0.04)))).Mul(halo))

	sum := lanes.NewVar(k, diffuse)
	k.IfLess(lanes.Index(0), light.Int("LampCount"), func() {
		slope := args.Mat("SlopeToView").Apply(in.slope())
		k.Loop(lanes.Index(0), light.Int("LampCount"), func(i lanes.Int) {
			toLamp, color := shine(light.Field("Lamps").At(i), in.place)
			seen := in.sky.Add(slope.Dot(toLamp)).Clamp(0, 1)
			sum.Add(f.lit(f.lobes(toLamp), multiple).Times(color).Times(filter).Mul(seen))
		})
	})
	return sum.Get().Mul(args.F("Clear")).Add(args.Vec("Haze")), key.angle, key.r.Mul(glare), key.trt.Mul(glare)
}

// lit returns all that a fibre scatters of one light, highlights included.
func (f *fibre) lit(l lobes, multiple lanes.Vec) lanes.Vec {
	r := l.r.Mul(lobe(l.angle.Plus(-frame.ShiftR).Mul(f.sharpness)))
	trt := l.trt.Mul(lobe(l.angle.Plus(-frame.ShiftTRT).Mul(f.sharpness).Scale(1 / frame.WidthTRT)))
	return f.pass.Times(f.pass.Mul(trt).Add(grey(l.tt))).Add(grey(r)).Add(multiple.Times(f.broad(l, grey(one()), grey(one()))))
}

// shine returns the direction from a place to a [frame.Lamp], and the lamp's light there.
func shine(lamp lanes.Ref, place lanes.Vec) (toLamp, color lanes.Vec) {
	to := lamp.Vec("Position").Sub(place.Mul(lamp.F("Placed")))
	toLamp = to.Normalize()
	cone := lamp.F("Edge").Sub(toLamp.Dot(lamp.Vec("Axis"))).Clamp(0, 1)
	return toLamp, lamp.Vec("Color").Mul(cone.Square().Div(to.Dot(to).Mul(lamp.F("Falloff")).Plus(1)))
}
