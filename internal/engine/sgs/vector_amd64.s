//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "least_amd64.h"

// 64 clear bytes, then 64 set. A vector loaded at 64-k is set from byte k on.
DATA ·edge+64(SB)/8, $-1
DATA ·edge+72(SB)/8, $-1
DATA ·edge+80(SB)/8, $-1
DATA ·edge+88(SB)/8, $-1
DATA ·edge+96(SB)/8, $-1
DATA ·edge+104(SB)/8, $-1
DATA ·edge+112(SB)/8, $-1
DATA ·edge+120(SB)/8, $-1
GLOBL ·edge(SB), RODATA|NOPTR, $128

// CX = max(CX, the arc's end of its task + its gap)
#define WAIT_FOR(arc, base) \
	MOVL    (arc+vectorArc_end)(base), DX; \
	MOVL    (R8)(DX*4), DX; \
	ADDL    (arc+vectorArc_gap)(base), DX; \
	CMPL    DX, CX; \
	CMOVLGT DX, CX

// What one resource lacks in two blocks.
#define LACK(row, first, second) \
	VPBROADCASTD (vectorDemand_units+4*row)(R11), Y2; \
	VPSUBUSB     (32*row)(DX), Y2, first; \
	VPSUBUSB     (128+32*row)(DX), Y2, second

#define GATHER(first, second, firsts, seconds) \
	VPOR first, firsts, firsts; \
	VPOR second, seconds, seconds

// One resource gives up the demand in the bytes of Y0 and Y1.
#define TAKE(row) \
	VPBROADCASTD (vectorDemand_units+4*row)(R11), Y2; \
	VPAND        Y0, Y2, Y3; \
	VPAND        Y1, Y2, Y4; \
	VMOVDQU      (32*row)(DX), Y5; \
	VMOVDQU      (128+32*row)(DX), Y6; \
	VPSUBB       Y3, Y5, Y5; \
	VPSUBB       Y4, Y6, Y6; \
	VMOVDQU      Y5, (32*row)(DX); \
	VMOVDQU      Y6, (128+32*row)(DX)

#define LONGER_RUNS(step) \
	MOVBLZX (vectorTask_shifts+step)(BX), DX; \
	SHRXQ   DX, R12, DX; \
	ANDQ    DX, R12

// R11 and R14 bound the task's demands.
#define FIRST_DEMAND \
	MOVL vectorTask_demandsFrom(BX), R11; \
	ADDQ kernel_demands(DI), R11

// DX = the block of period R10 in the plane of the demand at R11
#define AT_PLANE \
	MOVL vectorDemand_plane(R11), DX; \
	ADDQ kernel_free(DI), DX; \
	LEAQ (DX)(R10*4), DX

// func placeVectors(k *kernel, order []int32, delays, notBefore, starts *int32) bool
//
// DI kernel, SI next in order, R15 its end, R8 starts or with modes ends, AX task, BX its vectorTask,
// R9 duration, R10 first period of two blocks, CX candidate start. Periods count from now.
TEXT ·placeVectors(SB), NOSPLIT, $0-57
	MOVQ  k+0(FP), DI
	MOVQ  order_base+8(FP), SI
	MOVQ  order_len+16(FP), R15
	LEAQ  (SI)(R15*4), R15
	MOVQ  starts+48(FP), R8
	CMPB  kernel_hasModes(DI), $0
	CMOVQNE kernel_ends(DI), R8
	VPXOR Y7, Y7, Y7

task:
	MOVL (SI), AX
	CMPQ AX, (kernel_variants+8)(DI)
	JAE  fail
	IMUL3Q $vectorTask__size, AX, BX
	CMPB kernel_hasModes(DI), $0
	JNE  variant

load:
	ADDQ kernel_tasks(DI), BX
	MOVL vectorTask_release(BX), CX
	WAIT_FOR(vectorTask_preds, BX)
	WAIT_FOR(vectorTask_preds+8, BX)
	WAIT_FOR(vectorTask_preds+16, BX)
	WAIT_FOR(vectorTask_preds+24, BX)
	MOVL vectorTask_arcsFrom(BX), R11
	CMPL R11, vectorTask_arcsTo(BX)
	JNE  morePreds

delay:
	CMPL    AX, kernel_firstJunction(DI)
	JGE     ready
	MOVQ    delays+32(FP), DX
	ADDL    (DX)(AX*4), CX
	MOVQ    notBefore+40(FP), DX
	CMPL    CX, (DX)(AX*4)
	CMOVLLT (DX)(AX*4), CX

ready:
	SUBL    kernel_now(DI), CX
	MOVL    vectorTask_duration(BX), R9
	MOVL    vectorTask_demandsTo(BX), R14
	ADDQ    kernel_demands(DI), R14
	MOVL    CX, R10
	ANDL    $-32, R10
	MOVL    CX, DX
	ANDL    $31, DX
	MOVQ    $-1, R13
	SHLXQ   DX, R13, R13

scan:
	// R13 masks the periods before the task is ready.
	CMPL  R10, kernel_horizon(DI)
	JHI   fail
	FIRST_DEMAND
	AT_PLANE
	LACK(0, Y0, Y1)
	LACK(1, Y3, Y4)
	LACK(2, Y5, Y6)
	LACK(3, Y8, Y9)
	GATHER(Y3, Y4, Y0, Y1)
	GATHER(Y8, Y9, Y5, Y6)
	GATHER(Y5, Y6, Y0, Y1)
	ADDQ  $vectorDemand__size, R11
	CMPQ  R11, R14
	JNE   morePlanes

runs:
	// Bit i of R12 says that period R10+i has room.
	VPCMPEQB  Y7, Y0, Y0
	VPCMPEQB  Y7, Y1, Y1
	VPMOVMSKB Y0, R12
	VPMOVMSKB Y1, DX
	SHLQ      $32, DX
	ANDQ      R13, R12
	ORQ       DX, R12
	MOVQ      R12, R11
	NOTQ      R11
	LONGER_RUNS(0)
	LONGER_RUNS(1)
	LONGER_RUNS(2)
	LONGER_RUNS(3)
	LONGER_RUNS(4)
	LONGER_RUNS(5)

	// The start is CX if its run of room goes on long enough here, else the first
	// run within these periods. Without either, R12 is R10+64.
	TZCNTQ  R12, R12
	ADDL    R10, R12
	TZCNTQ  R11, DX
	ADDL    R10, DX
	SUBL    CX, DX
	CMPL    DX, R9
	CMOVLGE CX, R12
	ADDL    $64, R10
	CMPL    R12, R10
	JEQ     further
	MOVL    R12, CX

place:
	LEAL    (CX)(R9*1), R13
	CMPL    R13, kernel_horizon(DI)
	JHI     fail
	MOVL    kernel_now(DI), DX
	ADDL    CX, DX
	CMPB    kernel_hasModes(DI), $0
	JNE     ends
	MOVL    DX, (R8)(AX*4)

dirty:
	MOVL    (kernel_dirty+span_from)(DI), DX
	CMPL    CX, DX
	CMOVLLT CX, DX
	MOVL    DX, (kernel_dirty+span_from)(DI)
	MOVL    (kernel_dirty+span_to)(DI), DX
	CMPL    R13, DX
	CMOVLGT R13, DX
	MOVL    DX, (kernel_dirty+span_to)(DI)
	LEAQ    ·edge+64(SB), AX

take:
	// Y0 and Y1 select [CX, R13) within two blocks.
	FIRST_DEMAND
	MOVL     CX, R10
	ANDL     $-32, R10
	MOVQ     R10, DX
	SUBQ     CX, DX
	MOVQ     R10, R12
	SUBQ     R13, R12
	MOVQ     $-64, R9
	CMPQ     R12, R9
	CMOVQLT  R9, R12
	VMOVDQU  (AX)(R12*1), Y0
	VPANDN   (AX)(DX*1), Y0, Y0
	VPCMPEQB 32(AX)(R12*1), Y7, Y1

takePlane:
	AT_PLANE
	TAKE(0)
	TAKE(1)
	TAKE(2)
	TAKE(3)
	ADDQ $vectorDemand__size, R11
	CMPQ R11, R14
	JNE  takePlane
	LEAL 64(R10), CX
	CMPL CX, R13
	JLT  take

	ADDQ $4, SI
	CMPQ SI, R15
	JNE  task

done:
	VZEROUPPER
	MOVB $1, ret+56(FP)
	RET

variant:
	MOVQ   kernel_variants(DI), BX
	MOVL   (BX)(AX*4), BX
	IMUL3Q $vectorTask__size, BX, BX
	JMP    load

ends:
	MOVL    DX, (R8)(AX*8)
	MOVQ    starts+48(FP), R12
	MOVL    DX, (R12)(AX*4)
	ADDL    R9, DX
	MOVL    DX, 4(R8)(AX*8)
	CMPB    kernel_probing(DI), $0
	JEQ     dirty
	JMP     done

morePreds:
	MOVQ kernel_arcs(DI), R10
	ADDQ R11, R10
	WAIT_FOR(0, R10)
	ADDL $vectorArc__size, R11
	CMPL R11, vectorTask_arcsTo(BX)
	JNE  morePreds
	JMP  delay

morePlanes:
	AT_PLANE
	LACK(0, Y3, Y4)
	LACK(1, Y5, Y6)
	GATHER(Y3, Y4, Y0, Y1)
	GATHER(Y5, Y6, Y0, Y1)
	LACK(2, Y3, Y4)
	LACK(3, Y5, Y6)
	GATHER(Y3, Y4, Y0, Y1)
	GATHER(Y5, Y6, Y0, Y1)
	ADDQ $vectorDemand__size, R11
	CMPQ R11, R14
	JNE  morePlanes
	JMP  runs

further:
	// The next candidate follows the last period without room, if there was one.
	MOVQ    $-1, R13
	BSRQ    R11, DX
	LEAL    -63(R10)(DX*1), R12
	CMOVLNE R12, CX
	JMP     scan

fail:
	VZEROUPPER
	MOVB $0, ret+56(FP)
	RET

// Y2 = use in the block at offset BX
#define USE \
	VMOVDQU (SI)(BX*1), Y2; \
	VPSUBB  (DI)(BX*1), Y2, Y2

// func measureVectors(top, free *uint8, periods int, levels *[4]vectorLevel)
//
// CX offset of the last block, Y6 its bytes past the end.
TEXT ·measureVectors(SB), NOSPLIT, $0-32
	MOVQ      top+0(FP), SI
	MOVQ      free+8(FP), DI
	MOVQ      periods+16(FP), DX
	MOVQ      levels+24(FP), R8
	LEAQ      -1(DX), CX
	ANDQ      $-32, CX
	SUBQ      CX, DX
	SHLQ      $2, CX
	LEAQ      ·edge+64(SB), AX
	SUBQ      DX, AX
	VMOVDQU   (AX), Y6
	VPCMPEQB  Y7, Y7, Y7
	MOVQ      $4, R9

	// Adding 0x70 sets the top bit of a distance beyond the table, which then gives 0.
	MOVL           $0x70, AX
	VMOVQ          AX, X10
	VPBROADCASTB   X10, Y10
	VBROADCASTI128 ·closeness(SB), Y11
	VPXOR          Y12, Y12, Y12

resource:
	MOVQ   CX, BX
	USE
	VPOR   Y2, Y6, Y0
	VPANDN Y2, Y6, Y1
	JMP    nextExtreme

extreme:
	USE
	VPMINUB Y2, Y0, Y0
	VPMAXUB Y2, Y1, Y1

nextExtreme:
	SUBQ  $128, BX
	JGE   extreme
	STORE_EXTREMES

	// Bytes are shifted as words, so Y9 clears the bits that cross over.
	VMOVQ        vectorLevel_coarse(R8), X8
	VPSRLW       $8, Y7, Y9
	VPSRLW       X8, Y9, Y9
	VPBROADCASTB X9, Y9
	VPXOR        Y13, Y13, Y13
	VMOVDQU      Y6, Y5
	MOVQ         CX, BX

near:
	USE
	VPSUBB   Y0, Y2, Y3
	VPSRLW   X8, Y3, Y3
	VPAND    Y9, Y3, Y3
	VPADDUSB Y10, Y3, Y3
	VPOR     Y5, Y3, Y3
	VPSHUFB  Y3, Y11, Y3
	VPSADBW  Y12, Y3, Y3
	VPADDQ   Y3, Y13, Y13
	VPXOR    Y5, Y5, Y5
	SUBQ     $128, BX
	JGE      near

	VEXTRACTI128 $1, Y13, X3
	VPADDQ       X3, X13, X13
	VPSRLDQ      $8, X13, X3
	VPADDQ       X3, X13, X13
	VMOVQ        X13, vectorLevel_nearLow(R8)

	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $vectorLevel__size, R8
	DECQ R9
	JNE  resource
	VZEROUPPER
	RET
