//go:build go1.27

#include "textflag.h"

#define AT(r) Get r; I32WrapI64

// EIGHT writes the children that the low byte of the mask in R4 picks, from the first child in V0, and moves past them.
#define EIGHT \
	Get R4; I64Const $255; I64And; Set R5 \
	I32Const $·lanesOf(SB); AT(R5); I32Const $3; I32Shl; I32Add; I64Load $0; I64x2Splat; I16x8ExtendLowI8x16U; Set V1 \
	AT(R0); Get V1; I32x4ExtendLowI16x8U; Get V0; I32x4Add; V128Store $0, $0 \
	AT(R0); Get V1; I32x4ExtendHighI16x8U; Get V0; I32x4Add; V128Store $0, $16 \
	Get R0; Get R5; I64Popcnt; I64Const $2; I64Shl; I64Add; Set R0

// func expandVector(into, parents *int32, masks *uint32, count int) int
TEXT ·expandVector(SB), NOSPLIT, $0-40
	MOVD into+0(FP), R0
	MOVD parents+8(FP), R1
	MOVD masks+16(FP), R2
	MOVD count+24(FP), R3
	Loop
		I64Load32U 0(R2); Set R4
		I32Load 0(R1); I32Const $4; I32Shl; I32x4Splat; Set V0
		EIGHT
		Get R4; I64Const $8; I64ShrU; Set R4
		Get V0; I32Const $8; I32x4Splat; I32x4Add; Set V0
		EIGHT
		Get R1; I64Const $4; I64Add; Set R1
		Get R2; I64Const $4; I64Add; Set R2
		Get R3; I64Const $1; I64Sub; Tee R3; I64Eqz; Not; BrIf $0
	End
	Get R0; I64Load into+0(FP); I64Sub; I64Const $2; I64ShrU; Set R0
	MOVD R0, ret+32(FP)
	RET
