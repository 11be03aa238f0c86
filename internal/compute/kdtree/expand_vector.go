//go:build amd64 || (wasm && go1.27)

package kdtree

import "github.com/tousle/tousle/internal/compute/simd"

// expand is [expandPortable] in the given form. It is integer work, which package lanes does not write.
func expand(form simd.Form, into, parents []int32, masks []uint32) []int32 {
	if form == simd.Portable || len(parents) == 0 {
		return expandPortable(into, parents, masks)
	}
	into, masks = into[:len(parents)*Width], masks[:len(parents)]
	return into[:expandVector(&into[0], &parents[0], &masks[0], len(parents))]
}

// expandVector is in AVX2 or in WebAssembly.
//
//go:noescape
func expandVector(into, parents *int32, masks *uint32, count int) int
