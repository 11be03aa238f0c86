// Package simd holds what generated kernels need at run time: the types of their data and the choice of their form.
// Package lanes writes the kernels.
package simd

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// Lanes is the number of items that one call of a kernel works on, in every form.
const Lanes = 16

// Wide holds one number for each lane. Kernels are fastest when it is aligned to 64 bytes, as the elements of a slice
// of a type made only of Wide and Rows are.
type Wide [Lanes]float32

// Rows holds one index for each lane.
type Rows [Lanes]int32

// Spread sets the rows to first, first+stride and so on for count lanes, and repeats the last of those in the rest.
func (r *Rows) Spread(first, stride, count int) {
	for lane := range r {
		r[lane] = int32(first + min(lane, count-1)*stride)
	}
}

// Batches returns the number of kernel calls that n items take.
func Batches(n int) int { return (n + Lanes - 1) / Lanes }

// Form is an instruction set that kernels are generated for.
type Form uint8

// The forms.
const (
	Portable Form = iota
	AVX2
	AVX512
	NEON
	SIMD128 // of WebAssembly
)

// String returns the form's name as TOUSLE_KERNEL takes it.
func (f Form) String() string { return [...]string{"portable", "avx2", "avx512", "neon", "simd128"}[f] }

// Available returns the forms that this machine can run, the fastest last.
func Available() []Form {
	forms := []Form{Portable}
	if runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		forms = append(forms, AVX2)
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
			forms = append(forms, AVX512)
		}
	}
	if runtime.GOARCH == "arm64" {
		forms = append(forms, NEON)
	}
	if runtime.GOARCH == "wasm" && assemblesSIMD128 {
		forms = append(forms, SIMD128)
	}
	return forms
}

// Choose returns the form that TOUSLE_KERNEL names, or the fastest if it is not set.
// A system calls it in Initialize.
func Choose() (Form, error) {
	forms, name := Available(), strings.ToLower(strings.TrimSpace(os.Getenv("TOUSLE_KERNEL")))
	if name == "" {
		return forms[len(forms)-1], nil
	}
	if at := slices.IndexFunc(forms, func(f Form) bool { return f.String() == name }); at >= 0 {
		return forms[at], nil
	}
	return Portable, fmt.Errorf("TOUSLE_KERNEL is %q, but this machine runs only %v", name, forms)
}
