title: Buckling resistance of a member in compression, from its reduction factor
inputs:
  chi: the reduction factor
  A: the area
  f_y: the yield strength
  gamma_M1: the partial factor for buckling
steps:
  - id: N_b_Rd
    ask: Buckling resistance
    formula: chi*A*f_y/gamma_M1
    unit: kN
    clause: EN 1993-1-1 (6.47)
    hint: Use the gross area of the whole member.
