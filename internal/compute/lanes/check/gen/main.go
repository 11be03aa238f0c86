// Command gen writes the kernels of package check.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/internal/compute/lanes/check"
)

func main() {
	lanes.Generate(
		lanes.Define[check.MoveArgs]("Move", "gathers and scatters records of several sizes.", move),
		lanes.Define[check.ArithmeticArgs]("Arithmetic", "applies each operation once.", arithmetic),
		lanes.Define[check.ChurnArgs]("Churn", "spills registers across nested loops and conditions.", churn),
	)
}

func move(k *lanes.Kernel, args lanes.Ref) {
	sum := lanes.NewVar(k, lanes.Vec{})
	k.LoopDown(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		row := func(name string) lanes.Ref { return args.Field(name).Rows(args.Field("First"), i) }
		args.Field("Nodes").Prefetch(i, 4)
		node, point, pair, single := row("Nodes"), row("Points"), row("Pairs"), row("Single")
		sum.Add(point.Vec(""))
		end, rotation := node.Vec("End"), node.Quat("Rotation")
		node.SetFields(lanes.Fields{"End": sum.Get(), "Rotation": args.Quat("Turn").Mul(rotation)})
		point.Set("", rotation.Rotate(end))
		pair.SetFields(lanes.Fields{"0": pair.F("1"), "1": single.F("")})
		single.Set("", i.F())
	})
}

func arithmetic(k *lanes.Kernel, args lanes.Ref) {
	a, b, c, i, j := args.F("A"), args.F("B"), args.F("C"), args.Int("I"), args.Int("J")
	less, positive := lanes.Less(a, b), lanes.Less(lanes.F{}, c)
	args.Set("Out", lanes.List{
		a.Mul(b).Add(c), a.Mul(c).Sub(b), a.Sub(b.Mul(c)), a.Neg().Div(b), a.Min(b).Max(c.Neg()), a.Abs().Sqrt(),
		b.Abs().InvSqrt(), a.Scale(3).Floor(), lanes.Select(less, a, c), lanes.Select(less.And(positive), b.Neg(), lanes.F{}),
		lanes.Select(less.Or(positive), lanes.Const(2), a), args.F("Whole"),
		i.Sub(j).Mul(j).F(), i.Min(j).Add(i.Max(j).Mul(lanes.Index(10))).Plus(-3).F(), args.Field("A").At(i).F(""), {},
	})
	k.IfLess(i, j, func() { args.Set("Out.15", a) })
	k.IfLess(j, i, func() { args.Set("Out.15", b) })
	args.Set("Whole", a.Scale(10))
	args.AddSum("Sum", a)
	args.KeepMin("Least", b)
	args.KeepMax("Top", c)
	args.OrBits("Bits", less)
}

func churn(k *lanes.Kernel, args lanes.Ref) {
	state, total := lanes.NewVar(k, args.List("State", check.Crowd)), lanes.NewVar(k, lanes.F{})
	k.Loop(lanes.Index(0), args.Int("Rounds"), func(lanes.Int) {
		old := state.Get()
		mixed := make(lanes.List, check.Crowd)
		for i := range mixed {
			mixed[i] = old[(i+1)%check.Crowd].Mul(old[(i+7)%check.Crowd]).Scale(0.5).Sub(old[i].Scale(0.5))
		}
		k.Loop(lanes.Index(0), args.Int("Steps"), func(step lanes.Int) {
			weight := args.Field("Weights").At(args.Field("Order").At(step).Int("")).F("")
			total.Add(mixed[0].Mul(weight).Neg())
			over := lanes.Less(weight, mixed[1])
			k.IfAny(over, func() { total.Add(lanes.Select(over, old[2], lanes.F{})) })
		})
		rare := lanes.Less(lanes.Const(0.4), mixed[3])
		k.IfAny(rare, func() {
			var sum lanes.F
			for i := range mixed {
				sum = sum.Add(mixed[i].Mul(old[check.Crowd-1-i]))
			}
			total.Set(lanes.Select(rare, sum, total.Get()))
		})
		state.Set(append(mixed[1:], old[0]))
	})
	args.Set("State", state.Get())
	args.Set("Total", total.Get())
}
