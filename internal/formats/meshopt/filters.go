package meshopt

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// filter returns what turns decoded attributes into those that accessors read, or nil.
func (l Layout) filter() (func(data []byte, stride int), error) {
	var each func(v [4]int32, width int) [4]float64
	switch l.Filter {
	case "", "NONE":
		return nil, nil
	case "EXPONENTIAL":
		return exponential, nil
	case "OCTAHEDRAL":
		each = octahedral
	case "QUATERNION":
		each = quaternion
	case "COLOR":
		each = color
	default:
		return nil, fmt.Errorf("%.40q is not a filter", l.Filter)
	}
	if l.Stride != 8 && (l.Stride != 4 || l.Filter == "QUATERNION") {
		return nil, fmt.Errorf("the filter %s cannot have a byteStride of %d", l.Filter, l.Stride)
	}
	return func(data []byte, stride int) {
		for element := range slices.Chunk(data, stride) {
			store(element, each(load(element), 2*stride))
		}
	}, nil
}

// load reads four signed components of 8 or 16 bits.
func load(element []byte) (v [4]int32) {
	for k := range v {
		if v[k] = int32(int8(element[k])); len(element) == 8 {
			v[k] = int32(int16(binary.LittleEndian.Uint16(element[2*k:])))
		}
	}
	return v
}

// store rounds four components, signed or not. One that invalid input has made NaN becomes 0.
func store(element []byte, v [4]float64) {
	for k, x := range v {
		var n int32
		if math.Abs(x) < math.MaxInt32 {
			n = int32(math.Round(x))
		}
		if len(element) == 8 {
			binary.LittleEndian.PutUint16(element[2*k:], uint16(n))
		} else {
			element[k] = byte(n)
		}
	}
}

// octahedral unfolds a unit vector from a square, whose half side is the third component.
func octahedral(v [4]int32, width int) [4]float64 {
	x, y := float64(v[0])/float64(v[2]), float64(v[1])/float64(v[2])
	z := 1 - math.Abs(x) - math.Abs(y)
	x, y = x-math.Copysign(min(z, 0), x), y-math.Copysign(min(z, 0), y)
	scale := float64(int(1)<<(width-1)-1) / math.Sqrt(x*x+y*y+z*z)
	return [4]float64{x * scale, y * scale, z * scale, float64(v[3])}
}

// quaternion restores the largest component of a rotation. The last value has its place in the low two bits, and
// the scale of the other three in the rest.
func quaternion(v [4]int32, _ int) (q [4]float64) {
	largest, rest := int(v[3]&3), 1.0
	for k := range 3 {
		x := float64(v[k]) / float64(v[3]|3) / math.Sqrt2
		q[(largest+1+k)%4], rest = x*math.MaxInt16, rest-x*x
	}
	q[largest] = math.Sqrt(max(rest, 0)) * math.MaxInt16
	return q
}

// color turns YCoCg into RGB. The highest bit of alpha that is set marks the precision of all four.
func color(v [4]int32, width int) [4]float64 {
	full := int32(1)<<width - 1
	luma, orange, green, one := v[0]&full, v[1], v[2], int32(1)<<bits.Len32(uint32(v[3]&full))-1
	alpha, scale := v[3]&(one>>1), float64(full)/float64(one)
	return [4]float64{
		float64(luma+orange-green) * scale, float64(luma+green) * scale, float64(luma-orange-green) * scale, float64(alpha<<1|alpha&1) * scale,
	}
}

// exponential turns each 8-bit exponent and 24-bit mantissa into a float.
func exponential(data []byte, _ int) {
	for word := range slices.Chunk(data, 4) {
		v := int32(binary.LittleEndian.Uint32(word))
		binary.LittleEndian.PutUint32(word, math.Float32bits(float32(math.Ldexp(float64(v<<8>>8), int(v>>24)))))
	}
}
