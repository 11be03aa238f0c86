// Package lanes turns a kernel, written once over a symbolic lane type, into AVX-512, AVX2, NEON, WebAssembly
// and portable Go. It runs at generate time only; the generated code needs package simd.
//
// # Layout
//
// A system keeps its kernels in a package of their own, such as internal/kernel, which holds the argument structs,
// the generated files and this line:
//
//	//go:generate go run -tags kernelgen ./gen
//
// The program in gen imports that package and calls [Generate]. The tag hides the generated files from it, so stale
// ones never stop it. Package internal/compute/lanes/check is a small example.
//
//	func main() { lanes.Generate(lanes.Define[kernel.DriftArgs]("Drift", "moves each node on.", drift)) }
//
//	func drift(k *lanes.Kernel, args lanes.Ref) {
//		k.Loop(lanes.Index(0), args.Int("PerStrand"), func(i lanes.Int) {
//			node := args.Field("Nodes").Rows(args.Field("First"), i)
//			node.Set("End", node.Vec("End").Add(node.Vec("Velocity").Mul(args.F("Step"))))
//		})
//	}
//
// gives func Drift(form simd.Form, args *DriftArgs, count int), which works on the first count of 16 lanes.
//
// # Writing a kernel
//
//   - Numbers: [F], [Const], [Vec], [Quat], [Mat]; [Less] and [Select]. One integer for all lanes: [Int], [Index].
//   - Memory: [Ref]. A float32 is the same in all lanes, a simd.Wide has a value for each, and [Ref.Rows] gives each
//     lane its own element of an ordinary slice. [Ref.Scratch] keeps working space small. A read or a write
//     names each field that it reaches, and one of the wrong width stops the generator: see [Ref.SetFields].
//   - Control: [Kernel.Loop], [Kernel.LoopDown], [Kernel.IfLess], [Kernel.IfAny], [Kernel.IfScalar].
//     A [Var] carries values out of a body.
//   - For the speed of the portable form: [Kept], [Kernel.Portable].
//   - Across lanes: [Ref.AddSum], [Ref.KeepMin], [Ref.KeepMax], [Ref.OrBits].
//
// Ordinary Go functions and loops are inlined and unrolled. Repeated and unused work is removed, invariants leave
// loops, products fuse with sums, and registers are spilled as needed. Operations run in the order written, so work
// that is finished before the next begins spills least.
//
// # Rules
//
// A form narrower than 16 lanes runs the whole kernel once for each group of lanes, so no lane may read what
// another writes. The lanes after count in the last group run too: give them valid rows, as simd.Rows.Spread does.
// A kernel must not write a float32 or an integer that it reads as the same in all lanes, and two fields of its
// arguments must not name the same memory if it writes to one. Only the portable form checks bounds.
// Forms agree to rounding, except on what Min and Max make of a NaN. The x86 and NEON forms flush denormals
// to zero. The others cannot, and there a product that falls below 1e-38 without being zero costs as much as dozens.
package lanes
