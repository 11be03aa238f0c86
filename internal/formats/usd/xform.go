package usd

import (
	"fmt"
	"math"
	"strings"

	"github.com/tousle/tousle/engine/vec"
)

// Transform returns the prim's space in the stage's, given its parent's.
func (p *Prim) Transform(parent vec.Mat4) (vec.Mat4, error) {
	if p.Type == "" || p.Type == "Scope" { // these cannot be transformed, whatever attributes they have
		return parent, nil
	}
	for _, entry := range p.Attribute("xformOpOrder").Strings() {
		if entry == "!resetXformStack!" {
			parent = vec.Ident4()
			continue
		}
		name, inverted := strings.CutPrefix(entry, "!invert!")
		array, err := p.Attribute(name).Array()
		if err != nil {
			return parent, err
		}
		numbers := array.Numbers()
		if len(numbers) == 0 {
			continue
		}
		kind, _, _ := strings.Cut(strings.TrimPrefix(name, "xformOp:"), ":")
		m, ok := xformOp(kind, numbers)
		if !ok {
			return parent, fmt.Errorf("%.60s with %d numbers is no known transform", name, len(numbers))
		}
		if inverted {
			m = m.Inv()
		}
		parent = parent.Mul4(m)
	}
	return parent, nil
}

func xformOp(kind string, x []float64) (vec.Mat4, bool) {
	m := vec.Ident4()
	axes := strings.TrimLeft(kind, "abcdefghijklmnopqrstuvwxyz")
	kind = strings.TrimSuffix(kind, axes)
	switch {
	case kind == "transform" && len(x) == 16:
		for i := range m { // rows of USD's row-vector matrices are the columns of ours
			m[i] = float32(x[i])
		}
		return m, true
	case kind == "orient" && len(x) == 4:
		return vec.Quat{W: float32(x[0]), V: vec.Vec3{float32(x[1]), float32(x[2]), float32(x[3])}}.Normalize().Mat4(), true
	case axes == "":
		axes = "XYZ"
	}
	if len(x) != len(axes) || len(x) != 1 && len(x) != 3 {
		return m, false
	}
	for _, letter := range axes {
		axis := int(letter - 'X')
		if axis < 0 || axis > 2 {
			return m, false
		}
		value := x[axis%len(x)] // three angles are listed as X, Y, Z, whatever their order of application
		switch kind {
		case "translate":
			m[12+axis] = float32(value)
		case "scale":
			m[5*axis] = float32(value)
		case "rotate":
			sin, cos := math.Sincos(value * math.Pi / 180)
			turn, u, v := vec.Ident4(), (axis+1)%3, (axis+2)%3
			turn[5*u], turn[4*u+v], turn[4*v+u], turn[5*v] = float32(cos), float32(sin), float32(-sin), float32(cos)
			m = turn.Mul4(m)
		default:
			return m, false
		}
	}
	return m, true
}
