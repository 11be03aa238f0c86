package tousle

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

var (
	// ErrStale is the error for a handle whose thing has been removed, and for the zero handle.
	ErrStale = engine.ErrStale
	// ErrClosed is the error for any use of a world, or of its handles, after [World.Close].
	ErrClosed = errors.New("the world is closed")
)

// farthest bounds positions and sizes, so that their squares and products stay within float32.
const farthest = 1e12

// fail names the call that went wrong. It returns nil if err is nil.
func fail(call string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("tousle: %s: %w", call, err)
}

// first returns the first error that is not nil.
func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func within[T int | float32 | float64](name string, value, lo, hi T) error {
	if value >= lo && value <= hi {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be from %v to %v", name, value, lo, hi)
}

func checkIndex(name string, index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("%s is %d, but there are %d, counted from 0", name, index, count)
	}
	return nil
}

func checkVector(name string, v vec.Vec3, longest float32) error {
	switch {
	case !v.Finite():
		return fmt.Errorf("%s is %v, which is not finite", name, v)
	case v.Len() > longest:
		return fmt.Errorf("%s is %v; its length must be at most %v", name, v, longest)
	}
	return nil
}

func checkPoints(name string, points []vec.Vec3, longest float32) error {
	for i, p := range points {
		if !(p.Dot(p) <= longest*longest) {
			if err := checkVector(fmt.Sprintf("%s[%d]", name, i), p, longest); err != nil {
				return err
			}
		}
	}
	return nil
}

// matrixFault says what is wrong with a matrix that is to place something, if anything is.
func matrixFault(m *vec.Mat4) string {
	if !m.Finite() {
		return "holds NaN or infinity"
	}
	const (
		greatestScale = 1e6
		negligible    = 1e-4 // of an axis against the longest, or of the volume against that of a box
	)
	x, y, z := m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()
	switch lo, hi := min(x, y, z), max(x, y, z); {
	case hi > greatestScale:
		return "scales by more than a million"
	case lo < 1/greatestScale || lo < negligible*hi || math.Abs(float64(m.Det())) < negligible*float64(x*y*z):
		return "is singular: it flattens space"
	case (vec.Vec3{m[3], m[7], m[11]}).Len() > negligible*hi || math.Abs(float64(m[15])-1) > 1e-3:
		return "is not affine: matrices are column-major, with the translation in elements 12 to 14"
	case m.Col(3).Len() > farthest:
		return "is more than 1e12 from the origin"
	}
	return ""
}

func checkMatrix(name string, m *vec.Mat4) error {
	if fault := matrixFault(m); fault != "" {
		return fmt.Errorf("%s %s", name, fault)
	}
	return nil
}

func checkMatrices(name string, matrices []vec.Mat4) error {
	for i := range matrices {
		if fault := matrixFault(&matrices[i]); fault != "" {
			return fmt.Errorf("%s[%d] %s", name, i, fault)
		}
	}
	return nil
}

// isNil reports whether an interface is nil, or holds a nil pointer or function, whose methods would panic.
func isNil[T any](value T) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}
