//go:build !purego

#include "textflag.h"

// The assembler has no mnemonics for these, so they take register numbers.
#define FMUL(m, n, d)  WORD $(0x6E20DC00 | (m)<<16 | (n)<<5 | (d)) // Vd.4S = Vn.4S * Vm.4S
#define FADD(m, n, d)  WORD $(0x4E20D400 | (m)<<16 | (n)<<5 | (d)) // Vd.4S = Vn.4S + Vm.4S

// (x, y) = (x - t*y, y + t*x), through V31.
#define BUTTERFLY(x, y, t) \
	VMOV  x.B16, V31.B16;    \
	VFMLS t.S4, y.S4, x.S4;  \
	VFMLA t.S4, V31.S4, y.S4

// The rotations work on two vectors of each leg at a time: V0 and V1 are the
// first leg, V2 and V3 the second, and so on.
#define LOAD(a, b)  VLD1.P (R11)(R4), [a.S4, b.S4]
#define STORE(a, b) VST1.P [a.S4, b.S4], (R10)(R4)
#define LEGS(a, b, c, d, t) BUTTERFLY(a, c, t); BUTTERFLY(b, d, t)

#define FOUR_LEGS(a, b, c, d, e, f, g, h) \
	LOAD(a, b); LOAD(c, d); LOAD(e, f); LOAD(g, h); \
	LEGS(a, b, c, d, V28); LEGS(e, f, g, h, V28);   \
	LEGS(a, b, e, f, V29); LEGS(c, d, g, h, V29)

#define BEGIN_ROTATION \
	MOVD data+0(FP), R0;    \
	MOVD leg+24(FP), R4;    \
	MOVD groups+32(FP), R8; \
group:                      \
	MOVD ZR, R9;            \
column:                     \
	ADD  R9, R0, R10;       \
	MOVD R10, R11

#define END_ROTATION(qubits) \
	ADD  $32, R9;        \
	CMP  R4, R9;         \
	BLT  column;         \
	ADD  R4<<qubits, R0; \
	SUBS $1, R8;         \
	BNE  group;          \
	RET

TEXT ·rotate1NEON(SB), NOSPLIT, $0-40
	MOVD  tan+8(FP), R2
	VLD1R (R2), [V28.S4]
	BEGIN_ROTATION
	LOAD(V0, V1); LOAD(V2, V3)
	LEGS(V0, V1, V2, V3, V28)
	STORE(V0, V1); STORE(V2, V3)
	END_ROTATION(1)

TEXT ·rotate2NEON(SB), NOSPLIT, $0-40
	MOVD  tan+8(FP), R2
	VLD2R (R2), [V28.S4, V29.S4]
	BEGIN_ROTATION
	FOUR_LEGS(V0, V1, V2, V3, V4, V5, V6, V7)
	STORE(V0, V1); STORE(V2, V3); STORE(V4, V5); STORE(V6, V7)
	END_ROTATION(2)

TEXT ·rotate3NEON(SB), NOSPLIT, $0-40
	MOVD  tan+8(FP), R2
	VLD3R (R2), [V28.S4, V29.S4, V30.S4]
	BEGIN_ROTATION
	FOUR_LEGS(V0, V1, V2, V3, V4, V5, V6, V7)
	FOUR_LEGS(V8, V9, V10, V11, V12, V13, V14, V15)
	LEGS(V0, V1, V8, V9, V30); LEGS(V2, V3, V10, V11, V30)
	LEGS(V4, V5, V12, V13, V30); LEGS(V6, V7, V14, V15, V30)
	STORE(V0, V1); STORE(V2, V3); STORE(V4, V5); STORE(V6, V7)
	STORE(V8, V9); STORE(V10, V11); STORE(V12, V13); STORE(V14, V15)
	END_ROTATION(3)

// From here on a chunk is eight registers, its real parts first. The first chunk
// is V0 to V7, the second V8 to V15, and the third V16 to V23.
#define LOAD_FIRST(from) \
	VLD1.P 64(from), [V0.S4, V1.S4, V2.S4, V3.S4]; \
	VLD1.P 64(from), [V4.S4, V5.S4, V6.S4, V7.S4]

// The second chunk is the first times the third.
#define TIMES_THIRD \
	FMUL(16, 0, 8);  VFMLS V20.S4, V4.S4, V8.S4;  FMUL(20, 0, 12); VFMLA V16.S4, V4.S4, V12.S4; \
	FMUL(17, 1, 9);  VFMLS V21.S4, V5.S4, V9.S4;  FMUL(21, 1, 13); VFMLA V17.S4, V5.S4, V13.S4; \
	FMUL(18, 2, 10); VFMLS V22.S4, V6.S4, V10.S4; FMUL(22, 2, 14); VFMLA V18.S4, V6.S4, V14.S4; \
	FMUL(19, 3, 11); VFMLS V23.S4, V7.S4, V11.S4; FMUL(23, 3, 15); VFMLA V19.S4, V7.S4, V15.S4

// The first chunk is chunk R6 of the phase whose table, lanes and scalars are at
// R1, R2 and R3. R7 is 64 bytes past R2.
#define PHASE \
	AND   $-16, R6, R8;    \
	ADD   R6, R8;          \
	ADD   R8<<2, R3, R8;   \
	VLD1R (R8), [V24.S4];  \
	ADD   $64, R8;         \
	VLD1R (R8), [V25.S4];  \
	LOAD_FIRST(R1);        \
	VLD1  (R2), [V16.S4, V17.S4, V18.S4, V19.S4]; \
	VLD1  (R7), [V20.S4, V21.S4, V22.S4, V23.S4]; \
	TIMES_THIRD;           \
	FMUL(24, 8, 0);  VFMLS V25.S4, V12.S4, V0.S4; FMUL(25, 8, 4);  VFMLA V24.S4, V12.S4, V4.S4; \
	FMUL(24, 9, 1);  VFMLS V25.S4, V13.S4, V1.S4; FMUL(25, 9, 5);  VFMLA V24.S4, V13.S4, V5.S4; \
	FMUL(24, 10, 2); VFMLS V25.S4, V14.S4, V2.S4; FMUL(25, 10, 6); VFMLA V24.S4, V14.S4, V6.S4; \
	FMUL(24, 11, 3); VFMLS V25.S4, V15.S4, V3.S4; FMUL(25, 11, 7); VFMLA V24.S4, V15.S4, V7.S4

// V26 and V27 hold the signed tangents of qubits 0 and 1, and V28 and V29 the
// plain ones of qubits 2 and 3: the last four lanes of each row of a Turn.
#define LOAD_TURN(from) \
	FMOVQ 48(from), F26;  \
	FMOVQ 112(from), F27; \
	FMOVQ 176(from), F28; \
	FMOVQ 240(from), F29

#define WITHIN(v) \
	VREV64 v.S4, V31.S4;             \
	VFMLA  V26.S4, V31.S4, v.S4;     \
	VEXT   $8, v.B16, v.B16, V31.B16; \
	VFMLA  V27.S4, V31.S4, v.S4

#define TURN(a, b, c, d) \
	WITHIN(a); WITHIN(b); WITHIN(c); WITHIN(d); \
	BUTTERFLY(a, b, V28); BUTTERFLY(c, d, V28); \
	BUTTERFLY(a, c, V29); BUTTERFLY(b, d, V29)

TEXT ·generateNEON(SB), NOSPLIT, $0-80
	MOVD dst+0(FP), R0
	MOVD table+8(FP), R1
	MOVD lanes+16(FP), R2
	MOVD scalars+24(FP), R3
	MOVD turn+32(FP), R4
	MOVD outlet+40(FP), R9
	MOVD chunks+48(FP), R5
	MOVD pieceMask+56(FP), R10
	MOVD gap+64(FP), R11
	ADD  $64, R2, R7
	MOVD ZR, R6
	LOAD_TURN(R4)

chunk:
	CBZ    R9, saved
	MOVD   R0, R8
	LOAD_FIRST(R8)
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R9)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R9)
	ADD    $1, R6, R8
	TST    R10, R8
	BNE    saved
	ADD    R11, R9

saved:
	PHASE
	TURN(V0, V1, V2, V3)
	TURN(V4, V5, V6, V7)
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R0)
	ADD    $1, R6
	CMP    R5, R6
	BLT    chunk
	RET

TEXT ·multiplyNEON(SB), NOSPLIT, $0-48
	MOVD data+0(FP), R0
	MOVD table+8(FP), R1
	MOVD lanes+16(FP), R2
	MOVD scalars+24(FP), R3
	MOVD chunks+40(FP), R5
	ADD  $64, R2, R7
	MOVD ZR, R6
	MOVD R0, R9

chunk:
	PHASE
	VLD1.P 64(R9), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P 64(R9), [V20.S4, V21.S4, V22.S4, V23.S4]
	TIMES_THIRD
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R0)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], 64(R0)
	ADD    $1, R6
	CMP    R5, R6
	BLT    chunk
	RET

#define CLEAR(v) VEOR v.B16, v.B16, v.B16
#define ADD_SQUARE(v, sum) VFMLA v.S4, v.S4, sum.S4

TEXT ·normsNEON(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD runs+24(FP), R3

next:
	MOVD run+16(FP), R2
	CLEAR(V8); CLEAR(V9); CLEAR(V10); CLEAR(V11)
	CLEAR(V12); CLEAR(V13); CLEAR(V14); CLEAR(V15)

chunk:
	LOAD_FIRST(R1)
	ADD_SQUARE(V0, V8); ADD_SQUARE(V1, V9); ADD_SQUARE(V2, V10); ADD_SQUARE(V3, V11)
	ADD_SQUARE(V4, V12); ADD_SQUARE(V5, V13); ADD_SQUARE(V6, V14); ADD_SQUARE(V7, V15)
	SUBS $1, R2
	BNE  chunk

	// Add the upper half to the lower until one lane is left.
	FADD(12, 8, 8); FADD(13, 9, 9); FADD(14, 10, 10); FADD(15, 11, 11)
	FADD(10, 8, 8); FADD(11, 9, 9)
	FADD(9, 8, 8)
	VEXT    $8, V8.B16, V8.B16, V9.B16
	FADD(9, 8, 8)
	VREV64  V8.S4, V9.S4
	FADD(9, 8, 8)
	FMOVS.P F8, 4(R0)
	SUBS    $1, R3
	BNE     next
	RET

TEXT ·squareNEON(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD turn+16(FP), R2
	MOVD chunks+24(FP), R3
	LOAD_TURN(R2)

chunk:
	LOAD_FIRST(R1)
	TURN(V0, V1, V2, V3)
	TURN(V4, V5, V6, V7)
	FMUL(0, 0, 0); FMUL(1, 1, 1); FMUL(2, 2, 2); FMUL(3, 3, 3)
	ADD_SQUARE(V4, V0); ADD_SQUARE(V5, V1); ADD_SQUARE(V6, V2); ADD_SQUARE(V7, V3)
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	SUBS   $1, R3
	BNE    chunk
	RET
