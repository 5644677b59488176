title: Bearing resistance of the weakest bolt of a group, in normal round holes
# `inf` for e_1 or e_2 gives an inner bolt or line; for p_1 or p_2, an end bolt or a lone line.
inputs:
  d: the bolts' diameter
  d_0: the holes' diameter
  t: the thickness that the bolt bears on
  e_1: the end distance, along the force, or `inf`
  p_1: the pitch along the force, or `inf`
  e_2: the edge distance, across the force, or `inf`
  p_2: the spacing across the force, or `inf`
  f_u: the ultimate strength of the ply
  f_ub: the ultimate strength of the bolts
  gamma_M2_bolt: the partial factor for bolts
values:
  k_1:
    label: Bearing factor across the force
    formula: min(2.8*e_2/d_0 - 1.7, 1.4*p_2/d_0 - 1.7, 2.5)
    clause: EN 1993-1-8 Table 3.4
  alpha_b:
    label: Bearing factor along the force
    formula: min(e_1/(3*d_0), p_1/(3*d_0) - 0.25, f_ub/f_u, 1)
    clause: EN 1993-1-8 Table 3.4
steps:
  - id: F_b
    ask: Bearing resistance of one bolt
    symbol: F_b_Rd
    formula: k_1*alpha_b*f_u*d*t/gamma_M2_bolt
    unit: kN
    clause: EN 1993-1-8 Table 3.4
    hint: >
      Distances along the force set $alpha_b$, and those across it set $k_1$. Take the least of each
      over the group.
