//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "least_amd64.h"

// For each byte of a vector, the byte of a 32-bit mask that holds its bit.
DATA spread<>+0(SB)/8, $0
DATA spread<>+8(SB)/8, $0x0101010101010101
DATA spread<>+16(SB)/8, $0x0202020202020202
DATA spread<>+24(SB)/8, $0x0303030303030303
GLOBL spread<>(SB), RODATA|NOPTR, $32

// y = 255 in each byte whose bit is set in the low half of register
#define EXPAND(register, x, y) \
	VMOVD        register, x; \
	VPBROADCASTD x, y; \
	VPSHUFB      Y8, y, y; \
	VPAND        Y9, y, y; \
	VPCMPEQB     Y9, y, y

// lacks gains what the demand in Y2 is short of in one vector, under the ceiling in Y3.
#define LACK(offset, lacks) \
	VPMINUB  offset(R15)(AX*1), Y3, Y4; \
	VPSUBUSB offset(R14)(AX*1), Y4, Y4; \
	VPSUBUSB Y4, Y2, Y4; \
	VPOR     Y4, lacks, lacks

// func placeMasked(k *maskedKernel, demands []maskedDemand, mask *uint64, from, work int) (start, finish int)
//
// DI kernel, SI mask, R8 word, R9 its working ticks that are still open, R10 work left,
// R11 candidate start, R12 demands, R13 their end, R14 and R15 the word's use and capacity.
TEXT ·placeMasked(SB), NOSPLIT, $0-72
	MOVQ  k+0(FP), DI
	MOVQ  demands_base+8(FP), R12
	MOVQ  demands_len+16(FP), R13
	LEAQ  (R12)(R13*8), R13
	MOVQ  mask+32(FP), SI
	MOVQ  from+40(FP), R11
	MOVQ  work+48(FP), R10
	MOVQ  R11, R8
	SHRQ  $6, R8
	MOVQ  $-1, R9
	SHLXQ R11, R9, R9
	MOVQ  maskedKernel_stride(DI), R14
	IMULQ R8, R14
	MOVQ  R14, R15
	ADDQ  maskedKernel_use(DI), R14
	ADDQ  maskedKernel_capacity(DI), R15
	VPXOR Y7, Y7, Y7

word:
	CMPQ  R8, maskedKernel_words(DI)
	JGE   beyond
	ANDQ  (SI)(R8*8), R9
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	MOVQ  R12, BX
	MOVQ  maskedKernel_ceilings(DI), DX

demand:
	MOVL         maskedDemand_resource(BX), AX
	VPBROADCASTD maskedDemand_units(BX), Y2
	VPBROADCASTD (DX)(AX*4), Y3
	SHLL         $6, AX
	LACK(0, Y0)
	LACK(32, Y1)
	ADDQ         $maskedDemand__size, BX
	CMPQ         BX, R13
	JNE          demand

	// CX = the open working ticks without room
	VPCMPEQB  Y7, Y0, Y0
	VPCMPEQB  Y7, Y1, Y1
	VPMOVMSKB Y0, CX
	VPMOVMSKB Y1, AX
	SHLQ      $32, AX
	ORQ       AX, CX
	ANDNQ     R9, CX, CX

run:
	// AX = the working ticks before the first without room
	LEAQ    -1(CX), AX
	ANDNQ   AX, CX, AX
	ANDQ    R9, AX
	POPCNTQ AX, BX
	SUBQ    BX, R10
	JLE     found
	TESTQ   CX, CX
	JEQ     next

	// Begin again. If the rest of the word is too short for all the work, only its last run matters.
	MOVQ    work+48(FP), R10
	XORQ    AX, R9
	ANDNQ   R9, CX, AX
	POPCNTQ AX, BX
	CMPQ    BX, R10
	JLT     last
	TZCNTQ  AX, AX
	MOVQ    $-1, BX
	SHLXQ   AX, BX, BX
	ANDQ    BX, R9
	ANDQ    BX, CX
	MOVQ    R8, R11
	SHLQ    $6, R11
	ADDQ    AX, R11
	JMP     run

last:
	BSRQ    CX, AX
	MOVQ    $-2, BX
	SHLXQ   AX, BX, BX
	ANDQ    R9, BX
	POPCNTQ BX, BX
	SUBQ    BX, R10
	MOVQ    R8, R11
	SHLQ    $6, R11
	LEAQ    1(R11)(AX*1), R11

next:
	INCQ R8
	MOVQ $-1, R9
	ADDQ maskedKernel_stride(DI), R14
	ADDQ maskedKernel_stride(DI), R15
	JMP  word

found:
	// The candidate may lie in time off.
	MOVQ  R11, R8
	SHRQ  $6, R8
	MOVQ  $-1, R9
	SHLXQ R11, R9, R9
	ANDQ  (SI)(R8*8), R9
	JNE   begin

skip:
	INCQ R8
	ORQ  (SI)(R8*8), R9
	JEQ  skip

begin:
	TZCNTQ       R9, AX
	MOVQ         R8, R11
	SHLQ         $6, R11
	ADDQ         AX, R11
	MOVQ         R11, start+56(FP)
	LEAQ         1(R11), AX
	CMPB         maskedKernel_probing(DI), $0
	JNE          return
	MOVQ         work+48(FP), R10
	MOVQ         maskedKernel_stride(DI), R14
	IMULQ        R8, R14
	ADDQ         maskedKernel_use(DI), R14
	VMOVDQU      spread<>(SB), Y8
	MOVQ         $0x8040201008040201, AX
	VMOVQ        AX, X9
	VPBROADCASTQ X9, Y9

take:
	// CX = as many of the word's working ticks as there is work left
	MOVQ    $64, AX
	CMPQ    R10, AX
	CMOVQLT R10, AX
	MOVQ    $-1, CX
	BZHIQ   AX, CX, CX
	PDEPQ   R9, CX, CX
	RORXQ   $32, CX, AX
	EXPAND(CX, X0, Y0)
	EXPAND(AX, X1, Y1)
	MOVQ    R12, BX

book:
	MOVL         maskedDemand_resource(BX), AX
	VPBROADCASTD maskedDemand_units(BX), Y2
	SHLL         $6, AX
	VPAND        Y0, Y2, Y3
	VPAND        Y1, Y2, Y4
	VPADDB       (R14)(AX*1), Y3, Y3
	VPADDB       32(R14)(AX*1), Y4, Y4
	VMOVDQU      Y3, (R14)(AX*1)
	VMOVDQU      Y4, 32(R14)(AX*1)
	ADDQ         $maskedDemand__size, BX
	CMPQ         BX, R13
	JNE          book
	POPCNTQ      CX, AX
	SUBQ         AX, R10
	JEQ          done
	INCQ         R8
	MOVQ         (SI)(R8*8), R9
	ADDQ         maskedKernel_stride(DI), R14
	JMP          take

done:
	BSRQ CX, AX
	SHLQ $6, R8
	LEAQ 1(R8)(AX*1), AX

return:
	MOVQ AX, finish+64(FP)
	VZEROUPPER
	RET

beyond:
	MOVQ $0, finish+64(FP)
	VZEROUPPER
	RET

// Y0 and Y1 take in one vector's least use in working time, and its greatest. past marks what is beyond the end.
#define EXTREMES(offset, past) \
	VMOVDQU offset(SI)(BX*1), Y2; \
	VPOR    offset(DI)(BX*1), past, Y3; \
	VPOR    Y2, Y3, Y3; \
	VPMINUB Y3, Y0, Y0; \
	VPANDN  Y2, past, Y2; \
	VPMAXUB Y2, Y1, Y1

// Y13 gains one vector's closeness to the least use in Y0.
#define NEAR(offset, past) \
	VMOVDQU  offset(SI)(BX*1), Y3; \
	VPSUBB   Y0, Y3, Y3; \
	VPSRLW   X8, Y3, Y3; \
	VPAND    Y9, Y3, Y3; \
	VPADDUSB Y10, Y3, Y3; \
	VPOR     offset(DI)(BX*1), Y3, Y3; \
	VPOR     past, Y3, Y3; \
	VPSHUFB  Y3, Y11, Y3; \
	VPSADBW  Y12, Y3, Y3; \
	VPADDQ   Y3, Y13, Y13

// Y5 and Y6 mark the bytes of the last word that are beyond the end, and BX is its offset.
#define AT_LAST_WORD \
	VMOVDQU (R9), Y5; \
	VMOVDQU 32(R9), Y6; \
	MOVQ    CX, BX

#define PREVIOUS_WORD \
	VPXOR Y5, Y5, Y5; \
	VPXOR Y6, Y6, Y6; \
	SUBQ  R10, BX

// func measureMasked(use, off *uint8, stride, ticks int, level *vectorLevel)
//
// It works as measureVectors does.
TEXT ·measureMasked(SB), NOSPLIT, $0-40
	MOVQ     use+0(FP), SI
	MOVQ     off+8(FP), DI
	MOVQ     stride+16(FP), R10
	MOVQ     ticks+24(FP), DX
	MOVQ     level+32(FP), R8
	LEAQ     -1(DX), CX
	ANDQ     $-64, CX
	SUBQ     CX, DX
	SHRQ     $6, CX
	IMULQ    R10, CX
	LEAQ     ·edge+64(SB), R9
	SUBQ     DX, R9
	VPCMPEQB Y7, Y7, Y7
	VMOVDQU  Y7, Y0
	VPXOR    Y1, Y1, Y1
	AT_LAST_WORD

extreme:
	EXTREMES(0, Y5)
	EXTREMES(32, Y6)
	PREVIOUS_WORD
	JGE   extreme
	STORE_EXTREMES

	MOVL           $0x70, AX
	VMOVQ          AX, X10
	VPBROADCASTB   X10, Y10
	VBROADCASTI128 ·closeness(SB), Y11
	VPXOR          Y12, Y12, Y12
	VPXOR          Y13, Y13, Y13
	VMOVQ          vectorLevel_coarse(R8), X8
	VPSRLW         $8, Y7, Y9
	VPSRLW         X8, Y9, Y9
	VPBROADCASTB   X9, Y9
	AT_LAST_WORD

near:
	NEAR(0, Y5)
	NEAR(32, Y6)
	PREVIOUS_WORD
	JGE near

	VEXTRACTI128 $1, Y13, X3
	VPADDQ       X3, X13, X13
	VPSRLDQ      $8, X13, X3
	VPADDQ       X3, X13, X13
	VMOVQ        X13, vectorLevel_nearLow(R8)
	VZEROUPPER
	RET
