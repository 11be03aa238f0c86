//go:build !amd64 && !(wasm && go1.27)

package kdtree

import "github.com/tousle/tousle/internal/compute/simd"

func expand(_ simd.Form, into, parents []int32, masks []uint32) []int32 {
	return expandPortable(into, parents, masks)
}
