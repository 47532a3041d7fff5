//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The sums of a row are in V0-V7, a term's input in V8-V15 and its entry of the
// table in V16-V23: four quarters of real parts, and then four of imaginary.

// V25.4S times Vd.4S. The assembler has no mnemonic for it, nor for FADD.
#define SCALE(d)      WORD $(0x6E20DC00 | 25<<16 | (d)<<5 | (d))
#define FADD(m, n, d) WORD $(0x4E20D400 | (m)<<16 | (n)<<5 | (d))

#define CLEAR(a, b, c, d) VMOVI $0, a.B16; VMOVI $0, b.B16; VMOVI $0, c.B16; VMOVI $0, d.B16

#define BEGIN \
	MOVD  dst+0(FP), R0;        \
	MOVD  src+8(FP), R1;        \
	MOVD  table+16(FP), R2;     \
	MOVD  rows+24(FP), R3;      \
	MOVD  terms+32(FP), R4;     \
	MOVD  rowCount+40(FP), R5;  \
	MOVD  termCount+48(FP), R6; \
	FMOVS scale+56(FP), F25;    \
	VDUP  V25.S[0], V25.S4;     \
	CLEAR(V26, V27, V28, V29)

// R7 is the row's source, R8 its entry, R9 the term and R10 the terms left.
#define BEGIN_ROW \
	LDPW.P Row__size(R3), (R7, R8); \
	ADD    R7<<7, R1, R7;           \
	ADD    R8<<7, R2, R8;           \
	MOVD   R4, R9;                  \
	MOVD   R6, R10;                 \
	CLEAR(V0, V1, V2, V3);          \
	CLEAR(V4, V5, V6, V7)

// R11 is the term's input, and R12 its route.
#define BEGIN_TERM \
	LDP.P  Term__size(R9), (R11, R12);               \
	ADD    R11<<7, R7, R11;                          \
	VLD1.P 64(R8), [V16.S4, V17.S4, V18.S4, V19.S4]; \
	VLD1.P 64(R8), [V20.S4, V21.S4, V22.S4, V23.S4]

// Reads a quarter of the input, in the order of V24.
#define READ(quarter, reQ, imQ, re, im) \
	MOVD  (route_quarters+8*quarter)(R12), R13; \
	ADD   R11, R13;                             \
	FMOVQ (R13), reQ;                           \
	FMOVQ 64(R13), imQ;                         \
	VTBL  V24.B16, [re.B16], re.B16;            \
	VTBL  V24.B16, [im.B16], im.B16

#define ADD_PRODUCT(xRe, xIm, wRe, wIm, re, im) \
	VFMLA xRe.S4, wRe.S4, re.S4; \
	VFMLA xRe.S4, wIm.S4, im.S4; \
	VFMLS xIm.S4, wIm.S4, re.S4; \
	VFMLA xIm.S4, wRe.S4, im.S4

#define END_TERM \
	ADD_PRODUCT(V8, V12, V16, V20, V0, V4);  \
	ADD_PRODUCT(V9, V13, V17, V21, V1, V5);  \
	ADD_PRODUCT(V10, V14, V18, V22, V2, V6); \
	ADD_PRODUCT(V11, V15, V19, V23, V3, V7); \
	SUBS $1, R10

#define STORE(a, b, c, d) \
	VST1.P [a.S4, b.S4, c.S4, d.S4], 64(R0); \
	VFMLA  a.S4, a.S4, V26.S4;               \
	VFMLA  b.S4, b.S4, V27.S4;               \
	VFMLA  c.S4, c.S4, V28.S4;               \
	VFMLA  d.S4, d.S4, V29.S4

#define END_ROW \
	SCALE(0); SCALE(1); SCALE(2); SCALE(3); \
	SCALE(4); SCALE(5); SCALE(6); SCALE(7); \
	STORE(V0, V1, V2, V3);                  \
	STORE(V4, V5, V6, V7);                  \
	SUBS $1, R5

// Adds the upper half of the norms to the lower until one lane is left.
#define TOTAL \
	FADD(28, 26, 0); FADD(29, 27, 1); FADD(1, 0, 0); \
	VEXT   $8, V0.B16, V0.B16, V1.B16;               \
	FADD(1, 0, 0);                                   \
	VREV64 V0.S4, V1.S4;                             \
	FADD(1, 0, 0)

TEXT ·contractNEON(SB), NOSPLIT, $0-68
	BEGIN

row:
	BEGIN_ROW

term:
	BEGIN_TERM
	VLD1.P 64(R11), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1   (R11), [V12.S4, V13.S4, V14.S4, V15.S4]
	END_TERM
	BNE    term
	END_ROW
	BNE    row
	TOTAL
	FMOVS  F0, ret+64(FP)
	RET

TEXT ·contractMovingNEON(SB), NOSPLIT, $0-68
	BEGIN

row:
	BEGIN_ROW

term:
	BEGIN_TERM
	FMOVQ route_bytes(R12), F24
	READ(0, F8, F12, V8, V12)
	READ(1, F9, F13, V9, V13)
	READ(2, F10, F14, V10, V14)
	READ(3, F11, F15, V11, V15)
	END_TERM
	BNE   term
	END_ROW
	BNE   row
	TOTAL
	FMOVS F0, ret+64(FP)
	RET
