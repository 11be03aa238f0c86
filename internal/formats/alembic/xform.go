package alembic

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// The operations of a transform. They are the high four bits of a code, whose low four are a hint for editors.
const (
	scale = iota
	translate
	rotate // an axis, then degrees
	matrix
	rotateX
	rotateY
	rotateZ
)

var numbersOf = [...]int{scale: 3, translate: 3, rotate: 4, matrix: 16, rotateX: 1, rotateY: 1, rotateZ: 1}

// transform returns an object's space in the archive's, given its parent's.
func (a *archive) transform(name string, xform map[string]property, m vec.Mat4) vec.Mat4 {
	if inherits := a.array(xform[".inherits"]); inherits.Len() > 0 && inherits.At(0, 0) == 0 {
		m = vec.Ident4()
	}
	values := a.array(xform[".vals"])
	values.Width = 1
	at := 0
	for _, code := range a.sample(xform[".ops"]) {
		op := int(code >> 4)
		if op >= len(numbersOf) || at+numbersOf[op] > values.Len() {
			a.Fail("damaged: the transform of %.60q has an unknown operation, or too few numbers", name)
			break
		}
		var x [16]float32
		for i := range numbersOf[op] {
			x[i] = float32(values.At(at+i, 0))
		}
		m, at = m.Mul4(operation(op, x)), at+numbersOf[op]
	}
	return m
}

func operation(op int, x [16]float32) vec.Mat4 {
	axis, degrees := vec.Vec3{}, x[0]
	switch op {
	case scale:
		return vec.Scale3D(x[0], x[1], x[2])
	case translate:
		return vec.Translate3D(x[0], x[1], x[2])
	case matrix:
		return x // rows of Alembic's row-vector matrices are the columns of ours
	case rotate:
		axis, degrees = vec.Vec3(x[:3]).Normalize(), x[3]
	default:
		axis[op-rotateX] = 1
	}
	if axis == (vec.Vec3{}) {
		return vec.Ident4()
	}
	return vec.QuatRotate(degrees*math.Pi/180, axis).Mat4()
}
