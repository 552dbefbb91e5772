OPENQASM 3.0;
include "stdgates.inc";
gate start_h52afc28b5af46a922209_16_11_35 _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7 {
  ry(pi/4) _gate_q_2;
  cx _gate_q_1, _gate_q_2;
  ry(pi/4) _gate_q_2;
  cx _gate_q_0, _gate_q_2;
  ry(-pi/4) _gate_q_2;
  cx _gate_q_1, _gate_q_2;
  ry(-pi/4) _gate_q_2;
  cx _gate_q_2, _gate_q_3;
  cx _gate_q_2, _gate_q_5;
  cx _gate_q_2, _gate_q_6;
  cx _gate_q_0, _gate_q_2;
  cx _gate_q_0, _gate_q_6;
  cx _gate_q_1, _gate_q_3;
  cx _gate_q_1, _gate_q_5;
  x _gate_q_2;
}
gate mul_tabulated_11_35_e73dc3588f _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7, _gate_q_8, _gate_q_9, _gate_q_10, _gate_q_11, _gate_q_12 {
  ry(pi/4) _gate_q_7;
  cx _gate_q_1, _gate_q_7;
  ry(pi/4) _gate_q_7;
  cx _gate_q_0, _gate_q_7;
  ry(-pi/4) _gate_q_7;
  cx _gate_q_1, _gate_q_7;
  ry(-pi/4) _gate_q_7;
  cx _gate_q_7, _gate_q_1;
  ry(pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_0, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_8, _gate_q_2;
  ry(pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_0, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_9, _gate_q_3;
  ry(pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_0, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_10, _gate_q_4;
  ry(pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_0, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_11, _gate_q_5;
  ry(pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_0, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_12, _gate_q_6;
  p(-pi) _gate_q_7;
  rz(pi) _gate_q_7;
  p(pi) _gate_q_7;
  p(pi) _gate_q_8;
  p(pi/2) _gate_q_10;
  cz _gate_q_7, _gate_q_9;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cz _gate_q_8, _gate_q_12;
  z _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  ry(pi/2) _gate_q_12;
  cz _gate_q_9, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  ry(pi/4) _gate_q_10;
  cx _gate_q_9, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cz _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_9, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  p(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  rz(pi/4) _gate_q_11;
  cx _gate_q_9, _gate_q_11;
  rz(pi/4) _gate_q_11;
  cx _gate_q_12, _gate_q_11;
  rz(-pi/4) _gate_q_11;
  cx _gate_q_9, _gate_q_11;
  rz(-pi/4) _gate_q_11;
  cx _gate_q_12, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(-3*pi/4) _gate_q_11;
  ry(pi/4) _gate_q_9;
  cx _gate_q_11, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cz _gate_q_8, _gate_q_9;
  z _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_11, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  p(pi/2) _gate_q_9;
  ry(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cz _gate_q_9, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  p(-pi/2) _gate_q_12;
  ry(pi/2) _gate_q_8;
  cz _gate_q_11, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  ry(pi/2) _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/4) _gate_q_10;
  cx _gate_q_8, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cz _gate_q_12, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_8, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  ry(pi/2) _gate_q_10;
  cz _gate_q_9, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/2) _gate_q_8;
  cz _gate_q_10, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  ry(pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cz _gate_q_7, _gate_q_12;
  cz _gate_q_10, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  ry(pi/4) _gate_q_8;
  cx _gate_q_12, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cz _gate_q_7, _gate_q_8;
  cz _gate_q_11, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_12, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  p(-3*pi/4) _gate_q_8;
  ry(pi/2) _gate_q_11;
  cz _gate_q_8, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  p(pi/4) _gate_q_11;
  ry(pi/2) _gate_q_12;
  cz _gate_q_11, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  p(pi/2) _gate_q_12;
  ry(pi/2) _gate_q_7;
  cz _gate_q_12, _gate_q_7;
  ry(-pi/2) _gate_q_7;
  ry(pi/2) _gate_q_10;
  cz _gate_q_8, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_9;
  cx _gate_q_8, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cz _gate_q_10, _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_8, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  p(-pi/2) _gate_q_9;
  ry(pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cz _gate_q_9, _gate_q_12;
  cz _gate_q_11, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  p(-pi/2) _gate_q_12;
  ry(pi/2) _gate_q_11;
  cz _gate_q_12, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  p(pi/2) _gate_q_11;
  ry(pi/2) _gate_q_8;
  cz _gate_q_9, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  ry(pi/8) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(pi/8) _gate_q_12;
  cx _gate_q_7, _gate_q_12;
  ry(pi/8) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(pi/8) _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_8, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  ry(-pi/8) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/8) _gate_q_12;
  cx _gate_q_7, _gate_q_12;
  ry(-pi/8) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/8) _gate_q_12;
  x _gate_q_12;
  ry(pi/4) _gate_q_8;
  cx _gate_q_12, _gate_q_8;
  ry(pi/4) _gate_q_8;
  rz(-pi/4) _gate_q_8;
  cx _gate_q_9, _gate_q_8;
  rz(pi/4) _gate_q_8;
  cx _gate_q_10, _gate_q_8;
  rz(pi/4) _gate_q_8;
  cx _gate_q_9, _gate_q_8;
  rz(-pi/4) _gate_q_8;
  cx _gate_q_10, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_12, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  p(pi) _gate_q_8;
  ry(pi/2) _gate_q_11;
  cz _gate_q_12, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  ry(pi/2) _gate_q_12;
  cz _gate_q_8, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  ry(pi/2) _gate_q_7;
  cz _gate_q_11, _gate_q_7;
  ry(-pi/2) _gate_q_7;
}
gate mul_tabulated_16_35_74e271904a _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7, _gate_q_8, _gate_q_9, _gate_q_10, _gate_q_11, _gate_q_12, _gate_q_13 {
  cx _gate_q_0, _gate_q_1;
  cx _gate_q_8, _gate_q_2;
  ry(pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_1, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_8, _gate_q_2;
  cx _gate_q_9, _gate_q_3;
  ry(pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_1, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_9, _gate_q_3;
  cx _gate_q_10, _gate_q_4;
  ry(pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_1, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_10, _gate_q_4;
  cx _gate_q_11, _gate_q_5;
  ry(pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_1, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_11, _gate_q_5;
  cx _gate_q_12, _gate_q_6;
  ry(pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_1, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_12, _gate_q_6;
  cx _gate_q_13, _gate_q_7;
  ry(pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_1, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_13, _gate_q_7;
  cx _gate_q_0, _gate_q_1;
  ry(pi/2) _gate_q_9;
  cz _gate_q_8, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/2) _gate_q_13;
  cz _gate_q_12, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_8;
  cz _gate_q_13, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  p(-pi) _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  rz(pi/4) _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  x _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  rz(-pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  rz(-pi/4) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  rz(-pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  rz(-pi/4) _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  ry(pi/2) _gate_q_12;
  cz _gate_q_11, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  p(-pi/2) _gate_q_8;
  ry(pi/2) _gate_q_8;
  cz _gate_q_13, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  p(pi/2) _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_8, _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(pi/2) _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_12, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  cz _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_12, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  ry(pi/2) _gate_q_10;
  cz _gate_q_12, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/2) _gate_q_9;
  cz _gate_q_13, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  p(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_13;
  cz _gate_q_8, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  p(-pi/4) _gate_q_8;
  ry(pi/2) _gate_q_8;
  cz _gate_q_12, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  p(3*pi/4) _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cz _gate_q_8, _gate_q_12;
  cz _gate_q_9, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  cz _gate_q_9, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  ry(pi/2) _gate_q_12;
  cz _gate_q_10, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  ry(pi/2) _gate_q_10;
  cz _gate_q_11, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  ry(pi/2) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  ry(pi/2) _gate_q_12;
  cz _gate_q_8, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  p(pi/2) _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(-pi/2) _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  z _gate_q_11;
  cz _gate_q_12, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(3*pi/4) _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_10, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_13, _gate_q_8;
  rz(pi/4) _gate_q_8;
  cx _gate_q_11, _gate_q_8;
  rz(pi/4) _gate_q_8;
  cx _gate_q_13, _gate_q_8;
  rz(-pi/4) _gate_q_8;
  cx _gate_q_11, _gate_q_8;
  rz(-pi/4) _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_10, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  p(pi/2) _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_11, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_11, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  ry(pi/2) _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  z _gate_q_13;
  cz _gate_q_12, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_9, _gate_q_11;
  p(-pi/2) _gate_q_10;
  p(-pi) _gate_q_12;
  p(-pi) _gate_q_9;
  rz(-pi) _gate_q_9;
  p(pi) _gate_q_9;
}
gate mul_tabulated_11_35_3b19d48d4c _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7, _gate_q_8, _gate_q_9, _gate_q_10, _gate_q_11, _gate_q_12, _gate_q_13 {
  cx _gate_q_0, _gate_q_1;
  cx _gate_q_8, _gate_q_2;
  ry(pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_1, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_8, _gate_q_2;
  cx _gate_q_9, _gate_q_3;
  ry(pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_1, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_9, _gate_q_3;
  cx _gate_q_10, _gate_q_4;
  ry(pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_1, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_10, _gate_q_4;
  cx _gate_q_11, _gate_q_5;
  ry(pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_1, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_11, _gate_q_5;
  cx _gate_q_12, _gate_q_6;
  ry(pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_1, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_12, _gate_q_6;
  cx _gate_q_13, _gate_q_7;
  ry(pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_1, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_13, _gate_q_7;
  cx _gate_q_0, _gate_q_1;
  p(-pi) _gate_q_8;
  rz(pi) _gate_q_8;
  p(pi) _gate_q_8;
  p(pi) _gate_q_9;
  p(pi/2) _gate_q_11;
  cz _gate_q_8, _gate_q_10;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_9, _gate_q_13;
  z _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  ry(pi/2) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(-pi/2) _gate_q_11;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  p(-3*pi/4) _gate_q_12;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cz _gate_q_9, _gate_q_10;
  z _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  p(pi/2) _gate_q_10;
  ry(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/2) _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_11;
  cx _gate_q_9, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_9, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  ry(pi/2) _gate_q_11;
  cz _gate_q_10, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  ry(pi/2) _gate_q_9;
  cz _gate_q_11, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cz _gate_q_8, _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  ry(pi/4) _gate_q_9;
  cx _gate_q_13, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cz _gate_q_8, _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_13, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  p(-3*pi/4) _gate_q_9;
  ry(pi/2) _gate_q_12;
  cz _gate_q_9, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  p(pi/4) _gate_q_12;
  ry(pi/2) _gate_q_13;
  cz _gate_q_12, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  p(pi/2) _gate_q_13;
  ry(pi/2) _gate_q_8;
  cz _gate_q_13, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  ry(pi/2) _gate_q_11;
  cz _gate_q_9, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  ry(pi/4) _gate_q_10;
  cx _gate_q_9, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cz _gate_q_11, _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_9, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  p(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  cz _gate_q_12, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_12;
  cz _gate_q_13, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  p(pi/2) _gate_q_12;
  ry(pi/2) _gate_q_9;
  cz _gate_q_10, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/8) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(pi/8) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(pi/8) _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_8, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/8) _gate_q_13;
  x _gate_q_13;
  ry(pi/4) _gate_q_9;
  cx _gate_q_13, _gate_q_9;
  ry(pi/4) _gate_q_9;
  rz(-pi/4) _gate_q_9;
  cx _gate_q_10, _gate_q_9;
  rz(pi/4) _gate_q_9;
  cx _gate_q_11, _gate_q_9;
  rz(pi/4) _gate_q_9;
  cx _gate_q_10, _gate_q_9;
  rz(-pi/4) _gate_q_9;
  cx _gate_q_11, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_13, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  p(pi) _gate_q_9;
  ry(pi/2) _gate_q_12;
  cz _gate_q_13, _gate_q_12;
  ry(-pi/2) _gate_q_12;
  ry(pi/2) _gate_q_13;
  cz _gate_q_9, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_8;
  cz _gate_q_12, _gate_q_8;
  ry(-pi/2) _gate_q_8;
}
gate mul_tabulated_4_35_ad8040e9a9 _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7, _gate_q_8, _gate_q_9, _gate_q_10, _gate_q_11, _gate_q_12, _gate_q_13 {
  cx _gate_q_0, _gate_q_1;
  cx _gate_q_8, _gate_q_2;
  ry(pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_1, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_8, _gate_q_2;
  cx _gate_q_9, _gate_q_3;
  ry(pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_1, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_9, _gate_q_3;
  cx _gate_q_10, _gate_q_4;
  ry(pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_1, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_10, _gate_q_4;
  cx _gate_q_11, _gate_q_5;
  ry(pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_1, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_11, _gate_q_5;
  cx _gate_q_12, _gate_q_6;
  ry(pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_1, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_12, _gate_q_6;
  cx _gate_q_13, _gate_q_7;
  ry(pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_1, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_13, _gate_q_7;
  cx _gate_q_0, _gate_q_1;
  p(pi/2) _gate_q_10;
  p(-pi/2) _gate_q_11;
  p(pi) _gate_q_12;
  p(pi) _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cz _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(pi/2) _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(pi/2) _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(-pi/2) _gate_q_11;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  p(pi) _gate_q_12;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_9, _gate_q_13;
  z _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(pi/2) _gate_q_13;
  ry(pi/2) _gate_q_10;
  cz _gate_q_13, _gate_q_10;
  ry(-pi/2) _gate_q_10;
  ry(pi/2) _gate_q_13;
  cz _gate_q_11, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  ry(pi/2) _gate_q_9;
  cz _gate_q_11, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/2) _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/4) _gate_q_10;
  cx _gate_q_11, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cz _gate_q_9, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_11, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  p(-pi/2) _gate_q_10;
  cz _gate_q_9, _gate_q_10;
  ry(pi/4) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  rz(-pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  rz(-pi/4) _gate_q_13;
  cx _gate_q_9, _gate_q_13;
  rz(pi/4) _gate_q_13;
  cx _gate_q_11, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_10, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  ry(pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_8, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(pi) _gate_q_11;
  ry(pi/2) _gate_q_9;
  cz _gate_q_11, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/2) _gate_q_8;
  cz _gate_q_13, _gate_q_8;
  ry(-pi/2) _gate_q_8;
  ry(pi/2) _gate_q_10;
  cz _gate_q_11, _gate_q_10;
  ry(-pi/2) _gate_q_10;
}
gate mul_tabulated_2_35_5e02f78c41 _gate_q_0, _gate_q_1, _gate_q_2, _gate_q_3, _gate_q_4, _gate_q_5, _gate_q_6, _gate_q_7, _gate_q_8, _gate_q_9, _gate_q_10, _gate_q_11, _gate_q_12, _gate_q_13 {
  cx _gate_q_0, _gate_q_1;
  cx _gate_q_8, _gate_q_2;
  ry(pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_1, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_2, _gate_q_8;
  ry(-pi/4) _gate_q_8;
  cx _gate_q_8, _gate_q_2;
  cx _gate_q_9, _gate_q_3;
  ry(pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_1, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_3, _gate_q_9;
  ry(-pi/4) _gate_q_9;
  cx _gate_q_9, _gate_q_3;
  cx _gate_q_10, _gate_q_4;
  ry(pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_1, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_4, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cx _gate_q_10, _gate_q_4;
  cx _gate_q_11, _gate_q_5;
  ry(pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_1, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_5, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cx _gate_q_11, _gate_q_5;
  cx _gate_q_12, _gate_q_6;
  ry(pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_1, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_6, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_12, _gate_q_6;
  cx _gate_q_13, _gate_q_7;
  ry(pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_1, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cx _gate_q_13, _gate_q_7;
  cx _gate_q_0, _gate_q_1;
  p(pi) _gate_q_10;
  p(pi/2) _gate_q_11;
  ry(pi/2) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  cz _gate_q_9, _gate_q_13;
  z _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_12, _gate_q_13;
  ry(-pi/4) _gate_q_13;
  p(pi/2) _gate_q_13;
  ry(pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(pi/4) _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(-pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_10, _gate_q_12;
  rz(pi/4) _gate_q_12;
  cx _gate_q_13, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  cx _gate_q_11, _gate_q_12;
  ry(-pi/4) _gate_q_12;
  p(pi) _gate_q_12;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  cz _gate_q_13, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_10, _gate_q_11;
  ry(-pi/4) _gate_q_11;
  p(pi) _gate_q_11;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  cz _gate_q_9, _gate_q_10;
  z _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_12, _gate_q_10;
  ry(-pi/4) _gate_q_10;
  p(pi/2) _gate_q_10;
  ry(pi/2) _gate_q_9;
  cz _gate_q_12, _gate_q_9;
  ry(-pi/2) _gate_q_9;
  ry(pi/2) _gate_q_13;
  cz _gate_q_10, _gate_q_13;
  ry(-pi/2) _gate_q_13;
  ry(pi/2) _gate_q_11;
  cz _gate_q_10, _gate_q_11;
  ry(-pi/2) _gate_q_11;
  p(pi/2) _gate_q_11;
  cx _gate_q_13, _gate_q_7;
  ry(pi/4) _gate_q_13;
  cx _gate_q_7, _gate_q_13;
  ry(pi/4) _gate_q_13;
  cx _gate_q_0, _gate_q_13;
  cx _gate_q_11, _gate_q_6;
  ry(pi/4) _gate_q_11;
  cx _gate_q_6, _gate_q_11;
  ry(pi/4) _gate_q_11;
  cx _gate_q_0, _gate_q_11;
  cx _gate_q_10, _gate_q_5;
  ry(pi/4) _gate_q_10;
  cx _gate_q_5, _gate_q_10;
  ry(pi/4) _gate_q_10;
  cx _gate_q_0, _gate_q_10;
  cx _gate_q_9, _gate_q_4;
  ry(pi/4) _gate_q_9;
  cx _gate_q_4, _gate_q_9;
  ry(pi/4) _gate_q_9;
  cx _gate_q_0, _gate_q_9;
  cx _gate_q_8, _gate_q_3;
  ry(pi/4) _gate_q_8;
  cx _gate_q_3, _gate_q_8;
  ry(pi/4) _gate_q_8;
  cx _gate_q_0, _gate_q_8;
  cx _gate_q_12, _gate_q_2;
  ry(pi/4) _gate_q_12;
  cx _gate_q_2, _gate_q_12;
  ry(pi/4) _gate_q_12;
  cx _gate_q_0, _gate_q_12;
}
bit[12] outcome;
qubit[2] control;
qubit[6] work;
qubit[6] ancilla;
h control[1];
h control[0];
start_h52afc28b5af46a922209_16_11_35 control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5];
h control[1];
outcome[0] = measure control[1];
if (outcome[0]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[1] = measure control[0];
reset control[1];
h control[1];
mul_tabulated_11_35_e73dc3588f control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[0], ancilla[1], ancilla[2], ancilla[3], ancilla[4], ancilla[5];
reset control[0];
h control[0];
mul_tabulated_16_35_74e271904a control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[4], ancilla[0], ancilla[3], ancilla[2], ancilla[1], ancilla[5];
if (outcome[0]) {
  p(-pi/4) control[1];
}
if (outcome[1]) {
  p(-pi/2) control[1];
}
h control[1];
outcome[2] = measure control[1];
reset control[1];
h control[1];
mul_tabulated_11_35_3b19d48d4c control[1], control[0], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[0], ancilla[1], ancilla[2], ancilla[3], ancilla[4], ancilla[5];
if (outcome[0]) {
  p(-pi/8) control[0];
}
if (outcome[1]) {
  p(-pi/4) control[0];
}
if (outcome[2]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[3] = measure control[0];
reset control[0];
h control[0];
mul_tabulated_16_35_74e271904a control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[4], ancilla[0], ancilla[3], ancilla[2], ancilla[1], ancilla[5];
if (outcome[0]) {
  p(-pi/16) control[1];
}
if (outcome[1]) {
  p(-pi/8) control[1];
}
if (outcome[2]) {
  p(-pi/4) control[1];
}
if (outcome[3]) {
  p(-pi/2) control[1];
}
h control[1];
outcome[4] = measure control[1];
reset control[1];
h control[1];
mul_tabulated_11_35_3b19d48d4c control[1], control[0], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[0], ancilla[1], ancilla[2], ancilla[3], ancilla[4], ancilla[5];
if (outcome[0]) {
  p(-pi/32) control[0];
}
if (outcome[1]) {
  p(-pi/16) control[0];
}
if (outcome[2]) {
  p(-pi/8) control[0];
}
if (outcome[3]) {
  p(-pi/4) control[0];
}
if (outcome[4]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[5] = measure control[0];
reset control[0];
h control[0];
mul_tabulated_16_35_74e271904a control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[4], ancilla[0], ancilla[3], ancilla[2], ancilla[1], ancilla[5];
if (outcome[0]) {
  p(-pi/64) control[1];
}
if (outcome[1]) {
  p(-pi/32) control[1];
}
if (outcome[2]) {
  p(-pi/16) control[1];
}
if (outcome[3]) {
  p(-pi/8) control[1];
}
if (outcome[4]) {
  p(-pi/4) control[1];
}
if (outcome[5]) {
  p(-pi/2) control[1];
}
h control[1];
outcome[6] = measure control[1];
reset control[1];
h control[1];
mul_tabulated_11_35_3b19d48d4c control[1], control[0], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[0], ancilla[1], ancilla[2], ancilla[3], ancilla[4], ancilla[5];
if (outcome[0]) {
  p(-0.02454369260617026) control[0];
}
if (outcome[1]) {
  p(-pi/64) control[0];
}
if (outcome[2]) {
  p(-pi/32) control[0];
}
if (outcome[3]) {
  p(-pi/16) control[0];
}
if (outcome[4]) {
  p(-pi/8) control[0];
}
if (outcome[5]) {
  p(-pi/4) control[0];
}
if (outcome[6]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[7] = measure control[0];
reset control[0];
h control[0];
mul_tabulated_16_35_74e271904a control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[4], ancilla[0], ancilla[3], ancilla[2], ancilla[1], ancilla[5];
if (outcome[0]) {
  p(-0.01227184630308513) control[1];
}
if (outcome[1]) {
  p(-0.02454369260617026) control[1];
}
if (outcome[2]) {
  p(-pi/64) control[1];
}
if (outcome[3]) {
  p(-pi/32) control[1];
}
if (outcome[4]) {
  p(-pi/16) control[1];
}
if (outcome[5]) {
  p(-pi/8) control[1];
}
if (outcome[6]) {
  p(-pi/4) control[1];
}
if (outcome[7]) {
  p(-pi/2) control[1];
}
h control[1];
outcome[8] = measure control[1];
reset control[1];
h control[1];
mul_tabulated_4_35_ad8040e9a9 control[1], control[0], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[0], ancilla[1], ancilla[2], ancilla[3], ancilla[4], ancilla[5];
if (outcome[0]) {
  p(-0.006135923151542565) control[0];
}
if (outcome[1]) {
  p(-0.01227184630308513) control[0];
}
if (outcome[2]) {
  p(-0.02454369260617026) control[0];
}
if (outcome[3]) {
  p(-pi/64) control[0];
}
if (outcome[4]) {
  p(-pi/32) control[0];
}
if (outcome[5]) {
  p(-pi/16) control[0];
}
if (outcome[6]) {
  p(-pi/8) control[0];
}
if (outcome[7]) {
  p(-pi/4) control[0];
}
if (outcome[8]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[9] = measure control[0];
reset control[0];
h control[0];
mul_tabulated_2_35_5e02f78c41 control[0], control[1], work[0], work[1], work[2], work[3], work[4], work[5], ancilla[5], ancilla[4], ancilla[0], ancilla[1], ancilla[2], ancilla[3];
if (outcome[0]) {
  p(-0.0030679615757712823) control[1];
}
if (outcome[1]) {
  p(-0.006135923151542565) control[1];
}
if (outcome[2]) {
  p(-0.01227184630308513) control[1];
}
if (outcome[3]) {
  p(-0.02454369260617026) control[1];
}
if (outcome[4]) {
  p(-pi/64) control[1];
}
if (outcome[5]) {
  p(-pi/32) control[1];
}
if (outcome[6]) {
  p(-pi/16) control[1];
}
if (outcome[7]) {
  p(-pi/8) control[1];
}
if (outcome[8]) {
  p(-pi/4) control[1];
}
if (outcome[9]) {
  p(-pi/2) control[1];
}
h control[1];
outcome[10] = measure control[1];
if (outcome[0]) {
  p(-0.0015339807878856412) control[0];
}
if (outcome[1]) {
  p(-0.0030679615757712823) control[0];
}
if (outcome[2]) {
  p(-0.006135923151542565) control[0];
}
if (outcome[3]) {
  p(-0.01227184630308513) control[0];
}
if (outcome[4]) {
  p(-0.02454369260617026) control[0];
}
if (outcome[5]) {
  p(-pi/64) control[0];
}
if (outcome[6]) {
  p(-pi/32) control[0];
}
if (outcome[7]) {
  p(-pi/16) control[0];
}
if (outcome[8]) {
  p(-pi/8) control[0];
}
if (outcome[9]) {
  p(-pi/4) control[0];
}
if (outcome[10]) {
  p(-pi/2) control[0];
}
h control[0];
outcome[11] = measure control[0];
