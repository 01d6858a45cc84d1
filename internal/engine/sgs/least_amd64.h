// Every byte of y becomes its least, which is also left in out.
#define LEAST(y, x, out) \
	VEXTRACTI128 $1, y, X3; \
	VPMINUB      X3, x, x; \
	VPSRLW       $8, x, X3; \
	VPMINUB      X3, x, x; \
	VPHMINPOSUW  x, x; \
	VPEXTRB      $0, x, out; \
	VPBROADCASTB x, y


// Stores the least byte of Y0 and the greatest of Y1 in the level at R8. Y7 is all ones.
#define STORE_EXTREMES \
	LEAST(Y0, X0, AX); \
	MOVL  AX, vectorLevel_low(R8); \
	VPXOR Y7, Y1, Y1; \
	LEAST(Y1, X1, AX); \
	XORL  $255, AX; \
	MOVL  AX, vectorLevel_high(R8)
