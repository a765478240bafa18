// Transforms the position by the matrix in cb0.
//
// Input signature:
// POSITION     0  xyzw  0  NONE  float  xyzw
// COLOR        0  xyzw  1  NONE  float  xyzw

vs_4_0
dcl_constantbuffer cb0[4], immediateIndexed
dcl_input v0.xyzw
dcl_input v1.xyzw
dcl_output_siv o0.xyzw, position
dcl_output o1.xyzw
dp4 o0.x, v0, cb0[0]
dp4 o0.y, v0, cb0[1]
dp4 o0.z, v0, cb0[2]
dp4 o0.w, v0, cb0[3]
mov o1, v1
ret
