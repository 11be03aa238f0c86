//go:build !go1.27

package simd

const assemblesSIMD128 = false
