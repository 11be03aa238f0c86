#include "textflag.h"

// EIGHT writes the lanes of one byte of a mask, added to Y0, and moves DI past those that were set.
#define EIGHT(byte) \
	MOVBLZX   byte(BX)(DX*4), AX \
	VPMOVZXBD (R8)(AX*8), Y1     \
	VPADDD    Y0, Y1, Y1         \
	VMOVDQU   Y1, (DI)           \
	POPCNTL   AX, AX             \
	LEAQ      (DI)(AX*4), DI

// func expandVector(into, parents *int32, masks *uint32, count int) int
TEXT ·expandVector(SB), NOSPLIT, $0-40
	MOVQ         into+0(FP), DI
	MOVQ         parents+8(FP), SI
	MOVQ         masks+16(FP), BX
	MOVQ         count+24(FP), CX
	LEAQ         ·lanesOf(SB), R8
	MOVL         $8, AX
	VMOVD        AX, X2
	VPBROADCASTD X2, Y2
	XORL         DX, DX

parent:
	VPBROADCASTD (SI)(DX*4), Y0
	VPSLLD       $4, Y0, Y0
	EIGHT(0)
	VPADDD       Y2, Y0, Y0
	EIGHT(1)
	INCQ         DX
	CMPQ         DX, CX
	JLT          parent

	SUBQ into+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+32(FP)
	VZEROUPPER
	RET
