title: Buckling resistance of a member in compression, from its slenderness
inputs:
  slenderness: the non-dimensional slenderness
  curve: the buckling curve, from `"a0"` to `"d"`
  A: the area
  f_y: the yield strength
  gamma_M1: the partial factor for buckling
steps:
  - use: buckling-curves
  - id: alpha
    ask: Imperfection factor
    formula: imperfection(curve)
    clause: EN 1993-1-1 Tables 6.1 and 6.2
    hint: Choose the curve for this shape of section and this axis.
  - id: phi
    ask: Intermediate value for the reduction factor
    symbol: Phi
    formula: 0.5*(1 + alpha*(slenderness - 0.2) + slenderness^2)
    clause: EN 1993-1-1 6.3.1.2(1)
    hint: Table 6.2 gives the buckling curve, and Table 6.1 its imperfection factor.
  - id: chi
    ask: Reduction factor
    formula: min(1/(phi + sqrt(phi^2 - slenderness^2)), 1)
    clause: EN 1993-1-1 (6.49)
    hint: It cannot be more than 1.
  - id: N_b_Rd
    ask: Buckling resistance
    formula: chi*A*f_y/gamma_M1
    unit: kN
    clause: EN 1993-1-1 (6.47)
    hint: Use the gross area of the whole member.
