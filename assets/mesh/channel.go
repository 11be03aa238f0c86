package mesh

import (
	"sort"

	"github.com/tousle/tousle/engine/vec"
)

// local places a bone relative to its parent.
type local struct {
	translation vec.Vec3
	rotation    vec.Quat
	scale       vec.Vec3
}

func (l *local) matrix() vec.Mat4 {
	m := vec.Rigid(l.translation, l.rotation)
	for axis, s := range l.scale {
		m[4*axis], m[4*axis+1], m[4*axis+2] = m[4*axis]*s, m[4*axis+1]*s, m[4*axis+2]*s
	}
	return m
}

// quaternion reads the x, y, z, w order of glTF.
func quaternion(v [4]float32) vec.Quat { return vec.Quat{W: v[3], V: vec.Vec3(v[:3])}.Normalize() }

type property uint8

const (
	translation property = iota
	rotation
	scale
)

type curve uint8

const (
	linearCurve curve = iota
	stepCurve
	cubicCurve // each key has an in-tangent, a value and an out-tangent
)

// channel animates one property of one bone.
type channel struct {
	bone   int
	target property
	curve  curve
	times  []float32 // s, never falling
	values table
}

func (c *channel) value(row int) (v [4]float32) {
	copy(v[:], c.values.row(row))
	return v
}

// apply sets the property to its value at a time. The first and last keys hold before and after.
func (c *channel) apply(to *local, time float32) {
	next := sort.Search(len(c.times), func(i int) bool { return c.times[i] > time })
	key := max(next-1, 0)
	next = min(next, len(c.times)-1)
	span, t := c.times[next]-c.times[key], float32(0)
	if span > 0 && c.curve != stepCurve {
		t = (time - c.times[key]) / span
	}
	var v [4]float32
	switch {
	case c.curve == cubicCurve:
		from, out, in, until, s := c.value(3*key+1), c.value(3*key+2), c.value(3*next), c.value(3*next+1), 1-t
		for i := range v {
			v[i] = s*s*((1+2*t)*from[i]+t*span*out[i]) + t*t*((1+2*s)*until[i]-s*span*in[i])
		}
	case c.target == rotation:
		to.rotation = quaternion(c.value(key)).Slerp(quaternion(c.value(next)), t)
		return
	default:
		from, until := c.value(key), c.value(next)
		for i := range v {
			v[i] = from[i] + (until[i]-from[i])*t
		}
	}
	switch c.target {
	case translation:
		to.translation = vec.Vec3(v[:3])
	case rotation:
		to.rotation = quaternion(v)
	case scale:
		to.scale = vec.Vec3(v[:3])
	}
}
