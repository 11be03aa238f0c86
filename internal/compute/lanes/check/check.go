// Package check holds kernels that use every operation of package lanes, so that tests can hold each form to plain Go.
package check

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// Node is a record whose size is no multiple of four floats.
type Node struct {
	End      vec.Vec3
	Rotation vec.Quat
}

// MoveArgs are the arguments of Move.
type MoveArgs struct {
	First  simd.Rows
	Nodes  []Node
	Points []vec.Vec3
	Pairs  [][2]float32
	Single []float32
	Turn   vec.Quat
	Count  int32
}

// ArithmeticArgs are the arguments of Arithmetic.
type ArithmeticArgs struct {
	A, B, C         simd.Wide
	Out             [16]simd.Wide
	Whole           simd.Rows
	Sum, Least, Top float32
	Bits            uint32
	I, J            int
}

// Crowd is the number of values that Churn keeps alive: more than any form has registers.
const Crowd = 40

// ChurnArgs are the arguments of Churn.
type ChurnArgs struct {
	State   *[Crowd]simd.Wide
	Total   simd.Wide
	Order   []int32
	Weights []float32
	Rounds  int
	Steps   int
}
