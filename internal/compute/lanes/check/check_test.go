package check

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

func eachForm(t *testing.T, test func(t *testing.T, form simd.Form, random func() float32)) {
	for _, form := range simd.Available() {
		t.Run(form.String(), func(t *testing.T) {
			source := rand.New(rand.NewPCG(1, 2))
			for range 20 {
				test(t, form, func() float32 { return 2*source.Float32() - 1 })
			}
		})
	}
}

func near(t *testing.T, what string, got, want []float32) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-5*(1+math.Abs(float64(b))) }) {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func TestEachOperationAgreesWithGo(t *testing.T) {
	eachForm(t, func(t *testing.T, form simd.Form, random func() float32) {
		args := ArithmeticArgs{I: 3, J: int(3 + 3*random()), Sum: 1, Least: 9, Top: -9, Bits: 1 << 20}
		for lane := range simd.Lanes {
			args.A[lane], args.B[lane], args.C[lane], args.Whole[lane] = random(), random(), random(), int32(99*random())
		}
		want, i, j := args, args.I, args.J
		pick := func(holds bool, a, b float32) float32 { return map[bool]float32{true: a, false: b}[holds] }
		root := func(x float32) float32 { return float32(math.Sqrt(math.Abs(float64(x)))) }
		for lane, a := range args.A {
			b, c := args.B[lane], args.C[lane]
			for n, value := range []float32{
				a*b + c, a*c - b, a - b*c, -a / b, max(min(a, b), -c), root(a), 1 / root(b), float32(math.Floor(float64(3 * a))),
				pick(a < b, a, c), pick(a < b && c > 0, -b, 0), pick(a < b || c > 0, 2, a), float32(args.Whole[lane]),
				float32((i - j) * j), float32(min(i, j) + 10*max(i, j) - 3), args.A[i], pick(i < j, a, pick(j < i, b, 0)),
			} {
				want.Out[n][lane] = value
			}
			want.Whole[lane], want.Sum, want.Least, want.Top = int32(10*a), want.Sum+a, min(want.Least, b), max(want.Top, c)
			want.Bits |= uint32(pick(a < b, 1, 0)) << lane
		}
		Arithmetic(form, &args, simd.Lanes)
		for n := range args.Out {
			near(t, "result", args.Out[n][:], want.Out[n][:])
		}
		near(t, "reductions", []float32{args.Sum, args.Least, args.Top}, []float32{want.Sum, want.Least, want.Top})
		if args.Whole != want.Whole || args.Bits != want.Bits {
			t.Fatalf("got rows %v and bits %b, want %v and %b", args.Whole, args.Bits, want.Whole, want.Bits)
		}
	})
}

func TestRowsReachEachLanesOwnRecordsAndNoOthers(t *testing.T) {
	eachForm(t, func(t *testing.T, form simd.Form, random func() float32) {
		const perLane, rows = 3, 3*simd.Lanes + 2
		point := func() vec.Vec3 { return vec.Vec3{random(), random(), random()} }
		count := int(9 + 8*random())
		args := MoveArgs{Turn: vec.QuatRotate(1, point()), Count: perLane}
		args.First.Spread(1, perLane, count)
		for range rows {
			args.Nodes, args.Points = append(args.Nodes, Node{point(), vec.QuatRotate(2, point())}), append(args.Points, point())
			args.Pairs, args.Single = append(args.Pairs, [2]float32{random(), random()}), append(args.Single, random())
		}
		nodes, points, pairs, single := slices.Clone(args.Nodes), slices.Clone(args.Points), slices.Clone(args.Pairs), slices.Clone(args.Single)
		for _, first := range args.First[:count] {
			var sum vec.Vec3
			for i := int32(perLane - 1); i >= 0; i-- {
				r := first + i
				sum = sum.Add(points[r])
				nodes[r], points[r] = Node{sum, args.Turn.Mul(nodes[r].Rotation)}, nodes[r].Rotation.Rotate(nodes[r].End)
				pairs[r], single[r] = [2]float32{pairs[r][1], single[r]}, float32(i)
			}
		}
		Move(form, &args, count)
		for r, node := range args.Nodes {
			near(t, "end", node.End[:], nodes[r].End[:])
			near(t, "rotation", append(node.Rotation.V[:], node.Rotation.W), append(nodes[r].Rotation.V[:], nodes[r].Rotation.W))
			near(t, "point", args.Points[r][:], points[r][:])
			near(t, "pair", args.Pairs[r][:], pairs[r][:])
		}
		near(t, "single", args.Single, single)
	})
}

func TestValuesSurviveSpillsAcrossLoopsAndConditions(t *testing.T) {
	eachForm(t, func(t *testing.T, form simd.Form, random func() float32) {
		args := ChurnArgs{
			State: new([Crowd]simd.Wide), Order: []int32{2, 0, 1, 2}, Weights: []float32{random(), random(), random()},
			Rounds: int(3 + 3*random()), Steps: int(2.5 + 2.5*random()),
		}
		var state [Crowd]simd.Wide
		var total simd.Wide
		for lane := range total {
			old := make([]float32, Crowd)
			for i := range old {
				old[i] = random()
				args.State[i][lane] = old[i]
			}
			for range args.Rounds {
				old = churnOnce(&args, old, &total[lane])
			}
			for i := range old {
				state[i][lane] = old[i]
			}
		}
		Churn(form, &args, simd.Lanes)
		near(t, "total", args.Total[:], total[:])
		for i := range state {
			near(t, "state", args.State[i][:], state[i][:])
		}
	})
}

func churnOnce(args *ChurnArgs, old []float32, total *float32) []float32 {
	mixed := make([]float32, Crowd)
	for i := range mixed {
		mixed[i] = old[(i+1)%Crowd]*old[(i+7)%Crowd]/2 - old[i]/2
	}
	for _, at := range args.Order[:args.Steps] {
		*total -= mixed[0] * args.Weights[at]
		if args.Weights[at] < mixed[1] {
			*total += old[2]
		}
	}
	if mixed[3] > 0.4 {
		*total = 0
		for i := range mixed {
			*total += mixed[i] * old[Crowd-1-i]
		}
	}
	return append(mixed[1:], old[0])
}
