//go:build !purego

#include "textflag.h"

// ROW subtracts the entry of a at the address, times the row of b in Y4, from a row of the tile.
#define ROW(address, row) \
	VBROADCASTSD address, Y5; \
	VMULPD       Y4, Y5, Y5;  \
	VSUBPD       Y5, row, row

// func subPanelAVX(c, a, b *float64, cStride, rowStep, depthStep, bStride, depth, width int)
TEXT ·subPanelAVX(SB), NOSPLIT, $0-72
	MOVQ cStride+24(FP), R8
	MOVQ rowStep+32(FP), R9
	MOVQ depthStep+40(FP), R10
	MOVQ bStride+48(FP), R11
	SHLQ $3, R8
	SHLQ $3, R9
	SHLQ $3, R10
	SHLQ $3, R11
	LEAQ (R8)(R8*2), R12
	LEAQ (R9)(R9*2), R13
	MOVQ c+0(FP), DI
	MOVQ b+16(FP), DX
	MOVQ width+64(FP), AX

tile:
	VMOVUPD (DI), Y0
	VMOVUPD (DI)(R8*1), Y1
	VMOVUPD (DI)(R8*2), Y2
	VMOVUPD (DI)(R12*1), Y3
	MOVQ    a+8(FP), SI
	MOVQ    DX, BX
	MOVQ    depth+56(FP), CX

step:
	VMOVUPD (BX), Y4
	ROW((SI), Y0)
	ROW((SI)(R9*1), Y1)
	ROW((SI)(R9*2), Y2)
	ROW((SI)(R13*1), Y3)
	ADDQ    R10, SI
	ADDQ    R11, BX
	DECQ    CX
	JNZ     step

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, (DI)(R8*1)
	VMOVUPD Y2, (DI)(R8*2)
	VMOVUPD Y3, (DI)(R12*1)
	ADDQ    $32, DI
	ADDQ    $32, DX
	SUBQ    $4, AX
	JG      tile

	VZEROUPPER
	RET
