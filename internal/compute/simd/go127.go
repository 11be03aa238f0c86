//go:build go1.27

package simd

// assemblesSIMD128 says whether this Go has WebAssembly's vector instructions.
const assemblesSIMD128 = true
