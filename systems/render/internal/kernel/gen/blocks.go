package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// The passes here are also written in Kage, in gpu/kage/front.kage, hair.kage and resolve.kage.

const nowhere = 1e30 // m

func eachBlock(k *lanes.Kernel, body func(i lanes.Int)) {
	k.Loop(lanes.Index(0), lanes.Index(kernel.TileSide*kernel.TileSide), body)
}

// startBlocks empties the blocks. Their limits come in as the nearness of the meshes.
func startBlocks(k *lanes.Kernel, args lanes.Ref) {
	eachBlock(k, func(i lanes.Int) {
		block := args.Field("Blocks").At(i)
		key := block.F("Limit").Max(lanes.Const(-nowhere))
		depth := lanes.Select(lanes.Less(lanes.F{}, args.F("Lens.Perspective")), key.Max(lanes.Const(1/nowhere)).Inv(), key.Neg())
		block.SetFields(lanes.Fields{"Limit": depth, "Front": lanes.Const(nowhere), "Clear": one(), "Light": lanes.Vec{}, "Share": lanes.F{}})
	})
}

// fragment is a piece of a ribbon at the samples of a block.
type fragment struct {
	piece, block lanes.Ref
	at           lanes.Int // the block's index
	from, to     lanes.Ref // edges
	along, z     lanes.F
	alpha        lanes.F // 0 where there is none
	rest         lanes.F // the other three channels of its texel
}

func (f *fragment) blend(field string) lanes.F { return f.from.F(field).Lerp(f.to.F(field), f.along) }

// eachFragment calls body for the blocks where a piece is nearer than the limit.
func eachFragment(k *lanes.Kernel, args lanes.Ref, body func(*fragment)) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		piece := args.Field("Pieces").At(i)
		from, to := args.Field("Edges").At(piece.Int("Edge")), args.Field("Edges").At(piece.Int("Edge").Plus(2))
		nearest := from.F("Z").Min(to.F("Z"))
		k.Loop(piece.Int("Y0"), piece.Int("Y1"), func(row lanes.Int) {
			y, first := row.F().Scale(kernel.BlockSide).Add(args.F("Row")), row.Mul(lanes.Index(kernel.TileSide))
			plane := func(name string) func(x lanes.F) lanes.F {
				p := piece.Field(name)
				inRow := lanes.Kept(k, func() lanes.List { return lanes.List{p.F("Y").Mul(y).Add(p.F("At")), p.F("X")} })
				return func(x lanes.F) lanes.F { return inRow()[0].Add(inRow()[1].Mul(x)) }
			}
			across0, along0, across1, along1 := plane("Across.0"), plane("Along.0"), plane("Across.1"), plane("Along.1")
			k.Loop(piece.Int("X0"), piece.Int("X1"), func(column lanes.Int) {
				f := &fragment{piece: piece, at: first.Add(column), from: from, to: to}
				f.block = args.Field("Blocks").At(f.at)
				k.IfScalar(lanes.Less(nearest, f.block.F("Limit")), func() {
					x := column.F().Scale(kernel.BlockSide).Add(args.F("Column"))
					f.visit(k, args, [2]lanes.F{across0(x), across1(x)}, [2]lanes.F{along0(x), along1(x)}, body)
				})
			})
		})
	})
}

// visit calls body if the piece is at any of the samples, given their places in each of its triangles.
func (f *fragment) visit(k *lanes.Kernel, args lanes.Ref, across, along [2]lanes.F, body func(*fragment)) {
	const overlap = 1e-4 // of the two triangles, so that rounding leaves no gap between them
	inside := func(i int) lanes.F {
		return across[i].Min(along[i]).Min(lanes.Const(1 + overlap).Sub(across[i]).Sub(along[i]))
	}
	second := lanes.Less(inside(0), inside(1))
	f.along = lanes.Select(second, one().Sub(along[1]), along[0])
	f.z = f.blend("Z")
	margin := inside(0).Max(inside(1)).Min(f.block.F("Limit").Sub(f.z))
	k.IfAny(lanes.Less(lanes.F{}, margin), func() {
		shown := lanes.Less(lanes.F{}, margin.Min(f.z.Sub(args.F("Near"))).Min(args.F("Far").Sub(f.z)))
		f.along = f.along.Clamp(0, 1)
		f.look(k, args, lanes.Select(second, one().Sub(across[1]), across[0]), shown)
		k.IfScalar(lanes.Less(lanes.F{}, f.alpha), func() { body(f) })
	})
}

// look finds the fragment's texel and its opacity.
func (f *fragment) look(k *lanes.Kernel, args lanes.Ref, across lanes.F, shown lanes.Mask) {
	const middle = (frame.FibreWidth*frame.FibreHeight - 1) / 2.0
	u := f.from.F("U").Sub(across).Abs().Min(lanes.Const(0.999))
	index := f.blend("V").Floor().Scale(frame.FibreWidth).Add(u.Mul(f.piece.F("Columns")).Floor()).Add(f.piece.F("Texel"))
	// This also catches NaN.
	args.Set("Texel", lanes.Select(lanes.Less(index.Plus(-middle).Abs(), lanes.Const(middle)), index, lanes.F{}))
	texel := args.Field("Texels").Rows(args.Field("Texel"), lanes.Index(0)).F("Channels")
	opacity := texel.Floor()
	alpha := lanes.NewVar(k, lanes.Select(shown, opacity.Scale(1.0/255).Mul(f.blend("Alpha")), lanes.F{}))
	k.IfLess(lanes.Index(0), args.Int("Veiled"), func() {
		veil := args.Field("Veil").At(f.at)
		fade := veil.F("Front").Sub(f.z).Div(args.F("Soft")).Plus(1).Scale(0.5).Clamp(0, 1)
		thin := veil.F("Clear").Plus(-frame.VeilThick).Scale(1/(frame.VeilThin-frame.VeilThick)).Clamp(0, 1)
		alpha.Set(alpha.Get().Mul(fade.Square().Lerp(one(), thin)))
	})
	f.alpha, f.rest = alpha.Get(), texel.Sub(opacity)
}

// coverBlocks finds the opacity and the front of the hair.
func coverBlocks(k *lanes.Kernel, args lanes.Ref) {
	soft := args.F("Soft")
	eachFragment(k, args, func(f *fragment) {
		// A faint fragment hides only what is far behind it.
		odds, there := one().Sub(f.alpha).Div(f.alpha.Max(lanes.Const(0.01))), lanes.Less(lanes.F{}, f.alpha)
		front := lanes.Select(there, f.z.Add(odds.Square().Mul(odds).Mul(soft.Scale(0.5))), lanes.Const(nowhere)).Min(f.block.F("Front"))
		passes, limit := f.block.F("Clear").Mul(one().Sub(f.alpha)).Plus(faint), f.block.F("Limit")
		f.block.SetFields(lanes.Fields{
			"Front": front, "Clear": passes, "Limit": lanes.Select(lanes.Less(passes, lanes.Const(1-frame.Opaque)), limit.Min(front.Add(soft)), limit),
		})
		f.piece.OrBits("Seen", there.And(lanes.Less(f.z, front.Add(soft))))
	})
}

// shadeBlocks adds up the fragments near the front.
func shadeBlocks(k *lanes.Kernel, args lanes.Ref) {
	soft, sharpness, contrast := args.F("Soft"), args.F("Sharpness"), args.F("Contrast")
	eachFragment(k, args, func(f *fragment) {
		// take returns the next channel of the texel, less its neutral value, as a share of its range.
		take := func(steps float32) lanes.F {
			scaled := f.rest.Scale(steps)
			f.rest = scaled.Sub(scaled.Floor())
			return scaled.Floor().Scale(1 / steps).Plus(-0.5)
		}
		bright, shift, strength := take(frame.BrightSteps), take(frame.ShiftSteps), take(frame.StrengthSteps)
		share := f.block.F("Share")
		weight := f.block.F("Front").Sub(f.z).Mul(soft.Inv()).Plus(1).Clamp(0, 1).Mul(f.alpha).Mul(one().Sub(share))
		angle := f.blend("Angle").Add(shift.Scale(frame.Scatter))
		strength = strength.Mul(contrast.Scale(2)).Plus(1).Mul(weight)
		r := lobe(angle.Plus(-frame.ShiftR).Mul(sharpness)).Mul(f.blend("R")).Mul(strength)
		trt := lobe(angle.Plus(-frame.ShiftTRT).Mul(sharpness.Scale(1 / frame.WidthTRT))).Mul(f.blend("TRT")).Mul(strength)
		diffuse := f.from.Vec("Diffuse").Lerp(f.to.Vec("Diffuse"), f.along).Mul(bright.Mul(contrast.Scale(2)).Plus(1).Mul(weight))
		light := f.block.Vec("Light").Add(diffuse).Add(args.Vec("Key").Mul(r)).Add(args.Vec("Glint").Mul(trt))
		share = share.Add(weight)
		limit := lanes.Select(lanes.Less(share, lanes.Const(frame.Opaque)), f.block.F("Limit").Min(f.block.F("Front").Add(soft)), lanes.F{})
		f.block.SetFields(lanes.Fields{"Light": light, "Share": share, "Limit": limit})
	})
}

// limitBlocks finds the greatest limit in each block.
func limitBlocks(k *lanes.Kernel, args lanes.Ref) {
	eachBlock(k, func(i lanes.Int) { args.Field("Farthest").At(i).KeepMax("", args.Field("Blocks").At(i).F("Limit")) })
}

// resolveBlocks gives the samples their colours.
func resolveBlocks(k *lanes.Kernel, args lanes.Ref) {
	const faintest = 1.0 / 512
	eachBlock(k, func(i lanes.Int) {
		block := args.Field("Blocks").At(i)
		share, levels := block.F("Share"), args.F("Opacity").Scale(255)
		alpha := lanes.Select(lanes.Less(lanes.Const(faintest), share), one().Sub(block.F("Clear")).Scale(1/frame.Opaque).Clamp(0, 1), lanes.F{})
		gain := share.Lerp(alpha, args.F("Recess")).Min(alpha).Mul(levels)
		light := block.Vec("Light").Mul(share.Max(lanes.Const(faintest)).Inv())
		rgb := each(light, func(x lanes.F) lanes.F { return display(x).Mul(gain).Plus(0.5).Floor() })
		args.Field("Resolved").At(i).SetFields(lanes.Fields{
			"RGB": rgb.X.Add(rgb.Y.Scale(1 << 8)).Add(rgb.Z.Scale(1 << 16)), "Alpha": alpha.Mul(levels).Plus(0.5),
		})
	})
}
