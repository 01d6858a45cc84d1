// Every byte of y becomes its least, which is also left in out.
#define LEAST(y, x, out) \
	VEXTRACTI128 $1, y, X3; \
	VPMINUB      X3, x, x; \
	VPSRLW       $8, x, X3; \
	VPMINUB      X3, x, x; \
	VPHMINPOSUW  x, x; \
	VPEXTRB      $0, x, out; \
	VPBROADCASTB x, y
