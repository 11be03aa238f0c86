package binfile

import (
	"encoding/binary"
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// Kind is a way to store a number.
type Kind uint8

// The kinds of number.
const (
	Uint8 Kind = iota
	Int8
	Uint16
	Int16
	Uint32
	Int32
	Uint64
	Int64
	Float16
	Float32
	Float64
)

var sizes = [...]int{1, 1, 2, 2, 4, 4, 8, 8, 2, 4, 8}

// Size returns the bytes of one number.
func (k Kind) Size() int { return sizes[k] }

// Array is a run of tuples of numbers, left as a file stores them. The zero Array is empty.
type Array struct {
	Kind  Kind
	Width int // numbers in a tuple
	Data  []byte
}

// Len returns the number of tuples.
func (a Array) Len() int { return len(a.Data) / (a.Kind.Size() * max(a.Width, 1)) }

// At returns number k of tuple i.
func (a Array) At(i, k int) float64 {
	b, order := a.Data[(i*a.Width+k)*a.Kind.Size():], binary.LittleEndian
	switch a.Kind {
	case Float32:
		return float64(math.Float32frombits(order.Uint32(b)))
	case Float64:
		return math.Float64frombits(order.Uint64(b))
	case Float16:
		return half(order.Uint16(b))
	case Int8:
		return float64(int8(b[0]))
	case Uint16:
		return float64(order.Uint16(b))
	case Int16:
		return float64(int16(order.Uint16(b)))
	case Uint32:
		return float64(order.Uint32(b))
	case Int32:
		return float64(int32(order.Uint32(b)))
	case Uint64:
		return float64(order.Uint64(b))
	case Int64:
		return float64(int64(order.Uint64(b)))
	}
	return float64(b[0])
}

// Vec3 returns the first three numbers of tuple i, with zeros for any that it lacks.
func (a Array) Vec3(i int) (v vec.Vec3) {
	for k := range min(a.Width, 3) {
		v[k] = float32(a.At(i, k))
	}
	return v
}

// Numbers returns the numbers of all the tuples.
func (a Array) Numbers() []float64 {
	out := make([]float64, a.Len()*a.Width)
	for i := range out {
		out[i] = a.At(0, i)
	}
	return out
}

// Append adds a number to an array of Float32 or Float64.
func (a *Array) Append(x float64) {
	if a.Kind == Float32 {
		a.Data = binary.LittleEndian.AppendUint32(a.Data, math.Float32bits(float32(x)))
	} else {
		a.Data = binary.LittleEndian.AppendUint64(a.Data, math.Float64bits(x))
	}
}

// half decodes IEEE 754 binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction.
func half(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)/1024
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -14)
	case exponent < 31:
		return sign * math.Ldexp(1+fraction, exponent-15)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
